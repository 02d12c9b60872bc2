package stats

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

var closely = cmpopts.EquateApprox(1e-9, 0)

type scipyCase struct {
	A, B, Ranks  []float64
	Blocks       [][]float64
	Statistic, P float64
	Exact        bool
}

// scipyCases reads values that SciPy computed. See testdata/scipy_cases.py.
func scipyCases(t *testing.T, test string) []scipyCase {
	t.Helper()
	data, err := os.ReadFile("testdata/scipy_cases.json")
	if err != nil {
		t.Fatal(err)
	}
	var file map[string]json.RawMessage
	if err := json.Unmarshal(data, &file); err != nil {
		t.Fatal(err)
	}
	var cases []scipyCase
	if err := json.Unmarshal(file[test], &cases); err != nil || len(cases) == 0 {
		t.Fatalf("no cases for %s: %v", test, err)
	}
	return cases
}

func TestMannWhitneyAgreesWithSciPy(t *testing.T) {
	for _, c := range scipyCases(t, "mann_whitney") {
		want := RankSum{U: c.Statistic, A12: 1 - c.Statistic/float64(len(c.A)*len(c.B)), P: c.P, Exact: c.Exact}
		if diff := cmp.Diff(want, MannWhitney(c.A, c.B), closely); diff != "" {
			t.Errorf("%v against %v:\n%s", c.A, c.B, diff)
		}
	}
}

func TestWilcoxonAgreesWithSciPy(t *testing.T) {
	for _, c := range scipyCases(t, "wilcoxon") {
		n := 0.0
		for _, d := range c.A {
			if d != 0 {
				n++
			}
		}
		want := SignedRank{Positive: c.Statistic, Negative: n*(n+1)/2 - c.Statistic, P: c.P, Exact: c.Exact}
		if diff := cmp.Diff(want, Wilcoxon(c.A), closely); diff != "" {
			t.Errorf("%v:\n%s", c.A, diff)
		}
	}
}

func TestFriedmanAgreesWithSciPy(t *testing.T) {
	for _, c := range scipyCases(t, "friedman") {
		want := Ranks{Mean: c.Ranks, ChiSquare: c.Statistic, P: c.P, Exact: c.Exact}
		if diff := cmp.Diff(want, Friedman(c.Blocks), closely); diff != "" {
			t.Errorf("%v:\n%s", c.Blocks, diff)
		}
	}
}

func TestEqualValuesShowNoDifference(t *testing.T) {
	for _, n := range []int{1, 2, 20, 200} {
		same := make([]float64, n)
		if got := MannWhitney(same, same); got.P != 1 || got.A12 != 0.5 {
			t.Errorf("Mann-Whitney on %d: %+v", n, got)
		}
		if got := Wilcoxon(same); got.P != 1 {
			t.Errorf("Wilcoxon on %d: %+v", n, got)
		}
		if got := Friedman([][]float64{append(same, 0), append(same, 0)}); got.P != 1 || got.ChiSquare != 0 {
			t.Errorf("Friedman on %d: %+v", n, got)
		}
	}
}

func TestFriedmanOfTwoIsTheSignTest(t *testing.T) {
	blocks := [][]float64{{1, 2}, {1, 2}, {1, 2}, {1, 2}, {1, 2}, {2, 1}, {3, 3}}
	if got, want := Friedman(blocks).P, 2*(1+6)/64.0; got != want {
		t.Errorf("p = %v, want %v", got, want)
	}
}

func TestHolm(t *testing.T) {
	got := Holm([]float64{0.04, 0.005, 0.6, 0.011, 0.01, 0.7})
	if diff := cmp.Diff([]float64{0.12, 0.03, 1, 0.05, 0.05, 1}, got, closely); diff != "" {
		t.Error(diff)
	}
}

func TestQuantile(t *testing.T) {
	for p, want := range map[float64]float64{0: 1, 0.25: 1.75, 0.5: 3, 0.75: 5, 1: 8} {
		if got := Quantile([]float64{1, 2, 4, 8}, p); got != want {
			t.Errorf("quantile %v = %v, want %v", p, got, want)
		}
	}
}

func TestMannWhitneyIsSymmetric(t *testing.T) {
	sample := rapid.SliceOfN(rapid.SampledFrom([]float64{1, 2, 3, 4, 5, 6}), 1, 40)
	rapid.Check(t, func(t *rapid.T) {
		a, b := sample.Draw(t, "a"), sample.Draw(t, "b")
		forth, back := MannWhitney(a, b), MannWhitney(b, a)
		if !cmp.Equal(forth.P, back.P, closely) || forth.P <= 0 || math.Abs(forth.A12+back.A12-1) > 1e-12 {
			t.Fatalf("%+v, and the other way round %+v", forth, back)
		}
	})
}

func BenchmarkMannWhitney(b *testing.B) {
	var x, y []float64
	for i := range 20 {
		x, y = append(x, float64(2*i)), append(y, float64(2*i+5))
	}
	for b.Loop() {
		MannWhitney(x, y)
	}
}
