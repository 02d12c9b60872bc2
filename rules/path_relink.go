package rules

import (
	"psim/jssp"
)

func pathRelinkOperator() Operator {
	return Operator{
		Name: "path_relink", Kind: Variation,
		Doc: "Schedules part of the way between pairs. " +
			"Each object in turn walks toward a random other one by swaps of neighbours on a machine (Peng, Lü & Cheng 2015).",
		Params: []Param{
			childrenParam(),
			{Name: "share", Type: Real, Default: 0.5, Max: 1, Doc: "How much of the way to go."},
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

func relink(c *Context, from, guide *jssp.Schedule, share float64) []int32 {
	s := c.work.shop()
	order := s.operations(from.Chronological())
	goal := make([]int32, len(order))
	for i, op := range s.operations(guide.Chronological()) {
		goal[op] = int32(i)
	}
	lines := make([][]int32, s.machines)
	need := 0
	for _, op := range order {
		for _, o := range lines[s.machine[op]] {
			if goal[o] > goal[op] {
				need++
			}
		}
		lines[s.machine[op]] = append(lines[s.machine[op]], op)
	}
	need = int(float64(need) * share)
	rng := quickRand(c.Rand.Uint64())
	for need > 0 {
		if i := rng.below(uint32(len(order) - 1)); goal[order[i]] > goal[order[i+1]] {
			if order[i], order[i+1] = order[i+1], order[i]; s.machine[order[i]] == s.machine[order[i+1]] {
				need--
			}
		}
	}
	return s.sequence(order)
}
