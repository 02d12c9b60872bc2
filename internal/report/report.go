// Package report turns an experiment into a paper's tables, tests and plots.
//
// [New] computes every figure once. A [Report] is also the JSON format. The other
// formats draw the same tables, which hold plain text: a format's writer is the one
// place that escapes it, so the name of a spec or an instance stays text everywhere.
//
// A variant is a spec with values for its params, and a sample is the runs of one
// variant on one instance.
package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"psim/internal/experiment"
)

// jsonFormat is the version of the JSON report.
const jsonFormat = 1

// Options say which variants are compared. With neither set, that is every pair of
// a few variants, or the first of many against the rest.
type Options struct {
	// Baseline is the label of the variant to compare all others with.
	Baseline string
	AllPairs bool
}

// Report holds the figures of an experiment.
type Report struct {
	Format int    `json:"format"`
	Name   string `json:"name"`
	// Version is that of the psim that started the experiment.
	Version     string       `json:"version"`
	Seeds       int          `json:"seeds"`
	Notices     []string     `json:"notices"`
	Variants    []variant    `json:"variants"`
	Instances   []instance   `json:"instances"`
	Summary     []*sample    `json:"summary"`
	Alpha       float64      `json:"alpha"`
	Baseline    *string      `json:"baseline"`
	MannWhitney []sampleTest `json:"mann_whitney"`
	Wilcoxon    []pairTest   `json:"wilcoxon"`
	Friedman    *friedman    `json:"friedman"`
	Runs        []run        `json:"runs"`
	Missing     []absentRun  `json:"missing"`
	Failed      []absentRun  `json:"failed"`

	// samples[i][v] is instance i with variant v. It may have no runs.
	samples [][]sample
}

type variant struct {
	Label  string `json:"label"`
	Spec   string `json:"spec"`
	Params string `json:"params"`
}

type instance struct {
	Name      string `json:"name"`
	Jobs      int    `json:"jobs"`
	Machines  int    `json:"machines"`
	BestKnown *int64 `json:"best_known"`
}

func (in instance) size() string { return fmt.Sprintf("%d×%d", in.Jobs, in.Machines) }

// New computes the report. It fails only if the baseline is not in the experiment.
func New(exp *experiment.Experiment, options Options) (*Report, error) {
	r := &Report{Format: jsonFormat, Name: folderName(exp.Dir), Version: exp.Plan.Version, Seeds: exp.Plan.Seeds, Alpha: alpha}
	for _, v := range exp.Plan.Variants {
		r.Variants = append(r.Variants, variant{Label: v.Label(), Spec: v.Spec, Params: v.Params()})
	}
	for _, in := range exp.Plan.Instances {
		r.Instances = append(r.Instances, instance{in.Name, len(in.Jobs), in.Machines, in.BestKnown})
	}
	r.listRuns(exp)
	r.summarise()
	pairs, err := r.choosePairs(options)
	if err != nil {
		return nil, err
	}
	r.compare(pairs)
	r.Notices = r.notices(exp)
	return r, nil
}

func folderName(dir string) string {
	if whole, err := filepath.Abs(dir); err == nil {
		dir = whole
	}
	return filepath.Base(dir)
}

func (r *Report) headline() string {
	return fmt.Sprintf("%s × %s × %s: %s of %s finished.",
		count(len(r.Variants), "variant"), count(len(r.Instances), "instance"), count(r.Seeds, "seed"),
		humanize.Comma(int64(len(r.Runs))), count(r.planned(), "run"))
}

func (r *Report) planned() int { return len(r.Variants) * len(r.Instances) * r.Seeds }

func count(n int, noun string) string {
	return humanize.Comma(int64(n)) + " " + english.PluralWord(n, noun, "")
}

// Formats are the names that [Report.Render] takes.
var Formats = []string{"text", "md", "csv", "latex", "json", "html"}

// CheckRendering says why a format cannot show the named tables.
func CheckRendering(format string, tables []string) error {
	if !slices.Contains(Formats, format) {
		return fmt.Errorf("unknown format %q: choose from %s", format, strings.Join(Formats, ", "))
	}
	for _, name := range tables {
		if !slices.Contains(Tables, name) {
			return fmt.Errorf("unknown table %q: choose from %s", name, strings.Join(Tables, ", "))
		}
	}
	switch {
	case format == "json" && len(tables) > 0:
		return errors.New("the json format always holds every table")
	case format == "csv" && len(tables) > 1:
		return errors.New("the csv format holds one table at a time")
	}
	return nil
}

// Render writes the named tables in a format, or with none named, the format's usual ones.
func (r *Report) Render(format string, tables []string) ([]byte, error) {
	if err := CheckRendering(format, tables); err != nil {
		return nil, err
	}
	chosen := func(usual ...string) []table {
		if len(tables) > 0 {
			return r.tables(tables)
		}
		return r.tables(usual)
	}
	switch format {
	case "text":
		return r.text(chosen("best", "summary", "tests", "pairs", "ranks", "replay")), nil
	case "md":
		return r.markdown(chosen("best", "summary", "tests", "pairs", "ranks", "replay")), nil
	case "latex":
		return r.latex(chosen("best", "summary", "tests", "pairs", "ranks")), nil
	case "html":
		return r.html(chosen("ranks", "pairs", "best", "summary", "tests", "runs"))
	case "csv":
		if len(tables) == 0 || tables[0] == "runs" {
			return r.runsCSV(), nil
		}
		return tableCSV(r.table(tables[0])), nil
	}
	data, err := json.MarshalIndent(r, "", "  ")
	return append(data, '\n'), err
}
