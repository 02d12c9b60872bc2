package report

import (
	"math"
	"slices"

	"psim/internal/picture"
	"psim/internal/result"
	"psim/internal/stats"
)

// clock reads how far a run had come at a point.
type clock func(result.Point) float64

func byEvaluations(p result.Point) float64 { return float64(p.Evaluations) }

func byTime(p result.Point) float64 { return p.Seconds }

// bestAt gives the run's best makespan at each moment of a rising grid. It is
// infinite before the run's first point.
func (r *run) bestAt(grid []float64, read clock) []float64 {
	values := make([]float64, len(grid))
	best, next := math.Inf(1), 0
	for k, at := range grid {
		for ; next < len(r.progress) && read(r.progress[next]) <= at; next++ {
			best = float64(r.progress[next].Makespan)
		}
		values[k] = best
	}
	return values
}

// lifetime is the first moment at which all runs have a value, and the end of the last.
func lifetime(runs []*run, read clock) (from, to float64) {
	for _, run := range runs {
		from = max(from, read(run.progress[0]))
		to = max(to, read(run.progress[len(run.progress)-1]))
	}
	return from, to
}

// logGrid holds from, to, and the powers of 10^(1/perDecade) between them. from is positive.
func logGrid(from, to, perDecade float64) []float64 {
	grid := []float64{from}
	for k := math.Floor(math.Log10(from) * perDecade); ; k++ {
		at := math.Pow(10, k/perDecade)
		if at >= to {
			return slices.Compact(append(grid, max(from, to)))
		}
		if at > from {
			grid = append(grid, at)
		}
	}
}

// sharedGrid holds whole evaluation counts at which every run has a value.
func (r *Report) sharedGrid() []float64 {
	const perDecade = 20
	var runs []*run
	for _, s := range r.Summary {
		runs = append(runs, s.runs...)
	}
	from, to := lifetime(runs, byEvaluations)
	grid := logGrid(max(from, 1), to, perDecade)
	for k, at := range grid {
		grid[k] = math.Round(at)
	}
	return slices.Compact(grid)
}

// curve is the median of the runs' best makespans, with its quartiles as a band.
func (s *sample) curve(read clock) picture.Series {
	// The least moment keeps a clock that read zero on a logarithmic axis.
	const perDecade, leastMoment = 25, 1e-4
	series := picture.Series{Label: s.Variant}
	if s.Runs == 0 {
		return series
	}
	from, to := lifetime(s.runs, read)
	grid := logGrid(max(from, leastMoment), to, perDecade)
	best := make([][]float64, s.Runs)
	for j, run := range s.runs {
		best[j] = run.bestAt(grid, read)
	}
	values := make([]float64, s.Runs)
	for k, at := range grid {
		for j := range best {
			values[j] = best[j][k]
		}
		slices.Sort(values)
		series.Points = append(series.Points, picture.Point{X: at, Y: stats.Quantile(values, 0.5)})
		series.Band = append(series.Band, picture.Span{X: at, Low: stats.Quantile(values, 0.25), High: stats.Quantile(values, 0.75)})
	}
	return series
}
