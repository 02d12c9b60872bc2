package rules

import (
	"cmp"
	"slices"

	"psim/jssp"
)

// individual is a sequence under evolution. It has a schedule only while it is
// still one of the operator's inputs, so that an evaluation allocates nothing.
type individual struct {
	genes    []int32
	makespan int64
	schedule *jssp.Schedule
}

// fitness is eq. 6 of Tian & Liu (2021).
func fitness(makespan int64) float64 { return 1 / float64(max(makespan, 1)) }

func byIndividualMakespan(a, b individual) int { return cmp.Compare(a.makespan, b.makespan) }

func (c *Context) newPopulation(in []*jssp.Schedule) []individual {
	population := make([]individual, len(in))
	c.parallel(len(in), func(_ **workspace, i int) {
		population[i] = individual{in[i].Sequence(), in[i].Makespan(), in[i]}
	})
	return population
}

func (x *individual) copyFrom(other *individual) {
	x.genes, x.makespan, x.schedule = append(x.genes[:0], other.genes...), other.makespan, other.schedule
}

func (x *individual) evaluate(w *workspace) {
	x.makespan, x.schedule = w.decoder().Makespan(x.genes), nil
}

// schedules turns a population back into objects. Their makespans are known, so
// this counts as no evaluation. A halted run needs only the best, and needs it soon.
func (c *Context) schedules(population []individual) []*jssp.Schedule {
	build := func(w *workspace, x individual) *jssp.Schedule {
		if x.schedule != nil {
			return x.schedule
		}
		return w.decoder().Decode(x.genes)
	}
	out := make([]*jssp.Schedule, len(population))
	c.parallel(len(out), func(w **workspace, i int) { out[i] = build(*w, population[i]) })
	if slices.Contains(out, nil) {
		return slices.Repeat([]*jssp.Schedule{build(c.work, slices.MinFunc(population, byIndividualMakespan))}, len(out))
	}
	return out
}
