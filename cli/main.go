// Package cli is the psim command. A program that calls [Main] with a registry of
// its own is a psim with more operators.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"psim/grammar"
	"psim/rules"
)

const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// errInterrupted ends a command that has already written what it had.
var errInterrupted = errors.New("interrupted")

// usageError is a fault in the command line, as opposed to one in a file.
type usageError struct{ error }

// Main runs the command line in os.Args with the given operators, and exits.
func Main(registry *rules.Registry) {
	os.Exit(execute(newRootCommand(registry)))
}

func execute(root *cobra.Command) int {
	// Whatever cobra refuses before a command starts is wrong usage.
	started := false
	for _, cmd := range root.Commands() {
		if run := cmd.RunE; run != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return run(cmd, args)
			}
		}
	}
	cmd, err := root.ExecuteC()
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errInterrupted):
		return exitInterrupted
	case misused || !started:
		fmt.Fprintf(root.ErrOrStderr(), "psim: %v\nSee '%s --help'.\n", err, cmd.CommandPath())
		return exitUsage
	}
	printError(root.ErrOrStderr(), err)
	return exitFailed
}

// printError puts "psim:" before each error but a fault in a spec, whose line editors must be able to read.
func printError(w io.Writer, err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok && slices.ContainsFunc(joined.Unwrap(), isFault) {
		for _, part := range joined.Unwrap() {
			printError(w, part)
		}
	} else if faults, ok := errors.AsType[grammar.Faults](err); ok && err.Error() == faults.Error() {
		fmt.Fprintln(w, err)
	} else {
		fmt.Fprintf(w, "psim: %v\n", err)
	}
}

func isFault(err error) bool {
	_, ok := errors.AsType[grammar.Faults](err)
	return ok
}
