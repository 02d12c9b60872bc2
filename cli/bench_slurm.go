package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"psim/internal/experiment"
	"psim/internal/slurm"
)

// defaultShards stays under the limits that sites commonly put on a user's queued jobs.
const defaultShards = 100

// submit hands the pending runs to Slurm.
func (b *bench) submit(plan *experiment.Plan, sbatchOptions []string) error {
	job, err := b.slurmJob(plan, sbatchOptions)
	if err != nil {
		return err
	}
	exp, err := b.folder(plan, experiment.Shard{})
	if err != nil {
		return err
	}
	pending := exp.Pending()
	shards := map[int]bool{}
	for _, task := range pending {
		shards[exp.Plan.ShardOf(task, job.Count)] = true
	}
	job.Shards = slices.Sorted(maps.Keys(shards))
	if b.dryRun {
		return b.printScript(job, plan)
	}

	// The jobs matter more than the account of them, so printing waits for both.
	var account strings.Builder
	var arrayID string
	if len(pending) == 0 {
		fmt.Fprintf(&account, "%s in %s.\n", b.countDone(len(exp.Runs), exp), b.out)
	} else {
		if arrayID, err = job.SubmitArray(b.cmd.Context()); err != nil {
			return err
		}
		fmt.Fprintf(&account, "Submitted job %s: %s in %s, with logs in %s.\n", arrayID,
			english.Plural(len(pending), "run", ""), english.Plural(len(job.Shards), "array task", ""), job.LogDir())
	}
	reportID, err := job.SubmitReport(b.cmd.Context(), arrayID)
	if err == nil {
		fmt.Fprintf(&account, "Submitted job %s, which then writes %s.\n", reportID, filepath.Join(job.Dir, slurm.ReportFile))
	} else {
		err = fmt.Errorf("no report job was submitted, so run `psim report` yourself: %w", err)
	}
	_, printErr := fmt.Fprint(b.cmd.OutOrStdout(), account.String())
	return cmp.Or(err, printErr)
}

// slurmJob settles all that does not depend on which runs are done.
func (b *bench) slurmJob(plan *experiment.Plan, sbatchOptions []string) (slurm.Job, error) {
	executable, executableErr := os.Executable()
	dir, dirErr := filepath.Abs(b.out)
	job := slurm.Job{Executable: executable, Dir: dir, Threads: plan.Settings.Threads, AtOnce: b.jobs, Options: sbatchOptions}
	if err := errors.Join(executableErr, dirErr); err != nil {
		return job, err
	}
	if err := job.Check(); err != nil {
		return job, usageError{err}
	}
	if strings.Contains(filepath.ToSlash(executable), "/go-build") {
		b.warn("the jobs call %s, which Go may delete before they start: use `go build`, not `go run`", executable)
	}
	if err := slurm.Installed(); err != nil && !b.dryRun {
		return job, err
	}
	limit, err := slurm.ArrayLimit(b.cmd.Context())
	if err != nil {
		limit = slurm.DefaultArrayLimit
		b.warn("taking the array size limit to be %d: %v", limit, err)
	}
	if limit < 1 {
		return job, errors.New("this cluster allows no job arrays: submit jobs that run `psim bench --shard i/n`")
	}
	if b.given("shards") && b.shards > limit {
		b.warn("using --shards %d, not %d, which is this cluster's limit for an array", limit, b.shards)
	}
	job.Count = min(b.shards, limit, plan.Size())
	return job, nil
}

// printScript leaves the experiment as it is, but saves the plan as a draft, so that
// the script works if the user edits it and submits it by hand.
func (b *bench) printScript(job slurm.Job, plan *experiment.Plan) error {
	if len(job.Shards) == 0 {
		_, err := fmt.Fprintln(b.cmd.ErrOrStderr(), "psim: every run is done, so there is no script")
		return err
	}
	var err error
	if job.Plan, err = plan.SaveDraft(job.LogDir()); err != nil {
		return err
	}
	_, err = fmt.Fprintf(b.cmd.OutOrStdout(), "%s\n# A second job, with --dependency=afterany on this one, then runs:\n# %s\n",
		job.ArrayScript(), job.ReportCommand())
	return err
}
