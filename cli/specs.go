package cli

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"psim/specs"
)

func newSpecsCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "specs [NAME]",
		Short:             "List the bundled specs, or print one to start from",
		Example:           "  psim specs\n  psim specs islands > mine.psys",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(bundledNames(), cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listSpecs(cmd)
			}
			source, err := specs.Files.ReadFile(strings.TrimSuffix(args[0], specExtension) + specExtension)
			if err != nil {
				return fmt.Errorf("no bundled spec is named %s: there are %s", args[0], strings.Join(bundledNames(), ", "))
			}
			_, err = cmd.OutOrStdout().Write(source)
			return err
		},
	}
}

func listSpecs(cmd *cobra.Command) error {
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, name := range slices.Sorted(slices.Values(bundledNames())) {
		source, err := specs.Files.ReadFile(name + specExtension)
		if err != nil {
			return err
		}
		summary, _, _ := strings.Cut(string(source), "\n")
		fmt.Fprintf(table, "%s\t%s\n", name+specExtension, strings.TrimPrefix(summary, "# "))
	}
	return table.Flush()
}
