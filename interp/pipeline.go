package interp

import (
	"fmt"
	"slices"

	"psim/grammar"
	"psim/rules"
)

// stage is an operator with its arguments.
type stage struct {
	tree     *grammar.Stage
	operator *rules.Operator
	args     []argument
}

// pipeline leaves out the stages that are at fault.
type pipeline []*stage

func (c *checker) pipeline(trees []*grammar.Stage, at site) pipeline {
	var stages pipeline
	for _, tree := range trees {
		if s := c.stage(tree, at); s != nil {
			stages = append(stages, s)
		}
	}
	return stages
}

func (c *checker) stage(tree *grammar.Stage, at site) *stage {
	found := slices.IndexFunc(c.operators, func(op rules.Operator) bool { return op.Name == tree.Name })
	if found < 0 {
		c.unknownOperator(tree)
		return nil
	}
	op, errors := &c.operators[found], c.errors
	s := &stage{tree, op, c.bind(op.Name, tree.Args, op.Params, at)}
	if i := s.countIndex(); i >= 0 && s.args[i].expr == nil && (op.Kind == rules.Generator || op.Kind == rules.Selector) && c.errors == errors {
		c.fail(tree.Pos, fmt.Sprintf("%s needs the count %s, as in %s(10)", op.Name, op.Params[i].Name, op.Name))
	}
	return s
}

func (c *checker) unknownOperator(tree *grammar.Stage) {
	c.unsure = true
	for _, arg := range tree.Args {
		c.markParams(arg.Value)
	}
	known := []string{divideWord, dissolveWord, becomeWord}
	if slices.Contains(known, tree.Name) {
		c.fail(tree.Pos, tree.Name+" changes the structure, so it must be the whole body of a rule")
		return
	}
	for _, op := range c.operators {
		known = append(known, op.Name)
	}
	c.failNear(tree.Pos, "unknown operator "+tree.Name, tree.Name, known)
}

func (s *stage) countIndex() int {
	return slices.IndexFunc(s.args, func(a argument) bool { return a.param.Type == rules.Count })
}

func (s *stage) call(e *env) rules.Call {
	values := make([]float64, len(s.args))
	for i, a := range s.args {
		values[i] = a.value(e)
	}
	return rules.Call{Operator: s.operator, Args: values}
}

func (p pipeline) generates() bool {
	return slices.ContainsFunc(p, func(s *stage) bool { return s.operator.Kind == rules.Generator })
}

// calls works out the arguments, and the most objects that the pipeline will hold at once.
func (p pipeline) calls(e *env, inputSize int) (calls []rules.Call, peak float64) {
	peak = float64(inputSize)
	for _, s := range p {
		call := s.call(e)
		if i := s.countIndex(); i >= 0 && s.operator.Kind != rules.Selector {
			peak = max(peak, call.Args[i])
		}
		calls = append(calls, call)
	}
	return calls, peak
}
