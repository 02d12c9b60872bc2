package experiment_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"psim/internal/experiment"
	"psim/internal/experiment/experimenttest"
	"psim/internal/result"
)

// emptyWithRunner is an experiment with no runs, and a runner that can fill it.
func emptyWithRunner(t *testing.T) (*experiment.Experiment, experiment.Runner) {
	answers := map[experiment.Task]*result.Result{}
	for _, run := range open(t, experimenttest.Write(t, t.TempDir(), smallDesign()).Dir).Runs {
		answers[run.Task] = run.Result
	}
	folder, err := experiment.Prepare(t.TempDir(), smallDesign().Plan())
	must(t, err)
	return open(t, folder.Dir), experiment.Runner{
		Jobs:  1,
		Solve: func(_ context.Context, task experiment.Task) (*result.Result, error) { return answers[task], nil },
		Done:  func(experiment.Task, time.Duration, error) {},
	}
}

func TestFailedRunsSpareTheRestAndAreTriedAgain(t *testing.T) {
	exp, sound := emptyWithRunner(t)
	faulty := sound
	faulty.Solve = func(ctx context.Context, task experiment.Task) (*result.Result, error) {
		switch task {
		case experiment.Task{Seed: 1}:
			return nil, errors.New("no memory")
		case experiment.Task{Seed: 2}:
			panic("a bug")
		}
		return sound.Solve(ctx, task)
	}
	must(t, faulty.Run(t.Context(), exp.Folder, exp.Pending()))
	exp = open(t, exp.Dir)
	if len(exp.Runs) != 6 || len(exp.Failed) != 2 || exp.Failed[0].Message != "no memory" || !strings.Contains(exp.Failed[1].Message, "a bug") {
		t.Fatalf("%d runs, failed %v", len(exp.Runs), exp.Failed)
	}
	must(t, sound.Run(t.Context(), exp.Folder, exp.Pending()))
	if exp = open(t, exp.Dir); len(exp.Runs) != 8 || len(exp.Failed) != 0 {
		t.Errorf("%d runs, failed %v", len(exp.Runs), exp.Failed)
	}
}

func TestInterruptKeepsFinishedRunsAndDropsTheHalfRun(t *testing.T) {
	exp, runner := emptyWithRunner(t)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	solve, calls := runner.Solve, 0
	runner.Solve = func(ctx context.Context, task experiment.Task) (*result.Result, error) {
		r, err := solve(ctx, task)
		if calls++; calls == 3 {
			interrupt()
			r.StopReason = "interrupted"
		}
		return r, err
	}
	if err := runner.Run(ctx, exp.Folder, exp.Pending()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if exp = open(t, exp.Dir); calls != 3 || len(exp.Runs) != 2 || len(exp.Missing) != 6 || len(exp.Rejected) != 0 {
		t.Errorf("%d calls, %d runs, %d missing, rejected %v", calls, len(exp.Runs), len(exp.Missing), exp.Rejected)
	}
}

func TestAFolderThatCannotBeWrittenEndsTheExperiment(t *testing.T) {
	exp, runner := emptyWithRunner(t)
	must(t, os.Remove(filepath.Join(exp.Dir, "runs")))
	solve, calls := runner.Solve, 0
	runner.Solve = func(ctx context.Context, task experiment.Task) (*result.Result, error) {
		calls++
		return solve(ctx, task)
	}
	if err := runner.Run(t.Context(), exp.Folder, exp.Pending()); err == nil || !strings.Contains(err.Error(), "cannot write") || calls != 1 {
		t.Errorf("%d calls, and %v", calls, err)
	}
}

func TestARejectedFileIsKeptWhenItsRunIsMadeAgain(t *testing.T) {
	exp, runner := emptyWithRunner(t)
	must(t, os.WriteFile(exp.RunPath(experiment.Task{Seed: 1}), []byte("precious"), 0o666))
	must(t, runner.Run(t.Context(), exp.Folder, exp.Pending()))
	kept, _ := filepath.Glob(filepath.Join(exp.Dir, "rejected", "*"))
	if len(open(t, exp.Dir).Runs) != 8 || len(kept) != 1 || read(t, kept[0]) != "precious" {
		t.Errorf("kept %v", kept)
	}
}

func TestRunsThatAnotherProcessMadeAreNotRepeated(t *testing.T) {
	exp, runner := emptyWithRunner(t)
	must(t, runner.Run(t.Context(), exp.Folder, exp.Pending()))
	runner.Solve = func(_ context.Context, task experiment.Task) (*result.Result, error) {
		t.Errorf("%v was repeated", task)
		return nil, errors.New("repeated")
	}
	must(t, runner.Run(t.Context(), exp.Folder, exp.Pending()))
}

func TestExperimentsShareTheCores(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	var running, most atomic.Int64
	crowded := make(chan struct{})
	waiting := sync.OnceFunc(func() { close(crowded) })
	var group sync.WaitGroup
	for range runtime.NumCPU() + 1 {
		exp, runner := emptyWithRunner(t)
		solve := runner.Solve
		runner.Cores = experiment.NewCores(waiting)
		runner.Solve = func(ctx context.Context, task experiment.Task) (*result.Result, error) {
			if now := running.Add(1); now > int64(runtime.NumCPU()) {
				most.Store(now)
				waiting()
			}
			defer running.Add(-1)
			<-crowded
			return solve(ctx, task)
		}
		group.Go(func() {
			if err := runner.Run(t.Context(), exp.Folder, exp.Pending()[:1]); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if most.Load() > 0 {
		t.Errorf("%d runs at once on %d cores", most.Load(), runtime.NumCPU())
	}
}

func TestEstimateLearnsFromTheNearestRuns(t *testing.T) {
	exp, _ := emptyWithRunner(t)
	estimate := experiment.NewEstimate(exp, 2)
	if left, known := estimate.Left(); known {
		t.Errorf("%v left before any run", left)
	}
	// One second for each of x's 9 operations, so 12 s for y: (3×9 + 4×12) / 2.
	estimate.Done(experiment.Task{Seed: 1}, 9*time.Second, nil)
	if left, _ := estimate.Left(); left != 37500*time.Millisecond {
		t.Errorf("%v left", left)
	}
	// The second variant is ten times as slow: (9 + 2×12 + 90 + 2×120) / 2.
	estimate.Done(experiment.Task{Variant: 1, Seed: 1}, 90*time.Second, nil)
	if left, _ := estimate.Left(); left != 181500*time.Millisecond {
		t.Errorf("%v left", left)
	}
}
