package rules

import (
	"math"
	"slices"
	"sync"
)

// purse shares a step's evaluations among its tasks, in a way that timing cannot
// change. Each starts with an even share. One that runs out waits until all the
// others have ended or run out too, and what is left is then shared anew.
type purse struct {
	total int64

	mutex   sync.Mutex
	spent   []int64
	running int
	waiting []request
}

type request struct {
	task  int
	grant chan int64
}

func newPurse(evaluations int64, tasks int) *purse {
	if evaluations <= 0 {
		evaluations = math.MaxInt64 / 2
	}
	return &purse{total: evaluations, spent: make([]int64, tasks), running: tasks}
}

// share is part i of an amount cut into n near-equal parts.
func share(amount int64, n, i int) int64 {
	part := amount / int64(n)
	if int64(i) < amount%int64(n) {
		part++
	}
	return part
}

// request blocks until the task is granted more evaluations, or 0 if none are left.
func (p *purse) request(task int, spent int64) int64 {
	grant := make(chan int64, 1)
	p.mutex.Lock()
	p.waiting = append(p.waiting, request{task, grant})
	p.mutex.Unlock()
	p.leave(task, spent)
	return <-grant
}

// leave notes that a task is not running. The last one to leave shares out the rest.
func (p *purse) leave(task int, spent int64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.spent[task] = spent
	if p.running--; p.running > 0 {
		return
	}
	left := p.total
	for _, amount := range p.spent {
		left -= amount
	}
	slices.SortFunc(p.waiting, func(a, b request) int { return a.task - b.task })
	served := len(p.waiting)
	if left > 0 {
		served = int(min(left, int64(served)))
	}
	for i, r := range p.waiting[:served] {
		r.grant <- share(max(left, 0), served, i)
	}
	p.running, p.waiting = served, p.waiting[served:]
}
