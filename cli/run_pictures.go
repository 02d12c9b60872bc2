package cli

import (
	"errors"
	"fmt"

	"psim/internal/atomicfile"
	"psim/internal/result"
	"psim/internal/runpage"
	"psim/interp"
	"psim/jssp"
)

// runPictures draws --gantt and --report. Either path may be empty.
type runPictures struct {
	gantt, report string
	recorder      *runpage.Recorder // nil without a report
}

func newRunPictures(gantt, report string, system *interp.System, seed uint64) *runPictures {
	p := &runPictures{gantt: gantt, report: report}
	if report != "" {
		p.recorder = runpage.NewRecorder(system.Structure(seed))
	}
	return p
}

func (p *runPictures) step(step interp.Step) {
	if p.recorder != nil {
		p.recorder.Add(step)
	}
}

func (p *runPictures) write(in *jssp.Instance, res *result.Result) error {
	save := func(path string, draw func(*jssp.Instance, *result.Result) ([]byte, error)) error {
		if path == "" {
			return nil
		}
		data, err := draw(in, res)
		if err != nil {
			return fmt.Errorf("cannot draw %s: %w", path, err)
		}
		return atomicfile.Write(path, data)
	}
	return errors.Join(save(p.gantt, runpage.Gantt), save(p.report, p.recorder.Page))
}
