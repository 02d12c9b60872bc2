package experiment

import (
	"sync"
	"time"
)

// Estimate predicts the time that the pending runs will take, from the finished ones.
// Goroutines may share it.
type Estimate struct {
	plan *Plan
	jobs int

	mu      sync.Mutex
	pending map[pair]int
	// Seconds for each run of a pair, and for each operation of a variant and of all.
	byPair    map[pair]ratio
	byVariant []ratio
	overall   ratio
}

type pair struct{ variant, instance int }

type ratio struct{ seconds, units float64 }

func (r ratio) plus(seconds, units float64) ratio { return ratio{r.seconds + seconds, r.units + units} }

// NewEstimate starts from what the folder holds, for jobs runs at once.
func NewEstimate(exp *Experiment, jobs int) *Estimate {
	e := &Estimate{
		plan: exp.Plan, jobs: jobs, pending: map[pair]int{}, byPair: map[pair]ratio{},
		byVariant: make([]ratio, len(exp.Plan.Variants)),
	}
	for _, task := range exp.Pending() {
		e.pending[pair{task.Variant, task.Instance}]++
	}
	for _, run := range exp.Runs {
		e.learn(pair{run.Variant, run.Instance}, run.Result.Seconds)
	}
	return e
}

// Done takes note of a run that has ended.
func (e *Estimate) Done(task Task, took time.Duration, failure error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	p := pair{task.Variant, task.Instance}
	e.pending[p]--
	if failure == nil {
		e.learn(p, took.Seconds())
	}
}

func (e *Estimate) learn(p pair, seconds float64) {
	e.byPair[p] = e.byPair[p].plus(seconds, 1)
	e.byVariant[p.variant] = e.byVariant[p.variant].plus(seconds, e.operations(p))
	e.overall = e.overall.plus(seconds, e.operations(p))
}

func (e *Estimate) operations(p pair) float64 {
	return float64(e.plan.Instances[p.instance].shop.Operations())
}

// Left is the time to the end, and false while there is nothing to go by.
func (e *Estimate) Left() (time.Duration, bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	total, runs := 0.0, 0
	for p, count := range e.pending {
		seconds, known := e.seconds(p)
		if !known && count > 0 {
			return 0, false
		}
		total += seconds * float64(count)
		runs += count
	}
	return duration(total / float64(max(1, min(e.jobs, runs)))), true
}

// seconds uses the nearest evidence that there is.
func (e *Estimate) seconds(p pair) (float64, bool) {
	same, variant := e.byPair[p], e.byVariant[p.variant]
	switch {
	case same.units > 0:
		return same.seconds / same.units, true
	case e.plan.Settings.TimeLimit > 0:
		return e.plan.Settings.TimeLimit.Seconds(), true
	case variant.units > 0:
		return variant.seconds / variant.units * e.operations(p), true
	case e.overall.units > 0:
		return e.overall.seconds / e.overall.units * e.operations(p), true
	}
	return 0, false
}
