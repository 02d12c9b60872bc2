package layout

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// role is what a column of a table, or a key of a JSON record, stands for.
type role int

const (
	jobRole role = iota
	machineRole
	durationRole
	orderRole
	roles
)

// titles lists the names of each role, the most telling first. "order" is the job
// if nothing else is, and otherwise the place within the job.
var titles = [roles][]string{
	jobRole:      {"job", "workorder", "productionorder", "auftrag", "part", "product", "item", "lot", "batch", "order"},
	machineRole:  {"machine", "maschine", "resource", "workcenter", "workcentre", "workstation", "station", "equipment"},
	durationRole: {"duration", "processingtime", "processtime", "proctime", "runtime", "operationtime", "dauer", "dur", "time", "minutes", "mins", "min", "hours", "seconds", "pt"},
	orderRole:    {"sequence", "seq", "step", "operationorder", "operationsequence", "opseq", "position", "pos", "order", "operation", "op", "task", "stage", "schritt"},
}

var (
	titleUnit   = regexp.MustCompile(`\s*[(\[].*[)\]]\s*$|[ _](in[ _])?(s|sec|seconds|min|mins|minutes|h|hrs|hours|days)$`)
	titleSuffix = regexp.MustCompile(`(id|no|nr|num|number|index|code|name|s)$`)
	notAlnum    = regexp.MustCompile(`[^\pL\d]+`)
)

// bareTitle reduces "Processing Time (min)" to "processingtime".
func bareTitle(title string) string {
	if !hasLetter(title) {
		return ""
	}
	return notAlnum.ReplaceAllString(titleUnit.ReplaceAllString(strings.ToLower(norm.NFKC.String(cleanName(title))), ""), "")
}

// rank is how well a bare title names a role: lower is better, and -1 is not at all.
func rank(title string, r role) int {
	if i := slices.Index(titles[r], title); i >= 0 {
		return 2 * i
	}
	i := slices.Index(titles[r], titleSuffix.ReplaceAllString(title, ""))
	if i >= 0 && strings.HasSuffix(title, "name") {
		return 2*i + 1 // names may repeat, so an id beside them is safer
	}
	return max(2*i, -1)
}

// columns says where each role stands in a row, or -1.
type columns struct {
	titles []string
	of     [roles]int
	twice  string // a title that another one rivals
}

func findColumns(cells []string) columns {
	c := columns{titles: cells, of: [roles]int{-1, -1, -1, -1}}
	bare := make([]string, len(cells))
	for i, title := range cells {
		bare[i] = bareTitle(title)
	}
	for r := range roles {
		best, twice := -1, ""
		for i, title := range cells {
			switch rank := rank(bare[i], r); {
			case rank < 0 || slices.Contains(c.of[:r], i):
			case best < 0 || rank < best:
				best, c.of[r], twice = rank, i, ""
			case rank == best:
				twice = title
			}
		}
		if twice != "" {
			c.twice = twice
		}
	}
	return c
}

// missing lists the required roles that no column has.
func (c columns) missing() []string {
	var names []string
	for r := range orderRole {
		if c.of[r] < 0 {
			names = append(names, titles[r][0])
		}
	}
	return names
}

func newCellReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.ReuseRecord = separator, -1, true, true
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}
