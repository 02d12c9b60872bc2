package layout

import (
	"errors"
	"fmt"
	"slices"

	"psim/jssp"
)

// shop gathers what a layout reads, and makes the checks that all layouts share.
type shop struct {
	machines               int // as the file declares, or 0
	jobs                   [][]jssp.Operation
	jobNames, machineNames []string
	warnings               []error

	operations int
	highest    int64 // of the machine numbers
	// Where machine 0 and the highest machine first appear.
	zeroAt, highestAt place
}

func (s *shop) warn(at place, format string, args ...any) {
	s.warnings = append(s.warnings, at.errorf(format, args...))
}

// declare takes the size that a header promises.
func (s *shop) declare(at place, jobs, machines int64) error {
	switch {
	case jobs < 1 || machines < 1:
		return at.errorf("the header gives %d jobs and %d machines, and both must be at least 1", jobs, machines)
	case jobs > jssp.MaxOperations || machines > jssp.MaxOperations:
		return at.errorf("the header gives %d jobs and %d machines: %w", jobs, machines, errTooManyOperations)
	}
	s.machines = int(machines)
	return nil
}

// add appends an operation to job j. The machine and the duration may stand in different places.
func (s *shop) add(j int, machine, duration int64, machineAt, durationAt place) error {
	switch {
	case machine < 0, machine > jssp.MaxOperations, s.machines > 0 && machine > int64(s.machines):
		return s.outOfRange(machineAt, machine)
	case duration < 0:
		return durationAt.errorf("the duration %d is negative", duration)
	case s.operations == jssp.MaxOperations:
		return errTooManyOperations
	}
	if machine == 0 && s.zeroAt.line == 0 {
		s.zeroAt = machineAt
	}
	if machine > s.highest {
		s.highest, s.highestAt = machine, machineAt
	}
	for len(s.jobs) <= j {
		s.jobs = append(s.jobs, nil)
	}
	s.jobs[j] = append(s.jobs[j], jssp.Operation{Machine: int(machine), Duration: duration})
	s.operations++
	return nil
}

func (s *shop) outOfRange(at place, machine int64) error {
	if s.machines == 0 {
		return at.errorf("machine %d is out of range", machine)
	}
	return at.errorf("machine %d is out of range: the file declares %d machines", machine, s.machines)
}

// onlyLastIsShort is the mark of a file that was cut off within its last job.
func (s *shop) onlyLastIsShort() bool {
	last := len(s.jobs) - 1
	if last < 1 {
		return false
	}
	usual := len(s.jobs[0])
	return len(s.jobs[last]) < usual && !slices.ContainsFunc(s.jobs[:last], func(job []jssp.Operation) bool { return len(job) != usual })
}

func (s *shop) warnIfLastIsShort(at place) {
	if s.onlyLastIsShort() {
		s.warn(at, "only the last job is short, with %d of %d operations: the file may be truncated", len(s.jobs[len(s.jobs)-1]), len(s.jobs[0]))
	}
}

// nameJobs takes the labels of rows as names. A lone label is more likely a damaged number.
func (s *shop) nameJobs(rows []row) error {
	labelled := slices.IndexFunc(rows, func(r row) bool { return r.text != "" })
	if labelled < 0 {
		return nil
	}
	for _, r := range rows {
		if r.text == "" {
			return rows[labelled].errorf("%.40q is not a number", rows[labelled].text)
		}
		s.jobNames = append(s.jobNames, cleanName(r.text))
	}
	return nil
}

// instance settles whether machines count from 0 or from 1, and builds the result.
func (s *shop) instance(name string) (*jssp.Instance, error) {
	if s.operations == 0 {
		return nil, errors.New("the file has no operations")
	}
	usesZero := s.zeroAt.line > 0
	machines := s.machines
	switch {
	case machines == 0 && usesZero:
		machines = int(s.highest) + 1
	case machines == 0:
		machines = int(s.highest)
	case usesZero && s.highest == int64(machines):
		return nil, fmt.Errorf("%w, and line %d counts them from 0", s.outOfRange(s.highestAt, s.highest), s.zeroAt.line)
	}
	if s.highest == int64(machines) {
		for _, job := range s.jobs {
			for k := range job {
				job[k].Machine--
			}
		}
	}
	in, err := jssp.New(name, machines, s.jobs)
	if err != nil {
		return nil, err
	}
	in.JobNames, in.MachineNames = s.jobNames, s.machineNames
	return in, nil
}
