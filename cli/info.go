package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"psim/internal/catalog"
	"psim/internal/result"
	"psim/jssp/layout"
)

func newInfoCommand() *cobra.Command {
	var layoutName string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info INSTANCE",
		Short: "Describe an instance: size, layout, lower bound and best known value",
		Long: `Describe an instance: size, layout, lower bound and best known value.

INSTANCE is a path, - for standard input, or FILE:NAME (also FILE:3, from 1) for one
of several in a file. A bare name such as la40 is looked for in $PSIM_INSTANCES, then
in the cache of 'psim fetch', then among the built-in ta01 to ta80.`,
		Example:           "  psim info ta01\n  psim info jobshop1.txt:la40\n  psim info --json orders.xlsx",
		Args:              takes("INSTANCE"),
		ValidArgsFunction: completeOneInstance,
		RunE: func(cmd *cobra.Command, args []string) error {
			reading, err := loadReading(cmd, args[0], layoutName, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			if asJSON {
				return json.NewEncoder(cmd.OutOrStdout()).Encode(result.Describe(reading.Instance, catalog.BestKnown(reading.Instance)))
			}
			return printInfo(cmd.OutOrStdout(), reading)
		},
	}
	addLayoutFlag(cmd, &layoutName)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON: the instance object of a result")
	return cmd
}

func printInfo(w io.Writer, reading *layout.Reading) error {
	in := reading.Instance
	bestKnown := "none (not a known benchmark)"
	if b, ok := catalog.Identify(in); ok && b.Lower == b.Upper {
		bestKnown = fmt.Sprintf("%d (optimal)", b.Upper)
	} else if ok {
		bestKnown = fmt.Sprintf("%d (the best published lower bound is %d)", b.Upper, b.Lower)
	}
	_, err := fmt.Fprintf(w, `name            %s
layout          %s
jobs            %d%s
machines        %d%s
operations      %d
total duration  %d
lower bound     %d
best known      %s
fingerprint     %s
`, in.Name, reading.Layout, in.Jobs(), firstNames(in.JobNames), in.Machines(), firstNames(in.MachineNames),
		in.Operations(), in.TotalDuration(), in.LowerBound(), bestKnown, in.Fingerprint())
	return err
}

// firstNames shows enough names for the user to see that the right column was read.
func firstNames(names []string) string {
	const shown = 8
	switch {
	case len(names) == 0:
		return ""
	case len(names) > shown:
		return " (" + strings.Join(names[:shown], ", ") + ", ...)"
	}
	return " (" + strings.Join(names, ", ") + ")"
}
