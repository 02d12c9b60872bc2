package report

import (
	"bytes"
	"encoding/csv"

	"psim/internal/schedulefile"
)

func encodeCSV(header []string, fill func(add func(record []string))) []byte {
	var b bytes.Buffer
	w := csv.NewWriter(&b)
	// Writing to memory cannot fail.
	add := func(record []string) { _ = w.Write(record) }
	add(header)
	fill(add)
	w.Flush()
	return b.Bytes()
}

// blank is how CSV says that there is no figure.
func blank(text string) string {
	if text == absent {
		return ""
	}
	return text
}

func (r *Report) runsCSV() []byte {
	header := []string{
		"spec", "params", "instance", "seed", "makespan", "evaluations", "seconds",
		"seconds_to_best", "best_known", "gap", "stop_reason", "replay",
	}
	return encodeCSV(header, func(add func([]string)) {
		for _, run := range r.Runs {
			add([]string{
				schedulefile.AsText(run.Spec), schedulefile.AsText(run.Params), schedulefile.AsText(run.Instance), whole(run.Seed), whole(run.Makespan),
				whole(run.Evaluations), shortest(run.Seconds), shortest(run.SecondsToBest),
				blank(optional(r.Instances[run.place.Instance].BestKnown, whole)), blank(optional(run.Gap, shortest)),
				schedulefile.AsText(run.StopReason), run.Replay,
			})
		}
	})
}

func tableCSV(t table) []byte {
	var header []string
	for _, c := range t.Columns {
		header = append(header, schedulefile.AsText(c.Name))
	}
	return encodeCSV(header, func(add func([]string)) {
		for _, r := range t.Rows {
			record := make([]string, len(r.Cells))
			for j, c := range r.Cells {
				if record[j] = blank(c.Text); t.Columns[j].Kind != figure {
					record[j] = schedulefile.AsText(record[j])
				}
			}
			add(record)
		}
	})
}

// ConvergenceCSV gives each run's best makespan at the same evaluation counts, in the
// long form that IOHanalyzer reads. A run that has ended keeps its last value.
func (r *Report) ConvergenceCSV() []byte {
	header := []string{"algorithm", "instance", "dimension", "seed", "evaluations", "makespan"}
	return encodeCSV(header, func(add func([]string)) {
		grid := r.sharedGrid()
		counts := make([]string, len(grid))
		for k, at := range grid {
			counts[k] = shortest(at)
		}
		for _, run := range r.Runs {
			in := r.Instances[run.place.Instance]
			record := []string{schedulefile.AsText(r.Variants[run.place.Variant].Label), schedulefile.AsText(in.Name), whole(in.Jobs * in.Machines), whole(run.Seed), "", ""}
			for k, makespan := range run.bestAt(grid, byEvaluations) {
				record[4], record[5] = counts[k], whole(int64(makespan))
				add(record)
			}
		}
	})
}
