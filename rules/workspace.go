package rules

import (
	"math/rand/v2"
	"sync"

	"psim/jssp"
)

// workspace is the scratch memory of one thread. Its parts are made on first use,
// and nothing left in them may affect a later result.
type workspace struct {
	shop    func() *shop
	decoder func() *jssp.Decoder
	breeder func() *breeder
	sorter  func() *keySorter
	graph   func() *graph
	tabu    func() *tabuSearch

	source rand.PCG
	rng    *rand.Rand
}

func newWorkspace(in *jssp.Instance, shop func() *shop) *workspace {
	w := &workspace{
		shop:    shop,
		decoder: sync.OnceValue(func() *jssp.Decoder { return jssp.NewDecoder(in) }),
		breeder: sync.OnceValue(func() *breeder { return newBreeder(shop()) }),
		sorter:  sync.OnceValue(func() *keySorter { return newKeySorter(in.Operations()) }),
		graph:   sync.OnceValue(func() *graph { return newGraph(shop()) }),
	}
	w.tabu = sync.OnceValue(func() *tabuSearch { return newTabuSearch(w.graph()) })
	w.rng = rand.New(&w.source)
	return w
}

// stream is the i-th random stream of a seed, made without an allocation.
func (w *workspace) stream(seed uint64, i int) *rand.Rand {
	w.source.Seed(seed, scramble(seed+uint64(i)))
	return w.rng
}

// shop is the instance in flat arrays. Operations are numbered job by job.
type shop struct {
	jobs, machines int
	first          []int32 // job j owns the operations first[j] to first[j+1]-1
	job, machine   []int32
	duration       []int64
}

func newShop(in *jssp.Instance) *shop {
	s := &shop{jobs: in.Jobs(), machines: in.Machines(), first: []int32{0}}
	for j := range s.jobs {
		for _, op := range in.Job(j) {
			s.job = append(s.job, int32(j))
			s.machine = append(s.machine, int32(op.Machine))
			s.duration = append(s.duration, op.Duration)
		}
		s.first = append(s.first, int32(len(s.job)))
	}
	return s
}

// operations turns a sequence of job numbers, in place, into the operations that they stand for.
func (s *shop) operations(sequence []int32) []int32 {
	next := append([]int32(nil), s.first...)
	for i, j := range sequence {
		sequence[i] = next[j]
		next[j]++
	}
	return sequence
}

// sequence is the reverse of operations.
func (s *shop) sequence(operations []int32) []int32 {
	for i, op := range operations {
		operations[i] = s.job[op]
	}
	return operations
}
