package schedulefile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"psim/jssp"
)

// header is the row of column titles of a table.
type header struct {
	line      int // from 1
	separator rune
	titles    []string
}

func newTableReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.Comment, reader.FieldsPerRecord, reader.LazyQuotes = separator, '#', -1, true
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

// findHeader looks past any title for a row with the columns job and start.
func findHeader(lines []string) (header, bool) {
	for i, line := range lines[:min(len(lines), 100)] {
		for _, separator := range ",;\t| " {
			titles, _ := newTableReader(strings.ToLower(line), separator).Read() // a broken row is no header
			for c := range titles {
				titles[c] = strings.TrimSpace(titles[c])
			}
			if slices.Contains(titles, "job") && slices.Contains(titles, "start") {
				return header{i + 1, separator, titles}, true
			}
		}
	}
	return header{}, false
}

// table gathers the rows of a schedule, which may come in any order.
type table struct {
	header
	in     *jssp.Instance
	starts [][]int64
	lines  [][]int // where each operation was seen, or 0
}

func readTable(h header, lines []string, in *jssp.Instance) ([][]int64, error) {
	for _, title := range []string{"job", "operation", "start"} {
		if c := slices.Index(h.titles, title); c < 0 || slices.Contains(h.titles[c+1:], title) {
			return nil, errorAt(h.line, "the table needs exactly one column %q", title)
		}
	}
	t := table{header: h, in: in, starts: perOperation[int64](in), lines: perOperation[int](in)}
	reader := newTableReader(strings.Join(lines[h.line:], "\n"), h.separator)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		if err := t.add(h.line+line, cells); err != nil {
			return nil, lineError{h.line + line, err}
		}
	}
	for j, seen := range t.lines {
		if k := slices.Index(seen, 0); k >= 0 {
			return nil, fmt.Errorf("the table has no row for job %d operation %d", j, k)
		}
	}
	return t.starts, nil
}

func (t *table) add(line int, cells []string) error {
	if strings.TrimSpace(strings.Join(cells, "")) == "" {
		return nil
	}
	if len(cells) > len(t.titles) && strings.TrimSpace(strings.Join(cells[len(t.titles):], "")) != "" {
		return fmt.Errorf("the row has %d cells, but the header has %d", len(cells), len(t.titles))
	}
	values, err := t.values(cells)
	if err != nil {
		return err
	}
	j, k, start := values["job"], values["operation"], values["start"]
	switch {
	case j < 0 || j >= int64(t.in.Jobs()):
		return fmt.Errorf("there is no job %d: the jobs are 0 to %d", j, t.in.Jobs()-1)
	case k < 0 || k >= int64(len(t.starts[j])):
		return fmt.Errorf("job %d has no operation %d: its operations are 0 to %d", j, k, len(t.starts[j])-1)
	case t.lines[j][k] != 0:
		return fmt.Errorf("job %d operation %d is already on line %d", j, k, t.lines[j][k])
	}
	op := t.in.Job(int(j))[k]
	implied := map[string]int64{"machine": int64(op.Machine), "duration": op.Duration, "end": start + op.Duration}
	for _, title := range []string{"machine", "duration", "end"} {
		if got, given := values[title]; given && got != implied[title] {
			return fmt.Errorf("job %d operation %d has the %s %d, but the instance makes it %d", j, k, title, got, implied[title])
		}
	}
	t.starts[j][k], t.lines[j][k] = start, line
	return nil
}

// values reads the cells of a row that lie in the columns of [CSV].
func (t *table) values(cells []string) (map[string]int64, error) {
	values := map[string]int64{}
	for c, title := range t.titles {
		if !slices.Contains(numberColumns, title) {
			continue
		}
		if c >= len(cells) || strings.TrimSpace(cells[c]) == "" {
			return nil, fmt.Errorf("the row has no %s", title)
		}
		n, err := whole(strings.TrimSpace(cells[c]))
		if err != nil {
			return nil, fmt.Errorf("the %s %w", title, err)
		}
		values[title] = n
	}
	return values, nil
}

func perOperation[T int | int64](in *jssp.Instance) [][]T {
	rows := make([][]T, in.Jobs())
	for j := range rows {
		rows[j] = make([]T, len(in.Job(j)))
	}
	return rows
}
