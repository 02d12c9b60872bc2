package interp

import (
	"slices"

	"psim/grammar"
	"psim/jssp"
)

// changes is what a step does to the structure, after its products have arrived:
// first become and divide in the order written, then dissolve, then syn.
type changes struct {
	edits      []func()
	children   map[*cell][]*cell
	births     int
	dissolving []departure
	leaving    map[*cell]bool
	leavers    map[*group]int
	rewirings  [][]connection
	// blame is a rule that changes the channels, for the message if there are too many.
	blame grammar.Position
}

type departure struct {
	cell *cell
	rule *rule
	into []span
}

type differentiation struct{ state *expr }

func (b *differentiation) plan(p *plan, f *firing) {
	p.eachCell(f, func(e *env) bool {
		c, state := e.cell, b.state.eval(e).text
		p.edits = append(p.edits, func() { c.state = state })
		return true
	})
}

type division struct{ copies *expr }

func (b *division) plan(p *plan, f *firing) {
	p.eachCell(f, func(e *env) bool {
		parent, copies := e.cell, b.copies.eval(e).holds()
		if copies {
			p.reserve(e, f.rule.tree.Pos, float64(len(parent.objects)))
		}
		p.births, p.blame = p.births+1, f.rule.tree.Pos
		p.edits = append(p.edits, func() { p.divide(f.rule, parent, copies) })
		return true
	})
}

// divide gives the child every second object, so that neither half is the better one.
func (p *plan) divide(r *rule, parent *cell, copies bool) {
	t := p.tissue
	child := t.add(parent.group, t.families[parent.group.id].highest+1)
	child.state = parent.state
	if p.children == nil {
		p.children = map[*cell][]*cell{}
	}
	p.children[parent] = append(p.children[parent], child)
	if copies {
		t.store(child, parent.objects)
	} else {
		halves := deal(parent.objects, 2)
		t.store(parent, halves[0])
		t.store(child, halves[1])
	}
	p.noteMove(r, parent, child, len(child.objects))
}

func deal(objects []*jssp.Schedule, hands int) [][]*jssp.Schedule {
	dealt := make([][]*jssp.Schedule, hands)
	for i, s := range objects {
		dealt[i%hands] = append(dealt[i%hands], s)
	}
	return dealt
}

// inheritChannels gives children the explicit channels of their parents, in both directions.
func (p *plan) inheritChannels() {
	for c := range p.tissue.cells() {
		for _, other := range c.explicit {
			c.explicit = append(c.explicit, p.children[other]...)
		}
	}
	for parent, children := range p.children {
		for _, child := range children {
			child.explicit = slices.Clone(parent.explicit)
		}
	}
}

type dissolution struct{ into []span }

func (b *dissolution) plan(p *plan, f *firing) {
	if p.leaving == nil {
		p.leaving, p.leavers = map[*cell]bool{}, map[*group]int{}
	}
	p.eachCell(f, func(e *env) bool {
		c := e.cell
		if p.leaving[c] || p.leavers[c.group] == len(p.tissue.families[c.group.id].members)-1 {
			return false
		}
		p.leaving[c], p.blame = true, f.rule.tree.Pos
		p.leavers[c.group]++
		p.dissolving = append(p.dissolving, departure{c, f.rule, b.into})
		return true
	})
}

func (p *plan) dissolve() {
	t := p.tissue
	legacies := map[*cell][]*jssp.Schedule{}
	var heirsInOrder []*cell
	for _, d := range p.dissolving {
		if heirs := p.heirs(d); len(heirs) > 0 {
			for i, objects := range deal(d.cell.objects, min(len(heirs), max(1, len(d.cell.objects)))) {
				if _, known := legacies[heirs[i]]; !known {
					heirsInOrder = append(heirsInOrder, heirs[i])
				}
				legacies[heirs[i]] = append(legacies[heirs[i]], objects...)
				p.noteMove(d.rule, d.cell, heirs[i], len(objects))
			}
		}
		d.cell.dead = true
		t.store(d.cell, nil)
	}
	for _, heir := range heirsInOrder {
		t.store(heir, slices.Concat(heir.objects, legacies[heir]))
	}
	t.bury()
}

// heirs are the cells named by into, or else the nearest along the channels that are not dissolving too.
func (p *plan) heirs(d departure) []*cell {
	staying := func(cells []*cell) []*cell {
		return slices.DeleteFunc(slices.Clone(cells), func(c *cell) bool { return p.leaving[c] })
	}
	if heirs := staying(p.tissue.inAny(d.into)); len(heirs) > 0 || len(d.cell.objects) == 0 {
		return heirs
	}
	seen := map[*cell]bool{d.cell: true}
	for queue := []*cell{d.cell}; len(queue) > 0; queue = queue[1:] {
		if heirs := staying(queue[0].out); len(heirs) > 0 {
			return heirs
		}
		for _, next := range queue[0].out {
			if !seen[next] {
				seen[next], queue = true, append(queue, next)
			}
		}
	}
	return nil
}

type rewiring struct{ syn *syn }

// plan fires once for the whole link, unless a rule of higher priority fired in one of its cells.
func (b *rewiring) plan(p *plan, f *firing) {
	e := p.envIn(f.slot, nil)
	var connections []connection
	if f.rule.guard.eval(e).holds() {
		b.syn.expand(e, func(made connection) {
			if connections = append(connections, made); len(connections) > maxChannels {
				e.fail(made.pos, tooManyChannels)
			}
		})
	}
	cells := p.tissue.inAny(named(connections))
	if !p.sound(e) || len(connections) == 0 || slices.ContainsFunc(cells, func(c *cell) bool { return f.taken[c] }) {
		return
	}
	f.stats.Fired++
	for _, c := range cells {
		f.occupy(c)
	}
	p.rewirings, p.blame = append(p.rewirings, connections), f.rule.tree.Pos
}

func named(connections []connection) []span {
	var spans []span
	for _, made := range connections {
		spans = append(spans, made.from, made.to)
	}
	return merged(spans)
}

// restructure applies the changes.
func (p *plan) restructure() {
	t, e := p.tissue, p.envIn(0, nil)
	if t.living+p.births-len(p.dissolving) > maxCells {
		e.fail(p.blame, "division would pass the limit of 10,000 living cells")
		p.sound(e)
		return
	}
	for _, edit := range p.edits {
		edit()
	}
	if p.births > 0 {
		p.inheritChannels()
		t.relay(e, p.blame)
	}
	if len(p.dissolving) > 0 && e.fault == nil {
		p.dissolve()
	}
	for _, connections := range p.rewirings {
		t.disconnect(named(connections))
		for i, laid := 0, 0; i < len(connections) && e.fault == nil; i++ {
			t.connect(e, connections[i], &laid)
		}
	}
	if len(p.dissolving)+len(p.rewirings) > 0 && e.fault == nil {
		t.relay(e, p.blame)
	}
	p.sound(e)
}
