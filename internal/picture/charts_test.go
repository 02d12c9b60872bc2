package picture

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func sampleCharts(labels ...string) (BoxPlot, Lines) {
	random := rand.New(rand.NewPCG(1, 2))
	best := &Reference{"best known", 1222}
	boxes := BoxPlot{Title: labels[0], Axis: "makespan", Reference: best}
	lines := Lines{Title: labels[0], XLabel: "evaluations", YLabel: "makespan", Steps: true, LogX: true, Reference: best}
	for i, label := range labels {
		box, series := Box{Label: label}, Series{Label: label}
		for range 20 {
			box.Values = append(box.Values, math.Round(1225+6*float64(i)+12*random.ExpFloat64()))
		}
		y := 1900.0
		for x := 100.0; x < 5e6; x *= 1.12 {
			y -= (y - 1225 - 20*float64(i)) * 0.3 * max(0, random.Float64()-0.4)
			series.Points = append(series.Points, Point{x, y})
			if len(labels) < 5 {
				series.Band = append(series.Band, Span{x, y - (y-1222)/8, y + (y-1222)/5})
			}
		}
		boxes.Boxes, lines.Series = append(boxes.Boxes, box), append(lines.Series, series)
	}
	return boxes, lines
}

func TestChartsAreReadable(t *testing.T) {
	var dozen []string
	for i := range 12 {
		dozen = append(dozen, fmt.Sprintf("islands K=%d topology=ring migration_interval=%d", 2<<(i/3), 5*(i%3+1)))
	}
	var pictures [][]byte
	for _, labels := range [][]string{{"paper", "paper-tabu", "fast"}, dozen, append([]string{strings.Repeat("Wide", 90)}, hostileNames...)} {
		boxes, lines := sampleCharts(labels...)
		if len(labels) == len(dozen) {
			lines.YMax = 1550
		}
		pictures = append(pictures, boxes.SVG(), lines.SVG())
	}
	pictures = append(pictures,
		BoxPlot{Boxes: []Box{{"equal", []float64{55, 55}}, {"none", nil}}}.SVG(),
		Lines{Series: []Series{{Label: "gaps", Points: []Point{{0, 0.1}, {1e8, 0.3}, {2e8, math.NaN()}, {3e8, 0.2}}}}}.SVG())
	page := inspect(t, pageOf(pictures...))
	if got := page.Count("figure > svg"); got != len(pictures) || page.Count("script") > 0 {
		t.Errorf("%d charts and %d scripts", got, page.Count("script"))
	}
}

func TestChartsKeepNamesAsText(t *testing.T) {
	boxes, lines := sampleCharts(append([]string{unprintableName}, hostileNames...)...)
	for _, svg := range [][]byte{boxes.SVG(), lines.SVG()} {
		wantTexts(t, svg, append([]string{unprintableShown}, hostileNames...)...)
	}
}

func wantTexts(t *testing.T, svg []byte, want ...string) {
	t.Helper()
	got := texts(t, svg)
	for _, s := range want {
		if !slices.Contains(got, s) {
			t.Errorf("no text %q among %q", s, got[:min(len(got), 60)])
		}
	}
}

func TestAnyValuesGiveAValidChart(t *testing.T) {
	value := rapid.OneOf(rapid.Float64Range(-1e16, 1e16).Filter(func(v float64) bool { return math.Abs(v) > 1e-12 }),
		rapid.SampledFrom([]float64{0, 1, 55, 1 << 53, 1<<53 - 1, math.NaN(), math.Inf(1)}))
	rapid.Check(t, func(r *rapid.T) {
		xs, ys := rapid.SliceOfN(value, 0, 4).Draw(r, "xs"), rapid.SliceOfN(value, 5, 5).Draw(r, "ys")
		slices.Sort(xs)
		series := Series{Label: rapid.String().Draw(r, "label")}
		for i, x := range xs {
			series.Points = append(series.Points, Point{x, ys[i]})
			series.Band = append(series.Band, Span{x, ys[i], ys[i+1]})
		}
		reference := &Reference{"r", ys[4]}
		texts(t, Lines{Series: []Series{series}, LogX: rapid.Bool().Draw(r, "log"), Steps: true, Reference: reference}.SVG())
		texts(t, BoxPlot{Boxes: []Box{{series.Label, xs}}, Reference: reference}.SVG())
	})
}

func TestBoxHasTukeysWhiskers(t *testing.T) {
	s := summarise([]float64{40, 1, 2, 3, 4, 5, 6, 7, 8, 9, math.NaN()})
	if diff := cmp.Diff([]float64{1, 3.25, 5.5, 7.75, 9}, []float64{s.low, s.q1, s.median, s.q3, s.high}); diff != "" {
		t.Error(diff)
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, a := range map[string]axis{
		"55 56 57":            {extent: extent{low: 55, high: 57}},
		"0.0 0.1 0.2 0.3":     {extent: extent{high: 0.3, fractional: true}},
		"−50,000 0 50,000":    {extent: extent{low: -60000, high: 60000}},
		"100 1k 10k 100k 1M":  {extent: extent{low: 100, high: 5e6}, log: true},
		"0.02 0.05 0.1 0.2":   {extent: extent{low: 0.02, high: 0.3, fractional: true}, log: true},
		"1250 1300 1350 1400": {extent: extent{low: 1222, high: 1400}},
		"1e-06 0.001 1 1k 1M": {extent: extent{low: 1e-6, high: 1e7}, log: true},
	} {
		a.to = 250
		var labels []string
		for _, tick := range a.ticks(50) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("ticks %q, want %q", got, want)
		}
	}
}

func TestStepsHoldTheirValue(t *testing.T) {
	unit := axis{extent: extent{high: 8}, to: 8}
	got := Lines{Steps: true}.strokes([]Point{{0, 9}, {2, 9}, {4, 5}, {5, math.NaN()}, {6, 1}}, unit, unit)
	if diff := cmp.Diff([][]Point{{{0, 9}, {4, 9}, {4, 5}, {5, 5}}, {{6, 1}}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestManyPointsAreThinnedButKeepTheirPeak(t *testing.T) {
	points := make([]Point, 200_000)
	for i := range points {
		points[i] = Point{float64(i) / 400, float64(i % 7)}
	}
	points[123_456].Y = 50
	kept := thin(points)
	if len(kept) > 4*500 || !slices.Contains(kept, points[123_456]) {
		t.Errorf("kept %d points, the peak among them: %t", len(kept), slices.Contains(kept, points[123_456]))
	}
}

func BenchmarkChartsOfADozenSeries(b *testing.B) {
	boxes, lines := sampleCharts(strings.Split("a b c d e f g h i j k l", " ")...)
	for b.Loop() {
		boxes.SVG()
		lines.SVG()
	}
}
