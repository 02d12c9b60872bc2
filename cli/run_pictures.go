package cli

import (
	"errors"

	"psim/internal/result"
	"psim/interp"
	"psim/jssp"
)

// runPictures draws --gantt and --report. Either path may be empty.
type runPictures struct{ gantt, report string }

func newRunPictures(gantt, report string, _ *interp.System, _ uint64) *runPictures {
	return &runPictures{gantt, report}
}

func (p *runPictures) step(interp.Step) {}

func (p *runPictures) write(*jssp.Instance, *result.Result) error {
	if p.gantt != "" || p.report != "" {
		return errors.New("this psim cannot draw a run")
	}
	return nil
}
