package experiment

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"psim/internal/shell"
)

// Replay is a `psim run` command, quoted for a POSIX shell, that repeats a task from
// the folder's own copies of the spec and the instance.
func (f *Folder) Replay(task Task) string {
	variant, settings := f.Plan.Variants[task.Variant], f.Plan.Settings
	words := []string{
		"psim", "run", asOperand(f.specPath(variant.Spec)), asOperand(f.instancePath(task.Instance)),
		"--seed", strconv.FormatUint(task.Seed, 10),
	}
	for _, assignment := range variant.assignments() {
		words = append(words, "--set", assignment)
	}
	words = append(words, settings.limitFlags()...)
	if settings.MaxMemory > 0 {
		words = append(words, "--max-memory", strconv.FormatInt(settings.MaxMemory, 10))
	}
	if variant.Timed {
		words = append(words, "--threads", strconv.Itoa(settings.Threads))
	}
	return shell.Join(words...)
}

// asOperand keeps a path from being read as a flag.
func asOperand(path string) string {
	if path = filepath.ToSlash(path); strings.HasPrefix(path, "-") {
		return "./" + path
	}
	return path
}

func (s Settings) limitFlags() []string {
	var flags []string
	if s.TimeLimit > 0 {
		flags = append(flags, "--time-limit", s.TimeLimit.String())
	}
	if s.MaxEvaluations > 0 {
		flags = append(flags, "--max-evaluations", strconv.FormatInt(s.MaxEvaluations, 10))
	}
	if s.Target > 0 {
		flags = append(flags, "--target", strconv.FormatInt(s.Target, 10))
	}
	return flags
}

func (f *Folder) specPath(name string) string {
	return filepath.Join(f.Dir, specsDir, slug(name)+".psys")
}

func (f *Folder) instancePath(i int) string {
	return filepath.Join(f.Dir, instancesDir, f.instances[i].slug+".txt")
}

// replayFiles are the files that replay commands name. The plan is their source.
func (f *Folder) replayFiles() ([]file, error) {
	var files []file
	for _, spec := range f.Plan.Specs {
		files = append(files, file{f.specPath(spec.Name), spec.Source()})
	}
	for i, in := range f.Plan.Instances {
		files = append(files, file{f.instancePath(i), fmt.Appendf(nil, "%d %d\n%s\n", len(in.Jobs), in.Machines, strings.Join(in.Jobs, "\n"))})
	}
	return files, nil
}
