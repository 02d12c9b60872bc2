package runpage

import (
	"cmp"
	"maps"
	"slices"

	"psim/internal/picture"
)

const (
	// maxNewNodes cells born in the run get a node. Later ones share their family's pool.
	maxNewNodes = 48
	// maxRoutes bounds the count of routes, which rewiring could raise without end.
	maxRoutes = 200_000
)

// route is a way between two nodes of the graph.
type route struct {
	from, to   int
	structural bool
}

// traffic counts the objects that went each way.
type traffic struct {
	start   picture.Graph
	cells   []picture.Cell
	nodes   map[string]int
	objects map[route]int64
	// inOutput says of each family whether all its first members are output cells.
	inOutput map[string]bool
	pooled   bool
	// uncounted objects took routes past maxRoutes.
	uncounted int64
}

func newTraffic(start picture.Graph) traffic {
	t := traffic{start: start, cells: slices.Clone(start.Cells), nodes: map[string]int{}, objects: map[route]int64{}, inOutput: map[string]bool{}}
	for i, cell := range start.Cells {
		family, _ := picture.Family(cell.Name)
		all, seen := t.inOutput[family]
		t.nodes[cell.Name], t.inOutput[family] = i, cell.Output && (all || !seen)
	}
	return t
}

// node finds or makes the node of a cell.
func (t *traffic) node(name string) int {
	if node, ok := t.nodes[name]; ok {
		return node
	}
	family, _ := picture.Family(name)
	if len(t.cells) >= len(t.start.Cells)+maxNewNodes {
		name, t.pooled = family+"[later]", true
		if node, ok := t.nodes[name]; ok {
			return node
		}
	}
	t.nodes[name] = len(t.cells)
	t.cells = append(t.cells, picture.Cell{Name: name, Output: t.inOutput[family]})
	return t.nodes[name]
}

func (t *traffic) add(r route, objects int64) {
	if _, known := t.objects[r]; known || len(t.objects) < maxRoutes {
		t.objects[r] += objects
	} else {
		t.uncounted += objects
	}
}

// graph has the channels of the start and every other route taken, busiest first.
func (t *traffic) graph(living []*cell) picture.Graph {
	g := picture.Graph{Cells: slices.Clone(t.cells), Traffic: true}
	for i := range g.Cells {
		g.Cells[i].Dissolved = len(living) > 0
	}
	for _, c := range living {
		g.Cells[c.node].Dissolved = false
	}
	others := maps.Clone(t.objects)
	for _, c := range t.start.Channels {
		r := route{from: c.From, to: c.To}
		g.Channels = append(g.Channels, picture.Channel{From: c.From, To: c.To, Objects: others[r]})
		delete(others, r)
	}
	for r, objects := range others {
		g.Channels = append(g.Channels, picture.Channel{From: r.from, To: r.to, Objects: objects, Structural: r.structural})
	}
	slices.SortFunc(g.Channels, func(a, b picture.Channel) int {
		return cmp.Or(cmp.Compare(b.Objects, a.Objects), a.From-b.From, a.To-b.To, cmp.Compare(kind(a), kind(b)))
	})
	return g
}

func kind(c picture.Channel) string {
	if c.Structural {
		return "division or dissolution"
	}
	return "channel"
}
