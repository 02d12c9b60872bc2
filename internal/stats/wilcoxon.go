package stats

import "math"

// exactDifferences is the most differences for which the signed-rank test is exact.
const exactDifferences = 100

// SignedRank is the outcome of [Wilcoxon].
type SignedRank struct {
	// Negative and Positive are the sums of the ranks of the differences of each sign.
	Negative, Positive float64
	P                  float64
	Exact              bool
}

// Wilcoxon tests whether paired differences lean to one side of zero.
// Differences of zero are dropped, as in Wilcoxon's own test.
func Wilcoxon(differences []float64) SignedRank {
	var sizes []float64
	var positive []bool
	for _, d := range differences {
		if d != 0 {
			sizes = append(sizes, math.Abs(d))
			positive = append(positive, d > 0)
		}
	}
	r := rank(sizes)
	observed := 0
	for i, doubled := range r.doubled {
		if positive[i] {
			observed += doubled
		}
	}
	n := float64(len(sizes))
	test := SignedRank{Positive: float64(observed) / 2, Exact: len(sizes) <= exactDifferences}
	test.Negative = n*(n+1)/2 - test.Positive
	if test.Exact {
		test.P = exactP(subsetSums(r.doubled), observed)
	} else {
		test.P = normalP(test.Positive-n*(n+1)/4, n*(n+1)*(2*n+1)/24-r.ties()/48)
	}
	return test
}

// subsetSums counts the subsets of the doubled ranks that have each sum.
func subsetSums(doubled []int) []float64 {
	ways := make([]float64, len(doubled)*(len(doubled)+1)+1)
	ways[0] = 1
	reach := 0
	for _, d := range doubled {
		for sum := reach; sum >= 0; sum-- {
			ways[sum+d] += ways[sum]
		}
		reach += d
	}
	return ways
}
