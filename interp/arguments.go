package interp

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"psim/grammar"
	"psim/rules"
)

// largestWhole is far beyond any count that a run can reach, and exact in a float64.
const largestWhole = 1e15

// argument is a value with the range that it must lie in. Without an expression it is the default.
type argument struct {
	param rules.Param
	expr  *expr
}

// match finds the argument given for each name, or nil.
func (c *checker) match(owner string, args []*grammar.Argument, names []string) []*grammar.Argument {
	given := make([]*grammar.Argument, len(names))
	named := false
	for i, arg := range args {
		if arg.Name != "" {
			i, named = slices.Index(names, arg.Name), true
		}
		switch {
		case arg.Name == "" && named:
			c.fail(arg.Pos, "an argument without a name must come before the named ones")
		case len(names) == 0:
			c.fail(arg.Pos, owner+" takes no arguments")
		case i < 0:
			c.failNear(arg.Pos, fmt.Sprintf("%s has no argument %s; it takes %s", owner, arg.Name, strings.Join(names, ", ")), arg.Name, names)
		case i >= len(names):
			c.fail(arg.Pos, fmt.Sprintf("%s takes at most %s: %s", owner, plural(len(names), "argument"), strings.Join(names, ", ")))
		case given[i] != nil:
			c.fail(arg.Pos, fmt.Sprintf("argument %s is given twice", names[i]))
		default:
			given[i] = arg
			continue
		}
		c.markParams(arg.Value)
	}
	return given
}

// markParams keeps the params in a refused expression from being called unused.
func (c *checker) markParams(tree *grammar.Expr) {
	faults, errors, unsure := c.faults, c.errors, c.unsure
	c.errors = maxFaults
	c.expression(tree, site{random: true, running: true, inCell: true, onLink: true})
	c.faults, c.errors, c.unsure = faults, errors, unsure
}

func (c *checker) bind(owner string, args []*grammar.Argument, params []rules.Param, at site) []argument {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	bound := make([]argument, len(params))
	for i, given := range c.match(owner, args, names) {
		if bound[i].param = params[i]; given != nil {
			bound[i] = c.argument(given.Value, params[i], at)
		}
	}
	return bound
}

func (c *checker) argument(tree *grammar.Expr, param rules.Param, at site) argument {
	// `kind: pox` lacks quotes more likely than a param.
	if name := tree.First.Name; name != nil && c.paramNamed[name.Name] == nil && slices.Contains(param.Choices, name.Name) {
		c.fail(tree.Pos, fmt.Sprintf("a string needs quotes: write %q", name.Name))
		return argument{param, faultyExpr(tree.Pos)}
	}
	return c.argumentOf(c.expression(tree, at), param)
}

func (c *checker) argumentOf(x *expr, param rules.Param) argument {
	want := numberKind
	if param.Type == rules.Choice {
		want = textKind
	}
	if x.kind != want && x.kind != faulty {
		c.fail(x.pos, fmt.Sprintf("%s must be %s, but this is %s", param.Name, want, x.kind))
		x = faultyExpr(x.pos)
	}
	a := argument{param, x}
	if x.known() && !c.attempt(false, func(e *env) { a.value(e) }) && c.muted == 0 {
		a.expr = faultyExpr(x.pos)
	}
	return a
}

// fixed is a number that is needed before the run. After a fault it is the lowest allowed.
func (c *checker) fixed(tree *grammar.Expr, param rules.Param) float64 {
	return c.argument(tree, param, site{}).value(&env{system: c.System})
}

// value is a number within the range, or the index of a choice.
func (a argument) value(e *env) float64 {
	switch {
	case a.expr == nil && a.param.Type == rules.Count:
		return -1
	case a.expr == nil:
		return a.param.Default
	case a.expr.kind == faulty:
		return a.param.Min
	case a.param.Type == rules.Choice:
		return a.choice(e)
	}
	x := a.expr.eval(e).number
	whole, highest := a.param.Type != rules.Real, a.param.Max
	if highest == 0 {
		highest = math.MaxFloat64
	}
	var demand string
	if whole && a.expr.written == "" {
		// The nudge keeps 0.29 * 100 from being 28.
		x = math.Floor(x + 1e-9)
	}
	switch {
	case !finite(x):
		demand = "a finite number"
	case whole && x != math.Trunc(x):
		demand = "a whole number"
	case a.param.Max != 0 && (x < a.param.Min || x > highest):
		demand = fmt.Sprintf("from %s to %s", formatNumber(a.param.Min), formatNumber(highest))
	case x < a.param.Min:
		demand = "at least " + formatNumber(a.param.Min)
	case whole:
		return min(x, largestWhole)
	default:
		return x
	}
	subject := "it"
	if written := a.expr.written; written != "" && (written[0] < '.' || written[0] > '9') {
		subject = written
	}
	e.fail(a.expr.pos, fmt.Sprintf("%s must be %s, but %s is %s", a.param.Name, demand, subject, formatNumber(x)))
	return a.param.Min
}

func (a argument) choice(e *env) float64 {
	chosen := a.expr.eval(e).text
	index := slices.Index(a.param.Choices, chosen)
	if index < 0 && e.fault == nil {
		quoted := make([]string, len(a.param.Choices))
		for i, choice := range a.param.Choices {
			quoted[i] = strconv.Quote(choice)
		}
		e.fail(a.expr.pos, fmt.Sprintf("%s must be one of %s, but it is %q", a.param.Name, strings.Join(quoted, ", "), chosen))
		if near := nearest(chosen, a.param.Choices); near != "" {
			e.fault.Suggestion = strconv.Quote(near)
		}
	}
	return float64(max(index, 0))
}
