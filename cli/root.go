package cli

import (
	"github.com/spf13/cobra"

	"psim/rules"
)

// cobraExamples are for the commands that cobra supplies.
var cobraExamples = map[string]string{
	"help":       "  psim help run",
	"completion": "  source <(psim completion bash)\n  psim completion fish > ~/.config/fish/completions/psim.fish",
}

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
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		if example, supplied := cobraExamples[cmd.Name()]; supplied {
			cmd.Example = example
		}
	}
	return root
}
