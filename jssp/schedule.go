package jssp

import (
	"slices"
	"sync"
)

// Schedule gives every operation a feasible start time. It never changes, so a
// copy of the pointer is a copy of the schedule.
type Schedule struct {
	in       *Instance
	sequence []int32
	starts   []int64 // parallel to in.ops
	makespan int64
	hash     uint64

	rankOnce sync.Once
	ranks    []int32
}

func newSchedule(in *Instance, sequence []int32, starts []int64, makespan int64) *Schedule {
	hash := uint64(len(starts))
	for _, start := range starts {
		hash = (hash ^ hash>>29 ^ uint64(start)) * 0x9e3779b97f4a7c15
	}
	return &Schedule{in: in, sequence: slices.Clone(sequence), starts: slices.Clone(starts), makespan: makespan, hash: hash}
}

// FromStarts verifies start times and returns the schedule with the same order on
// each machine, in which no operation waits longer than that order demands.
func FromStarts(in *Instance, starts [][]int64) (*Schedule, error) {
	if _, err := Verify(in, starts); err != nil {
		return nil, err
	}
	return NewDecoder(in).DecodeInOrder(in.chronological(slices.Concat(starts...))), nil
}

// Makespan is the time at which the last operation ends.
func (s *Schedule) Makespan() int64 { return s.makespan }

// Starts returns a new table of start times: [j][k] is operation k of job j.
func (s *Schedule) Starts() [][]int64 {
	rows := make([][]int64, s.in.Jobs())
	for j := range rows {
		rows[j] = slices.Clone(s.starts[s.in.first[j]:s.in.first[j+1]])
	}
	return rows
}

// Sequence returns a copy of the job numbers that the schedule was decoded from.
// The k-th appearance of a job stands for its operation k.
func (s *Schedule) Sequence() []int32 { return slices.Clone(s.sequence) }

// Chronological returns the job numbers of the operations in the order in which
// they start. Unlike [Schedule.Sequence], it shows the order on each machine.
func (s *Schedule) Chronological() []int32 { return s.in.chronological(s.starts) }

// Equal reports whether every operation starts at the same time in both schedules.
func (s *Schedule) Equal(other *Schedule) bool {
	return s == other || s.hash == other.hash && slices.Equal(s.starts, other.starts)
}

// Hash is the same for equal schedules. It may change between versions.
func (s *Schedule) Hash() uint64 { return s.hash }
