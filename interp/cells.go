package interp

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"psim/grammar"
	"psim/rules"
)

const maxCells = 10_000

// group is a declared cell or family. A plain cell is a group with the one member 1.
type group struct {
	tree     *grammar.Cell
	id       int
	size     int
	contents pipeline
	// divides says that members may join. It is known before the rules are checked.
	divides bool
	// doubtful says that its size or channels rest on a fault or a guess.
	doubtful bool
}

func (g *group) family() bool { return g.tree.Size != nil }

// span is the members of a group with indices from First to Last.
type span struct {
	Group int `json:"group"`
	First int `json:"first"`
	Last  int `json:"last"`
}

// everyMember is the Last of a whole family, which takes in members yet to come.
const everyMember = math.MaxInt32

func (g *group) whole() span { return span{g.id, 1, everyMember} }

func (s span) has(c *cell) bool {
	return c.group.id == s.Group && s.First <= c.index && c.index <= s.Last
}

func (s span) covers(other span) bool {
	return s.Group == other.Group && s.First <= other.First && other.Last <= s.Last
}

func (s span) meets(other span) bool {
	return s.Group == other.Group && max(s.First, other.First) <= min(s.Last, other.Last)
}

func (c *checker) declareGroup(tree *grammar.Cell) {
	if c.claim(tree.Name, tree.Pos, "cell") {
		g := &group{tree: tree, id: len(c.groups), size: 1}
		c.groups, c.groupNamed[tree.Name] = append(c.groups, g), g
	}
}

func (c *checker) groupNames() []string {
	if c.errors >= maxFaults {
		return nil
	}
	return slices.Collect(maps.Keys(c.groupNamed))
}

func (c *checker) checkCells() {
	for _, r := range c.rules {
		for _, place := range r.tree.In {
			if g := c.groupNamed[place.Name]; g != nil && g.family() && r.tree.Stages[0].Name == divideWord {
				g.divides = true
			}
		}
	}
	living := 0
	for _, g := range c.groups {
		size, pos := 1.0, g.tree.Pos
		if g.family() {
			a := c.argument(g.tree.Size, rules.Param{Name: "the size of a family", Type: rules.Whole, Min: 1}, site{})
			size, pos, g.doubtful = a.value(&env{system: c.System}), a.expr.pos, !a.expr.known()
		}
		if float64(living)+size > maxCells {
			if !g.doubtful && living <= maxCells {
				c.fail(pos, fmt.Sprintf("this makes %s cells, past the limit of 10,000 living cells", formatNumber(float64(living)+size)))
			}
			size, g.doubtful = 1, true
		}
		g.size = int(size)
		living += g.size
	}
	for _, g := range c.groups {
		errors := c.errors
		g.contents = c.pipeline(g.tree.Contents, site{random: true, running: true, inCell: true})
		if len(g.contents) > 0 && !g.contents.generates() && c.errors == errors {
			c.fail(g.tree.Contents[0].Pos, "a cell starts empty, so its first contents need a generator such as random(n)")
		}
		c.unsure = c.unsure || c.errors > errors
	}
}

// cellsExpr is CELLS with its indices still to be worked out.
type cellsExpr struct {
	pos         grammar.Position
	group       *group
	first, last *argument
	traits
}

// cells returns nil after a fault.
func (c *checker) cells(tree *grammar.Cells, at site) *cellsExpr {
	x := &cellsExpr{pos: tree.Pos, group: c.groupNamed[tree.Name]}
	sound := x.group != nil
	index := func(tree *grammar.Expr) *argument {
		if tree == nil {
			return nil
		}
		a := c.argument(tree, rules.Param{Name: "an index", Type: rules.Whole, Min: -largestWhole}, at)
		x.traits, sound = x.with(a.expr.traits), sound && a.expr.kind != faulty
		return &a
	}
	x.first, x.last = index(tree.First), index(tree.Last)
	switch {
	case x.group == nil:
		c.failNear(tree.Pos, "unknown cell "+tree.Name, tree.Name, c.groupNames())
	case x.first != nil && !x.group.family():
		c.fail(tree.Pos, tree.Name+" is not a family, so it takes no index")
	case sound:
		x.guessed = x.guessed || x.group.doubtful
		return x
	}
	return nil
}

func (x *cellsExpr) single() bool { return !x.group.family() || x.first != nil && x.last == nil }

// lookUp is resolve for reading: a member of a dividing family that is yet to come is just empty.
func (x *cellsExpr) lookUp(e *env) span {
	if x.group.divides {
		return x.within(e, everyMember-1)
	}
	return x.resolve(e)
}

func (x *cellsExpr) resolve(e *env) span {
	if e.tissue != nil {
		return x.within(e, e.tissue.families[x.group.id].highest)
	}
	return x.within(e, x.group.size)
}

func (x *cellsExpr) within(e *env, highest int) span {
	if x.first == nil {
		return x.group.whole()
	}
	first := x.first.value(e)
	last, lastPos := first, x.first.expr.pos
	if x.last != nil {
		last, lastPos = x.last.value(e), x.last.expr.pos
	}
	outside := func(pos grammar.Position, index float64) {
		name := x.group.tree.Name
		e.fail(pos, fmt.Sprintf("index %s is out of range: the members are %s[1] to %s[%d]", formatNumber(index), name, name, highest))
	}
	switch {
	case last < first: // island[2..K] with K = 1
	case first < 1 || first > float64(highest):
		outside(x.first.expr.pos, first)
	case last > float64(highest):
		outside(lastPos, last)
	default:
		return span{x.group.id, int(first), int(last)}
	}
	return span{x.group.id, 1, 0}
}

// fixedSpans resolves CELLS that must be known before the run, and leaves out faulty ones.
func (c *checker) fixedSpans(trees []*grammar.Cells) []span {
	var spans []span
	for _, tree := range trees {
		var s span
		x := c.cells(tree, site{})
		if x != nil && c.attempt(x.guessed, func(e *env) { s = x.resolve(e) }) {
			spans = append(spans, s)
		}
		c.unsure = c.unsure || x == nil || x.guessed
	}
	c.unsure = c.unsure || len(spans) < len(trees)
	return spans
}
