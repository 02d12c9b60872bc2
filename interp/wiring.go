package interp

import (
	"slices"

	"psim/grammar"
)

const (
	maxChannels = 1_000_000
	// maxLaid bounds the work on links that repeat each other, before the repeats are dropped.
	maxLaid         = 4 * maxChannels
	tooManyChannels = "this passes the limit of 1,000,000 channels"
)

// wire lays the channels that the system starts with.
func (t *tissue) wire(e *env) {
	laid := 0
	for _, s := range e.system.syns {
		s.expand(e, func(made connection) { t.connect(e, made, &laid) })
	}
	if syns := e.system.syns; len(syns) > 0 {
		t.relay(e, syns[len(syns)-1].pos)
	}
}

// connect notes a connection, for the next relay. Laid counts the work so far.
func (t *tissue) connect(e *env, made connection, laid *int) {
	from, to := t.in(made.from), t.in(made.to)
	pairs := len(from) * len(to)
	if made.shape != nil && made.shape.Topology != "complete" {
		pairs = len(from)
	}
	if *laid += max(1, pairs); *laid > maxLaid || pairs-len(from) > maxChannels {
		e.fail(made.pos, tooManyChannels)
		return
	}
	if made.shape != nil {
		t.shapes = append(t.shapes, made.shape)
		return
	}
	for _, a := range from {
		for _, b := range to {
			if a.explicit = append(a.explicit, b); made.bothWays {
				b.explicit = append(b.explicit, a)
			}
		}
	}
}

// disconnect removes the channels among some cells.
func (t *tissue) disconnect(named []span) {
	cells := t.inAny(named)
	among := setOf(cells)
	for _, c := range cells {
		c.explicit = slices.DeleteFunc(c.explicit, func(other *cell) bool { return among[other] })
	}
	t.shapes = slices.DeleteFunc(t.shapes, func(s *shape) bool {
		return slices.ContainsFunc(named, func(n span) bool { return n.covers(s.Over) })
	})
	for _, s := range t.shapes {
		if slices.ContainsFunc(named, s.Over.meets) && !slices.ContainsFunc(s.Cuts, func(cut []span) bool { return slices.Equal(cut, named) }) {
			s.Cuts = append(s.Cuts, named)
		}
	}
}

func setOf(cells []*cell) map[*cell]bool {
	set := make(map[*cell]bool, len(cells))
	for _, c := range cells {
		set[c] = true
	}
	return set
}

// relay works out every cell's channels from the explicit ones and the topologies.
func (t *tissue) relay(e *env, blame grammar.Position) {
	tidy := func(c *cell, channels []*cell) []*cell {
		channels = slices.DeleteFunc(channels, func(other *cell) bool { return other == c || other.dead })
		slices.SortFunc(channels, compareCells)
		return slices.Compact(channels)
	}
	for c := range t.cells() {
		c.explicit = tidy(c, c.explicit)
		c.out = append(c.out[:0], c.explicit...)
	}
	laid := 0
	for _, s := range t.shapes {
		if laid += t.lay(s, maxLaid-laid); laid > maxLaid {
			e.fail(blame, tooManyChannels)
			return
		}
	}
	channels := 0
	for c := range t.cells() {
		c.out = tidy(c, c.out)
		channels += len(c.out)
	}
	if channels > maxChannels {
		e.fail(blame, tooManyChannels)
	}
}

// lay adds a topology's channels, and gives up soon after it has laid the most allowed.
func (t *tissue) lay(s *shape, most int) (laid int) {
	members, kind := t.in(s.Over), topologies[s.Topology]
	for i := 0; i < len(members) && laid <= most; i++ {
		a := members[i]
		kind.channels(s, i, len(members), func(j int) {
			b := members[j]
			if laid++; slices.ContainsFunc(s.Cuts, func(cut []span) bool { return inSpans(cut, a) && inSpans(cut, b) }) {
				return
			}
			if a.out = append(a.out, b); !kind.oneWay {
				b.out = append(b.out, a)
			}
		})
	}
	return laid
}

func inSpans(spans []span, c *cell) bool {
	return slices.ContainsFunc(spans, func(s span) bool { return s.has(c) })
}
