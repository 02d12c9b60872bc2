package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"psim/internal/experiment"
	"psim/internal/experiment/experimenttest"
	"psim/internal/result"
)

type design = experimenttest.Design

func specs(names ...string) []experiment.Variant {
	var variants []experiment.Variant
	for _, name := range names {
		variants = append(variants, experiment.Variant{Spec: name})
	}
	return variants
}

func shop(name string, bestKnown int64) experiment.Instance {
	return experimenttest.Instance(name, 3, 2, bestKnown)
}

// listed fills the runs from makespans[instance][variant][seed-1]. A run past the end of its list is missing.
func listed(makespans [][][]int64) func(experiment.Task, *result.Result) (bool, error) {
	return func(task experiment.Task, r *result.Result) (bool, error) {
		list := makespans[task.Instance][task.Variant]
		if int(task.Seed) > len(list) {
			return false, nil
		}
		r.Makespan, r.Seconds = list[task.Seed-1], float64(task.Seed)
		r.Convergence = []result.Point{
			{Evaluations: 10, Seconds: 0.01, Makespan: 2 * r.Makespan},
			{Evaluations: 100 * int64(task.Seed), Seconds: 0.5, Makespan: r.Makespan},
		}
		return true, nil
	}
}

// sweep is an experiment on 15×15 shops whose runs improve a hundred times, as a search does.
func sweep(variants, instances, seeds int) design {
	d := design{Seeds: seeds, Settings: experiment.Settings{MaxEvaluations: 1e6}}
	for v := range variants {
		d.Variants = append(d.Variants, experiment.Variant{Spec: "islands", Set: map[string]string{"K": fmt.Sprint(v + 1)}})
	}
	for i := range instances {
		d.Instances = append(d.Instances, experimenttest.Instance(fmt.Sprintf("shop%02d", i+1), 15, 15, int64(900+10*i)))
	}
	random := rand.New(rand.NewPCG(1, 2))
	d.Fill = func(task experiment.Task, r *result.Result) (bool, error) {
		r.Makespan = *r.Instance.BestKnown + int64(max(0, float64(7*task.Variant%25)+8*random.NormFloat64()))
		r.Evaluations, r.Seconds, r.StopReason = 1e6, 1+float64(task.Variant%3)+random.Float64()/5, "evaluations"
		pace := 3 + random.Float64()
		for k := range 100 {
			evaluations := 100 * math.Pow(10, pace*float64(k)/99)
			r.Convergence = append(r.Convergence, result.Point{
				Evaluations: int64(evaluations), Seconds: r.Seconds * evaluations / 1e6,
				Makespan: r.Makespan + int64(600*math.Pow(1-float64(k)/99, 3)),
			})
		}
		return true, nil
	}
	return d
}

// store writes the experiment into the folder "results" of a fresh working directory.
func store(t testing.TB, d design) string {
	t.Helper()
	t.Chdir(t.TempDir())
	return experimenttest.Write(t, "results", d).Dir
}

func load(t testing.TB, dir string, options Options) *Report {
	t.Helper()
	exp, err := experiment.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	r, err := New(exp, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func build(t testing.TB, d design) *Report {
	t.Helper()
	return load(t, store(t, d), Options{})
}

func render(t testing.TB, r *Report, format string, tables ...string) string {
	t.Helper()
	data, err := r.Render(format, tables)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
