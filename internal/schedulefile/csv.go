package schedulefile

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"psim/jssp"
)

var numberColumns = []string{"job", "operation", "machine", "start", "end", "duration"}

// CSV is a schedule as a table with a row for each operation. Jobs, operations and
// machines count from 0, and their names, if they have any, follow in more columns.
func CSV(in *jssp.Instance, starts [][]int64) []byte {
	titles := slices.Clone(numberColumns)
	named := len(in.JobNames)+len(in.MachineNames) > 0
	if named {
		titles = append(titles, "job_name", "machine_name")
	}
	var out bytes.Buffer
	table := csv.NewWriter(&out)
	_ = table.Write(titles) // writing to memory cannot fail
	for j, row := range starts {
		for k, op := range in.Job(j) {
			var cells []string
			for _, n := range []int64{int64(j), int64(k), int64(op.Machine), row[k], row[k] + op.Duration, op.Duration} {
				cells = append(cells, strconv.FormatInt(n, 10))
			}
			if named {
				cells = append(cells, AsText(in.JobName(j)), AsText(in.MachineName(op.Machine)))
			}
			_ = table.Write(cells)
		}
	}
	table.Flush()
	return out.Bytes()
}

// AsText keeps a spreadsheet from running a name as a formula.
func AsText(name string) string {
	if strings.IndexAny(strings.TrimLeft(name, " "), "=+-@\t\r\n") == 0 {
		return "'" + name
	}
	return name
}
