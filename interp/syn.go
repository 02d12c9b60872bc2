package interp

import (
	"fmt"
	"maps"
	"slices"

	"psim/grammar"
	"psim/rules"
)

// maxForPasses bounds the time that a `for` takes whose `if` lets little through.
const maxForPasses = 10_000_000

// syn is a list of links with its `for` and `if`. It leaves out faulty links.
type syn struct {
	pos       grammar.Position
	links     []*link
	ranges    [][2]argument
	condition *expr
	traits
}

type link struct {
	pos      grammar.Position
	from, to *cellsExpr // a topology has only from
	bothWays bool
	topology string
	size     argument // rows, arity or degree
}

// connection is a link with its cells and arguments worked out.
type connection struct {
	pos      grammar.Position
	from, to span
	bothWays bool
	shape    *shape // set for a topology
}

func (c *checker) syn(tree *grammar.Syn, at site) *syn {
	s, errors := &syn{pos: tree.Pos}, c.errors
	at.random = true
	for _, r := range tree.Ranges {
		bound := rules.Param{Name: "the end of a range", Type: rules.Whole, Min: -largestWhole}
		first, last := c.argument(r.First, bound, at), c.argument(r.Last, bound, at)
		if slices.Contains(at.counters, r.Name) {
			c.fail(r.Pos, r.Name+" is declared twice in this for")
		}
		if len(at.counters) == 100 {
			c.fail(r.Pos, "this for passes the limit of nesting depth 100")
			break
		}
		s.ranges, s.traits = append(s.ranges, [2]argument{first, last}), s.with(first.expr.traits).with(last.expr.traits)
		at.counters = append(slices.Clip(at.counters), r.Name)
	}
	s.condition = c.condition(tree.If, at)
	s.traits = s.with(s.condition.traits)
	sound := c.errors == errors && s.condition.kind != faulty
	if s.condition.known() && !s.condition.constant().holds() {
		c.muted++
		defer func() { c.muted-- }()
	}
	for _, linkTree := range tree.Links {
		if l := c.link(linkTree, at); l != nil && sound {
			s.links = append(s.links, l)
			continue
		}
		for _, end := range []*grammar.Cells{linkTree.Over, linkTree.From, linkTree.To} {
			if end != nil && c.groupNamed[end.Name] != nil {
				c.groupNamed[end.Name].doubtful = true
			}
		}
		c.unsure = true
	}
	return s
}

func (c *checker) link(tree *grammar.Link, at site) *link {
	l := &link{pos: tree.Pos, bothWays: tree.BothWays, topology: tree.Topology}
	if l.topology == "" {
		if l.from, l.to = c.cells(tree.From, at), c.cells(tree.To, at); l.from == nil || l.to == nil {
			return nil
		}
		return l
	}
	errors := c.errors
	l.from = c.cells(tree.Over, at)
	l.to = l.from
	kind, known := topologies[l.topology]
	if !known {
		c.failNear(tree.Pos, "unknown topology "+l.topology, l.topology, slices.Collect(maps.Keys(topologies)))
		return nil
	}
	if args := c.bind(l.topology, tree.Args, kind.params, at); len(args) > 0 {
		l.size = args[0]
	}
	if l.from != nil && !l.from.group.family() {
		c.fail(tree.Over.Pos, fmt.Sprintf("a topology spans a family, and %s is a single cell", tree.Over.Name))
	}
	if l.from == nil || c.errors > errors {
		return nil
	}
	return l
}

// guesses reports whether any of its values rest on a guess at the instance.
func (s *syn) guesses() bool {
	return s.guessed || slices.ContainsFunc(s.links, func(l *link) bool {
		return l.from.guessed || l.to.guessed || l.size.expr != nil && l.size.expr.guessed
	})
}

// expand calls visit with each connection until the env has a fault.
func (s *syn) expand(e *env, visit func(connection)) {
	e.counters = make([]float64, len(s.ranges))
	passesLeft := float64(maxForPasses)
	var loop func(depth int)
	loop = func(depth int) {
		if depth == len(s.ranges) {
			s.expandOnce(e, visit)
			return
		}
		first, last := s.ranges[depth][0].value(e), s.ranges[depth][1].value(e)
		if passesLeft -= max(0, last-first+1); passesLeft < 0 {
			e.fail(s.ranges[depth][1].expr.pos, "this for passes the limit of 10,000,000 passes, ten times the limit of 1,000,000 channels")
		}
		for i := first; i <= last && e.fault == nil; i++ {
			e.counters[depth] = i
			loop(depth + 1)
		}
	}
	loop(0)
}

func (s *syn) expandOnce(e *env, visit func(connection)) {
	if len(s.links) == 0 || !s.condition.eval(e).holds() {
		return
	}
	for _, l := range s.links {
		made := connection{pos: l.pos, from: l.from.resolve(e), to: l.to.resolve(e), bothWays: l.bothWays}
		if l.topology != "" {
			made.shape = &shape{Topology: l.topology, Over: made.from, Size: int(min(l.size.value(e), maxCells)), Seed: e.draw()}
		} else if l.from.first == nil && made.from == made.to {
			// A family linked to itself stays complete when members join.
			made.shape = &shape{Topology: "complete", Over: made.from}
		}
		if e.fault != nil {
			return
		}
		visit(made)
	}
}
