package interp

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"time"
)

// kind is the type of a value, in the words that messages use.
type kind string

const (
	faulty       kind = "" // already reported, so it fits everywhere
	numberKind   kind = "a number"
	durationKind kind = "a duration"
	textKind     kind = "a string"
	truthKind    kind = "true or false"
)

func (k kind) numeric() bool { return k == numberKind || k == durationKind }

// Value is a number, a duration, a string, true or false.
type Value struct {
	kind   kind
	number float64 // seconds for a duration, 1 for true
	text   string
}

func number(x float64) Value { return Value{kind: numberKind, number: x} }
func text(s string) Value    { return Value{kind: textKind, text: s} }

func truth(b bool) Value {
	if b {
		return Value{kind: truthKind, number: 1}
	}
	return Value{kind: truthKind}
}

func (v Value) holds() bool { return v.number != 0 }

func (v Value) duration() time.Duration {
	const longest = 1 << 62
	return time.Duration(max(-longest, min(longest, math.Round(v.number*1e9))))
}

// String is the value as [Config.Set] takes it.
func (v Value) String() string {
	switch v.kind {
	case textKind:
		return v.text
	case truthKind:
		return strconv.FormatBool(v.holds())
	case durationKind:
		return v.duration().String()
	}
	return formatNumber(v.number)
}

// MarshalJSON writes a duration as a string such as "10s".
func (v Value) MarshalJSON() ([]byte, error) {
	if v.kind == numberKind || v.kind == truthKind {
		return []byte(v.String()), nil
	}
	return json.Marshal(v.String())
}

// literal is the value as the language writes it.
func (v Value) literal() string {
	if v.kind == textKind {
		return strconv.Quote(v.text)
	}
	return v.String()
}

func formatNumber(x float64) string {
	switch {
	case math.IsNaN(x):
		return "undefined"
	case math.IsInf(x, 0):
		return "infinite"
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// parseValue reads a literal of a known kind.
func parseValue(k kind, literal string) (Value, bool) {
	trimmed := strings.TrimSpace(literal)
	switch k {
	case numberKind:
		x, err := strconv.ParseFloat(strings.ReplaceAll(trimmed, "_", ""), 64)
		return number(x), err == nil && finite(x)
	case durationKind:
		d, err := time.ParseDuration(trimmed)
		return Value{kind: durationKind, number: d.Seconds()}, err == nil
	case truthKind:
		return truth(trimmed == "true"), trimmed == "true" || trimmed == "false"
	}
	if unquoted, err := strconv.Unquote(literal); err == nil && literal[0] == '"' {
		return text(unquoted), true
	}
	return text(literal), true
}
