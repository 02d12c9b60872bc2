package interp

import (
	"math"
	"slices"

	"psim/jssp"
)

// view sums up some cells as they are between two steps. Views are kept until
// the cells change, so that each of 1,000 guards can ask for island.best.
type view struct {
	tissue *tissue
	cells  []*cell
	watch  *watch // nil for a slice
	ofCell bool

	size             int
	best, worst, sum float64
	spread           *float64
}

// watch remembers the best makespan at the last boundary between passes, and since when it has stood.
// What comes and goes within a pass is no change, so a cell that lends out its objects can stagnate.
type watch struct {
	Best  int64 `json:"best"` // 0 for none, else makespan + 1
	Since int64 `json:"since"`
}

func (v *view) mark() int64 {
	if v.size == 0 {
		return 0
	}
	return int64(v.best) + 1
}

// wholeSystem is the key of the view of all cells.
var wholeSystem = span{Group: -1}

// viewOfCell takes nil for all cells together.
func (t *tissue) viewOfCell(c *cell) *view {
	if c == nil {
		return t.viewOfSpan(wholeSystem)
	}
	if c.view == nil {
		c.view = &view{tissue: t, cells: []*cell{c}, watch: &c.watch, ofCell: true, best: math.Inf(1), worst: math.Inf(1)}
		for _, s := range c.objects {
			makespan := float64(s.Makespan())
			c.view.include(1, makespan, makespan, makespan)
		}
	}
	return c.view
}

func (t *tissue) viewOfSpan(s span) *view {
	if v := t.views[s]; v != nil {
		return v
	}
	v := &view{tissue: t, best: math.Inf(1), worst: math.Inf(1)}
	if s == wholeSystem {
		v.cells, v.watch = slices.Collect(t.cells()), &t.watch
	} else if v.cells = t.in(s); s.Last == everyMember {
		v.watch = &t.families[s.Group].watch
	}
	for _, c := range v.cells {
		if part := t.viewOfCell(c); part.size > 0 {
			v.include(part.size, part.best, part.worst, part.sum)
		}
	}
	t.views[s] = v
	return v
}

func (v *view) include(size int, best, worst, sum float64) {
	if v.size == 0 {
		v.worst = worst
	}
	v.size, v.best, v.worst, v.sum = v.size+size, min(v.best, best), max(v.worst, worst), v.sum+sum
}

func (v *view) mean() float64 {
	if v.size == 0 {
		return math.Inf(1)
	}
	return v.sum / float64(v.size)
}

// members of a single cell is the size of its family.
func (v *view) members() int {
	if v.ofCell {
		return len(v.tissue.families[v.cells[0].group.id].members)
	}
	return len(v.cells)
}

// only is the one cell of the view, or a blank one for a member that has dissolved.
func (v *view) only() *cell {
	if len(v.cells) == 0 {
		return &cell{}
	}
	return v.cells[0]
}

func (v *view) stagnation() int64 {
	if v.watch == nil {
		least := v.tissue.passes
		for _, c := range v.cells {
			least = min(least, v.tissue.viewOfCell(c).stagnation())
		}
		return least
	}
	if v.watch.Best != v.mark() {
		return 0
	}
	return v.tissue.passes - v.watch.Since
}

// syncWatches runs at each boundary between passes.
func (t *tissue) syncWatches() {
	if len(t.changed) == 0 {
		return
	}
	sync := func(v *view) {
		if v.watch.Best != v.mark() {
			*v.watch = watch{v.mark(), t.passes}
		}
	}
	for _, c := range t.changed {
		c.changed = false
		sync(t.viewOfCell(c))
		sync(t.viewOfSpan(c.group.whole()))
	}
	sync(t.viewOfSpan(wholeSystem))
	t.changed = t.changed[:0]
}

// diversity is the mean distance between objects: over all pairs of a few, or over a fixed sample of pairs.
func (v *view) diversity() float64 {
	const samples = 120 // all the pairs of 16 objects
	if v.spread != nil {
		return *v.spread
	}
	var objects []*jssp.Schedule
	for _, c := range v.cells {
		objects = append(objects, c.objects...)
	}
	n, sum, pairs := len(objects), 0.0, 0
	if n*(n-1)/2 <= samples {
		for i := range objects {
			for _, other := range objects[:i] {
				sum, pairs = sum+objects[i].Distance(other), pairs+1
			}
		}
	} else {
		for pairs = 0; pairs < samples; pairs++ {
			i := pairs * n / samples
			sum += objects[i].Distance(objects[(i+1+int(derive(0, int64(pairs))%uint64(n-1)))%n])
		}
	}
	v.spread = new(sum / float64(max(pairs, 1)))
	return *v.spread
}
