package stats

import (
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// exactBlocks is, for each number of treatments, the most blocks for which the test is exact.
var exactBlocks = [...]int{2: 100, 3: 30, 4: 10, 5: 5, 6: 3, 7: 2, 8: 2}

// rankSums holds each treatment's sum of doubled ranks. It is an array so that it can key a map.
type rankSums [len(exactBlocks) - 1]int16

// Ranks is the outcome of [Friedman].
type Ranks struct {
	// Mean holds each treatment's mean rank. The smallest value of a block has rank 1.
	Mean []float64
	// ChiSquare is corrected for ties.
	ChiSquare float64
	P         float64
	Exact     bool
}

// Friedman tests whether some treatments tend to rank before others.
// blocks[i][j] is treatment j's value in block i. It needs a block and two treatments.
func Friedman(blocks [][]float64) Ranks {
	treatments := len(blocks[0])
	n, k := float64(len(blocks)), float64(treatments)
	sums := make([]int, treatments)
	ranked := make([][]int, len(blocks))
	ties := 0.0
	for i, block := range blocks {
		r := rank(block)
		ranked[i] = r.doubled
		ties += r.ties()
		for j, doubled := range r.doubled {
			sums[j] += doubled
		}
	}

	test := Ranks{P: 1, Exact: true}
	spread, squares := 0.0, 0
	for _, sum := range sums {
		test.Mean = append(test.Mean, float64(sum)/(2*n))
		deviation := (float64(sum) - n*(k+1)) / 2
		spread += deviation * deviation
		squares += sum * sum
	}
	if spread == 0 {
		return test
	}
	test.ChiSquare = 12 * spread / (n*k*(k+1) - ties/(k-1))
	switch {
	case len(blocks) == 1:
		// Every order of a single block gives the same statistic.
	case treatments < len(exactBlocks) && len(blocks) <= exactBlocks[treatments]:
		test.P = shareAsSpread(ranked, squares)
	default:
		test.P, test.Exact = distuv.ChiSquared{K: k - 1}.Survival(test.ChiSquare), false
	}
	return test
}

// shareAsSpread is the share of all orders within the blocks whose rank sums have
// a sum of squares of at least observed.
func shareAsSpread(ranked [][]int, observed int) float64 {
	k := len(ranked[0])
	orders := combin.Permutations(k, k)
	// Whole counts add up the same in any order, as the keys of a map come.
	ways := map[rankSums]*big.Int{{}: big.NewInt(1)}
	for _, block := range ranked {
		next := map[rankSums]*big.Int{}
		for sums, count := range ways {
			for _, order := range orders {
				grown := sums
				for j, from := range order {
					grown[j] += int16(block[from])
				}
				// The statistic does not care which treatment has which sum.
				slices.Sort(grown[:k])
				total, found := next[grown]
				if !found {
					total = new(big.Int)
					next[grown] = total
				}
				total.Add(total, count)
			}
		}
		ways = next
	}
	var extreme, all big.Int
	for sums, count := range ways {
		squares := 0
		for _, sum := range sums {
			squares += int(sum) * int(sum)
		}
		if squares >= observed {
			extreme.Add(&extreme, count)
		}
		all.Add(&all, count)
	}
	share, _ := new(big.Rat).SetFrac(&extreme, &all).Float64()
	return share
}
