package rules

import (
	"slices"

	"psim/jssp"
)

func criticalPathLSMOperator() Operator {
	return Operator{
		Name: "critical_path_lsm", Kind: Search,
		Doc: "Each object's local optimum under the search of Tian & Liu (2021, section 3.4). " +
			"It swaps the two operations at either end of a critical block (the N5 neighbourhood), and takes the first improvement.",
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule { return c.Map(in, descend) },
	}
}

func descend(c *Context, s *jssp.Schedule) *jssp.Schedule {
	for {
		better := firstImprovement(c, s)
		if better == nil {
			return s
		}
		s = better
	}
}

func firstImprovement(c *Context, s *jssp.Schedule) *jssp.Schedule {
	g := c.work.graph()
	// A fixed seed gives a schedule the same path each time, so a local optimum stays one.
	g.load(s, 0)
	g.tracePath()
	order := slices.Clone(g.order)
	for _, i := range g.blockEndSwaps() {
		m, _, safe := g.swap(i)
		if !safe {
			continue
		}
		if c.Stopped() {
			return nil
		}
		g.apply(m)
		sequence := g.sequence(g.order)
		if c.spent++; c.work.decoder().Makespan(sequence) < s.Makespan() {
			better := c.work.decoder().Decode(sequence)
			c.keep(better)
			return better
		}
		copy(g.order, order)
		g.link()
	}
	return nil
}

// blockEndSwaps lists the first two and the last two of each block, but for the two ends of the path.
func (g *graph) blockEndSwaps() []int32 {
	var swaps []int32
	first := int32(0)
	for _, end := range g.blockEnds {
		if end-first >= 2 && first > 0 {
			swaps = append(swaps, first)
		}
		if end-first >= 2 && int(end) < len(g.path) {
			swaps = append(swaps, end-2)
		}
		first = end
	}
	return slices.Compact(swaps)
}
