package cli

import (
	"github.com/spf13/cobra"

	"psim/rules"
)

func newRootCommand(registry *rules.Registry) *cobra.Command {
	root := &cobra.Command{
		Use:           "psim",
		Short:         "Run tissue-like P systems on job shop instances",
		Example:       "  psim run paper ta01\n  psim specs islands > mine.psys\n  psim check mine.psys",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newRunCommand(registry),
		newCheckCommand(registry),
		newGraphCommand(registry),
		newFmtCommand(),
		newRulesCommand(registry),
		newSpecsCommand(),
		newInfoCommand(),
		newConvertCommand(),
		newVerifyCommand(),
		newBenchCommand(registry),
		newReportCommand(),
		newFetchCommand(),
		newVersionCommand(),
	)
	return root
}
