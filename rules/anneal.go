package rules

import (
	"math"
	"slices"

	"psim/jssp"
)

func annealOperator() Operator {
	return Operator{
		Name: "anneal", Kind: Search,
		Doc: "Each object after simulated annealing on the critical path. " +
			"A move swaps two neighbours in a critical block (van Laarhoven, Aarts & Lenstra 1992), and the best schedule met is kept.",
		Params: []Param{
			{Name: "iterations", Type: Whole, Default: 100000, Doc: "How many swaps are tried."},
			{Name: "hot", Type: Real, Default: 0.5, Min: 1e-6, Doc: "The first temperature, in mean durations of an operation."},
			{Name: "cold", Type: Real, Default: 0.05, Min: 1e-6, Doc: "The last temperature. It falls geometrically."},
		},
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule { return c.Map(in, anneal) },
	}
}

func anneal(c *Context, start *jssp.Schedule) *jssp.Schedule {
	iterations := c.Int("iterations")
	temperature := c.Float("hot") * float64(c.Instance.TotalDuration()) / float64(c.Instance.Operations())
	cooling := math.Pow(c.Float("cold")/c.Float("hot"), 1/float64(max(iterations, 1)))
	g := c.work.graph()
	g.load(start, c.Rand.Uint64())
	best, bestSpan := slices.Clone(g.order), start.Makespan()
	swaps := g.criticalSwaps(nil)
	for ; iterations > 0 && len(swaps) > 0 && !c.Stopped(); iterations-- {
		temperature *= cooling
		c.spent++
		m, estimate, safe := g.swap(swaps[c.Rand.IntN(len(swaps))])
		if !safe || float64(estimate-g.makespan) > temperature*c.Rand.ExpFloat64() {
			continue
		}
		if g.apply(m); g.makespan < bestSpan {
			bestSpan = g.makespan
			copy(best, g.order)
			c.found(bestSpan)
		}
		swaps = g.criticalSwaps(swaps[:0])
	}
	if bestSpan == start.Makespan() {
		return start
	}
	return c.Decode(g.sequence(best))
}

// criticalSwaps traces a path, and appends each place in it whose operation shares a block with the next.
func (g *graph) criticalSwaps(swaps []int32) []int32 {
	g.tracePath()
	first := int32(0)
	for _, end := range g.blockEnds {
		for i := first; i < end-1; i++ {
			swaps = append(swaps, i)
		}
		first = end
	}
	return swaps
}
