// Package placement puts the nodes of a graph in the plane.
//
// Membrane structures are mostly a known topology, often with a cell or two that
// reach all the others. [Place] sets those hubs aside, recognises rings, lines,
// trees, tori and hypercubes among the rest, and gives each its textbook shape.
// Other graphs get a circle if they are dense, and else a layout of least stress.
package placement

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Layout has a position for each node. Neighbours are about one unit apart or more.
type Layout struct {
	At []r2.Vec
	// Aside marks the hubs that lie outside the figure, so that their edges cross it.
	Aside []bool
}

// graph lists each node's neighbours in ascending order.
type graph [][]int

// Place lays out nodes 0 to n-1. Edges count in both directions, and may repeat.
func Place(n int, edges [][2]int) Layout {
	whole := newGraph(n, edges)
	hubs, others := whole.splitHubs()
	at, hollow := whole.among(others).shape(len(hubs) > 0)
	layout := Layout{At: make([]r2.Vec, n), Aside: make([]bool, n)}
	for i, node := range others {
		layout.At[node] = at[i]
	}
	box := Bounds(at)
	for i, hub := range hubs {
		offset := float64(i) - float64(len(hubs)-1)/2
		if hollow {
			layout.At[hub] = r2.Vec{Y: offset * box.Size().Y / float64(len(hubs)+2)}
		} else {
			layout.At[hub] = r2.Vec{X: box.Center().X + 2*offset, Y: box.Max.Y + max(1.5, box.Size().X/5)}
			layout.Aside[hub] = true
		}
	}
	return layout
}

// Bounds is the smallest box around the points.
func Bounds(points []r2.Vec) r2.Box {
	if len(points) == 0 {
		return r2.Box{}
	}
	box := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box.Min = r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}
		box.Max = r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
	}
	return box
}

func newGraph(n int, edges [][2]int) graph {
	g := make(graph, n)
	for _, e := range edges {
		if e[0] != e[1] {
			g[e[0]], g[e[1]] = append(g[e[0]], e[1]), append(g[e[1]], e[0])
		}
	}
	for node := range g {
		slices.Sort(g[node])
		g[node] = slices.Compact(g[node])
	}
	return g
}

// splitHubs finds the few nodes that have most others as neighbours.
func (g graph) splitHubs() (hubs, others []int) {
	for node, neighbours := range g {
		if len(neighbours) >= 4 && 4*len(neighbours) >= 3*(len(g)-1) {
			hubs = append(hubs, node)
		} else {
			others = append(others, node)
		}
	}
	if len(hubs) > 3 || len(others) < 3 {
		return nil, upTo(len(g))
	}
	return hubs, others
}

func upTo(n int) []int {
	nodes := make([]int, n)
	for i := range nodes {
		nodes[i] = i
	}
	return nodes
}

// among is the graph on the given nodes, numbered by their place in that list.
func (g graph) among(nodes []int) graph {
	place := slices.Repeat([]int{-1}, len(g))
	for i, node := range nodes {
		place[node] = i
	}
	sub := make(graph, len(nodes))
	for i, node := range nodes {
		for _, next := range g[node] {
			if place[next] >= 0 {
				sub[i] = append(sub[i], place[next])
			}
		}
	}
	return sub
}

// shape picks the layout. A hollow one is a circle around the origin.
func (g graph) shape(hasHubs bool) (at []r2.Vec, hollow bool) {
	edges, maxDegree := 0, 0
	for _, neighbours := range g {
		edges, maxDegree = edges+len(neighbours), max(maxDegree, len(neighbours))
	}
	edges /= 2
	spanning := g.spanningForest()
	acyclic := edges == len(g)-len(spanning.roots)
	switch columns := g.gridColumns(edges); {
	case !hasHubs && acyclic && maxDegree <= 2 && (len(spanning.roots) == 1 || edges == 0):
		return snake(g.walk()), false
	case maxDegree <= 2 && (acyclic || len(spanning.roots) == 1):
		return circle(g.walk()), true
	case columns > 0:
		return grid(len(g), columns), false
	case acyclic && (spanning.leaves() <= 32 || hasHubs && len(g) <= 64):
		return spanning.layered(), false
	case acyclic:
		return spanning.radial(), false
	case 2*edges >= 5*len(g) || g.nearlyARing():
		return circle(upTo(len(g))), true
	case len(g) <= maxStressNodes:
		return g.leastStress(), false
	}
	return spanning.radial(), false
}

// nearlyARing reports whether most nodes are linked to the next, as in a ring with
// chords, or in all the rings that a growing family has had.
func (g graph) nearlyARing() bool {
	linked := 0
	for node, neighbours := range g {
		if _, found := slices.BinarySearch(neighbours, (node+1)%len(g)); found {
			linked++
		}
	}
	return 4*linked > 3*len(g)
}

// walk orders the nodes of paths and cycles so that neighbours follow each other.
func (g graph) walk() []int {
	var order []int
	seen := make([]bool, len(g))
	for _, endsOnly := range []bool{true, false} {
		for node := range g {
			if !seen[node] && (!endsOnly || len(g[node]) < 2) {
				order = g.follow(node, seen, order)
			}
		}
	}
	return order
}

func (g graph) follow(node int, seen []bool, order []int) []int {
	for {
		seen[node], order = true, append(order, node)
		i := slices.IndexFunc(g[node], func(next int) bool { return !seen[next] })
		if i < 0 {
			return order
		}
		node = g[node][i]
	}
}

// gridColumns is the width of the squarest grid in which each edge stays in its row
// or column, as those of a torus or a hypercube do. It is 0 if there is none.
func (g graph) gridColumns(edges int) int {
	n, best := len(g), 0
	for columns := n / 2; columns >= 2; columns-- {
		rows := n / columns
		if n%columns == 0 && edges >= 2*n-rows-columns && (best == 0 || rows+columns < n/best+best) && g.fitsGrid(columns) {
			best = columns
		}
	}
	return best
}

func (g graph) fitsGrid(columns int) bool {
	for a, neighbours := range g {
		for _, b := range neighbours {
			if a/columns != b/columns && a%columns != b%columns {
				return false
			}
		}
	}
	return true
}

func grid(n, columns int) []r2.Vec {
	at := make([]r2.Vec, n)
	for node := range at {
		at[node] = r2.Vec{X: float64(node % columns), Y: float64(node / columns)}
	}
	return at
}

// snake is a row that folds back on itself when it is long.
func snake(order []int) []r2.Vec {
	columns := max(6, int(math.Ceil(math.Sqrt(float64(len(order))))))
	at := make([]r2.Vec, len(order))
	for i, p := range grid(len(order), columns) {
		if i/columns%2 == 1 {
			p.X = float64(columns-1) - p.X
		}
		at[order[i]] = p
	}
	return at
}

// circle runs clockwise from the top.
func circle(order []int) []r2.Vec {
	at := make([]r2.Vec, len(order))
	radius := 0.5 / math.Sin(math.Pi/float64(max(len(order), 2)))
	for i, node := range order {
		at[node] = polar(radius, float64(i)/float64(len(order)))
	}
	return at
}

func polar(radius, turns float64) r2.Vec {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return r2.Vec{X: radius * sin, Y: -radius * cos}
}
