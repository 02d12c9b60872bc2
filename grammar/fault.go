package grammar

import (
	"fmt"
	"strings"
	"unicode"
)

// Position is a place in a file. Lines and columns count from 1, columns in characters.
// It is left out of JSON, so two trees marshal alike if only layout and comments differ.
type Position struct {
	Filename string `json:"-"`
	Offset   int    `json:"-"`
	Line     int    `json:"-"`
	Column   int    `json:"-"`
}

// Fault is an error or a warning at a place in a .psys file.
type Fault struct {
	Pos     Position
	Message string
	// Suggestion is the name that the author probably meant, if there is one.
	Suggestion string
	Warning    bool

	line string
}

// Fault makes an error that quotes the file's line at pos.
func (f *File) Fault(pos Position, message string) Fault {
	pos.Filename, pos.Line, pos.Column = f.path, max(pos.Line, 1), max(pos.Column, 1)
	fault := Fault{Pos: pos, Message: message}
	if pos.Line <= len(f.lines) {
		fault.line = f.lines[pos.Line-1]
	}
	return fault
}

// Error is `file:line:col: message`, the source line, a caret and any suggestion.
func (f Fault) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s:%d:%d: ", f.Pos.Filename, f.Pos.Line, f.Pos.Column)
	if f.Warning {
		text.WriteString("warning: ")
	}
	line, indent := excerpt(f.line, f.Pos.Column-1)
	fmt.Fprintf(&text, "%s\n  %s\n  %s^", f.Message, line, indent)
	if f.Suggestion != "" {
		fmt.Fprintf(&text, "\n  did you mean %s?", f.Suggestion)
	}
	return text.String()
}

// excerpt cuts a long line down to the part around a column, and returns the blanks that lead there.
func excerpt(line string, column int) (shown, indent string) {
	const reach = 100
	runes := []rune(line)
	column = min(column, len(runes))
	from, to := max(0, column-reach), min(len(runes), column+reach)
	runes = runes[from:to]
	blanks := []rune(strings.Repeat(" ", column-from))
	for i, r := range runes {
		if r == '\t' && i < len(blanks) {
			blanks[i] = '\t'
		} else if unicode.IsControl(r) && r != '\t' {
			runes[i] = '?'
		}
	}
	return string(runes), string(blanks)
}

// Faults is everything wrong with a file, in the order of the file.
type Faults []Fault

// Error prints one fault after another.
func (faults Faults) Error() string {
	texts := make([]string, len(faults))
	for i, fault := range faults {
		texts[i] = fault.Error()
	}
	return strings.Join(texts, "\n")
}
