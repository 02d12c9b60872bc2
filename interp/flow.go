package interp

import (
	"fmt"
	"slices"
)

// flow is the checker's picture of where objects can go. Where the structure can
// change, it errs on the side of the author.
type flow struct {
	*checker
	tissue  *tissue
	rewired []span // the cells that a syn rule in use may name
	next    map[*cell][]*cell
	// spread leads from each cell of a span to all cells of another, without a list of the pairs.
	spread [][2]span
}

// checkFlow finds missing channels, and an output membrane that no object can reach.
func (c *checker) checkFlow(hasRun bool) {
	if len(c.groups) > maxCells {
		return
	}
	f := &flow{checker: c, tissue: newTissue(c.groups), next: map[*cell][]*cell{}}
	if !f.wire() {
		return
	}
	for _, r := range c.rules {
		if body, ok := r.body.(*rewiring); ok {
			f.noteRewiring(r, body)
		}
	}
	for _, r := range c.rules {
		switch body := r.body.(type) {
		case *communication:
			f.noteCommunication(r, body)
		case *dissolution:
			f.noteDissolution(r, body)
		}
	}
	if hasRun && !c.unsure && !f.outputIsReached() {
		c.fail(c.outputPos, "no object can reach the output membrane: it starts empty, and no rule in run brings it any")
	}
}

// wire lays every channel that may exist at the start. It reports false if there are too many.
func (f *flow) wire() bool {
	laid := 0
	for _, s := range f.syns {
		sound := f.attempt(s.guesses(), func(e *env) {
			s.expand(e, func(made connection) {
				f.checkShape(e, made)
				f.tissue.connect(e, made, &laid)
			})
		})
		if laid > maxLaid {
			return false
		}
		for _, l := range s.links {
			if !sound || s.guesses() {
				l.from.group.doubtful, l.to.group.doubtful, f.unsure = true, true, true
			}
		}
	}
	return len(f.syns) == 0 || f.attempt(false, func(e *env) { f.tissue.relay(e, f.syns[len(f.syns)-1].pos) })
}

func (f *flow) checkShape(e *env, made connection) {
	if s := made.shape; s != nil && s.Topology == "torus" && s.Size > 0 && !f.groups[s.Over.Group].divides {
		if n := len(f.tissue.in(s.Over)); n > 1 && n%s.Size != 0 {
			e.fail(made.pos, fmt.Sprintf("%d members do not fill a torus of %d rows", n, s.Size))
		}
	}
}

func (f *flow) noteRewiring(r *rule, body *rewiring) {
	for _, l := range body.syn.links {
		for _, end := range []*cellsExpr{l.from, l.to} {
			named := end.group.whole()
			if !end.varies {
				f.attempt(end.guessed || end.group.divides || r.tree.Syn.If != nil, func(e *env) { named = end.resolve(e) })
			}
			if end.group.divides {
				named = end.group.whole()
			}
			if r.used {
				f.rewired = append(f.rewired, named)
			}
		}
	}
}

func (f *flow) noteCommunication(r *rule, body *communication) {
	from, to := r.places[0], body.to
	lead := func(a, b *cell) {
		if r.used {
			f.next[a] = append(f.next[a], b)
		}
	}
	matches := 0
	for source, targets := range body.channels(f.tissue, from) {
		for _, target := range targets {
			if matches++; body.out != nil {
				lead(source, target)
			}
			if body.back != nil {
				lead(target, source)
			}
		}
	}
	rewired := slices.ContainsFunc(f.rewired, from.meets) && slices.ContainsFunc(f.rewired, to.meets)
	if r.used && (rewired || f.changes(from) || f.changes(to)) {
		if body.out != nil {
			f.spread = append(f.spread, [2]span{from, to})
		}
		if body.back != nil {
			f.spread = append(f.spread, [2]span{to, from})
		}
	}
	a, b := f.groups[from.Group], f.groups[to.Group]
	if matches == 0 && !rewired && !a.doubtful && !b.doubtful && !f.familyOfOneExplains(a, b) && (body.out != nil || body.back != nil) {
		f.missingChannel(r, body)
	}
}

// changes reports whether members can leave or join, which lays topologies anew.
func (f *flow) changes(s span) bool {
	return f.groups[s.Group].divides || slices.ContainsFunc(f.rules, func(r *rule) bool {
		_, dissolves := r.body.(*dissolution)
		return dissolves && slices.ContainsFunc(r.places, f.groups[s.Group].whole().meets)
	})
}

// familyOfOneExplains reports whether more members would have brought a channel.
func (f *flow) familyOfOneExplains(a, b *group) bool {
	if ofOne := a.family() && a.size == 1 || b.family() && b.size == 1; !ofOne {
		return false
	}
	return a == b || slices.ContainsFunc(f.syns, func(s *syn) bool {
		return slices.ContainsFunc(s.links, func(l *link) bool {
			joins := l.from.group == a && l.to.group == b || l.from.group == b && l.to.group == a
			return joins && (l.from.first != nil || l.to.first != nil)
		})
	})
}

func (f *flow) missingChannel(r *rule, body *communication) {
	f.unsure = true
	tree := r.tree.Communication
	from, to := cellsText(tree.From), cellsText(tree.To)
	if body.out == nil {
		from, to = to, from
	}
	need, link := fmt.Sprintf("a channel from %s to %s", from, to), from+" -> "+to
	if body.out != nil && body.back != nil {
		need, link = fmt.Sprintf("channels both ways between %s and %s", from, to), from+" <-> "+to
	}
	advice := fmt.Sprintf(`add "syn %s"`, link)
	if from == to && tree.From.First == nil && f.groups[body.to.Group].family() {
		advice = fmt.Sprintf(`add a topology such as "syn biring(%s)"`, from)
	} else if from == to {
		advice = "no channel leads from a cell to itself"
	}
	f.fail(tree.Pos, fmt.Sprintf("rule %s needs %s, and syn has none: %s", r.name, need, advice))
}

func (f *flow) noteDissolution(r *rule, body *dissolution) {
	if !r.used {
		return
	}
	for _, place := range r.places {
		heirs := body.into
		if heirs == nil {
			for _, c := range f.tissue.in(place) {
				f.next[c] = append(f.next[c], c.out...)
			}
			heirs = append(slices.Clone(f.rewired), f.groups[place.Group].whole())
		}
		for _, to := range heirs {
			f.spread = append(f.spread, [2]span{place, to})
		}
	}
}

func (f *flow) outputIsReached() bool {
	reached := map[*cell]bool{}
	var queue []*cell
	reach := func(cells []*cell) {
		for _, c := range cells {
			if !reached[c] {
				reached[c], queue = true, append(queue, c)
			}
		}
	}
	for _, g := range f.groups {
		if g.contents.generates() {
			reach(f.tissue.in(g.whole()))
		}
		if g.divides {
			f.spread = append(f.spread, [2]span{g.whole(), g.whole()})
		}
	}
	for _, r := range f.rules {
		if body, ok := r.body.(*evolution); ok && r.used && body.stages.generates() {
			reach(f.tissue.inAny(r.places))
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		c := queue[0]
		reach(f.next[c])
		f.spread = slices.DeleteFunc(f.spread, func(s [2]span) bool {
			if s[0].has(c) {
				reach(f.tissue.in(s[1]))
			}
			return s[0].has(c)
		})
	}
	return slices.ContainsFunc(f.tissue.inAny(f.output), func(c *cell) bool { return reached[c] })
}
