package cli

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"psim/internal/catalog"
	"psim/internal/result"
	"psim/interp"
	"psim/jssp"
)

// showProgress keeps a live line on a terminal, and returns what clears it.
func showProgress(w io.Writer, system *interp.System, in *jssp.Instance, options *interp.Options) (clear func()) {
	if !isTerminal(w) {
		return func() {}
	}
	line := &progressLine{began: time.Now(), budget: system.Budget(), bestKnown: catalog.BestKnown(in)}
	options.OnProgress = line.update
	screen := mpb.New(mpb.WithOutput(w), mpb.WithRefreshRate(100*time.Millisecond))
	bar := screen.New(0, mpb.SpinnerStyle(), mpb.BarWidth(1), mpb.AppendDecorators(decor.Any(line.text)))
	return func() {
		bar.Abort(true)
		screen.Wait()
	}
}

type progressLine struct {
	began     time.Time
	budget    interp.Budget
	bestKnown *int64

	mutex  sync.Mutex
	latest *interp.Progress
}

func (l *progressLine) update(progress interp.Progress) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.latest != nil {
		progress.Best = min(progress.Best, l.latest.Best)
	}
	l.latest = &progress
}

func (l *progressLine) text(decor.Statistics) string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	clock := fmt.Sprintf("%.1fs", time.Since(l.began).Seconds())
	if l.budget.Time > 0 {
		clock += " of " + l.budget.Time.String()
	}
	if l.latest == nil {
		return clock
	}
	best := fmt.Sprintf("best %d", l.latest.Best)
	if l.bestKnown != nil {
		best += fmt.Sprintf(" (gap %.2f%%)", result.Gap(float64(l.latest.Best), *l.bestKnown))
	}
	evaluations := humanize.Comma(l.latest.Evaluations)
	if l.budget.Evaluations > 0 {
		evaluations += " of " + humanize.Comma(l.budget.Evaluations)
	}
	return fmt.Sprintf("%s  %s  step %d  %s evaluations", best, clock, l.latest.Steps, evaluations)
}
