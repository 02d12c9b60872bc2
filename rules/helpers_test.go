package rules

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"psim/jssp"
	"psim/jssp/layout"
)

type args map[string]float64

// call binds a built-in operator, with defaults for the arguments not given.
func call(name string, given args) Call {
	operators := Builtin().Operators()
	op := &operators[slices.IndexFunc(operators, func(op Operator) bool { return op.Name == name })]
	bound := Call{Operator: op}
	for _, p := range op.Params {
		value, ok := given[p.Name]
		if !ok {
			if value = p.Default; p.Type == Count {
				value = -1
			}
		}
		bound.Args = append(bound.Args, value)
	}
	return bound
}

type failer interface{ Fatalf(string, ...any) }

var unlimited = Limits{Goal: -1}

func fire(t failer, e *Engine, limits Limits, seed uint64, input []*jssp.Schedule, calls ...Call) Outcome {
	outcome := e.Run(context.Background(), []Task{{calls, input, seed}}, limits)[0]
	if outcome.Err != nil {
		t.Fatalf("%v", outcome.Err)
	}
	return outcome
}

func randomObjects(t failer, in *jssp.Instance, n int, seed uint64) []*jssp.Schedule {
	return fire(t, NewEngine(in, 1), unlimited, seed, nil, call("random", args{"n": float64(n)})).Output
}

// awkwardShop draws uneven jobs that revisit or skip machines, with zero and huge durations.
func awkwardShop(t *rapid.T) *jssp.Instance {
	machines := rapid.IntRange(1, 5).Draw(t, "machines")
	scale := rapid.SampledFrom([]int64{1, 1, 1 << 33}).Draw(t, "scale")
	longest := rapid.SampledFrom([]int64{1, 3, 50}).Draw(t, "longest")
	operation := rapid.Custom(func(t *rapid.T) jssp.Operation {
		return jssp.Operation{Machine: rapid.IntRange(0, machines-1).Draw(t, "machine"), Duration: scale * rapid.Int64Range(0, longest).Draw(t, "duration")}
	})
	in, err := jssp.New("awkward", machines, rapid.SliceOfN(rapid.SliceOfN(operation, 1, 7), 1, 8).Draw(t, "jobs"))
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// squareShop is a classic instance: each job visits each machine once.
func squareShop(t failer, jobs, machines int) *jssp.Instance {
	rng := quickRand(1)
	table := make([][]jssp.Operation, jobs)
	for j := range table {
		for m := range machines {
			table[j] = slices.Insert(table[j], int(rng.below(uint32(m+1))), jssp.Operation{Machine: m, Duration: 1 + int64(rng.below(99))})
		}
	}
	in, err := jssp.New("square", machines, table)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return in
}

func publicShop(tb testing.TB, name string) *jssp.Instance {
	file, err := os.Open(filepath.Join(os.Getenv("PSIM_INSTANCES"), name+".txt"))
	if err != nil {
		tb.Skipf("PSIM_INSTANCES has no %s", name)
	}
	defer file.Close()
	reading, err := layout.Read(name, file, layout.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return reading.Instance
}

func makespans(objects []*jssp.Schedule) []int64 {
	spans := make([]int64, len(objects))
	for i, s := range objects {
		spans[i] = s.Makespan()
	}
	return spans
}

func sameSchedules(a, b []*jssp.Schedule) bool { return slices.EqualFunc(a, b, (*jssp.Schedule).Equal) }
