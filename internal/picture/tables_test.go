package picture

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"psim/internal/browsertest"
)

func TestHeatmapAndBarsAreReadable(t *testing.T) {
	names := append([]string{unprintableName, strings.Repeat("long", 50)}, hostileNames...)
	heatmap := Heatmap{Title: "best", XLabel: "step", Width: 2048, Max: 1500}
	bars := Bars{Columns: []string{"Firings", "Evaluations", "None"}}
	for i := range 64 {
		row := Row{Label: fmt.Sprintf("island[%d]", i)}
		if i < len(names) {
			row.Label = names[i]
			bars.Rows = append(bars.Rows, Row{names[i], []float64{float64(i), math.Pow(11, float64(i)), 0}})
		}
		for step := range 500 - 3*i {
			row.Values = append(row.Values, 1222+9000/float64(10+step)+float64(i))
		}
		heatmap.Rows = append(heatmap.Rows, row)
	}
	for _, svg := range [][]byte{heatmap.SVG(), bars.SVG()} {
		wantTexts(t, svg, append([]string{unprintableShown}, hostileNames...)...)
	}
	wantTexts(t, heatmap.SVG(), "1500 or more")
	page := inspect(t, pageOf(heatmap.SVG(), bars.SVG(), Heatmap{}.SVG(), Bars{Columns: []string{"c"}, Rows: []Row{{"a", []float64{4}}, {"b", []float64{1}}}}.SVG()))
	widths := browsertest.Eval[[]float64](page, `[...document.querySelectorAll("figure:last-child g rect")].map(e => e.getBBox().width)`)
	if !slices.Equal(widths, []float64{120, 30}) {
		t.Errorf("bars for 4 and 1 are %v long", widths)
	}
}

func TestHeatmapColoursRunFromLowToHigh(t *testing.T) {
	svg := string(Heatmap{Width: 1, Rows: []Row{{"a", []float64{9, 9, math.NaN(), 1}}}}.SVG())
	for _, want := range []string{`"M0 0.5H2" stroke="` + viridis[len(viridis)-1], `"M3 0.5H4" stroke="` + viridis[0]} {
		if !strings.Contains(svg, want) {
			t.Errorf("no %s in\n%s", want, svg)
		}
	}
}
