package interp

import (
	"maps"
	"slices"

	"psim/grammar"
	"psim/rules"
)

// instruction is a piece of `run`. The block is flat, so that a place in it is a
// number and a list of loop counters. Checkpoints hold that number: the layout
// of instructions is part of their format.
type instruction struct {
	action    action
	pos       grammar.Position
	depth     int       // how many loops are open
	count     *argument // of enterLoop, unless the loop has no count
	condition *expr
	jump      int
	choices   []choice
}

type action int

const (
	fire       action = iota // one of the choices
	enterLoop                // open a loop
	beginPass                // or close the loop and jump, if its count is up or its condition holds
	endPass                  // and jump back
	skipUnless               // jump if the condition does not hold
	skip
)

// choice is a step with its weight. A plain step is the only choice, and has no weight.
type choice struct {
	weight *argument
	chains [][]*rule
}

func runSite() site { return site{random: true, running: true} }

func (c *checker) emit(in instruction) int {
	c.program = append(c.program, in)
	return len(c.program) - 1
}

func (c *checker) block(tree *grammar.Block, depth int) {
	for _, s := range tree.Statements {
		switch {
		case s.Repeat != nil || s.Until != nil:
			c.loop(s, depth)
		case s.If != nil:
			c.branches(s, depth)
		case s.Choices != nil:
			c.choose(s, depth)
		default:
			c.emit(instruction{action: fire, pos: s.Pos, depth: depth, choices: []choice{{chains: c.step(s.Step)}}})
		}
	}
}

func (c *checker) loop(s *grammar.Statement, depth int) {
	enter := instruction{action: enterLoop, pos: s.Pos, depth: depth}
	begin := instruction{action: beginPass, pos: s.Pos, depth: depth + 1, condition: constant(s.Pos, truth(false))}
	var body *grammar.Block
	if s.Until != nil {
		begin.condition, body = c.condition(s.Until.Condition, runSite()), s.Until.Body
	} else if body = s.Repeat.Body; s.Repeat.Count != nil {
		enter.count = new(c.argument(s.Repeat.Count, rules.Param{Name: "the number of passes", Type: rules.Whole}, runSite()))
	}
	if enter.count == nil && begin.condition.known() && !begin.condition.constant().holds() && c.budget == (Budget{}) {
		c.fail(s.Pos, `this loop never ends, since there is no budget: give it an end, add "budget 10s", or pass --time-limit or --max-evaluations`)
	}
	c.emit(enter)
	top := c.emit(begin)
	c.block(body, depth+1)
	c.emit(instruction{action: endPass, pos: s.Pos, depth: depth + 1, jump: top})
	c.program[top].jump = len(c.program)
}

func (c *checker) branches(s *grammar.Statement, depth int) {
	var exits []int
	for _, branch := range s.If {
		condition := c.condition(branch.Condition, runSite())
		test := c.emit(instruction{action: skipUnless, pos: s.Pos, depth: depth, condition: condition})
		c.block(branch.Body, depth)
		exits = append(exits, c.emit(instruction{action: skip, pos: s.Pos, depth: depth}))
		c.program[test].jump = len(c.program)
	}
	if s.Else != nil {
		c.block(s.Else, depth)
	}
	for _, exit := range exits {
		c.program[exit].jump = len(c.program)
	}
}

const noWeight = "every weight is 0, so no step can be drawn"

func (c *checker) choose(s *grammar.Statement, depth int) {
	in := instruction{action: fire, pos: s.Pos, depth: depth}
	allZero := true
	for _, tree := range s.Choices {
		weight := c.argument(tree.Weight, rules.Param{Name: "a weight", Type: rules.Real}, runSite())
		allZero = allZero && weight.expr.known() && weight.expr.constant().number == 0
		in.choices = append(in.choices, choice{&weight, c.step(tree.Step)})
	}
	if allZero {
		c.fail(s.Pos, noWeight)
	}
	c.emit(in)
}

func (c *checker) step(tree *grammar.Step) [][]*rule {
	chains := make([][]*rule, len(tree.Chains))
	for i, chain := range tree.Chains {
		for _, use := range chain.Rules {
			if r := c.ruleNamed[use.Name]; r != nil {
				r.used, chains[i] = true, append(chains[i], r)
			} else if c.unsure = true; c.errors < maxFaults {
				c.failNear(use.Pos, "unknown rule "+use.Name, use.Name, slices.Collect(maps.Keys(c.ruleNamed)))
			}
		}
	}
	return chains
}
