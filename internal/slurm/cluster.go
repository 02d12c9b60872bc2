package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// DefaultArrayLimit is what [ArrayLimit] gives on a cluster with Slurm's defaults.
const DefaultArrayLimit = 1000

var (
	maxArraySize  = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)
	maxArrayTasks = regexp.MustCompile(`(?m)^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)`)
	jobID         = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)
)

// Installed says why jobs cannot be submitted from this computer.
func Installed() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH: run this on a login node, or see the script with --dry-run")
	}
	return nil
}

// ArrayLimit asks the cluster for the most tasks in an array that counts from 1.
func ArrayLimit(ctx context.Context) (int, error) {
	config, err := call(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	size, ok := setting(maxArraySize, config)
	if !ok {
		return 0, errors.New("scontrol does not show MaxArraySize")
	}
	limit := max(size-1, 0) // an index must lie below the size
	if tasks, ok := setting(maxArrayTasks, config); ok {
		limit = min(limit, tasks)
	}
	return limit, nil
}

func setting(pattern *regexp.Regexp, config string) (int, bool) {
	match := pattern.FindStringSubmatch(config)
	if match == nil {
		return 0, false
	}
	value, err := strconv.Atoi(match[1])
	return value, err == nil
}

// SubmitArray queues the shards, and returns the job's ID.
func (j Job) SubmitArray(ctx context.Context) (string, error) {
	return j.submit(ctx, j.ArrayScript())
}

// SubmitReport queues the report. It runs however the array ends, as a report of
// part of the runs says which are missing. With no array it runs at once.
func (j Job) SubmitReport(ctx context.Context, arrayID string) (string, error) {
	if arrayID == "" {
		return j.submit(ctx, j.reportScript())
	}
	return j.submit(ctx, j.reportScript(), "--dependency=afterany:"+arrayID)
}

func (j Job) submit(ctx context.Context, script string, options ...string) (string, error) {
	if err := os.MkdirAll(j.LogDir(), 0o777); err != nil {
		return "", err
	}
	// The user's options are in the script too, but there SBATCH_* variables beat them.
	answer, err := call(ctx, script, "sbatch", slices.Concat([]string{"--parsable"}, j.Options, options)...)
	if err != nil {
		return "", err
	}
	match := jobID.FindStringSubmatch(answer)
	if match == nil {
		return "", fmt.Errorf("sbatch gave no job ID: %q", answer)
	}
	return match[1], nil
}

func call(ctx context.Context, input, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdin = strings.NewReader(input)
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return "", fmt.Errorf("%s failed (%w): %s", program, err, strings.TrimSpace(string(exit.Stderr)))
	}
	return string(output), err
}
