package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"psim/interp"
)

// tracer writes each step as it ends, so that the trace can be followed and outlives a crash.
// A nil tracer writes nothing.
type tracer struct {
	path string
	file *os.File
	// keep is how much of an earlier trace stays. The rest goes at the first step,
	// so that a run which never starts costs no file.
	keep int64
	cut  bool
}

func openTrace(path string, resume *interp.Checkpoint) (*tracer, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write the trace: %w", err)
	}
	t := &tracer{path: path, file: file}
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		t.cut = true
	} else if earlier, err := os.Open(path); err == nil {
		defer earlier.Close()
		if resume != nil {
			t.keep = lengthUpTo(earlier, resume.Steps())
		}
	}
	return t, nil
}

// lengthUpTo measures the lines of a trace up to a step.
func lengthUpTo(trace io.Reader, last int64) (length int64) {
	for lines := bufio.NewReader(trace); ; {
		var step struct{ Step int64 }
		line, err := lines.ReadBytes('\n')
		if err != nil || json.Unmarshal(line, &step) != nil || step.Step > last {
			return length
		}
		length += int64(len(line))
	}
}

func (t *tracer) step(step interp.Step) (err error) {
	if t == nil {
		return nil
	}
	if !t.cut {
		t.cut, err = true, os.Truncate(t.path, t.keep)
	}
	if err == nil {
		err = json.NewEncoder(t.file).Encode(step)
	}
	if err != nil {
		return fmt.Errorf("cannot write the trace: %w", err)
	}
	return nil
}

func (t *tracer) close() error {
	if t == nil {
		return nil
	}
	return t.file.Close()
}
