package rules

import "psim/jssp"

func randomOperator() Operator {
	return Operator{
		Name: "random", Kind: Generator, Params: []Param{countParam()},
		Doc: "n random objects. Each is a shuffled sequence of job numbers, decoded with gap filling.",
		Apply: func(c *Context, _ []*jssp.Schedule) []*jssp.Schedule {
			return c.generate(c.Int("n"), func(c *Context, _ int) *jssp.Schedule {
				return c.Decode(c.Instance.RandomSequence(c.Rand))
			})
		},
	}
}
