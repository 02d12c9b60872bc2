package rules

import (
	"math/rand/v2"
	"slices"

	"psim/jssp"
)

func childrenParam() Param { return Param{Name: "children", Type: Count, Doc: "How many children."} }

func crossoverOperator() Operator {
	return Operator{
		Name: "crossover", Kind: Variation,
		Doc: "Children of random pairs.",
		Params: []Param{
			childrenParam(),
			{Name: "kind", Type: Choice, Choices: []string{"pox", "jox", "ppx"},
				Doc: "Some jobs keep their places in the sequence (pox) or on each machine (jox), or each next operation comes from either parent (ppx)."},
		},
		Apply: func(c *Context, in []*jssp.Schedule) []*jssp.Schedule {
			kind := c.Choice("kind")
			return c.generate(c.Int("children"), func(c *Context, _ int) *jssp.Schedule {
				i, j := twoOf(len(in), c.Rand)
				return c.Decode(c.work.breeder().cross(kind, in[i], in[j], c.Rand))
			})
		},
	}
}

// breeder crosses sequences of job numbers.
type breeder struct {
	*shop
	side []int32 // of each job, 0 or 1
	rest []int32
}

func newBreeder(s *shop) *breeder {
	return &breeder{shop: s, side: make([]int32, s.jobs), rest: make([]int32, len(s.job)+1)}
}

func (b *breeder) cross(kind string, first, second *jssp.Schedule, rng *rand.Rand) []int32 {
	if kind == "ppx" {
		return b.ppx(first.Sequence(), second.Sequence(), rng)
	}
	b.splitJobs(rng)
	if kind == "jox" {
		return b.jox(first.Chronological(), second.Chronological())
	}
	child := first.Sequence()
	b.pox(child, child, second.Sequence(), 1)
	return child
}

// splitJobs puts the jobs on two sides, neither of them empty if there are two jobs.
func (b *breeder) splitJobs(rng *rand.Rand) {
	wanted := 1 + rng.IntN(max(1, b.jobs-1))
	for j := range b.side {
		b.side[j] = 0
		if rng.IntN(b.jobs-j) < wanted {
			b.side[j] = 1
			wanted--
		}
	}
}

// pox keeps the genes of one side where the keeper has them, and fills the other
// places in the donor's order (Tian & Liu 2021, section 3.2.3). It does so without
// a branch, which would be mispredicted half of the time.
func (b *breeder) pox(child, keeper, donor []int32, kept int32) {
	side, rest := b.side, b.rest
	var n int32
	for _, job := range donor {
		rest[n] = job
		n += side[job] ^ kept
	}
	n = 0
	child = child[:len(keeper)]
	for i, job := range keeper {
		replaced := side[job] ^ kept
		child[i] = job ^ (job^rest[n])&-replaced
		n += replaced
	}
}

// jox is pox on each machine's order (Ono, Yamamura & Kobayashi 1996). Reading the
// result as job numbers repairs any cycle.
func (b *breeder) jox(keeper, donor []int32) []int32 {
	donated := make([][]int32, b.machines)
	for _, op := range b.operations(donor) {
		if b.side[b.job[op]] == 0 {
			donated[b.machine[op]] = append(donated[b.machine[op]], op)
		}
	}
	for i, op := range b.operations(keeper) {
		if m := b.machine[op]; b.side[b.job[op]] == 0 {
			keeper[i], donated[m] = donated[m][0], donated[m][1:]
		}
	}
	return b.sequence(keeper)
}

// ppx takes the first unused operation of a random parent each time (Bierwirth, Mattfeld & Kopfer 1996).
func (b *breeder) ppx(first, second []int32, rng *rand.Rand) []int32 {
	parents := [2][]int32{b.operations(first), b.operations(second)}
	next := slices.Clone(b.first)
	child := make([]int32, len(first))
	for i := range child {
		parent := &parents[rng.IntN(2)]
		for (*parent)[0] < next[b.job[(*parent)[0]]] {
			*parent = (*parent)[1:]
		}
		child[i] = b.job[(*parent)[0]]
		next[child[i]]++
	}
	return child
}
