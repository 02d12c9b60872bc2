package picture

// keyEntry explains one sign of a picture.
type keyEntry struct {
	label string
	// sample draws the sign, keySample wide, from x and centred on y. It may be nil.
	sample func(c *canvas, x, y float64)
}

const keySample = 22.0

func swatch(style string) func(c *canvas, x, y float64) {
	return func(c *canvas, x, y float64) { c.rect(x, y-6, keySample, 12, style) }
}

// key sets entries like words in a paragraph, and returns the y below them.
func (c *canvas) key(entries []keyEntry, left, right, top float64) float64 {
	if len(entries) == 0 {
		return top
	}
	const rowHeight, gap = lineHeight + 4, 18
	x, y := left, top+rowHeight/2
	for _, entry := range entries {
		indent, style := 0.0, faint
		if entry.sample != nil {
			indent, style = keySample+6, ""
		}
		label := shorten(entry.label, right-left-indent)
		width := indent + textWidth(label)
		if x > left && x+width > right {
			x, y = left, y+rowHeight
		}
		if entry.sample != nil {
			entry.sample(c, x, y)
		}
		c.text(x+indent, y, style, label)
		x += width + gap
	}
	return y + rowHeight/2
}
