package jssp

import (
	"cmp"
	"fmt"
	"slices"
)

// latestStart keeps start + duration from overflowing.
const latestStart = 1 << 62

// booking is the time that one operation holds its machine.
type booking struct {
	job, index int
	start, end int64
}

// Verify checks that starts[j][k], the start of operation k of job j, is a feasible
// schedule, and returns its makespan. The error names the operations in conflict.
// An operation of zero duration may touch another one, but not lie inside it.
func Verify(in *Instance, starts [][]int64) (int64, error) {
	if len(starts) != in.Jobs() {
		return 0, fmt.Errorf("the schedule has %d jobs, but the instance has %d", len(starts), in.Jobs())
	}
	var makespan int64
	bookings := make([][]booking, in.Machines())
	for m := range bookings {
		bookings[m] = make([]booking, 0, in.Operations()/in.Machines())
	}
	for j, row := range starts {
		job := in.Job(j)
		if len(row) != len(job) {
			return 0, fmt.Errorf("job %s has %d start times, but %d operations", in.JobName(j), len(row), len(job))
		}
		var ready int64
		for k, start := range row {
			if start < 0 || start > latestStart {
				return 0, fmt.Errorf("job %s operation %d starts at %d, outside 0 to 2^62", in.JobName(j), k, start)
			}
			if start < ready {
				return 0, fmt.Errorf("job %s operation %d starts at %d, before its operation %d ends at %d", in.JobName(j), k, start, k-1, ready)
			}
			ready = start + job[k].Duration
			bookings[job[k].Machine] = append(bookings[job[k].Machine], booking{j, k, start, ready})
		}
		makespan = max(makespan, ready)
	}
	for m, line := range bookings {
		slices.SortFunc(line, func(a, b booking) int {
			if a.start != b.start {
				return cmp.Compare(a.start, b.start)
			}
			return cmp.Or(cmp.Compare(a.end, b.end), cmp.Compare(a.job, b.job), cmp.Compare(a.index, b.index))
		})
		for i := 1; i < len(line); i++ {
			if a, b := line[i-1], line[i]; b.start < a.end {
				return 0, fmt.Errorf("job %s operation %d (%d to %d) and job %s operation %d (%d to %d) overlap on machine %s",
					in.JobName(a.job), a.index, a.start, a.end, in.JobName(b.job), b.index, b.start, b.end, in.MachineName(m))
			}
		}
	}
	return makespan, nil
}
