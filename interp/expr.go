package interp

import (
	"fmt"
	"math"

	"psim/grammar"
)

// expr is a checked expression.
type expr struct {
	pos  grammar.Position
	kind kind
	eval func(e *env) Value
	// written is the text of a bare literal or param, which is never rounded.
	written string
	traits
}

// traits says what an expression depends on.
type traits struct {
	varies     bool // on anything but params, the instance and the budget
	guessed    bool // on the instance, when there is none
	usesTarget bool
}

func (t traits) with(other traits) traits {
	return traits{t.varies || other.varies, t.guessed || other.guessed, t.usesTarget || other.usesTarget}
}

// site is where an expression stands, which decides the names that it may use.
type site struct {
	param    *param   // the param being defined
	counters []string // of a `for`
	random   bool     // chance is allowed
	running  bool     // so are the names of the run and of cells
	inCell   bool
	onLink   bool // in a communication rule
}

func constant(pos grammar.Position, v Value) *expr {
	return &expr{pos: pos, kind: v.kind, eval: func(*env) Value { return v }}
}

func faultyExpr(pos grammar.Position) *expr { return constant(pos, Value{}) }

// constant is the value of an expression that does not vary.
func (x *expr) constant() Value { return x.eval(nil) }

// known reports that the checker can rely on constant.
func (x *expr) known() bool { return x.kind != faulty && !x.varies && !x.guessed }

// computed builds an expression from operands, and works it out now if it can.
func computed(pos grammar.Position, k kind, eval func(e *env) Value, operands ...*expr) *expr {
	x := &expr{pos: pos, kind: k, eval: eval}
	for _, operand := range operands {
		if operand.kind == faulty {
			return faultyExpr(pos)
		}
		x.traits = x.with(operand.traits)
	}
	if !x.varies {
		x.eval = constant(pos, x.constant()).eval
	}
	return x
}

// expect makes an expression of the wrong kind a faulty one. A duration passes for its seconds.
func (c *checker) expect(x *expr, want kind, role string) *expr {
	if x.kind == faulty || x.kind == want || x.kind.numeric() && want.numeric() {
		return x
	}
	c.fail(x.pos, fmt.Sprintf("%s must be %s, but this is %s", role, want, x.kind))
	return faultyExpr(x.pos)
}

func (c *checker) condition(tree *grammar.Expr, at site) *expr {
	if tree == nil {
		return constant(grammar.Position{}, truth(true))
	}
	return c.expect(c.expression(tree, at), truthKind, "a condition")
}

const (
	orLevel = iota
	andLevel
	comparisonLevel // `not` takes all from here on
	sumLevel
	productLevel
)

func levelOf(operator string) int {
	switch operator {
	case "or":
		return orLevel
	case "and":
		return andLevel
	case "+", "-":
		return sumLevel
	case "*", "/", "%":
		return productLevel
	}
	return comparisonLevel
}

// climber applies precedence to a flat expression.
type climber struct {
	*checker
	at   site
	rest []*grammar.Infix
}

func (c *checker) expression(tree *grammar.Expr, at site) *expr {
	return (&climber{c, at, tree.Rest}).climb(tree.First, tree.First.Prefixes, orLevel)
}

func (p *climber) climb(first *grammar.Operand, prefixes []string, lowest int) *expr {
	left := p.prefixed(first, prefixes)
	for compared := false; len(p.rest) > 0 && levelOf(p.rest[0].Operator) >= lowest; {
		infix, level := p.rest[0], levelOf(p.rest[0].Operator)
		p.rest = p.rest[1:]
		muted := p.muted
		if level <= andLevel && left.known() && left.constant().holds() == (level == orLevel) {
			p.muted++
		}
		right := p.climb(infix.Operand, infix.Operand.Prefixes, level+1)
		p.muted = muted
		if level == comparisonLevel && compared {
			p.fail(infix.Pos, `comparisons do not chain: join them with "and"`)
			left = faultyExpr(left.pos)
		}
		left, compared = p.binary(infix, left, right), level == comparisonLevel
	}
	return left
}

func (p *climber) prefixed(operand *grammar.Operand, prefixes []string) *expr {
	const mostPrefixes = 100
	if len(prefixes) > mostPrefixes {
		p.fail(operand.Pos, "the signs before this value pass the limit of nesting depth 100")
		return faultyExpr(operand.Pos)
	}
	if len(prefixes) == 0 {
		return p.operand(operand, p.at)
	}
	if prefixes[0] == "not" {
		x := p.expect(p.climb(operand, prefixes[1:], comparisonLevel), truthKind, `what follows "not"`)
		return computed(operand.Pos, truthKind, func(e *env) Value { return truth(!x.eval(e).holds()) }, x)
	}
	x := p.expect(p.prefixed(operand, prefixes[1:]), numberKind, `what follows "-"`)
	return computed(operand.Pos, x.kind, func(e *env) Value { return Value{kind: x.kind, number: -x.eval(e).number} }, x)
}

func (c *checker) operand(o *grammar.Operand, at site) *expr {
	literal := func(k kind, written string) *expr {
		value, _ := parseValue(k, written)
		x := constant(o.Pos, value)
		x.written = written
		return x
	}
	switch {
	case o.Number != "":
		return literal(numberKind, o.Number)
	case o.Duration != "":
		return literal(durationKind, o.Duration)
	case o.Truth != "":
		return literal(truthKind, o.Truth)
	case o.String != nil:
		return constant(o.Pos, text(string(*o.String)))
	case o.Group != nil:
		return c.expression(o.Group, at)
	case o.Call != nil:
		return c.function(o.Call, at)
	case o.Property != "":
		return c.qualified(o.Name, o.Property, at)
	}
	return c.variable(o.Name, at)
}

func (c *checker) binary(infix *grammar.Infix, a, b *expr) *expr {
	operator := infix.Operator
	role := fmt.Sprintf("each side of %q", operator)
	switch operator {
	case "and", "or":
		a, b = c.expect(a, truthKind, role), c.expect(b, truthKind, role)
		decisive := operator == "or"
		return computed(a.pos, truthKind, func(e *env) Value {
			if v := a.eval(e); v.holds() == decisive {
				return v
			}
			return b.eval(e)
		}, a, b)
	case "==", "!=":
		if a.kind != faulty {
			b = c.expect(b, a.kind, "what is compared with "+string(a.kind))
		}
		return computed(a.pos, truthKind, func(e *env) Value {
			x, y := a.eval(e), b.eval(e)
			return truth((x.number == y.number && x.text == y.text) == (operator == "=="))
		}, a, b)
	}
	a, b = c.expect(a, numberKind, role), c.expect(b, numberKind, role)
	if (operator == "/" || operator == "%") && b.known() && b.constant().number == 0 && c.muted == 0 {
		c.fail(b.pos, "this divides by zero")
		return faultyExpr(a.pos)
	}
	k := numberKind
	if levelOf(operator) == comparisonLevel {
		k = truthKind
	} else if (a.kind == durationKind || b.kind == durationKind) && (operator != "/" || b.kind != durationKind) {
		k = durationKind
	}
	return computed(a.pos, k, func(e *env) Value {
		return Value{kind: k, number: calculate(operator, a.eval(e).number, b.eval(e).number)}
	}, a, b)
}

func calculate(operator string, x, y float64) float64 {
	switch operator {
	case "+":
		return x + y
	case "-":
		return x - y
	case "*":
		return x * y
	case "/":
		return x / y
	case "%":
		// The result has the sign of y, so (i - 2) % K + 1 is a member's index.
		remainder := math.Mod(x, y)
		if remainder*y < 0 {
			remainder += y
		}
		return remainder
	case "<":
		return truth(x < y).number
	case "<=":
		return truth(x <= y).number
	case ">":
		return truth(x > y).number
	}
	return truth(x >= y).number
}
