package interp

import (
	"strconv"
	"strings"

	"psim/grammar"
)

// These functions write pieces of a syntax tree, for the notation and for messages.

func word(w string, present bool) string {
	if present {
		return w + " "
	}
	return ""
}

func sideText(s *grammar.Side) string {
	if s.None {
		return "λ"
	}
	return word("copy", s.Copy) + stageText(s.Selector)
}

func stagesText(stages []*grammar.Stage) string {
	texts := make([]string, len(stages))
	for i, s := range stages {
		texts[i] = stageText(s)
	}
	return strings.Join(texts, " → ")
}

func stageText(s *grammar.Stage) string {
	if len(s.Args) == 0 {
		return s.Name
	}
	return s.Name + "(" + strings.Join(argumentTexts(s.Args), ", ") + ")"
}

func argumentTexts(args []*grammar.Argument) []string {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = word(arg.Name+":", arg.Name != "") + exprText(arg.Value)
	}
	return texts
}

func synText(s *grammar.Syn) string {
	var links, ranges []string
	for _, l := range s.Links {
		switch {
		case l.Topology != "":
			links = append(links, l.Topology+"("+strings.Join(append([]string{cellsText(l.Over)}, argumentTexts(l.Args)...), ", ")+")")
		case l.BothWays:
			links = append(links, cellsText(l.From)+" ↔ "+cellsText(l.To))
		default:
			links = append(links, cellsText(l.From)+" → "+cellsText(l.To))
		}
	}
	for _, r := range s.Ranges {
		ranges = append(ranges, r.Name+" in "+exprText(r.First)+".."+exprText(r.Last))
	}
	text := strings.Join(links, ", ")
	if len(ranges) > 0 {
		text += " for " + strings.Join(ranges, ", ")
	}
	if s.If != nil {
		text += " if " + exprText(s.If)
	}
	return text
}

func cellsText(c *grammar.Cells) string {
	switch {
	case c.Last != nil:
		return c.Name + "[" + exprText(c.First) + ".." + exprText(c.Last) + "]"
	case c.First != nil:
		return c.Name + "[" + exprText(c.First) + "]"
	}
	return c.Name
}

func exprText(x *grammar.Expr) string {
	parts := []string{operandText(x.First)}
	for _, infix := range x.Rest {
		parts = append(parts, infix.Operator, operandText(infix.Operand))
	}
	return strings.Join(parts, " ")
}

func operandText(o *grammar.Operand) string {
	text := strings.ReplaceAll(strings.Join(o.Prefixes, ""), "not", "not ")
	switch {
	case o.String != nil:
		return text + strconv.Quote(string(*o.String))
	case o.Group != nil:
		return text + "(" + exprText(o.Group) + ")"
	case o.Call != nil:
		return text + stageText(o.Call)
	case o.Property != "":
		return text + cellsText(o.Name) + "." + o.Property
	case o.Name != nil:
		return text + cellsText(o.Name)
	}
	return text + o.Number + o.Duration + o.Truth
}
