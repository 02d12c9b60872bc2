package interp

import (
	"fmt"
	"maps"
	"slices"

	"psim/grammar"
	"psim/jssp"
)

// instanceNames have a stand-in value, for a check without an instance.
var instanceNames = map[string]struct {
	of      func(in *jssp.Instance) int64
	standIn float64
}{
	"jobs":        {func(in *jssp.Instance) int64 { return int64(in.Jobs()) }, 10},
	"machines":    {func(in *jssp.Instance) int64 { return int64(in.Machines()) }, 10},
	"operations":  {func(in *jssp.Instance) int64 { return int64(in.Operations()) }, 100},
	"lower_bound": {(*jssp.Instance).LowerBound, 1000},
}

var budgetNames = map[string]func(s *System) float64{
	"time_limit":      func(s *System) float64 { return s.budget.Time.Seconds() },
	"max_evaluations": func(s *System) float64 { return float64(s.budget.Evaluations) },
	// Without a time budget, the number of threads must not reach the result.
	"threads": func(s *System) float64 {
		if s.budget.Time == 0 {
			return 1
		}
		return float64(s.config.Threads)
	},
}

var runNames = map[string]func(e *env) float64{
	"step":        func(e *env) float64 { return float64(e.stepNumber) },
	"iteration":   func(e *env) float64 { return float64(e.run.iteration()) },
	"evaluations": func(e *env) float64 { return float64(e.run.Evaluations) },
	"elapsed":     func(e *env) float64 { return e.run.elapsed().Seconds() },
	"progress":    func(e *env) float64 { return e.run.progress() },
}

var cellNames = map[string]func(v *view) Value{
	"size":       func(v *view) Value { return number(float64(v.size)) },
	"best":       func(v *view) Value { return number(v.best) },
	"mean":       func(v *view) Value { return number(v.mean()) },
	"worst":      func(v *view) Value { return number(v.worst) },
	"diversity":  func(v *view) Value { return number(v.diversity()) },
	"stagnation": func(v *view) Value { return number(float64(v.stagnation())) },
	"members":    func(v *view) Value { return number(float64(v.members())) },
	"index":      func(v *view) Value { return number(float64(v.only().index)) },
	"state":      func(v *view) Value { return text(v.only().state) },
}

const targetName = "target"

func builtinNames() []string {
	names := slices.Collect(maps.Keys(instanceNames))
	names = slices.AppendSeq(names, maps.Keys(budgetNames))
	names = slices.AppendSeq(names, maps.Keys(runNames))
	return slices.AppendSeq(names, maps.Keys(cellNames))
}

func isBuiltin(name string) bool {
	return name == targetName || instanceNames[name].of != nil || budgetNames[name] != nil || runNames[name] != nil || cellNames[name] != nil
}

func varying(pos grammar.Position, k kind, eval func(e *env) Value) *expr {
	return &expr{pos: pos, kind: k, eval: eval, traits: traits{varies: true}}
}

func (c *checker) variable(tree *grammar.Cells, at site) *expr {
	name, pos := tree.Name, tree.Pos
	counter := slices.Index(at.counters, name)
	switch {
	case counter >= 0 && tree.First == nil:
		return varying(pos, numberKind, func(e *env) Value { return number(e.counters[counter]) })
	case c.groupNamed[name] != nil:
		c.fail(pos, fmt.Sprintf("%s is a cell, not a value: write, say, %s.best or %s.size", name, name, name))
	case tree.First != nil:
		c.failNear(pos, fmt.Sprintf("%s is not a family, so it takes no index", name), name, c.groupNames())
	case c.paramNamed[name] != nil:
		return c.useParam(c.paramNamed[name], pos, at)
	case instanceNames[name].of != nil:
		if c.config.Instance != nil {
			return constant(pos, number(float64(instanceNames[name].of(c.config.Instance))))
		}
		x := constant(pos, number(instanceNames[name].standIn))
		x.guessed = true
		return x
	case budgetNames[name] != nil:
		if c.checkBudget() {
			return constant(pos, number(budgetNames[name](c.System)))
		}
		c.fail(pos, fmt.Sprintf("the budget cannot depend on %s, which depends on the budget", name))
	case runNames[name] != nil:
		if read := runNames[name]; c.allowRunning(pos, name, at) {
			return varying(pos, numberKind, func(e *env) Value { return number(read(e)) })
		}
	case cellNames[name] != nil:
		return c.property(pos, name, at, at.inCell, func(e *env) *view { return e.tissue.viewOfCell(e.cell) })
	case name == targetName:
		c.fail(pos, "target is a cell, not a value: write, say, target.best")
	case c.errors < maxFaults:
		known := slices.Concat(builtinNames(), slices.Collect(maps.Keys(c.paramNamed)), at.counters, []string{"true", "false"})
		c.failNear(pos, fmt.Sprintf("unknown param or name %s", name), name, known)
	}
	return faultyExpr(pos)
}

func (c *checker) allowRunning(pos grammar.Position, name string, at site) bool {
	if !at.running {
		c.fail(pos, fmt.Sprintf("%s changes during the run, and this value is needed before it", name))
	}
	return at.running
}

// qualified is `pso.best`, `island[2].size` or `target.best`.
func (c *checker) qualified(tree *grammar.Cells, property string, at site) *expr {
	if tree.Name == targetName && tree.First == nil && c.groupNamed[targetName] == nil && c.paramNamed[targetName] == nil {
		if !at.onLink {
			c.fail(tree.Pos, "target is the other end of a channel, so only a communication rule has one")
			return faultyExpr(tree.Pos)
		}
		x := c.property(tree.Pos, property, at, true, func(e *env) *view { return e.tissue.viewOfCell(e.target) })
		x.usesTarget = true
		return x
	}
	if !c.allowRunning(tree.Pos, tree.Name+"."+property, at) {
		return faultyExpr(tree.Pos)
	}
	cells := c.cells(tree, at)
	if cells == nil {
		return faultyExpr(tree.Pos)
	}
	if !cells.varies {
		c.attempt(cells.guessed, func(e *env) { cells.lookUp(e) })
	}
	x := c.property(tree.Pos, property, at, cells.single(), func(e *env) *view { return e.tissue.viewOfSpan(cells.lookUp(e)) })
	x.usesTarget = cells.usesTarget
	return x
}

func (c *checker) property(pos grammar.Position, name string, at site, single bool, subject func(e *env) *view) *expr {
	read := cellNames[name]
	switch {
	case read == nil:
		c.failNear(pos, fmt.Sprintf("a cell has no property %s", name), name, slices.Collect(maps.Keys(cellNames)))
	case !c.allowRunning(pos, name, at):
	case !single && (name == "state" || name == "index"):
		c.fail(pos, fmt.Sprintf("only a single cell has %s, and here it would mean several", name))
	case name == "state":
		return varying(pos, textKind, func(e *env) Value { return read(subject(e)) })
	default:
		return varying(pos, numberKind, func(e *env) Value { return read(subject(e)) })
	}
	return faultyExpr(pos)
}
