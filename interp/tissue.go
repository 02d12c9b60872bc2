package interp

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"psim/jssp"
)

// tissue is the living cells, their objects and their channels.
type tissue struct {
	families []family // one for each group
	living   int
	objects  int
	shapes   []*shape

	// passes counts the finished passes of innermost loops: the clock of stagnation.
	passes  int64
	watch   watch
	changed []*cell // since the last syncWatches
	views   map[span]*view
}

type family struct {
	members []*cell // by index
	highest int     // the highest index ever used
	watch   watch
}

type cell struct {
	group   *group
	index   int
	name    string
	objects []*jssp.Schedule
	state   string
	watch   watch
	view    *view // nil once the objects change
	changed bool
	dead    bool

	explicit []*cell // channels that belong to no topology
	out      []*cell // all channels, in the order of cells
}

func compareCells(a, b *cell) int {
	return cmp.Or(cmp.Compare(a.group.id, b.group.id), cmp.Compare(a.index, b.index))
}

func (c *cell) reaches(other *cell) bool {
	_, found := slices.BinarySearchFunc(c.out, other, compareCells)
	return found
}

func newTissue(groups []*group) *tissue {
	t := &tissue{families: make([]family, len(groups)), views: map[span]*view{}}
	for _, g := range groups {
		for index := 1; index <= g.size; index++ {
			t.add(g, index)
		}
	}
	return t
}

// add makes an empty cell. Its index must be the highest of its family so far.
func (t *tissue) add(g *group, index int) *cell {
	c := &cell{group: g, index: index, name: g.tree.Name, watch: watch{Since: t.passes}}
	if g.family() {
		c.name = fmt.Sprintf("%s[%d]", c.name, index)
	}
	f := &t.families[g.id]
	f.members, f.highest = append(f.members, c), index
	t.living++
	t.store(c, nil)
	return c
}

// store replaces a cell's objects. No one changes the slice afterwards.
func (t *tissue) store(c *cell, objects []*jssp.Schedule) {
	t.objects += len(objects) - len(c.objects)
	c.objects, c.view = objects, nil
	if !c.changed {
		c.changed, t.changed = true, append(t.changed, c)
	}
	if len(t.views) > 0 {
		t.views = map[span]*view{}
	}
}

// bury takes the dead cells out of their families.
func (t *tissue) bury() {
	t.living = 0
	for i := range t.families {
		f := &t.families[i]
		f.members = slices.DeleteFunc(slices.Clone(f.members), func(c *cell) bool { return c.dead })
		t.living += len(f.members)
	}
}

func (t *tissue) cells() iter.Seq[*cell] {
	return func(yield func(*cell) bool) {
		for _, f := range t.families {
			for _, c := range f.members {
				if !yield(c) {
					return
				}
			}
		}
	}
}

// in lists the living cells of a span. The caller must not change the slice.
func (t *tissue) in(s span) []*cell {
	members := t.families[s.Group].members
	byIndex := func(c *cell, index int) int { return cmp.Compare(c.index, index) }
	from, _ := slices.BinarySearchFunc(members, s.First, byIndex)
	to, found := slices.BinarySearchFunc(members, s.Last, byIndex)
	if found {
		to++
	}
	return members[from:max(from, to)]
}

// inAny lists each cell of some spans once.
func (t *tissue) inAny(spans []span) []*cell {
	if len(spans) == 1 {
		return t.in(spans[0])
	}
	var cells []*cell
	for _, s := range merged(spans) {
		cells = append(cells, t.in(s)...)
	}
	return cells
}

// merged sorts spans, and joins those that overlap or touch.
func merged(spans []span) []span {
	sorted := slices.SortedFunc(slices.Values(spans), func(a, b span) int {
		return cmp.Or(cmp.Compare(a.Group, b.Group), cmp.Compare(a.First, b.First))
	})
	var joined []span
	for _, s := range sorted {
		if n := len(joined) - 1; n >= 0 && joined[n].Group == s.Group && s.First-1 <= joined[n].Last {
			joined[n].Last = max(joined[n].Last, s.Last)
		} else if s.First <= s.Last {
			joined = append(joined, s)
		}
	}
	return joined
}
