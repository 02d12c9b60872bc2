package catalog

import "psim/jssp"

// lehmer is the random source of Taillard, "Benchmarks for basic scheduling
// problems", European Journal of Operational Research 64 (1993).
type lehmer int64

// draw returns a number from low to high, both included.
func (x *lehmer) draw(low, high int) int {
	const modulus = 1<<31 - 1
	*x = *x * 16807 % modulus
	return low + int(int64(*x)*int64(high-low+1)/modulus)
}

func (b Benchmark) generated() bool { return b.timeSeed != 0 }

// generate rebuilds one of ta01 to ta80 from its seeds.
func (b Benchmark) generate() (*jssp.Instance, error) {
	times, routes := lehmer(b.timeSeed), lehmer(b.machineSeed)
	jobs := make([][]jssp.Operation, b.jobs)
	for j := range jobs {
		job := make([]jssp.Operation, b.machines)
		for k := range job {
			job[k] = jssp.Operation{Machine: k, Duration: int64(times.draw(1, 99))}
		}
		for k := range job {
			other := routes.draw(k, b.machines-1)
			job[k].Machine, job[other].Machine = job[other].Machine, job[k].Machine
		}
		jobs[j] = job
	}
	return jssp.New(b.Name, b.machines, jobs)
}
