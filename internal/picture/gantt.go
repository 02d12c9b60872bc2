package picture

import (
	"fmt"
	"strconv"

	"psim/jssp"
)

// Past these sizes an operation is too small to see, and a [Gantt] shows the load.
const (
	maxBars        = 10_000
	maxMachineRows = 200
)

// Gantt is a schedule with a row for each machine, and its critical path. A very
// large schedule is drawn as the load of the machines, which bounds the file's size.
type Gantt struct {
	Title    string
	Instance *jssp.Instance
	Schedule *jssp.Schedule
}

// ganttSheet is a Gantt chart being drawn.
type ganttSheet struct {
	canvas
	in       *jssp.Instance
	starts   [][]int64
	critical []jssp.Place
	time     axis
	top      float64
	// machineHeight is the height of a row, or less if machines share rows.
	machineHeight float64
}

// SVG draws the chart.
func (g Gantt) SVG() []byte {
	in, makespan := g.Instance, float64(g.Schedule.Makespan())
	s := &ganttSheet{in: in, starts: g.Schedule.Starts(), critical: g.Schedule.CriticalPath()}
	machines := float64(in.Machines())
	width, draw := 1190.0, s.drawLoad
	s.machineHeight = min(24, 700/machines)
	if in.Operations() <= maxBars && in.Machines() <= maxMachineRows {
		// Aim at bars wide enough for a label.
		barsInARow := makespan * float64(in.Operations()) / max(1, float64(in.TotalDuration()))
		width, draw = min(max(120+36*barsInARow, 720), 1900), s.drawBars
		s.machineHeight = min(max(420/machines, 26), 38)
	}

	s.top = s.heading(g.Title, width) + lineHeight
	bottom := s.top + s.machineHeight*machines + 2
	left := s.drawMachineNames()
	s.upright(margin+5, (s.top+bottom)/2, "machine")
	times := extent{high: makespan, seen: true}
	s.time = newAxis(times, left, width-overhang(times), false)
	keyTop := s.time.drawBelow(&s.canvas, s.top, bottom, "time")
	s.line(s.x(g.Schedule.Makespan()), s.top-2, s.x(g.Schedule.Makespan()), bottom, referenceLine)
	s.text(s.time.to, s.top-10, rightAligned, "makespan "+number(makespan))
	return s.svg(width, draw(keyTop)+margin/2, "Gantt chart. "+g.Title)
}

func (s *ganttSheet) x(time int64) float64 { return s.time.at(float64(time)) }

// y is the middle of a machine's row.
func (s *ganttSheet) y(machine int) float64 { return s.top + s.machineHeight*(float64(machine)+0.5) }

// locate gives the ends and the middle height of an operation's bar.
func (s *ganttSheet) locate(p jssp.Place) (left, right, y float64) {
	op, start := s.in.Job(p.Job)[p.Index], s.starts[p.Job][p.Index]
	return s.x(start), s.x(start + op.Duration), s.y(op.Machine)
}

// drawMachineNames names as many rows as there is room for, and returns the x beside them.
func (s *ganttSheet) drawMachineNames() float64 {
	stride := 1
	for i := 0; float64(stride)*s.machineHeight < lineHeight; i++ {
		stride = stride * [...]int{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, ...
	}
	var names []string
	left := 0.0
	for m := 0; m < s.in.Machines(); m += stride {
		names = append(names, shorten(s.in.MachineName(m), 150))
		left = max(left, textWidth(names[len(names)-1]))
	}
	left += margin + lineHeight + 14
	for i, name := range names {
		s.group("", s.in.MachineName(i*stride), func() { s.text(left-8, s.y(i*stride), rightAligned, name) })
	}
	return left
}

func (s *ganttSheet) barHeight() float64 { return s.machineHeight - 6 }

// drawBars draws each operation and then the key, and returns the y below that.
func (s *ganttSheet) drawBars(keyTop float64) float64 {
	isCritical := make(map[jssp.Place]bool, len(s.critical))
	for _, place := range s.critical {
		isCritical[place] = true
	}
	outline := stroke("#000", 1.8)
	if s.in.Operations() > 1000 {
		outline = stroke("#000", 1.3)
	}
	// The links go behind the bars, where they hide no label.
	s.printf(`<path d="`)
	for i := 1; i < len(s.critical); i++ {
		_, _, from := s.locate(s.critical[i-1])
		if x, _, to := s.locate(s.critical[i]); from != to {
			s.printf("M%v %vV%v", px(x), px(from), px(to))
		}
	}
	s.printf(`"%s/>`+"\n", stroke("#000", 1.2))
	for j := range s.in.Jobs() {
		s.group(` class="job"`, "", func() {
			for k := range s.in.Job(j) {
				place := jssp.Place{Job: j, Index: k}
				s.drawBar(place, isCritical[place])
			}
		})
	}
	s.group(` class="critical" fill="none" pointer-events="none"`+outline, "", func() {
		for _, place := range s.critical {
			left, right, y := s.locate(place)
			s.rect(left, y-s.barHeight()/2, max(right-left, 0.5), s.barHeight(), "")
		}
	})

	key := []keyEntry{{"critical path", swatch(fill("none") + outline)}}
	if s.in.JobNames != nil && s.in.Jobs() <= len(areaColors) {
		for j := range s.in.Jobs() {
			key = append(key, keyEntry{shorten(s.in.JobName(j), 220), swatch(fill(areaColor(j)))})
		}
	} else {
		key = append(key, keyEntry{label: "Each bar is an operation, labelled with its job."})
	}
	return s.key(key, s.time.from, s.time.to, keyTop)
}

func (s *ganttSheet) drawBar(p jssp.Place, critical bool) {
	op, start, job := s.in.Job(p.Job)[p.Index], s.starts[p.Job][p.Index], s.in.JobName(p.Job)
	tooltip := fmt.Sprintf("job %s, operation %d, machine %s: %d to %d",
		shorten(job, 400), p.Index, shorten(s.in.MachineName(op.Machine), 400), start, start+op.Duration)
	if critical {
		tooltip += ", critical"
	}
	left, right, y := s.locate(p)
	style := fill(s.barColor(p.Job, critical))
	if right-left > 2 {
		style += stroke(faintInk, 0.4)
	}
	s.group("", tooltip, func() {
		s.rect(left, y-s.barHeight()/2, max(right-left, 0.8), s.barHeight(), style)
		s.labelBar((left+right)/2, y, right-left, job, p.Index)
	})
}

// barColor gives each job its own colour. When there are too few for that, the
// strong ones go to the critical path, which a crowded chart would hide.
func (s *ganttSheet) barColor(job int, critical bool) string {
	switch {
	case s.in.Jobs() <= len(areaColors):
		return areaColor(job)
	case critical:
		return areaColor(job % hues)
	}
	return tint(job)
}

// labelBar writes as much as fits: the job and the operation, the job in smaller
// type, the job turned upright, or a part of its name.
func (s *ganttSheet) labelBar(x, y, width float64, job string, index int) {
	const small, tiny = 9.0, 8.0
	needs := func(label string, size float64) float64 { return textWidth(label)*size/fontSize + 2 }
	write := func(size float64, label string) {
		if operation := "op " + strconv.Itoa(index); s.barHeight() >= 30 && needs(operation, small) <= width {
			s.sizedText(x, y+7, small, "", operation)
			y -= 6
		}
		s.sizedText(x, y, size, "", label)
	}
	switch {
	case needs(job, fontSize-1) <= width:
		write(fontSize-1, job)
	case needs(job, small) <= width:
		write(small, job)
	case width >= tiny-0.5 && needs(job, tiny) <= s.barHeight():
		s.sizedText(x, y, tiny, turned(x, y), job)
	case width >= 30:
		write(small, shorten(job, (width-4)*fontSize/small))
	}
}
