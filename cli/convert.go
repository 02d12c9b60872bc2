package cli

import (
	"github.com/spf13/cobra"

	"psim/jssp/layout"
)

func newConvertCommand() *cobra.Command {
	var layoutName string
	cmd := &cobra.Command{
		Use:   "convert INSTANCE",
		Short: "Print an instance in the standard layout",
		Long: `Print an instance in the standard layout: the numbers of jobs and machines, then a
line of machine and duration pairs for each job. Machines count from 0.`,
		Example:           "  psim convert ta01 > ta01.txt\n  psim convert jobshop1.txt:la40\n  psim convert orders.xlsx",
		Args:              takes("INSTANCE"),
		ValidArgsFunction: completeOneInstance,
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := loadInstance(cmd, args[0], layoutName, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			return layout.Write(cmd.OutOrStdout(), in)
		},
	}
	addLayoutFlag(cmd, &layoutName)
	return cmd
}
