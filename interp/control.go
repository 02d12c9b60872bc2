package interp

import "math"

const maxIdle = 1_000_000

// loop is an open loop.
type loop struct {
	Pass  int64 `json:"pass"`
	Count int64 `json:"count"`
	// Passes is the tissue's count when this pass began. If it has not moved by the end, the loop is innermost.
	Passes int64 `json:"passes"`
}

func (r *run) iteration() int64 {
	if len(r.Loops) == 0 {
		return 1
	}
	return r.Loops[len(r.Loops)-1].Pass
}

// execute works through the program until it ends or the run halts.
func (r *run) execute() (StopReason, error) {
	if !r.Started {
		if err := r.start(); err != nil {
			return Failed, err
		}
	}
	for {
		if stop := r.stopReason(); stop != "" {
			return stop, nil
		}
		if r.Next == len(r.system.program) {
			return Finished, nil
		}
		if err := r.perform(&r.system.program[r.Next]); err != nil {
			return Failed, err
		}
	}
}

func (r *run) perform(in *instruction) error {
	// No instruction is reached twice without a step or a pass between.
	e := r.newEnv(derive(r.options.Seed, controlStream, r.Steps, r.IdlePasses, int64(r.Next)))
	next := r.Next + 1
	switch in.action {
	case fire:
		chains := drawStep(&e, in)
		if e.fault != nil {
			return e.err()
		}
		return r.step(in, chains)
	case enterLoop:
		opened := loop{Count: math.MaxInt64}
		if in.count != nil {
			opened.Count = int64(in.count.value(&e))
		}
		r.Loops = append(r.Loops, opened)
	case beginPass:
		r.tissue.syncWatches()
		open := &r.Loops[len(r.Loops)-1]
		open.Pass, open.Passes = open.Pass+1, r.tissue.passes
		if open.Pass > open.Count || in.condition.eval(&e).holds() {
			r.Loops, next = r.Loops[:len(r.Loops)-1], in.jump
		}
	case endPass:
		if r.Loops[len(r.Loops)-1].Passes == r.tissue.passes {
			r.tissue.passes++
			r.tissue.syncWatches()
		}
		if r.IdlePasses++; r.IdlePasses > maxIdle {
			e.fail(in.pos, "this loop passed the limit of 1,000,000 steps in a row without an evaluation: its passes make no step at all")
		}
		next = in.jump
	case skipUnless:
		if !in.condition.eval(&e).holds() {
			next = in.jump
		}
	case skip:
		next = in.jump
	}
	r.Next = next
	return e.err()
}

func drawStep(e *env, in *instruction) [][]*rule {
	if in.choices[0].weight == nil {
		return in.choices[0].chains
	}
	var chosen [][]*rule
	total := 0.0
	for _, c := range in.choices {
		weight := c.weight.value(e)
		// Each takes over with its share of the weight so far.
		if total += weight; weight > 0 && e.uniform()*total < weight {
			chosen = c.chains
		}
	}
	if chosen == nil {
		e.fail(in.pos, noWeight)
	}
	return chosen
}
