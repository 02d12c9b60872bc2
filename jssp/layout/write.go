package layout

import (
	"bufio"
	"fmt"
	"io"

	"psim/jssp"
)

// Write prints an instance in the standard layout: the numbers of jobs and
// machines, then a line of machine and duration pairs for each job. The layout has
// no place for the names of jobs and machines.
func Write(w io.Writer, in *jssp.Instance) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, in.Jobs(), in.Machines())
	for j := range in.Jobs() {
		for k, op := range in.Job(j) {
			if k > 0 {
				fmt.Fprint(out, " ")
			}
			fmt.Fprint(out, op.Machine, op.Duration)
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
