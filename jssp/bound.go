package jssp

import (
	"cmp"
	"container/heap"
	"slices"
)

// LowerBound is a makespan that no schedule can beat: the longest job, or the
// best preemptive schedule of one machine with heads and tails (Jackson's rule).
func (in *Instance) LowerBound() int64 { return in.lowerBound() }

// visit is an operation as one machine sees it: the job's work before and after.
type visit struct{ head, duration, tail int64 }

func (in *Instance) computeLowerBound() int64 {
	var bound int64
	visits := make([][]visit, in.machines)
	for j := range in.Jobs() {
		var length, head int64
		for _, op := range in.Job(j) {
			length += op.Duration
		}
		bound = max(bound, length)
		for _, op := range in.Job(j) {
			visits[op.Machine] = append(visits[op.Machine], visit{head, op.Duration, length - head - op.Duration})
			head += op.Duration
		}
	}
	for _, machine := range visits {
		bound = max(bound, preemptiveBound(machine))
	}
	return bound
}

// preemptiveBound always runs the released visit with the longest tail.
func preemptiveBound(pending []visit) int64 {
	slices.SortFunc(pending, func(a, b visit) int { return cmp.Compare(a.head, b.head) })
	var released longestTailFirst
	var now, bound int64
	for len(pending) > 0 || len(released) > 0 {
		if len(released) == 0 {
			now = max(now, pending[0].head)
		}
		for len(pending) > 0 && pending[0].head <= now {
			released = append(released, pending[0])
			heap.Fix(&released, len(released)-1)
			pending = pending[1:]
		}
		running := &released[0]
		if len(pending) > 0 && now+running.duration > pending[0].head {
			running.duration -= pending[0].head - now
			now = pending[0].head
			continue
		}
		now += running.duration
		bound = max(bound, now+running.tail)
		heap.Pop(&released)
	}
	return bound
}

type longestTailFirst []visit

func (h longestTailFirst) Len() int           { return len(h) }
func (h longestTailFirst) Less(i, j int) bool { return h[i].tail > h[j].tail }
func (h longestTailFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *longestTailFirst) Push(v any)        { *h = append(*h, v.(visit)) }
func (h *longestTailFirst) Pop() any          { *h = (*h)[:len(*h)-1]; return nil }
