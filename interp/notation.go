package interp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"psim/grammar"
)

// longestList keeps the notation of a large system to a page.
const longestList = 100

// Notation writes Π as Tian & Liu (2021) do, with the cells numbered from 1 in the
// order of the file. The seed matters for random channels.
func (s *System) Notation(seed uint64) string {
	n := notation{System: s, tissue: s.startingTissue(seed), number: map[*cell]int{}}
	for c := range n.tissue.cells() {
		n.number[c] = len(n.number) + 1
	}
	var text strings.Builder
	var cells, ruleSets []string
	for _, g := range s.groups {
		cells, ruleSets = append(cells, n.numbers("σ", g.whole())), append(ruleSets, n.numbers("R", g.whole()))
	}
	fmt.Fprintf(&text, "Π = (O, %s, %s, R', syn, i0)\n\n", strings.Join(cells, ", "), strings.Join(ruleSets, ", "))
	table := tabwriter.NewWriter(&text, 0, 0, 1, ' ', 0)
	row := func(symbol string, lines ...string) {
		if len(lines) == 0 {
			lines = []string{"∅"}
		}
		fmt.Fprintf(table, "%s\t= %s\n", symbol, strings.Join(lines, "\n\t  "))
	}
	row("O", "job shop schedules")
	for i, g := range s.groups {
		row(cells[i], n.cellLine(g))
	}
	for i, g := range s.groups {
		row(ruleSets[i], n.ruleLines(func(r *rule) bool { return r.tree.In != nil && slices.ContainsFunc(r.places, g.whole().meets) })...)
	}
	row("R'", n.ruleLines(func(r *rule) bool { return r.tree.In == nil })...)
	row("syn", n.channels())
	row("i0", n.numbers("", s.output...))
	table.Flush()
	return text.String()
}

type notation struct {
	*System
	tissue *tissue
	number map[*cell]int
}

// numbers writes cells as 3 or 2..9, each number after a prefix.
func (n notation) numbers(prefix string, spans ...span) string {
	var parts []string
	for _, s := range spans {
		switch cells := n.tissue.in(s); len(cells) {
		case 0:
			parts = append(parts, "∅")
		case 1:
			parts = append(parts, prefix+strconv.Itoa(n.number[cells[0]]))
		default:
			parts = append(parts, fmt.Sprintf("%s%d..%s%d", prefix, n.number[cells[0]], prefix, n.number[cells[len(cells)-1]]))
		}
	}
	return strings.Join(parts, ", ")
}

func (n notation) cellLine(g *group) string {
	name := g.tree.Name
	if g.family() {
		name += fmt.Sprintf("[1..%d]", g.size)
	}
	if len(g.contents) == 0 {
		return name + ": λ"
	}
	return name + ": " + stagesText(g.tree.Contents)
}

func (n notation) ruleLines(wanted func(*rule) bool) []string {
	var lines []string
	for _, r := range n.rules {
		if !wanted(r) {
			continue
		}
		line := r.name + ": " + n.bodyText(r)
		if r.tree.When != nil {
			line += " when " + exprText(r.tree.When)
		}
		lines = append(lines, line)
	}
	return lines
}

func (n notation) bodyText(r *rule) string {
	tree := r.tree
	switch body := r.body.(type) {
	case *communication:
		c := tree.Communication
		return fmt.Sprintf("(%s, %s/%s, %s%s)", n.numbers("", r.places...), sideText(c.Out), sideText(c.Back), word("any", c.Any), n.numbers("", body.to))
	case *rewiring:
		return "syn " + synText(tree.Syn)
	}
	line := word("copy", tree.Copy) + stagesText(tree.Stages)
	if slices.ContainsFunc(tree.In, func(c *grammar.Cells) bool { return c.First != nil }) {
		line += " in " + n.numbers("σ", r.places...)
	}
	return line
}

func (n notation) channels() string {
	var pairs []string
	count := 0
	for from := range n.tissue.cells() {
		for _, to := range from.out {
			if count++; count <= longestList {
				pairs = append(pairs, fmt.Sprintf("(%d,%d)", n.number[from], n.number[to]))
			}
		}
	}
	if count > longestList {
		return fmt.Sprintf("{%s, …}, %d channels", strings.Join(pairs, ", "), count)
	}
	return "{" + strings.Join(pairs, ", ") + "}"
}
