package stats

import (
	"gonum.org/v1/gonum/floats"
)

// exactPairs bounds len(a)·len(b) for the exact test, whose cost is its square.
const exactPairs = 30 * 30

// RankSum is the outcome of [MannWhitney].
type RankSum struct {
	// U counts the pairs in which a's value is the larger. A tie counts a half.
	U float64
	// A12 is Vargha and Delaney's effect size, turned for minimising: the chance
	// that a value of a is smaller than one of b. A tie counts a half.
	A12   float64
	P     float64
	Exact bool
}

// MannWhitney tests whether one of two independent samples tends to be the smaller.
// Neither may be empty.
func MannWhitney(a, b []float64) RankSum {
	r := rank(append(a[:len(a):len(a)], b...))
	doubledU := -len(a) * (len(a) + 1)
	for _, doubled := range r.doubled[:len(a)] {
		doubledU += doubled
	}
	pairs, n := float64(len(a))*float64(len(b)), float64(len(a)+len(b))
	test := RankSum{U: float64(doubledU) / 2, Exact: pairs <= exactPairs}
	test.A12 = (pairs - test.U) / pairs
	if test.Exact {
		test.P = exactP(splits(r.groups, len(a), len(b)), doubledU)
	} else {
		test.P = normalP(test.U-pairs/2, pairs/12*(n+1-r.ties()/(n*(n-1))))
	}
	return test
}

// splits counts, for each value of 2U, the ways to split the ranked values into
// samples of sizes m and n.
func splits(groups []int, m, n int) []float64 {
	// ways[k][u] counts the splits of the values seen so far with k in the first sample and 2U = u.
	ways := make([][]float64, m+1)
	for k := range ways {
		ways[k] = make([]float64, 2*k*n+1)
	}
	ways[0][0] = 1
	seen := 0
	for _, size := range groups {
		// Going down, each row feeds only rows that have already been read.
		for k := min(seen, m); k >= max(0, seen-n); k-- {
			below := seen - k
			from := ways[k][:2*k*below+1]
			choices := 1.0
			for taken := 1; taken <= min(size, m-k); taken++ {
				choices = choices * float64(size-taken+1) / float64(taken)
				if left := size - taken; below+left <= n {
					shift := taken * (2*below + left)
					floats.AddScaled(ways[k+taken][shift:shift+len(from)], choices, from)
				}
			}
		}
		seen += size
	}
	return ways[m]
}
