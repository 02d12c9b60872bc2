package picture

import "math"

// viridis samples the colour map of that name, which also reads in grey.
var viridis = []string{
	"#440154", "#481a6c", "#472f7d", "#414487", "#39568c", "#31688e", "#2a788e", "#23888e",
	"#1f988b", "#22a884", "#35b779", "#54c568", "#7ad151", "#a5db36", "#d2e21b", "#fde725",
}

// Heatmap shows more series than [Lines] can, each as a row of colours.
type Heatmap struct {
	Title, XLabel string
	// Width is the stretch of X that one value stands for. The first starts at From.
	From, Width float64
	Rows        []Row
	// Max, unless zero, gets the last colour, and so do the values above it.
	Max float64
}

// Row is one series of a [Heatmap]. A value that is NaN or missing stays white.
type Row struct {
	Label  string
	Values []float64
}

// SVG draws the chart.
func (h Heatmap) SVG() []byte {
	const labelSize = 9
	var values extent
	columns, left := 1, 0.0
	labels := make([]string, len(h.Rows))
	for i, row := range h.Rows {
		for _, v := range row.Values {
			values.add(v)
		}
		labels[i] = shorten(row.Label, 180)
		columns, left = max(columns, len(row.Values)), max(left, textWidth(labels[i])*labelSize/fontSize)
	}
	left += margin + 6
	highest := number(values.high)
	if h.Max != 0 && h.Max > values.low && h.Max < values.high {
		values.high, highest = h.Max, number(h.Max)+" or more"
	}

	var c canvas
	rowHeight := math.Round(min(max(320/float64(len(h.Rows)), 10), 18))
	top := c.heading(h.Title, chartWidth)
	xs := extent{low: h.From, high: h.From + h.Width*float64(columns), seen: true}
	x := newAxis(xs, left, chartWidth-overhang(xs), false)
	height := x.drawBelow(&c, top, top+rowHeight*float64(len(h.Rows)), h.XLabel)
	for i, label := range labels {
		c.text(left-6, top+rowHeight*(float64(i)+0.5)+0.35*(labelSize-fontSize), rightAligned+` font-size="9"`, label)
	}
	level := newAxis(values, 0, float64(len(viridis)), false)
	c.shades(viridis, len(h.Rows), columns, Point{left, top}, Point{(x.to - x.from) / float64(columns), rowHeight}, func(row, column int) int {
		if row := h.Rows[row].Values; column < len(row) && finite(row[column]) {
			return int(min(level.at(row[column]), float64(len(viridis)-1)))
		}
		return -1
	})
	if values.seen {
		height = c.ramp(viridis, left, height, number(values.low), highest)
	}
	return c.svg(chartWidth, height+margin/2, "Heat map. "+h.Title)
}
