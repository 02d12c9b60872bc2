package experiment

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"psim/jssp"
)

// Instance is a job shop as the plan stores it.
type Instance struct {
	Name        string `json:"name"`
	Fingerprint string `json:"fingerprint"`
	// BestKnown is nil unless the instance is a known benchmark.
	BestKnown *int64 `json:"best_known"`
	Machines  int    `json:"machines"`
	// Jobs holds a line of "machine duration" pairs for each job.
	Jobs         []string `json:"jobs"`
	JobNames     []string `json:"job_names,omitempty"`
	MachineNames []string `json:"machine_names,omitempty"`

	shop *jssp.Instance
}

// NewInstance stores a job shop under its own name.
func NewInstance(shop *jssp.Instance, bestKnown *int64) Instance {
	jobs := make([]string, shop.Jobs())
	for j := range jobs {
		var line []byte
		for _, op := range shop.Job(j) {
			line = fmt.Appendf(line, " %d %d", op.Machine, op.Duration)
		}
		jobs[j] = string(line[1:])
	}
	return Instance{
		Name: shop.Name, Fingerprint: shop.Fingerprint(), BestKnown: bestKnown, Machines: shop.Machines(),
		Jobs: jobs, JobNames: shop.JobNames, MachineNames: shop.MachineNames, shop: shop,
	}
}

// Shop is the instance itself.
func (in Instance) Shop() *jssp.Instance { return in.shop }

// Rename changes the name that tables and results give.
func (in *Instance) Rename(name string) { in.Name, in.shop.Name = name, name }

// SameShop compares the jobs. It is stricter than the fingerprint, as a search may
// depend on how the machines are numbered.
func (in Instance) SameShop(other Instance) bool {
	return in.Machines == other.Machines && slices.Equal(in.Jobs, other.Jobs)
}

// restore builds the shop from the stored fields.
func (in *Instance) restore() error {
	jobs := make([][]jssp.Operation, len(in.Jobs))
	for j, line := range in.Jobs {
		var ok bool
		if jobs[j], ok = parseJob(line); !ok {
			return fmt.Errorf("job %d is not a list of machines and durations", j)
		}
	}
	shop, err := jssp.New(in.Name, in.Machines, jobs)
	switch {
	case err != nil:
		return err
	case shop.Fingerprint() != in.Fingerprint:
		return errors.New("its jobs do not match its fingerprint")
	case len(in.JobNames) > shop.Jobs() || len(in.MachineNames) > shop.Machines():
		return errors.New("it has more names than jobs or machines")
	case in.BestKnown != nil && *in.BestKnown < 1:
		return errors.New("its best known value is below 1")
	}
	shop.JobNames, shop.MachineNames = in.JobNames, in.MachineNames
	in.shop = shop
	return nil
}

func parseJob(line string) ([]jssp.Operation, bool) {
	fields := strings.Fields(line)
	if len(fields)%2 != 0 {
		return nil, false
	}
	var job []jssp.Operation
	for pair := range slices.Chunk(fields, 2) {
		machine, machineErr := strconv.Atoi(pair[0])
		duration, durationErr := strconv.ParseInt(pair[1], 10, 64)
		if machineErr != nil || durationErr != nil {
			return nil, false
		}
		job = append(job, jssp.Operation{Machine: machine, Duration: duration})
	}
	return job, true
}
