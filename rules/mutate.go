package rules

import (
	"math/rand/v2"
	"slices"

	"psim/jssp"
)

func mutateOperator() Operator {
	return Operator{
		Name: "mutate", Kind: Variation,
		Doc: "Each object, with its sequence changed with some probability.",
		Params: []Param{
			{Name: "rate", Type: Real, Default: 1, Max: 1, Doc: "The probability that an object is changed."},
			{Name: "kind", Type: Choice, Choices: []string{"swap", "inversion", "insertion"}, Doc: "Exchange two genes, reverse those between them, or move one."},
		},
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule {
			rate := c.Float("rate")
			change := map[string]func([]int32, *rand.Rand){"swap": swapGenes, "inversion": invertGenes, "insertion": moveGene}[c.Choice("kind")]
			return c.Map(in, func(c *Context, s *jssp.Schedule) *jssp.Schedule {
				if c.Rand.Float64() >= rate {
					return s
				}
				genes := s.Sequence()
				change(genes, c.Rand)
				return c.Decode(genes)
			})
		},
	}
}

// twoOf draws two numbers below n, which differ if they can.
func twoOf(n int, rng *rand.Rand) (int, int) {
	i := rng.IntN(n)
	return i, (i + 1 + rng.IntN(max(1, n-1))) % n
}

func swapGenes(genes []int32, rng *rand.Rand) {
	i, j := twoOf(len(genes), rng)
	genes[i], genes[j] = genes[j], genes[i]
}

func invertGenes(genes []int32, rng *rand.Rand) {
	i, j := twoOf(len(genes), rng)
	slices.Reverse(genes[min(i, j) : max(i, j)+1])
}

func moveGene(genes []int32, rng *rand.Rand) {
	from, to := twoOf(len(genes), rng)
	gene := genes[from]
	if from < to {
		copy(genes[from:to], genes[from+1:])
	} else {
		copy(genes[to+1:], genes[to:from])
	}
	genes[to] = gene
}
