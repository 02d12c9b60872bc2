package interp

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"psim/grammar"
	"psim/rules"
)

// maxFaults keeps the report on a file that is no spec at all short and quick.
const maxFaults = 100

// checker fills in a System and gathers faults. It goes on after each, and marks
// what it could not make sense of, so that one mistake gives one message.
type checker struct {
	*System
	faults    grammar.Faults
	errors    int
	operators []rules.Operator

	declaredParams []*param
	paramNamed     map[string]*param
	groupNamed     map[string]*group
	ruleNamed      map[string]*rule
	budgets        []*grammar.Budget
	budgetStatus   status

	// muted counts enclosing conditions that rule an expression out, as in `K > 0 and 1 / K > x`.
	muted int
	// unsure is set once the flow of objects cannot be judged.
	unsure bool
}

// status tracks a declaration that is checked when first needed.
type status int

const (
	unchecked status = iota
	inProgress
	checked
)

func check(s *System) grammar.Faults {
	c := &checker{
		System: s, operators: s.config.Registry.Operators(),
		paramNamed: map[string]*param{}, groupNamed: map[string]*group{}, ruleNamed: map[string]*rule{},
	}
	output, run := c.declare()
	c.checkParams()
	c.checkBudget()
	c.checkCells()
	for _, d := range s.file.Declarations {
		if d.Syn != nil {
			s.syns = append(s.syns, c.syn(d.Syn, site{}))
		}
	}
	c.checkOutput(output)
	for _, r := range s.rules {
		c.checkRule(r)
	}
	if run != nil {
		s.runPos = run.Pos
		c.block(run.Run, 0)
	}
	c.checkFlow(run != nil)
	c.warnOfUnused(run != nil)
	slices.SortStableFunc(c.faults, func(a, b grammar.Fault) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })
	return c.faults
}

// declare learns every name first, since declarations come in any order.
func (c *checker) declare() (output, run *grammar.Declaration) {
	var system *grammar.Declaration
	for _, d := range c.file.Declarations {
		switch {
		case d.System != nil:
			c.declareOnce(&system, d, "system")
			if c.name = d.System.Words; d.System.Quoted != nil {
				c.name = string(*d.System.Quoted)
			}
		case d.Param != nil:
			c.declareParam(d.Param)
		case d.Cell != nil:
			c.declareGroup(d.Cell)
		case d.Rule != nil:
			c.declareRule(d.Rule)
		case d.Output != nil:
			c.declareOnce(&output, d, "output")
		case d.Run != nil:
			c.declareOnce(&run, d, "run")
		}
		c.budgets = append(c.budgets, d.Budgets...)
	}
	if output == nil {
		c.fail(grammar.Position{}, `the system has no output membrane: add "output" and the name of a cell`)
	}
	if run == nil {
		c.fail(grammar.Position{}, `the system has no steps: add "run { ... }"`)
	}
	return output, run
}

func (c *checker) declareOnce(first **grammar.Declaration, d *grammar.Declaration, word string) {
	if *first != nil {
		c.fail(d.Pos, fmt.Sprintf("%q is declared twice; the first is on line %d", word, (*first).Pos.Line))
		return
	}
	*first = d
}

// claim reserves a name for a param or a cell, which share a namespace.
func (c *checker) claim(name string, pos grammar.Position, what string) bool {
	var first grammar.Position
	if p := c.paramNamed[name]; p != nil {
		first = p.Pos
	} else if g := c.groupNamed[name]; g != nil {
		first = g.tree.Pos
	} else {
		if isBuiltin(name) {
			c.warn(pos, fmt.Sprintf("%s %s hides the built-in name %s", what, name, name))
		}
		return true
	}
	c.fail(pos, fmt.Sprintf("%s is declared twice; the first is on line %d", name, first.Line))
	return false
}

func (c *checker) checkOutput(d *grammar.Declaration) {
	if d == nil {
		c.unsure = true
		return
	}
	c.outputPos = d.Output[0].Pos
	c.output = c.fixedSpans(d.Output)
}

func (c *checker) warnOfUnused(hasRun bool) {
	for _, p := range c.declaredParams {
		if !p.used {
			c.warn(p.Pos, fmt.Sprintf("param %s is never used", p.Name))
		}
	}
	for _, r := range c.rules {
		if !r.used && hasRun {
			c.warn(r.tree.Pos, fmt.Sprintf("rule %s is never used in run", r.name))
		}
	}
}

func (c *checker) report(fault grammar.Fault) {
	repeated := func(f grammar.Fault) bool { return f.Pos == fault.Pos && f.Message == fault.Message }
	room := len(c.faults) < maxFaults
	if !fault.Warning {
		c.errors++
		room = c.errors <= maxFaults
	}
	if room && !slices.ContainsFunc(c.faults, repeated) {
		c.faults = append(c.faults, fault)
	}
}

func (c *checker) fail(pos grammar.Position, message string) { c.report(c.file.Fault(pos, message)) }

func (c *checker) warn(pos grammar.Position, message string) {
	fault := c.file.Fault(pos, message)
	fault.Warning = true
	c.report(fault)
}

// failNear reports a wrong name, with the nearest right one.
func (c *checker) failNear(pos grammar.Position, message, name string, known []string) {
	fault := c.file.Fault(pos, message)
	if c.errors < maxFaults {
		fault.Suggestion = nearest(name, known)
	}
	c.report(fault)
}

func nearest(name string, known []string) string {
	const longestName = 100
	name = strings.ToLower(name)
	best, least := "", 2+len(name)/4
	for _, candidate := range slices.Sorted(slices.Values(known)) {
		lower := strings.ToLower(candidate)
		if max(len(name), len(lower)) > longestName {
			continue
		}
		distance := levenshtein.ComputeDistance(name, lower)
		// Part of a name, or its letters in another order, is a near miss too.
		if len(name) >= 2 && slices.Contains(strings.Split(lower, "_"), name) || len(name) >= 3 && strings.HasPrefix(lower, name) ||
			distance == 2 && slices.Equal(slices.Sorted(slices.Values([]rune(name))), slices.Sorted(slices.Values([]rune(lower)))) {
			distance = min(distance, 1)
		}
		if distance < least && distance < len(name) {
			best, least = candidate, distance
		}
	}
	return best
}

// attempt evaluates something that is known before the run, and reports what goes
// wrong, unless it rests on a guess at the instance.
func (c *checker) attempt(guessed bool, evaluate func(e *env)) bool {
	e := &env{system: c.System, lucky: true}
	evaluate(e)
	if e.fault != nil && !guessed && c.muted == 0 {
		c.report(*e.fault)
	}
	return e.fault == nil
}
