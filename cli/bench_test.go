package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"psim/internal/experiment"
	"psim/internal/result"
)

// benchSpec is small, and far enough from the optimum that each seed shows.
const benchSpec = `param N = 8
cell island[2] = random(N)
syn ring(island)
output island
rule breed in island = copy all -> crossover -> mutate
rule keep in island = all -> best(N)
rule share = (island, copy best(1) / none, island)
run { repeat { breed  share  keep } }
`

const benchRuns = 24

// benchArgs describes an experiment of benchRuns runs, and gives the path of its spec.
func benchArgs(t *testing.T, out string, more ...string) (args []string, spec string) {
	spec = filepath.Join(t.TempDir(), "$(x).psys")
	if err := os.WriteFile(spec, []byte(benchSpec), 0o666); err != nil {
		t.Fatal(err)
	}
	return slices.Concat([]string{
		"bench", "--spec", spec, "--set", "N=6,8", "--instance", "ta01..ta02", "--seeds", "6", "--max-evaluations", "2500", "--out", out,
	}, more), spec
}

func outputOf(t *testing.T, program string, args ...string) string {
	t.Helper()
	output, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, strings.Join(args, " "), err, output)
	}
	return string(output)
}

func startPsim(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "psim", args...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return cmd
}

func awaitCondition(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func countRuns(dir string) int {
	entries, _ := os.ReadDir(filepath.Join(dir, "runs"))
	return len(slices.DeleteFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) != ".json" }))
}

// benchOutcome is the part of a run that does not depend on the clock.
type benchOutcome struct {
	Makespan, Evaluations int64
	Starts                [][]int64
}

func benchOutcomes(t *testing.T, dir string) map[string]benchOutcome {
	t.Helper()
	exp, err := experiment.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	if len(exp.Rejected)+len(exp.Failed) > 0 {
		t.Errorf("rejected %v, failed %v", exp.Rejected, exp.Failed)
	}
	outcomes := map[string]benchOutcome{}
	for _, run := range exp.Runs {
		outcomes[exp.Plan.Describe(run.Task)] = benchOutcome{run.Result.Makespan, run.Result.Evaluations, run.Result.Starts}
	}
	return outcomes
}

func TestEveryWayToRunAnExperimentGivesTheSameRuns(t *testing.T) {
	cleanDir := t.TempDir()
	args, _ := benchArgs(t, cleanDir)
	outputOf(t, "psim", args...)
	clean := benchOutcomes(t, cleanDir)
	makespans := map[int64]bool{}
	for _, outcome := range clean {
		makespans[outcome.Makespan] = true
	}
	if len(clean) != benchRuns || len(makespans) < benchRuns/2 {
		t.Fatalf("%d runs with %d makespans are too few to tell runs apart", len(clean), len(makespans))
	}

	for name, fill := range map[string]func(t *testing.T, dir string){
		"killed":      func(t *testing.T, dir string) { stopAndResume(t, dir, os.Kill, -1) },
		"interrupted": func(t *testing.T, dir string) { stopAndResume(t, dir, os.Interrupt, 130) },
		"shards":      runShardsAtOnce,
		"threads": func(t *testing.T, dir string) {
			args, _ := benchArgs(t, dir, "--threads", "3", "--jobs", "3")
			outputOf(t, "psim", args...)
		},
		"slurm": runOnSlurm,
	} {
		t.Run(name, func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), `$(x) <script> =1+1 a_b%j 'q" #`)
			if runtime.GOOS == "windows" {
				dir = t.TempDir()
			}
			fill(t, dir)
			if diff := cmp.Diff(clean, benchOutcomes(t, dir)); diff != "" {
				t.Error(diff)
			}
		})
	}
	t.Run("replay", func(t *testing.T) { replayRuns(t, cleanDir) })
}

func stopAndResume(t *testing.T, dir string, signal os.Signal, wantCode int) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	args, _ := benchArgs(t, dir, "--jobs", "1")
	cmd := startPsim(t, args...)
	awaitCondition(t, "the first runs", func() bool { return countRuns(dir) >= 2 })
	if err := cmd.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	if exit, ok := errors.AsType[*exec.ExitError](cmd.Wait()); !ok || exit.ExitCode() != wantCode {
		t.Fatalf("psim ended with %v", cmd.ProcessState)
	}
	left := benchRuns - countRuns(dir)
	if output := outputOf(t, "psim", args...); left == 0 || !strings.Contains(output, "("+strconv.Itoa(left)+" new)") {
		t.Errorf("%d runs were left, and resuming said:\n%s", left, output)
	}
}

func runShardsAtOnce(t *testing.T, dir string) {
	var shards []*exec.Cmd
	for i := range 5 {
		args, _ := benchArgs(t, dir, "--shard", strconv.Itoa(i+1)+"/5")
		shards = append(shards, startPsim(t, args...))
	}
	for _, shard := range shards {
		if err := shard.Wait(); err != nil {
			t.Error(err)
		}
	}
}

func replayRuns(t *testing.T, dir string) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	exp, err := experiment.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, run := range []experiment.Run{exp.Runs[1], exp.Runs[benchRuns-1]} {
		command := exp.Replay(run.Task)
		replayed, err := result.Parse(command, []byte(outputOf(t, "sh", "-c", command+" --json")))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(run.Result.Starts, replayed.Starts); diff != "" {
			t.Errorf("%s\n%s", command, diff)
		}
	}
}
