package rules

import "psim/jssp"

func pathRelinkOperator() Operator {
	return Operator{
		Name: "path_relink", Kind: Variation,
		Doc: "Schedules part of the way between pairs. " +
			"Each object in turn sets out toward a random other one, after Peng, Lü & Cheng (2015). " +
			"Each job goes its own random part of the way from its places in the one order of starts to those in the other.",
		Params: []Param{
			childrenParam(),
			{Name: "share", Type: Real, Default: 0.35, Max: 1, Doc: "How much of the way a job goes on average."},
		},
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule {
			drawToFront(c, in, len(in))
			return c.generate(c.Int("children"), func(c *Context, i int) *jssp.Schedule {
				guide := (i + 1 + c.Rand.IntN(max(1, len(in)-1))) % len(in)
				return c.Decode(relink(c, in[i%len(in)], in[guide], c.Float("share")))
			})
		},
	}
}

// relink gets there with one sort. A walk by swaps of neighbours gives children
// that are no better, and takes time quadratic in the number of jobs.
func relink(c *Context, from, guide *jssp.Schedule, share float64) []int32 {
	s, sorter := c.work.shop(), c.work.sorter()
	shares := make([]float64, s.jobs)
	for j := range shares {
		shares[j] = share + float64(min(share, 1-share)*(float64(2*c.Rand.Float64())-1))
	}
	for place, op := range s.operations(from.Chronological()) {
		sorter.keys[op] = float64(place) * (1 - shares[s.job[op]])
	}
	for place, op := range s.operations(guide.Chronological()) {
		sorter.keys[op] += float64(float64(place) * shares[s.job[op]])
	}
	return s.sequence(sorter.sort())
}
