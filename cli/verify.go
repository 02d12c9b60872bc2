package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"psim/internal/catalog"
	"psim/internal/result"
	"psim/internal/schedulefile"
	"psim/jssp"
)

func newVerifyCommand() *cobra.Command {
	var layoutName string
	cmd := &cobra.Command{
		Use:   "verify INSTANCE SCHEDULE",
		Short: "Check a schedule and print its makespan",
		Long: `Check a schedule and print its makespan, or name the operations in conflict and exit 1.

SCHEDULE is JSON with the key "starts", the CSV that 'psim run --out' writes, or a line
of jobs for each machine. Either argument may be - for standard input.`,
		Example: "  psim verify ta01 best.json\n  psim run paper ta01 --json | psim verify ta01 -",
		Args:    takes("INSTANCE", "SCHEDULE"),
		ValidArgsFunction: func(cmd *cobra.Command, args []string, prefix string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 1 {
				return nil, cobra.ShellCompDirectiveDefault
			}
			return completeOneInstance(cmd, args, prefix)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[0] == "-" && args[1] == "-" {
				return usageError{errors.New("only one of the two files can come from standard input")}
			}
			in, err := loadInstance(cmd, args[0], layoutName, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			return verifySchedule(cmd, in, args[1])
		},
	}
	addLayoutFlag(cmd, &layoutName)
	return cmd
}

func verifySchedule(cmd *cobra.Command, in *jssp.Instance, path string) error {
	var starts [][]int64
	var err error
	if path == "-" {
		path = "stdin"
		starts, err = schedulefile.ReadFrom(path, cmd.InOrStdin(), in)
	} else {
		starts, err = schedulefile.Read(path, in)
	}
	if err != nil {
		return err
	}
	makespan, err := jssp.Verify(in, starts)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	verdict := fmt.Sprintf("feasible, makespan %d", makespan)
	if best := catalog.BestKnown(in); best != nil {
		verdict += fmt.Sprintf(", gap %.2f%% to the best known %d", result.Gap(float64(makespan), *best), *best)
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), verdict)
	return err
}
