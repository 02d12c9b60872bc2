package layout

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"psim/jssp"
)

// labels numbers the names of jobs or machines. It takes names that differ only in
// letter case, spacing, Unicode form or a final period for the same.
type labels struct {
	names   []string
	firstAt []int          // lines
	index   map[string]int // by each spelling seen, and by its folded form
}

func (l *labels) number(spelling string, line int) int {
	if i, ok := l.index[spelling]; ok {
		return i
	}
	if l.index == nil {
		l.index = map[string]int{}
	}
	name := cleanName(spelling)
	// A decimal such as 1.0 is the number 1, but 1E5 and 007 may be codes.
	if n, err := whole(name); err == nil && !strings.ContainsAny(name, "E") && !strings.HasPrefix(name, "00") {
		name = strconv.FormatInt(n, 10)
	}
	key := fold(name)
	i, ok := l.index[key]
	if !ok {
		i = len(l.names)
		l.names, l.firstAt = append(l.names, name), append(l.firstAt, line)
	}
	l.index[key], l.index[strings.Clone(spelling)] = i, i
	return i
}

func fold(name string) string {
	return strings.TrimSuffix(cases.Fold().String(norm.NFKC.String(name)), ".")
}

// arrange sorts numbers by value, and leaves other names as they first appeared. It
// returns each label's place, and the names in that order unless they are 0, 1, 2, ...
func (l *labels) arrange() (places []int, names []string) {
	values := make([]int64, len(l.names))
	order := make([]int, len(l.names))
	numeric := true
	for i, name := range l.names {
		value, ok := plainWhole(name)
		values[i], order[i], numeric = value, i, numeric && ok
	}
	if numeric {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	}
	places = make([]int, len(order))
	for place, i := range order {
		places[i], names = place, append(names, l.names[i])
		numeric = numeric && values[i] == int64(place)
	}
	if numeric {
		return places, nil
	}
	return places, names
}

// record is one operation, in a layout that lists them one by one.
type record struct {
	machine, line   int
	order, duration int64
}

// records gathers the rows of a table, or the objects of a JSON list.
type records struct {
	sheet          string
	jobs, machines labels
	byJob          [][]record
	count          int
	// How many have a number for their order, and the first that has none.
	ordered   int
	unordered error
}

// numberedStep matches an order such as "Op 10".
var numberedStep = regexp.MustCompile(`(?i)^(?:o|op|operation|step|s|t|task)[ ._-]*(\d{1,9})$`)

// add takes the cells of one operation. The order is empty if no column gives it.
func (rs *records) add(at place, cells [roles]string) error {
	if rs.count++; rs.count > jssp.MaxOperations {
		return errTooManyOperations
	}
	for r := range orderRole {
		if cells[r] == "" {
			return at.errorf("the %s is missing", titles[r][0])
		}
	}
	duration, err := whole(cells[durationRole])
	if err != nil {
		return at.errorf("the duration %w", err)
	}
	r := record{machine: rs.machines.number(cells[machineRole], at.line), line: at.line, duration: duration}
	if step := cells[orderRole]; step != "" && !isDigit(step[0]) {
		cells[orderRole] = numberedStep.ReplaceAllString(step, "$1")
	}
	if order, ok := plainWhole(cells[orderRole]); ok {
		r.order, rs.ordered = order, rs.ordered+1
	} else if rs.unordered == nil || rs.ordered > 0 {
		if r.order, err = whole(cells[orderRole]); err == nil {
			rs.ordered++
		} else if rs.unordered == nil {
			rs.unordered = at.errorf("the operation's order %.40q is not a whole number, as those of other rows are", cells[orderRole])
		}
	}
	j := rs.jobs.number(cells[jobRole], at.line)
	if j == len(rs.byJob) {
		rs.byJob = append(rs.byJob, nil)
	}
	rs.byJob[j] = append(rs.byJob[j], r)
	return nil
}

func (rs *records) build(s *shop) error {
	switch {
	case rs.count == 0:
		return errors.New("the file has no operations")
	case rs.ordered > 0 && rs.unordered != nil:
		return rs.unordered
	}
	if err := rs.checkMachines(); err != nil {
		return err
	}
	rs.warnOfLookalikes(s)
	jobPlaces, jobNames := rs.jobs.arrange()
	machinePlaces, machineNames := rs.machines.arrange()
	s.jobNames, s.machineNames, s.machines = jobNames, machineNames, len(machinePlaces)
	for j, job := range rs.byJob {
		slices.SortStableFunc(job, func(a, b record) int { return cmp.Compare(a.order, b.order) })
		for k, r := range job {
			at := place{rs.sheet, r.line}
			if k > 0 && rs.ordered > 0 && job[k-1].order == r.order {
				if job[k-1].machine != r.machine {
					return at.errorf("operation %d of job %s has another machine on line %d: unless its order is mistyped, %w", r.order, rs.jobs.names[j], job[k-1].line, errFlexible)
				}
				return at.errorf("operation %d of job %s is already on line %d", r.order, rs.jobs.names[j], job[k-1].line)
			}
			if err := s.add(jobPlaces[j], int64(machinePlaces[r.machine]), r.duration, at, at); err != nil {
				return err
			}
		}
	}
	return nil
}

var (
	choiceMark = regexp.MustCompile(`(?i)\s*(?:[,;/|]|\sor\s)\s*`)
	notAName   = regexp.MustCompile(`(?i)^(-\d+|nan|n/a|null|#n/a|#[a-z/0]+[!?])$`)
)

// warnOfLookalikes spots "Lathe2" beside "Lathe 2", since a typo would add a machine.
func (rs *records) warnOfLookalikes(s *shop) {
	seen := map[string]string{}
	for i, name := range rs.machines.names {
		letters := notAlnum.ReplaceAllString(fold(name), "")
		if other, ok := seen[letters]; ok && hasLetter(letters) {
			s.warn(place{rs.sheet, rs.machines.firstAt[i]}, "%q and %q were read as two machines", other, name)
			return
		}
		seen[letters] = name
	}
}

// checkMachines refuses names that stand for no machine, or for a choice of several.
func (rs *records) checkMachines() error {
	for i, name := range rs.machines.names {
		at := place{rs.sheet, rs.machines.firstAt[i]}
		if notAName.MatchString(name) {
			return at.errorf("machine %s is out of range: it is neither a name nor a number from 0", name)
		}
		parts := choiceMark.Split(strings.Trim(name, "[]{}()"), -1)
		known := func(part string) bool {
			_, seen := rs.machines.index[fold(part)]
			return seen
		}
		alike := len(parts) > 1 && strings.TrimRight(parts[0], "0123456789") == strings.TrimRight(parts[1], "0123456789")
		if alike || len(parts) > 1 && known(parts[0]) && known(parts[1]) {
			return at.errorf("%.40q lists several machines: %w", name, errFlexible)
		}
	}
	return nil
}
