package interp

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"psim/grammar"
	"psim/rules"
)

var unaryFunctions = map[string]func(float64) float64{
	"abs": math.Abs, "floor": math.Floor, "ceil": math.Ceil, "sqrt": math.Sqrt, "log": math.Log,
}

var foldingFunctions = map[string]func(x, y float64) float64{"min": math.Min, "max": math.Max}

func (c *checker) function(call *grammar.Stage, at site) *expr {
	var args []*expr
	k := numberKind
	for _, arg := range call.Args {
		if arg.Name != "" {
			c.fail(arg.Pos, "the arguments of a function have no names")
		}
		x := c.expect(c.expression(arg.Value, at), numberKind, "an argument of "+call.Name)
		if args = append(args, x); x.kind == durationKind {
			k = durationKind
		}
	}
	unary, fold := unaryFunctions[call.Name], foldingFunctions[call.Name]
	switch {
	case fold != nil && len(args) > 0:
		return computed(call.Pos, k, func(e *env) Value {
			result := args[0].eval(e).number
			for _, x := range args[1:] {
				result = fold(result, x.eval(e).number)
			}
			return Value{kind: k, number: result}
		}, args...)
	case fold != nil:
		c.fail(call.Pos, call.Name+" needs arguments")
	case unary == nil && call.Name != "chance":
		known := slices.Concat(slices.Collect(maps.Keys(unaryFunctions)), slices.Collect(maps.Keys(foldingFunctions)), []string{"chance"})
		c.failNear(call.Pos, fmt.Sprintf("unknown function %s", call.Name), call.Name, known)
	case len(args) != 1:
		c.fail(call.Pos, fmt.Sprintf("%s takes one argument, but is given %d", call.Name, len(args)))
	case unary != nil:
		return computed(call.Pos, k, func(e *env) Value { return Value{kind: k, number: unary(args[0].eval(e).number)} }, args...)
	default:
		return c.chance(call.Pos, args[0], at)
	}
	return faultyExpr(call.Pos)
}

// chance takes a computed probability beyond 0 or 1 as never or always.
func (c *checker) chance(pos grammar.Position, p *expr, at site) *expr {
	if !at.random {
		c.fail(pos, "chance is drawn during the run, and this value is needed before it")
		return faultyExpr(pos)
	}
	c.argumentOf(p, rules.Param{Name: "a probability", Type: rules.Real, Max: 1})
	return computed(pos, truthKind, func(e *env) Value { return truth(e.uniform() < p.eval(e).number || e.lucky) },
		p, &expr{kind: truthKind, traits: traits{varies: true}})
}
