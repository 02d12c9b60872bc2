package rules

import (
	"testing"

	"pgregory.net/rapid"

	"psim/internal/shoptest"
	"psim/jssp"
)

// After every move, the order must still be topological, and the times those of a fresh decoding.
func TestMovesKeepTheGraphTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in, seed := shoptest.Awkward(t), rapid.Uint64().Draw(t, "seed")
		search, decoder := newTabuSearch(newGraph(newShop(in))), jssp.NewDecoder(in)
		search.load(randomObjects(t, in, 1, seed)[0], seed)
		for search.iteration = 1; search.iteration < 200 && search.chooseMove(); search.iteration++ {
			search.forbidUndoing(search.chosen, search.iteration+5)
			if search.apply(search.chosen); search.iteration%16 == 0 {
				search.level()
			}
			placed := map[ref]bool{0: true}
			for _, r := range search.order {
				if !placed[at(search.base, r).prev] || !placed[r.jobPrev()] && search.operation[r.jobPrev().index()] >= 0 {
					t.Fatalf("move %d broke the topological order", search.iteration)
				}
				placed[r] = true
			}
			fresh := decoder.DecodeInOrder(search.sequence(search.order))
			if shoptest.RequireFeasible(t, in, fresh); fresh.Makespan() != search.makespan {
				t.Fatalf("after move %d the graph has makespan %d, and a decoding %d", search.iteration, search.makespan, fresh.Makespan())
			}
		}
	})
}

// The scans take short cuts. The estimate of Balas & Vazacopoulos, worked out the long way, must agree.
func TestEstimatesMatchTheirDefinition(t *testing.T) {
	in := shoptest.Square(20, 12)
	search := newTabuSearch(newGraph(newShop(in)))
	search.load(randomObjects(t, in, 1, 1)[0], 1)
	for search.iteration = 1; search.iteration < 2000 && search.chooseMove(); search.iteration++ {
		m := search.chosen
		moved := append([]ref{search.path[m.last]}, search.path[m.first:m.last]...)
		if m.forward {
			moved = append(append([]ref{}, search.path[m.first+1:m.last+1]...), search.path[m.first])
		}
		var want int64
		end := at(search.base, at(search.base, search.path[m.first]).prev).end
		for _, r := range moved {
			n := at(search.base, r)
			end = max(end, n.jobPrev().end) + n.duration
			want = max(want, end+n.jobNext().tail)
		}
		want = max(want, end+at(search.base, at(search.base, search.path[m.last]).next).tail)
		if search.ties > 0 && search.estimate != want {
			t.Fatalf("iteration %d: estimate %d, want %d", search.iteration, search.estimate, want)
		}
		search.forbidUndoing(m, search.iteration+8)
		search.apply(m)
	}
	if search.iteration < 100 {
		t.Fatalf("the search ended after %d iterations", search.iteration)
	}
}

func TestLoopsAllocateNothing(t *testing.T) {
	in := shoptest.Square(15, 15)
	engine := NewEngine(in, 1)
	input := fire(t, engine, unlimited, 1, randomObjects(t, in, 40, 1), call("critical_path_lsm", nil)).Output
	for name, length := range map[string]string{"tabu_search": "iterations", "anneal": "iterations", "adaptive_ga": "generations", "rumor_pso": "iterations"} {
		var evaluations [2]int64
		var allocations [2]float64
		for i, rounds := range []float64{50, 100} {
			bound := call(name, args{length: rounds})
			allocations[i] = testing.AllocsPerRun(1, func() { evaluations[i] = fire(t, engine, unlimited, 1, input, bound).Evaluations })
		}
		// A generation may allocate a little, but not an evaluation.
		if each := (allocations[1] - allocations[0]) / float64(evaluations[1]-evaluations[0]); each > 0.2 {
			t.Errorf("%s makes %.2f allocations for each evaluation", name, each)
		}
	}
}
