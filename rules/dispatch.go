package rules

import (
	"math"
	"math/rand/v2"
	"slices"

	"psim/jssp"
)

func dispatchOperator() Operator {
	return Operator{
		Name: "dispatch", Kind: Generator,
		Doc: "n schedules built by the rule of Giffler & Thompson (1960), with ties at random.",
		Params: []Param{
			countParam(),
			{Name: "priority", Type: Choice, Choices: []string{"mwkr", "spt", "lpt", "mopnr", "random", "slope"},
				Doc: "Which operation in conflict goes first: most work remaining, shortest, longest, most operations remaining, any, " +
					"or that of the job whose work lies most on machines late in the routes (after Palmer 1965; for shops with stages)."},
			{Name: "delay", Type: Real, Default: 1, Max: 1, Doc: "How long a machine may wait for a better operation: 1 gives active schedules, and 0 non-delay ones."},
			{Name: "noise", Type: Real, Max: 1, Doc: "For variety, the priority sees each duration off by up to this share."},
		},
		Apply: func(c *Context, _ []*jssp.Schedule) []*jssp.Schedule {
			return c.generate(c.Int("n"), func(c *Context, _ int) *jssp.Schedule {
				ranks := priorities(c.work.shop(), c.Choice("priority"), c.Float("noise"), c.Rand)
				return c.Decode(newDispatcher(c.work.shop(), ranks, c.Float("delay"), c.Rand).run(c.halted))
			})
		},
	}
}

// dispatcher keeps its candidates in heaps, so a schedule takes O(operations · log) time.
type dispatcher struct {
	*shop
	ranks  []int64 // lower for the operation that goes first
	delay  float64
	rng    *rand.Rand
	state  []opState
	queues []machineQueue
	due    opHeap // machines, by the earliest end of an operation; entries may be outdated
}

type opState uint8

const (
	coming opState = iota // its job is not yet at the machine when that falls free
	waiting
	scheduled
)

// machineQueue holds the next operations of the jobs that need one machine.
// An entry whose operation has gone on to a later state is dropped when met.
type machineQueue struct {
	free, earliestEnd               int64
	comingByStart, comingByEnd      opHeap
	waitingByPriority, waitingByEnd opHeap
}

func newDispatcher(s *shop, ranks []int64, delay float64, rng *rand.Rand) *dispatcher {
	d := &dispatcher{
		shop: s, ranks: ranks, delay: delay, rng: rng,
		state: make([]opState, len(s.job)), queues: make([]machineQueue, s.machines),
	}
	for m := range d.queues {
		d.queues[m].earliestEnd = math.MaxInt64
	}
	for _, op := range s.first[:s.jobs] {
		d.release(op, 0)
	}
	return d
}

// run returns the job numbers in the order of dispatch. Once halted, it appends the rest in rounds.
func (d *dispatcher) run(halted func() bool) []int32 {
	order := make([]int32, 0, len(d.job))
	for len(order) < len(d.job) && !halted() {
		next := d.due.pop()
		if next.key == d.queues[next.id].earliestEnd {
			order = append(order, d.schedule(next.id))
		}
	}
	dispatched := len(order)
	for op, state := range d.state {
		if state != scheduled {
			order = append(order, int32(op))
		}
	}
	slices.SortStableFunc(order[dispatched:], func(a, b int32) int { return int(a-d.first[d.job[a]]) - int(b-d.first[d.job[b]]) })
	return d.sequence(order)
}

// schedule settles the conflict on the machine where an operation can end first.
func (d *dispatcher) schedule(machine int32) int32 {
	q := &d.queues[machine]
	start := q.free
	if _, occupied := d.top(&q.waitingByPriority, waiting); !occupied {
		start = q.comingByStart[0].key
	}
	d.admit(q, max(start, start+int64(d.delay*float64(q.earliestEnd-start))-1))
	chosen, _ := d.top(&q.waitingByPriority, waiting)
	op := chosen.id
	d.state[op] = scheduled
	q.free, q.earliestEnd = max(q.free, chosen.ready)+d.duration[op], math.MaxInt64
	d.renew(machine)
	if op+1 < d.first[d.job[op]+1] {
		d.release(op+1, q.free)
	}
	return op
}

func (d *dispatcher) release(op int32, ready int64) {
	q := &d.queues[d.machine[op]]
	q.comingByStart.push(heapEntry{key: ready, id: op})
	q.comingByEnd.push(heapEntry{key: ready + d.duration[op], id: op})
	d.renew(d.machine[op])
}

// admit lets the operations that are ready by some time into the conflict.
func (d *dispatcher) admit(q *machineQueue, time int64) {
	for len(q.comingByStart) > 0 && q.comingByStart[0].key <= time {
		arrival := q.comingByStart.pop()
		op := arrival.id
		d.state[op] = waiting
		q.waitingByPriority.push(heapEntry{key: d.ranks[op], tie: d.rng.Uint32(), id: op, ready: arrival.key})
		q.waitingByEnd.push(heapEntry{key: d.duration[op], id: op})
	}
}

// renew works out when an operation can end first on a machine.
func (d *dispatcher) renew(machine int32) {
	q := &d.queues[machine]
	d.admit(q, q.free)
	end := int64(math.MaxInt64)
	if first, ok := d.top(&q.waitingByEnd, waiting); ok {
		end = q.free + first.key
	}
	if first, ok := d.top(&q.comingByEnd, coming); ok {
		end = min(end, first.key)
	}
	if end != q.earliestEnd {
		q.earliestEnd = end
		d.due.push(heapEntry{key: end, tie: d.rng.Uint32(), id: machine})
	}
}

func (d *dispatcher) top(h *opHeap, state opState) (heapEntry, bool) {
	for len(*h) > 0 {
		if first := (*h)[0]; d.state[first.id] == state {
			return first, true
		}
		h.pop()
	}
	return heapEntry{}, false
}
