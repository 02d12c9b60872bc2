package layout

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
)

// The table layout is what a planner keeps in a spreadsheet: a row for each
// operation, under titles that say which column is which.

type tableHeader struct {
	place
	columns
	separator rune
	body      string
}

// findTableHeader looks past any title for the row that names the most roles.
func findTableHeader(doc *document) (best tableHeader, found bool) {
	const mostLinesAbove, longestHeader = 100, 4096
	offset, fewestMissing := 0, 2
	for at, line := range doc.lines() {
		offset = min(offset+len(line)+1, len(doc.text))
		if at.line > doc.start.line+mostLinesAbove || fewestMissing == 0 {
			break
		}
		if len(line) > longestHeader || !hasLetter(line) {
			continue
		}
		for _, separator := range ",;\t| " {
			// With spaces, only short rows count, since a sentence may have the same words.
			if !strings.ContainsRune(line, separator) || separator == ' ' && len(strings.Fields(line)) > int(roles) {
				continue
			}
			cells, _ := newCellReader(strings.TrimRight(line, " "), separator).Read() // a broken row is no header
			if c := findColumns(cells); len(c.missing()) < fewestMissing {
				best, fewestMissing, found = tableHeader{at, c, separator, doc.text[offset:]}, len(c.missing()), true
			}
		}
	}
	return best, found
}

func fitTable(doc *document) fit {
	h, found := findTableHeader(doc)
	if !found {
		return unlike
	}
	// Titles above rows of pairs repeat, or have rows of another length below them.
	reader := newCellReader(h.body, h.separator)
	reader.Comment = '#'
	first, _ := reader.Read()
	first = withoutEmptyEnd(first)
	width := len(withoutEmptyEnd(h.titles))
	paired := h.twice != "" && width >= 5 && !hasLetter(strings.Join(first[min(1, len(first)):], ""))
	isComment := strings.HasPrefix(strings.TrimSpace(h.titles[0]), "#")
	switch {
	case paired, (h.separator == ' ' || isComment) && len(first) != width:
		return unlike
	case len(h.missing()) == 0:
		return marked
	case h.separator != ' ' && width >= 3 && h.of[jobRole] >= 0 && h.of[orderRole] >= 0 && len(first) == width:
		return marked // so that the missing column is named
	}
	return unlike
}

func withoutEmptyEnd(cells []string) []string {
	for len(cells) > 0 && strings.TrimSpace(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// tableReader reads the rows below a header.
type tableReader struct {
	tableHeader
	records
	shop       *shop
	previous   string // the job of the row above
	filledDown bool
	unused     []bool // columns without a role, until a number is seen in them
}

func readTable(doc *document, s *shop) error {
	h, found := findTableHeader(doc)
	switch {
	case !found:
		return errors.New("found no row of titles with the columns job, machine and duration")
	case len(h.missing()) > 0:
		return h.errorf("the table has no column for the %s: give one that title", h.missing()[0])
	case h.twice != "":
		return h.errorf("two columns could be the %q: rename or remove one", cleanName(h.twice))
	}
	t := tableReader{tableHeader: h, records: records{sheet: doc.start.sheet}, shop: s}
	for c := range h.titles {
		t.unused = append(t.unused, !slices.Contains(h.of[:], c))
	}
	reader := newCellReader(h.body, h.separator)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		line, _ := reader.FieldPos(0)
		if err := t.addRow(place{doc.start.sheet, h.line + line}, withoutEmptyEnd(cells)); err != nil {
			return err
		}
	}
	if err := t.build(s); err != nil {
		return err
	}
	if c := h.of[orderRole]; c >= 0 && t.ordered == 0 {
		s.warn(h.place, "the column %q has no numbers, so each job's operations run in the order of their rows", cleanName(h.titles[c]))
	}
	if names := strings.Join(slices.Concat(s.jobNames, s.machineNames), ""); doc.legacy && strings.ContainsFunc(names, func(r rune) bool { return r > unicode.MaxASCII }) {
		s.warnings = append(s.warnings, errors.New("the file is not UTF-8, so names were read as Windows-1252: if they look wrong, save it as UTF-8"))
	}
	return nil
}

func (t *tableReader) addRow(at place, cells []string) error {
	if slices.ContainsFunc(cells, t.swallowsRows) {
		return at.errorf("a quote that opens here takes in the rows below: close or remove it")
	}
	var values [roles]string
	for r, c := range t.of {
		if c >= 0 && c < len(cells) {
			values[r] = strings.TrimSpace(cells[c])
		}
	}
	_, isNumber := plainWhole(values[durationRole])
	if complete := isNumber && values[jobRole] != "" && values[machineRole] != ""; !complete && t.skips(at, cells, values) {
		return nil
	}
	if len(cells) > len(t.titles) {
		return at.errorf("the row has %d cells, but the header has %d: put quotes around a name or number that contains %q", len(cells), len(t.titles), t.separator)
	}
	if values[jobRole] == "" && t.previous != "" {
		if !t.filledDown {
			t.shop.warn(at, "a row without a job was taken to continue the job above it")
		}
		values[jobRole], t.filledDown = t.previous, true
	}
	t.previous = values[jobRole]
	if err := t.checkUnused(at, cells); err != nil {
		return err
	}
	return t.add(at, values)
}

// swallowsRows tells a cell with an unclosed quote from a note of several lines.
func (t *tableReader) swallowsRows(cell string) bool {
	_, below, _ := strings.Cut(cell, "\n")
	return hasDigit(below) && strings.Count(below, string(t.separator)) >= slices.Max(t.of[:])
}

// skips reports whether a row is no operation: a blank, a rule, a comment, the header again or a total.
func (t *tableReader) skips(at place, cells []string, values [roles]string) bool {
	text := strings.TrimSpace(strings.Join(cells, ""))
	isTotal := slices.ContainsFunc(cells, func(cell string) bool { return totalLabel.MatchString(strings.TrimSpace(cell)) })
	switch {
	case !hasDigit(text) && !hasLetter(text), slices.Equal(cells, withoutEmptyEnd(t.titles)):
		return true
	case text[0] == '#' && len(cells) == 1:
		return true
	case isTotal && (values[machineRole] == "" || totalLabel.MatchString(values[machineRole])):
		t.shop.warn(at, "ignored a row of totals")
		return true
	}
	return false
}

// checkUnused refuses setup times, and warns once of any other column of numbers.
func (t *tableReader) checkUnused(at place, cells []string) error {
	for c, cell := range cells {
		if !t.unused[c] {
			continue
		}
		if cell = strings.TrimSpace(cell); cell == "" || !isDigit(cell[0]) || strings.Trim(cell, "0.,:") == "" {
			continue
		}
		title := cleanName(t.titles[c])
		if isSetupKey(title) {
			return fault{at, fmt.Errorf("%w: if the column %q does not depend on the job before, add it to the duration and remove it", errSetupTimes, title)}
		}
		t.unused[c] = false
		t.shop.warn(t.place, "ignored the numbers in column %d, %q", c+1, title)
	}
	return nil
}

func isSetupKey(title string) bool {
	title = notAlnum.ReplaceAllString(strings.ToLower(title), "")
	return strings.Contains(title, "setup") || strings.Contains(title, "changeover")
}
