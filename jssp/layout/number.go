package layout

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

var (
	decimal = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?$`)
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}([.,'\pZ]\d{3})+$`)
)

// whole reads a whole number, which may be written 3, 3.0, 3,0 or 3e0.
func whole(text string) (int64, error) {
	if n, ok := plainWhole(text); ok {
		return n, nil
	}
	text = strings.ReplaceAll(width.Fold.String(strings.TrimSpace(text)), "−", "-")
	switch {
	case text == "":
		return 0, errors.New("a cell is empty where a number belongs")
	case grouped.MatchString(text):
		return 0, fmt.Errorf("%.40q has a thousands separator or three decimals: write whole numbers with digits alone, and scale fractional durations by 1000", text)
	case !decimal.MatchString(text):
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	return wholeDecimal(strings.Replace(text, ",", ".", 1))
}

// plainWhole is the fast path, for digits with at most a ".0" after them.
func plainWhole(text string) (n int64, ok bool) {
	text = strings.TrimSuffix(text, ".0")
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + int64(digit)
	}
	return n, text != "" && len(text) <= 15
}

// wholeDecimal reads a number in which a point can only be a decimal point.
func wholeDecimal(text string) (int64, error) {
	f, err := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax), math.IsNaN(f):
		return 0, fmt.Errorf("%.40q is not a number", text)
	case math.Abs(f) >= 1<<53:
		return 0, fmt.Errorf("%.40s is too large: the limit is 2^53", text)
	case f != math.Trunc(f):
		_, fraction, _ := strings.Cut(strconv.FormatFloat(f, 'f', -1, 64), ".")
		return 0, fmt.Errorf("%.40s is not a whole number: scale all durations to a finer unit, for example multiply them by 1%s",
			text, strings.Repeat("0", min(len(fraction), 6)))
	}
	return int64(f), nil
}
