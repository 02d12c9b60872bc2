package experiment

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"psim/internal/atomicfile"
)

// Prepare makes dir hold the wanted plan, on top of any that it holds already.
// Processes may call it at the same time.
func Prepare(dir string, wanted *Plan) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	// Some cluster file systems have no locks. The plan is still replaced whole
	// there, and shards of one command write the same bytes.
	if lock := flock.New(filepath.Join(dir, lockFile), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666)); lock.Lock() == nil {
		defer lock.Close()
	}
	stored, err := ReadPlan(dir)
	fresh := errors.Is(err, ErrNoPlan)
	if err != nil && !fresh {
		return nil, err
	}
	plan, err := stored.Extend(wanted)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	folder := NewFolder(dir, plan)
	copies, err := folder.replayFiles()
	if err != nil {
		return nil, err
	}
	if fresh {
		if err := refuseOverwrite(copies); err != nil {
			return nil, err
		}
	}
	data, err := plan.encode()
	if err != nil {
		return nil, err
	}
	for _, f := range append(copies, file{filepath.Join(dir, planFile), data}) {
		if err := f.ensure(); err != nil {
			return nil, err
		}
	}
	return folder, os.MkdirAll(filepath.Join(dir, runsDir), 0o777)
}

type file struct {
	path string
	data []byte
}

// ensure writes the file unless it is there already.
func (f file) ensure() error {
	if present, err := os.ReadFile(f.path); err == nil && bytes.Equal(present, f.data) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(f.path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(f.path, f.data)
}

// refuseOverwrite protects a user's own specs/ and instances/ from `--out .`.
func refuseOverwrite(files []file) error {
	for _, f := range files {
		if present, err := os.ReadFile(f.path); err == nil && !bytes.Equal(present, f.data) {
			return fmt.Errorf("the experiment would overwrite %s: use another --out", f.path)
		}
	}
	return nil
}
