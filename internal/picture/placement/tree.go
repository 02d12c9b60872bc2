package placement

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// forest holds a breadth-first tree for each component of a graph.
type forest struct {
	roots    []int
	children [][]int
	depth    []int
}

func (g graph) spanningForest() forest {
	f := forest{children: make([][]int, len(g)), depth: make([]int, len(g))}
	seen := make([]bool, len(g))
	for root := range g {
		if seen[root] {
			continue
		}
		seen[root], f.roots = true, append(f.roots, root)
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			node := queue[0]
			for _, next := range g[node] {
				if !seen[next] {
					seen[next], f.depth[next] = true, f.depth[node]+1
					f.children[node], queue = append(f.children[node], next), append(queue, next)
				}
			}
		}
	}
	return f
}

func (f forest) leaves() int {
	count := 0
	for _, children := range f.children {
		if len(children) == 0 {
			count++
		}
	}
	return count
}

// layered sets the leaves side by side, and each parent above the middle of its children.
func (f forest) layered() []r2.Vec {
	at := make([]r2.Vec, len(f.depth))
	levelHeight := max(1, math.Sqrt(float64(f.leaves()))/3)
	nextLeaf := 0.0
	var visit func(node int)
	visit = func(node int) {
		at[node] = r2.Vec{X: nextLeaf, Y: levelHeight * float64(f.depth[node])}
		children := f.children[node]
		if len(children) == 0 {
			nextLeaf++
			return
		}
		for _, child := range children {
			visit(child)
		}
		at[node].X = (at[children[0]].X + at[children[len(children)-1]].X) / 2
	}
	for _, root := range f.roots {
		visit(root)
	}
	return at
}

// radial bends the layers into rings around the root.
func (f forest) radial() []r2.Vec {
	at, leaves := f.layered(), float64(f.leaves())
	inner, deepest := 0, 0
	if len(f.roots) > 1 {
		inner = 1 // several roots cannot share the centre
	}
	for _, depth := range f.depth {
		deepest = max(deepest, depth+inner)
	}
	outer := max(leaves/(2*math.Pi), float64(deepest))
	for node, p := range at {
		radius := outer * math.Pow(float64(f.depth[node]+inner)/float64(deepest), 0.8)
		at[node] = polar(radius, p.X/leaves)
	}
	return at
}
