// Package stats holds the rank tests by which variants of a search are compared:
// [MannWhitney] for two sets of runs on one instance, [Wilcoxon] for two variants
// across instances, [Friedman] for several, and [Holm] to correct a family of tests.
//
// Makespans tie often and seeds are few, which is where the usual approximations
// are worst. So each test counts its exact permutation distribution, given the ties
// that were observed, for as long as that is cheap. All tests are two-sided.
package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Holm returns the p-values adjusted by Holm's step-down method (Scandinavian
// Journal of Statistics 6, 1979), in the order given.
func Holm(p []float64) []float64 {
	adjusted := make([]float64, len(p))
	floor := 0.0
	for step, i := range ascending(p) {
		floor = max(floor, min(1, float64(len(p)-step)*p[i]))
		adjusted[i] = floor
	}
	return adjusted
}

// Quantile interpolates between sorted values as R and NumPy do by default (Hyndman
// and Fan's type 7), which gonum/stat does not offer.
func Quantile(sorted []float64, p float64) float64 {
	index, fraction := math.Modf(p * float64(len(sorted)-1))
	i := int(index)
	if fraction == 0 {
		return sorted[i]
	}
	return sorted[i] + fraction*(sorted[i+1]-sorted[i])
}

// ranking ranks values from the smallest, and gives equal values their mean rank.
type ranking struct {
	// doubled holds twice each value's rank, which is a whole number even in a tie.
	doubled []int
	// groups holds how often each distinct value occurs, smallest value first.
	groups []int
}

func rank(values []float64) ranking {
	order := ascending(values)
	r := ranking{doubled: make([]int, len(values))}
	for start := 0; start < len(order); {
		end := start + 1
		for end < len(order) && values[order[end]] == values[order[start]] {
			end++
		}
		for _, i := range order[start:end] {
			r.doubled[i] = start + 1 + end
		}
		r.groups = append(r.groups, end-start)
		start = end
	}
	return r
}

// ties is Σ(t³ − t) over the groups, the term by which ties shrink a variance.
func (r ranking) ties() float64 {
	sum := 0.0
	for _, size := range r.groups {
		t := float64(size)
		sum += t*t*t - t
	}
	return sum
}

// ascending returns the indices of values, from the smallest value to the largest.
func ascending(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	return order
}

// exactP is twice the smaller tail, where ways[s] counts the arrangements whose statistic is s.
func exactP(ways []float64, observed int) float64 {
	tail := min(floats.Sum(ways[:observed+1]), floats.Sum(ways[observed:]))
	return min(1, 2*tail/floats.Sum(ways))
}

// normalP is the two-sided p-value of a statistic that lies distance from its mean,
// with a correction for continuity.
func normalP(distance, variance float64) float64 {
	if variance <= 0 {
		return 1
	}
	z := (math.Abs(distance) - 0.5) / math.Sqrt(variance)
	return min(1, 2*distuv.UnitNormal.CDF(-z))
}
