// Package layout reads and writes job shop instances.
package layout

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"psim/jssp"
)

// Options steer [Read]. The zero value suits a file of one instance.
type Options struct {
	// Layout is one of [Names], or empty to tell the layout from the content.
	Layout string
	// Member picks one of several instances, by name or by number from 1.
	Member string
}

// Reading is an instance, and what there is to say about how it was read.
type Reading struct {
	Instance *jssp.Instance
	Layout   string
	Warnings []string
}

// Names lists the layouts.
func Names() []string { return []string{"standard"} }

// Read reads one instance. The path names the instance and the file in messages.
func Read(path string, r io.Reader, _ Options) (*Reading, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	var jobs [][]jssp.Operation
	for line := range strings.Lines(string(data)) {
		var job []jssp.Operation
		for cells := strings.Fields(line); len(cells) > 1 && cells[0] != "-1"; cells = cells[2:] {
			machine, err1 := strconv.Atoi(cells[0])
			duration, err2 := strconv.ParseInt(cells[1], 10, 64)
			if err1 != nil || err2 != nil {
				return nil, fmt.Errorf("%s: %q is not a line of numbers", path, line)
			}
			job = append(job, jssp.Operation{Machine: machine, Duration: duration})
		}
		if job != nil {
			jobs = append(jobs, job)
		}
	}
	if len(jobs) == 0 || jobs[0][0].Machine != len(jobs)-1 {
		return nil, fmt.Errorf("%s: the header does not give the number of jobs", path)
	}
	in, err := jssp.New(stem(path), int(jobs[0][0].Duration), jobs[1:])
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &Reading{Instance: in, Layout: "standard"}, nil
}

func stem(path string) string {
	name, _, _ := strings.Cut(path[strings.LastIndexAny(path, `/\`)+1:], ".")
	return name
}
