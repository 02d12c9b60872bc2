package interp

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"psim/grammar"
	"psim/internal/shoptest"
)

// runBriefly lets a system make a few steps. Faults in the spec are fine; a broken operator or schedule is not.
func runBriefly(t *testing.T, system *System) {
	ctx, halt := context.WithTimeout(context.Background(), 20*time.Millisecond)
	defer halt()
	result, err := system.Run(ctx, Options{MaxMemory: 1 << 20, OnStep: func(Step) error { return nil }})
	if err != nil && strings.Contains(strings.Split(err.Error(), "\n")[0], " failed: ") {
		t.Fatal(err)
	}
	if result != nil {
		shoptest.RequireFeasible(t, hardShop, result.Best)
	}
}

func FuzzCompile(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.psys")
	bundled, _ := filepath.Glob("../specs/*.psys")
	builtIn := strings.NewReplacer("rungs", "random", "shift", "anneal")
	for _, path := range append(paths, bundled...) {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for chunk := range strings.SplitSeq(builtIn.Replace(string(data)), "\n---\n") {
			if filepath.Base(path) != "limits.psys" {
				f.Add(chunk)
			}
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		for _, config := range []Config{{}, {Instance: hardShop, Threads: 1, Budget: Budget{Evaluations: 200}}} {
			system, err := Compile("fuzz.psys", []byte(source), config)
			if faults, ok := errors.AsType[grammar.Faults](err); ok && faults[0].Pos.Line > 0 {
				continue
			} else if err != nil {
				t.Fatalf("an error without a place: %v", err)
			}
			if system.Notation(1); config.Instance != nil {
				runBriefly(t, system)
			}
		}
	})
}

// FuzzCheckpoint renews the checksum, to reach the checks behind it.
func FuzzCheckpoint(f *testing.F) {
	const source = `cell f[3] = random(2) cell hub syn ring(f), f -> hub output f
		rule a in f = copy mutate -> best(1) rule d in f = divide when members < 5 rule g in f = dissolve when stagnation > 1
		rule w = syn f[1] -> f[2] when step == 1 rule s = (f, best(1) / none, any f)
		run { repeat 2 { w | a; repeat 2 { g > d; s } } }`
	system, err := Compile("x", []byte(source), Config{Instance: hardShop})
	if err != nil {
		f.Fatal(err)
	}
	// The spec is left out and put back, so that mutations land where they count.
	_, err = system.Run(context.Background(), Options{CheckpointEvery: 1, OnCheckpoint: func(data []byte) error {
		checkpoint, err := ReadCheckpoint("seed", data)
		if err != nil {
			return err
		}
		checkpoint.state.Spec = nil
		state, err := json.Marshal(checkpoint.state)
		f.Add(state)
		return err
	}})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, state []byte) {
		if _, err := ReadCheckpoint("raw", state); err != nil && !strings.Contains(err.Error(), "raw") {
			t.Fatalf("an error without the file's name: %v", err)
		}
		data, _ := json.Marshal(envelope{checkpointFormat, checksum(state), state})
		checkpoint, err := ReadCheckpoint("signed", data)
		if err != nil {
			return
		}
		checkpoint.state.Spec = []byte(source)
		if system, err := Compile("x", []byte(source), Config{Instance: hardShop, Resume: checkpoint}); err == nil {
			runBriefly(t, system)
		}
	})
}
