package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"psim/grammar"
	"psim/internal/atomicfile"
)

type fmtFlags struct{ write, check bool }

func newFmtCommand() *cobra.Command {
	var flags fmtFlags
	cmd := &cobra.Command{
		Use:   "fmt FILE...",
		Short: "Lay out .psys files in the usual way",
		Long: "Prints each file with the usual indents, blanks and alignment. Comments and line breaks stay.\n" +
			"A file named - is standard input.",
		Example:           "  psim fmt mine.psys\n  psim fmt -w *.psys\n  psim fmt --check *.psys",
		Args:              takes("FILE..."),
		ValidArgsFunction: cobra.FixedCompletions([]string{specExtension[1:]}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			failures := make([]error, len(args))
			for i, path := range args {
				failures[i] = flags.format(cmd, path)
			}
			return errors.Join(failures...)
		},
	}
	cmd.Flags().BoolVarP(&flags.write, "write", "w", false, "rewrite the files in place of printing them")
	cmd.Flags().BoolVar(&flags.check, "check", false, "print nothing, and fail if a file is not laid out so")
	cmd.MarkFlagsMutuallyExclusive("write", "check")
	return cmd
}

func (f fmtFlags) format(cmd *cobra.Command, path string) (err error) {
	var source []byte
	if path == "-" {
		source, err = io.ReadAll(io.LimitReader(cmd.InOrStdin(), specReadLimit))
	} else {
		source, err = readSpecFile(path)
	}
	if err != nil {
		return err
	}
	formatted, err := grammar.Format(path, source)
	switch {
	case err != nil:
	case !f.check && (!f.write || path == "-"):
		_, err = cmd.OutOrStdout().Write(formatted)
	case bytes.Equal(source, formatted):
	case f.check:
		err = fmt.Errorf("%s is not formatted: run psim fmt -w %s", path, path)
	default:
		err = atomicfile.Write(path, formatted)
	}
	return err
}
