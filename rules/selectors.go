package rules

import (
	"cmp"
	"slices"

	"psim/jssp"
)

func countParam() Param { return Param{Name: "n", Type: Count, Doc: "How many objects."} }

func byMakespan(a, b *jssp.Schedule) int { return cmp.Compare(a.Makespan(), b.Makespan()) }

// wanted is the count n, or what there is.
func wanted(c *Context, in []*jssp.Schedule) int { return min(c.Int("n"), len(in)) }

func allOperator() Operator {
	return Operator{
		Name: "all", Kind: Selector, Doc: "Every object.",
		Apply: func(_ *Context, in []*jssp.Schedule) []*jssp.Schedule { return in },
	}
}

func bestOperator() Operator {
	return Operator{
		Name: "best", Kind: Selector, Params: []Param{countParam()},
		Doc: "The n objects of shortest makespan. Of equals, the one longer in the cell comes first.",
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule {
			slices.SortStableFunc(in, byMakespan)
			return in[:wanted(c, in)]
		},
	}
}

func worstOperator() Operator {
	return Operator{
		Name: "worst", Kind: Selector, Params: []Param{countParam()},
		Doc: "The n objects of longest makespan.",
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule {
			slices.SortStableFunc(in, byMakespan)
			slices.Reverse(in)
			return in[:wanted(c, in)]
		},
	}
}

func sampleOperator() Operator {
	return Operator{
		Name: "sample", Kind: Selector, Params: []Param{countParam()},
		Doc: "n objects drawn evenly, without replacement.",
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule {
			return drawToFront(c, in, wanted(c, in))
		},
	}
}

func drawToFront(c *Context, objects []*jssp.Schedule, n int) []*jssp.Schedule {
	for i := range n {
		drawn := i + c.Rand.IntN(len(objects)-i)
		objects[i], objects[drawn] = objects[drawn], objects[i]
	}
	return objects[:n]
}

func rouletteOperator() Operator {
	return Operator{
		Name: "roulette", Kind: Selector, Params: []Param{countParam()},
		Doc:   "n objects drawn in proportion to 1/makespan, without replacement.",
		Apply: roulette,
	}
}

// roulette races exponential clocks, which equals repeated spins of a shrinking
// wheel (Efraimidis & Spirakis 2006).
func roulette(c *Context, in []*jssp.Schedule) []*jssp.Schedule {
	type entrant struct {
		object *jssp.Schedule
		time   float64
	}
	race := make([]entrant, len(in))
	for i, s := range in {
		race[i] = entrant{s, c.Rand.ExpFloat64() / fitness(s.Makespan())}
	}
	slices.SortStableFunc(race, func(a, b entrant) int { return cmp.Compare(a.time, b.time) })
	for i := range in {
		in[i] = race[i].object
	}
	return in[:wanted(c, in)]
}

func tournamentOperator() Operator {
	return Operator{
		Name: "tournament", Kind: Selector,
		Doc: "The winners of n tournaments. A winner takes part in no later one.",
		Params: []Param{
			countParam(),
			{Name: "size", Type: Whole, Default: 2, Min: 1, Doc: "How many objects meet in a tournament."},
		},
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule {
			n, size := wanted(c, in), c.Int("size")
			for i := 0; i < n && !c.halted(); i++ {
				entrants := drawToFront(c, in[i:], min(size, len(in)-i))
				winner := slices.Index(entrants, slices.MinFunc(entrants, byMakespan))
				entrants[0], entrants[winner] = entrants[winner], entrants[0]
			}
			return in[:n]
		},
	}
}

func uniqueOperator() Operator {
	return Operator{
		Name: "unique", Kind: Selector,
		Doc: "One object for each distinct schedule. Two are the same if all their start times are.",
		Apply: func(_ *Context, in []*jssp.Schedule) []*jssp.Schedule {
			seen := make(map[uint64][]*jssp.Schedule, len(in))
			out := in[:0]
			for _, s := range in {
				if !slices.ContainsFunc(seen[s.Hash()], s.Equal) {
					seen[s.Hash()] = append(seen[s.Hash()], s)
					out = append(out, s)
				}
			}
			return out
		},
	}
}
