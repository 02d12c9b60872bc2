package rules

// move reorders path[first..last], which lie on one machine. Forward, the first
// operation goes behind the last. Otherwise the last goes before the first.
type move struct {
	first, last int32
	forward     bool
}

// canFollow reports that u can go right behind the later v without a cycle. A cycle
// needs a path from u's job successor to v, which would show in their tails (Balas &
// Vazacopoulos 1998). The strict form also holds with zero durations and revisits.
func canFollow(u, v *node) bool {
	next := u.jobNext()
	return next.tail-next.duration < v.tail && next != v
}

// canPrecede is the mirror image: v can go right before the earlier u.
func canPrecede(v, u *node) bool {
	prev := v.jobPrev()
	return prev.end-prev.duration < u.end && prev != u
}

// segment sums up neighbours on a machine by the longest paths through them. It
// grows at either end in constant time, so a move's estimate takes constant time
// however many operations it jumps.
type segment struct {
	work   int64 // in by the machine, out by the machine
	exit   int64 // in by a job, out by the machine
	entry  int64 // in by the machine, out by a job
	inside int64 // in by a job, out by a job
}

func (s segment) withFirst(n *node) segment {
	head := n.jobPrev().end
	work, entry := s.work+n.duration, n.duration+max(s.entry, n.jobNext().tail)
	return segment{work, max(s.exit, head+work), entry, max(s.inside, head+entry)}
}

func (s segment) withLast(n *node) segment {
	tail := n.jobNext().tail
	work, exit := s.work+n.duration, max(s.exit, n.jobPrev().end)+n.duration
	return segment{work, exit, max(s.entry, work+tail), max(s.inside, exit+tail)}
}

// thenComes estimates the makespan when n follows the segment, on a machine that
// is free from head on and has a tail after them.
func (s segment) thenComes(n *node, head, tail int64) int64 {
	return max(s.inside, head+s.entry, max(head+s.work, s.exit, n.jobPrev().end)+n.duration+max(tail, n.jobNext().tail))
}

// comesAfter estimates the makespan when n precedes the segment.
func (s segment) comesAfter(n *node, head, tail int64) int64 {
	return max(s.inside, s.exit+tail, max(head, n.jobPrev().end)+n.duration+max(s.work+tail, s.entry, n.jobNext().tail))
}

// swap is the move that exchanges path[i] and path[i+1], with its estimate. An
// estimate that is not below the makespan is exact.
func (g *graph) swap(i int32) (m move, estimate int64, safe bool) {
	u, v := at(g.base, g.path[i]), at(g.base, g.path[i+1])
	estimate = segment{}.withLast(v).thenComes(u, at(g.base, u.prev).end, at(g.base, v.next).tail)
	return move{i, i + 1, true}, estimate, canFollow(u, v)
}

// apply makes a move on the current path, and renews the order and the times.
func (g *graph) apply(m move) {
	base, u, v := g.base, g.path[m.first], g.path[m.last]
	from, to := int(g.position[u.index()]), int(g.position[v.index()])
	if m.forward {
		g.relink(u, v, at(base, v).next)
		g.delay(g.order[from : to+1])
	} else {
		g.relink(v, at(base, u).prev, u)
		g.advance(g.order[from : to+1])
	}
	position := g.position
	for i, r := range g.order[from : to+1] {
		position[r.index()] = int32(from + i)
	}
	g.propagate(from, to)
}

// relink takes an operation out of its machine's list and puts it between two others.
func (g *graph) relink(r, prev, next ref) {
	n := at(g.base, r)
	at(g.base, n.prev).next, at(g.base, n.next).prev = n.next, n.prev
	n.prev, n.next = prev, next
	at(g.base, prev).next, at(g.base, next).prev = r, r
}

// delay moves the first operation of a window of the order, and all that depends
// on it there, to the window's end.
func (g *graph) delay(window []ref) {
	base, follows, delayed := g.base, g.follows, g.delayed
	delayed[0], follows[window[0].index()] = window[0], 1
	kept, moved := 0, 1
	for _, r := range window[1:] {
		depends := follows[r.jobPrev().index()] | follows[at(base, r).prev.index()]
		follows[r.index()], window[kept], delayed[moved] = depends, r, r
		kept, moved = kept+1-int(depends), moved+int(depends)
	}
	for i, r := range delayed[:moved] {
		window[kept+i], follows[r.index()] = r, 0
	}
}

// advance moves the last operation of a window, and all that it depends on there, to the window's start.
func (g *graph) advance(window []ref) {
	base, follows, advanced := g.base, g.follows, g.delayed
	kept, moved := len(window)-1, 1
	advanced[0], follows[window[kept].index()] = window[kept], 1
	for i := kept - 1; i >= 0; i-- {
		r := window[i]
		needed := follows[r.jobNext().index()] | follows[at(base, r).next.index()]
		follows[r.index()], window[kept], advanced[moved] = needed, r, r
		kept, moved = kept-1+int(needed), moved+int(needed)
	}
	for i, r := range advanced[:moved] {
		window[kept-i], follows[r.index()] = r, 0
	}
}
