package interp

import (
	"fmt"

	"psim/grammar"
	"psim/rules"
)

const (
	divideWord   = "divide"
	dissolveWord = "dissolve"
	becomeWord   = "become"
)

// rule is a checked rule.
type rule struct {
	tree *grammar.Rule
	name string
	id   int
	used bool
	// places is where it fires: for communication, the sources.
	places []span
	guard  *expr
	body   body // nil after a fault
}

// body is what a rule of one kind does.
type body interface {
	// plan enters the rule's firings in the plan, in those of its cells that no
	// rule of higher priority has taken.
	plan(p *plan, f *firing)
}

func (c *checker) declareRule(tree *grammar.Rule) {
	r := &rule{tree: tree, name: tree.Name, id: len(c.rules)}
	c.rules = append(c.rules, r)
	if first := c.ruleNamed[r.name]; first != nil {
		c.fail(tree.Pos, fmt.Sprintf("rule %s is declared twice; the first is on line %d", r.name, first.tree.Pos.Line))
		r.used = true
		return
	}
	c.ruleNamed[r.name] = r
}

func (c *checker) checkRule(r *rule) {
	tree := r.tree
	at := site{random: true, running: true, inCell: tree.Syn == nil, onLink: tree.Communication != nil}
	r.guard = c.condition(tree.When, at)
	switch {
	case tree.Syn != nil:
		r.body = &rewiring{syn: c.syn(tree.Syn, at)}
	case tree.Communication != nil:
		c.checkCommunication(r, at)
	default:
		r.places = c.fixedSpans(tree.In)
		r.body = c.cellBody(r, at)
	}
}

func (c *checker) cellBody(r *rule, at site) body {
	first := r.tree.Stages[0]
	if len(r.tree.Stages) == 1 && !r.tree.Copy {
		switch first.Name {
		case divideWord:
			return c.division(r, first, at)
		case dissolveWord:
			return c.dissolution(r, first)
		case becomeWord:
			return c.differentiation(first, at)
		}
	}
	body := &evolution{copies: r.tree.Copy, stages: c.pipeline(r.tree.Stages, at)}
	if len(body.stages) > 0 && body.stages[0].operator.Kind == rules.Selector {
		body.selector, body.stages = body.stages[0], body.stages[1:]
	}
	return body
}

func (c *checker) requireFamilies(r *rule, verb string) {
	for _, place := range r.tree.In {
		if g := c.groupNamed[place.Name]; g != nil && !g.family() {
			c.fail(place.Pos, fmt.Sprintf("only the members of a family can %s: declare it as %s[1]", verb, place.Name))
		}
	}
}

func (c *checker) division(r *rule, tree *grammar.Stage, at site) body {
	c.requireFamilies(r, divideWord)
	copies := constant(tree.Pos, truth(false))
	if given := c.match(divideWord, tree.Args, []string{"copy"})[0]; given != nil {
		copies = c.expect(c.expression(given.Value, at), truthKind, "copy")
	}
	return &division{copies}
}

func (c *checker) dissolution(r *rule, tree *grammar.Stage) body {
	c.requireFamilies(r, dissolveWord)
	given := c.match(dissolveWord, tree.Args, []string{"into"})[0]
	if given == nil {
		return &dissolution{}
	}
	into := given.Value.First
	if into.Name == nil || into.Property != "" || len(into.Prefixes)+len(given.Value.Rest) > 0 {
		c.fail(given.Value.Pos, "into must be the name of a cell")
		c.unsure = true
		return nil
	}
	return &dissolution{into: c.fixedSpans([]*grammar.Cells{into.Name})}
}

func (c *checker) differentiation(tree *grammar.Stage, at site) body {
	given := c.match(becomeWord, tree.Args, []string{"state"})[0]
	if given == nil {
		c.fail(tree.Pos, `become needs a state, as in become("exploit")`)
		return nil
	}
	return &differentiation{c.expect(c.expression(given.Value, at), textKind, "a state")}
}

func (c *checker) checkCommunication(r *rule, at site) {
	tree, errors := r.tree.Communication, c.errors
	body := &communication{any: tree.Any, out: c.side(tree.Out, at), back: c.side(tree.Back, at)}
	if tree.Out.None && tree.Back.None {
		c.fail(tree.Out.Pos, "both sides are none, so the rule would move nothing")
	}
	c.unsure = c.unsure || c.errors > errors
	if ends := c.fixedSpans([]*grammar.Cells{tree.From, tree.To}); len(ends) == 2 {
		r.places, body.to, r.body = ends[:1], ends[1], body
	}
}

func (c *checker) side(tree *grammar.Side, at site) *side {
	if tree.None {
		return nil
	}
	selector := c.stage(tree.Selector, at)
	if selector != nil && selector.operator.Kind != rules.Selector {
		c.fail(tree.Selector.Pos, fmt.Sprintf("%s is not a selector: a communication rule only moves objects, with all, best(n) and the like", tree.Selector.Name))
	}
	return &side{copies: tree.Copy, selector: selector}
}
