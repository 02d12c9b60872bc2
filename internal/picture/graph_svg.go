package picture

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"psim/internal/picture/placement"
)

const (
	// maxNamedCells is the most cells for which members carry their family's name.
	maxNamedCells = 12
	// maxLabelledCells is the most cells that are more than dots.
	maxLabelledCells = 150
	// maxGraphSide is the size in pixels past which cells shrink to dots, too.
	maxGraphSide = 2400
	cellRadius   = 13.0
	outputRim    = 2.5
)

// node is a cell as drawn: a pill, or a circle if it has no straight part.
type node struct {
	Cell
	at       r2.Vec
	label    string
	color    string
	radius   float64
	straight float64 // half the length of the pill's straight sides
	aside    bool
}

// clearance is the distance from the node's outline to p, and negative inside.
func (n node) clearance(p r2.Vec) float64 {
	dx, dy := max(0, math.Abs(p.X-n.at.X)-n.straight), p.Y-n.at.Y
	return math.Sqrt(dx*dx+dy*dy) - n.radius
}

// graphSheet is a graph being drawn.
type graphSheet struct {
	canvas
	Graph
	nodes   []node
	legend  []keyEntry
	scale   float64 // pixels between neighbours
	dots    bool
	busiest int64
}

// SVG draws the graph. Its size is bounded: cells become dots when they are many,
// and of very many channels a sample is drawn.
func (g Graph) SVG() []byte {
	s := &graphSheet{Graph: g}
	s.makeNodes()
	arrows := s.makeArrows()
	s.position(arrows)
	s.route(arrows)

	box := s.bounds(arrows)
	width := max(box.Size().X+2*margin, 380)
	top := s.heading(g.Name, width)
	s.printf(`<g transform="translate(%v %v)">`+"\n", px((width-box.Size().X)/2-box.Min.X), px(top-box.Min.Y))
	s.drawArrows(arrows)
	for _, labelled := range []bool{false, true} { // no dot may cover a label
		for _, n := range s.nodes {
			if (n.label != "") == labelled {
				s.drawNode(n)
			}
		}
	}
	s.drawCounts(arrows)
	s.printf("</g>\n")
	height := s.key(s.legend, margin, width-margin, top+box.Size().Y+4)
	return s.svg(width, height+margin/2, "Membrane graph. "+g.Name)
}

func (s *graphSheet) makeNodes() {
	const singleColor = "#fff"
	colors := map[string]string{}
	var anyOutput, anyDissolved bool
	for _, cell := range s.Cells {
		n := node{Cell: cell, label: shorten(cell.Name, 150), color: singleColor, radius: cellRadius}
		if family, index := Family(cell.Name); index != "" {
			if colors[family] == "" {
				colors[family] = tint(len(colors))
				if len(s.Cells) > maxNamedCells && len(colors) <= hues {
					s.legend = append(s.legend, keyEntry{shorten(family, 200), cellSample(node{color: colors[family]})})
				}
			}
			n.color = colors[family]
			if len(s.Cells) > maxNamedCells {
				n.label = shorten(index, 150)
			}
		}
		n.straight = max(0, textWidth(n.label)/2+5-n.radius)
		if n.straight > 0 && len(n.label) > 3 {
			n.straight += 3
		}
		s.nodes = append(s.nodes, n)
		anyOutput, anyDissolved = anyOutput || cell.Output, anyDissolved || cell.Dissolved
	}
	if anyOutput {
		s.legend = append(s.legend, keyEntry{"output", cellSample(node{Cell: Cell{Output: true}, color: "#fff"})})
	}
	if anyDissolved {
		s.legend = append(s.legend, keyEntry{"dissolved", cellSample(node{Cell: Cell{Dissolved: true}, color: "#fff"})})
	}
}

func cellSample(n node) func(c *canvas, x, y float64) {
	return func(c *canvas, x, y float64) {
		n.at, n.radius, n.straight = r2.Vec{X: x + keySample/2, Y: y}, 6, 3
		c.drawNode(n)
	}
}

// position gives the nodes their pixels, as close together as their labels allow.
func (s *graphSheet) position(arrows []arrow) {
	edges := make([][2]int, len(s.Channels))
	for i, c := range s.Channels {
		edges[i] = [2]int{c.From, c.To}
	}
	layout := placement.Place(len(s.nodes), edges)
	size := placement.Bounds(layout.At).Size()
	side := max(size.X, size.Y, 1)

	scale := math.Inf(1)
	if len(s.nodes) <= maxLabelledCells {
		// Small graphs can afford long arrows, and counts need them.
		gap := min(max((300+2*float64(min(len(arrows), 100)))/side, 16), 64)
		if s.Traffic && len(arrows) <= maxCounts {
			gap = min(max(500/side, 16), 110)
		}
		scale = s.scaleFor(layout.At, gap)
	}
	if s.dots = scale*side > maxGraphSide; s.dots {
		scale = min(1100/side, 60)
		s.shrinkToDots(min(max(0.3*scale, 1.2), 6))
	}
	s.scale = scale
	for i := range s.nodes {
		s.nodes[i].at, s.nodes[i].aside = r2.Scale(scale, layout.At[i]), layout.Aside[i]
	}
}

// scaleFor is the least scale that leaves a gap between any two nodes.
func (s *graphSheet) scaleFor(at []r2.Vec, gap float64) float64 {
	scale := 1.0
	for i, a := range s.nodes {
		for j, b := range s.nodes[:i] {
			apart, room := r2.Sub(at[i], at[j]), a.radius+b.radius+gap
			distance := max(r2.Norm(apart), 1e-9)
			alongLine := (room + (a.straight+b.straight)*math.Abs(apart.X)/distance) / distance
			scale = max(scale, min(alongLine, room/math.Abs(apart.Y)))
		}
	}
	return scale
}

// shrinkToDots keeps the labels of cells outside families, if they are few.
func (s *graphSheet) shrinkToDots(radius float64) {
	var singles []int
	for i, n := range s.nodes {
		if _, index := Family(n.Name); index == "" {
			singles = append(singles, i)
		}
	}
	for i := range s.nodes {
		if n := &s.nodes[i]; len(singles) > 3 || !slices.Contains(singles, i) {
			n.label, n.radius, n.straight = "", radius, 0
		}
	}
	s.legend = append(s.legend, keyEntry{label: number(float64(len(s.nodes))) + " cells"})
}

func (s *graphSheet) bounds(arrows []arrow) r2.Box {
	var points []r2.Vec
	for _, n := range s.nodes {
		reach := r2.Vec{X: n.straight + n.radius + 6, Y: n.radius + 6}
		points = append(points, r2.Sub(n.at, reach), r2.Add(n.at, reach))
	}
	for _, a := range arrows {
		if a.bulge != 0 {
			middle, reach := a.curve.at(0.5), r2.Vec{X: 24, Y: 14}
			points = append(points, r2.Sub(middle, reach), r2.Add(middle, reach))
		}
	}
	return placement.Bounds(points)
}

func (c *canvas) drawNode(n node) {
	outline := func(grow float64, style string) {
		r := n.radius + grow
		c.rect(n.at.X-n.straight-r, n.at.Y-r, 2*(n.straight+r), 2*r, ` rx="`+px(r).String()+`"`+style)
	}
	border := stroke(ink, min(1, n.radius/6))
	style := fill(n.color) + border
	if n.Dissolved {
		style += ` stroke-dasharray="3 2" fill-opacity="0.35"`
	}
	c.group("", n.Name, func() {
		if n.Output {
			outline(min(outputRim, n.radius/2), fill("#fff")+border)
		} else if n.Dissolved {
			outline(0, fill("#fff"))
		}
		outline(0, style)
		if n.label != "" {
			c.text(n.at.X, n.at.Y, centred, n.label)
		}
	})
}
