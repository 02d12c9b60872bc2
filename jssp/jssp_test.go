package jssp_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"psim/internal/shoptest"
	"psim/jssp"
)

func TestPaperTable1(t *testing.T) {
	in := shoptest.PaperTable1()
	var ends []int64
	for j, starts := range jssp.NewDecoder(in).Decode(shoptest.Chromosome(1, 3, 2, 2, 1, 3, 3, 1, 2)).Starts() {
		ends = append(ends, starts[2]+in.Job(j)[2].Duration)
	}
	if !slices.Equal(ends, []int64{13, 18, 18}) {
		t.Errorf("the jobs end at %v, want 13, 18 and 18", ends)
	}
}

func TestPaperTable2(t *testing.T) {
	s := jssp.NewDecoder(shoptest.PaperTable2()).Decode(shoptest.Chromosome(2, 3, 1, 2, 1, 3, 1, 2, 3))
	want := []jssp.Place{{Job: 1}, {Job: 0}, {Job: 0, Index: 1}, {Job: 0, Index: 2}, {Job: 2, Index: 2}}
	if diff := cmp.Diff(want, s.CriticalPath()); diff != "" || s.Makespan() != 12 {
		t.Errorf("makespan %d, want 12 with the path O21 O11 O12 O13 O33\n%s", s.Makespan(), diff)
	}
}

// earliestFit is gap filling at its plainest: try each time at which something ends.
func earliestFit(in *jssp.Instance, sequence []int32) [][]int64 {
	starts, ready, busy := make([][]int64, in.Jobs()), make([]int64, in.Jobs()), make([][][2]int64, in.Machines())
	for _, j := range sequence {
		op, start := in.Job(int(j))[len(starts[j])], ready[j]
		for {
			clash := slices.IndexFunc(busy[op.Machine], func(b [2]int64) bool { return start < b[1] && b[0] < start+op.Duration })
			if clash < 0 {
				break
			}
			start = busy[op.Machine][clash][1]
		}
		starts[j], ready[j] = append(starts[j], start), start+op.Duration
		busy[op.Machine] = append(busy[op.Machine], [2]int64{start, ready[j]})
	}
	return starts
}

func TestDecoderFillsTheEarliestGap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	// The tall shop has enough gaps on a machine for the binary search.
	for _, in := range []*jssp.Instance{shoptest.Square(6, 6), shoptest.Square(15, 15), shoptest.Square(200, 8)} {
		decoder := jssp.NewDecoder(in)
		for range 10 {
			sequence := in.RandomSequence(rng)
			if diff := cmp.Diff(earliestFit(in, sequence), decoder.Decode(sequence).Starts()); diff != "" {
				t.Fatal(diff)
			}
		}
	}
}

func TestSchedulesOfAwkwardShops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := shoptest.Awkward(t)
		decoder := jssp.NewDecoder(in)
		sequence := in.RandomSequence(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1)))
		filled, inOrder := decoder.Decode(sequence), decoder.DecodeInOrder(sequence)
		again, err := jssp.FromStarts(in, filled.Starts())
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range []*jssp.Schedule{filled, inOrder, again} {
			shoptest.RequireFeasible(t, in, s)
		}
		if !slices.IsSorted([]int64{in.LowerBound(), again.Makespan(), filled.Makespan(), inOrder.Makespan()}) {
			t.Fatalf("bound %d, reread %d, filled %d and in order %d should not fall", in.LowerBound(), again.Makespan(), filled.Makespan(), inOrder.Makespan())
		}
		if d := filled.Distance(inOrder); d < 0 || d > 1 || d != inOrder.Distance(filled) || filled.Distance(filled) != 0 {
			t.Fatalf("the distance %v is no distance", d)
		}
	})
}

func TestRandomSchedulesAreAboutOneApart(t *testing.T) {
	in, rng := shoptest.Square(20, 15), rand.New(rand.NewPCG(9, 9))
	decoder, sum := jssp.NewDecoder(in), 0.0
	for range 50 {
		sum += decoder.Decode(in.RandomSequence(rng)).Distance(decoder.Decode(in.RandomSequence(rng)))
	}
	if mean := sum / 50; mean < 0.85 {
		t.Errorf("mean distance %.2f", mean)
	}
}

func TestLowerBound(t *testing.T) {
	// On machine 0 the second job arrives at 2, preempts the first, and has 6 to go at 4; the first ends at 7 and has 4 to go.
	in := shoptest.Of(3, []int{0, 5, 1, 4}, []int{1, 2, 0, 2, 2, 6})
	if got := in.LowerBound(); got != 11 {
		t.Errorf("the preemptive bound is %d, want 11", got)
	}
	if got := shoptest.Of(2, []int{0, 5, 1, 5}, []int{1, 1}).LowerBound(); got != 10 {
		t.Errorf("the bound of the longest job is %d, want 10", got)
	}
}

func TestVerifyNamesTheConflict(t *testing.T) {
	in := shoptest.Of(2, []int{0, 3, 1, 2}, []int{1, 4, 0, 0})
	in.MachineNames = []string{"Saw", "Lathe 2"}
	for want, starts := range map[string][][]int64{
		"job 1 operation 0 (0 to 4) and job 0 operation 1 (3 to 5) overlap on machine Lathe 2": {{0, 3}, {0, 4}},
		"job 0 operation 1 starts at 2, before its operation 0 ends at 3":                      {{0, 2}, {9, 13}},
		"(3 to 6) and job 1 operation 1 (4 to 4) overlap on machine Saw":                       {{3, 6}, {0, 4}},
		"starts at -1":            {{-1, 4}, {0, 4}},
		"has 1 jobs":              {{0, 4}},
		"job 1 has 1 start times": {{0, 4}, {0}},
	} {
		if _, err := jssp.Verify(in, starts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if makespan, err := jssp.Verify(in, [][]int64{{0, 4}, {0, 4}}); makespan != 6 || err != nil {
		t.Errorf("got %d, %v", makespan, err)
	}
}

func TestNewRefuses(t *testing.T) {
	for want, jobs := range map[string][][]jssp.Operation{
		"no jobs":           nil,
		"has no operations": {{}},
		"uses machine 2":    {{{Machine: 2}}},
		"negative duration": {{{Duration: -1}}},
		"2^53":              {{{Duration: 1 << 53}, {Duration: 1}}},
	} {
		if _, err := jssp.New("x", 2, jobs); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFingerprintIgnoresOnlyTheNumbersOfMachines(t *testing.T) {
	base := shoptest.Of(2, []int{0, 3, 1, 2}, []int{1, 4}).Fingerprint()
	if base != shoptest.Of(3, []int{2, 3, 0, 2}, []int{0, 4}).Fingerprint() {
		t.Error("renumbering the machines changed it")
	}
	if base == shoptest.Of(2, []int{0, 3, 1, 2}, []int{0, 4}).Fingerprint() || base == shoptest.Of(2, []int{0, 3}, []int{1, 2, 1, 4}).Fingerprint() {
		t.Error("another shop has the same one")
	}
}

func TestMakespanAllocatesNothing(t *testing.T) {
	in := shoptest.Square(15, 15)
	decoder, sequence := jssp.NewDecoder(in), in.RandomSequence(rand.New(rand.NewPCG(1, 1)))
	if allocations := testing.AllocsPerRun(10, func() { decoder.Makespan(sequence) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// BenchmarkDecode cycles through many sequences, or the processor would learn the branches of one.
func BenchmarkDecode(b *testing.B) {
	for name, in := range map[string]*jssp.Instance{"15x15": shoptest.Square(15, 15), "100x20": shoptest.Square(100, 20), "1000x100": shoptest.Square(1000, 100)} {
		b.Run(name, func(b *testing.B) {
			decoder, rng := jssp.NewDecoder(in), rand.New(rand.NewPCG(1, 1))
			sequences := make([][]int32, 1+200_000/in.Operations())
			for i := range sequences {
				sequences[i] = in.RandomSequence(rng)
			}
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				decoder.Makespan(sequences[i%len(sequences)])
			}
		})
	}
}
