package report

import (
	"math"
	"strconv"

	"github.com/dustin/go-humanize"
)

func whole[N int | int64 | uint64](n N) string { return strconv.FormatInt(int64(n), 10) }

func fixed(v float64) string { return strconv.FormatFloat(v, 'f', 2, 64) }

func shortest(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func grouped(v float64) string { return humanize.Comma(int64(math.Round(v))) }

func seconds(v float64) string { return strconv.FormatFloat(v, 'f', 3, 64) }

// probability keeps two digits of a small p-value, and three decimals of any other.
func probability(p float64) string {
	if p < 0.001 {
		return strconv.FormatFloat(p, 'e', 1, 64)
	}
	return strconv.FormatFloat(p, 'f', 3, 64)
}

func optional[T any](v *T, format func(T) string) string {
	if v == nil {
		return absent
	}
	return format(*v)
}
