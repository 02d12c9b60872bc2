package runpage

import (
	"cmp"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"psim/internal/picture"
	"psim/internal/result"
	"psim/jssp"
)

//go:embed page.html
var pageTemplate string

// Tables and charts with a row for each item stop at these many.
const maxRuleRows, maxRouteRows = 60, 500

// view is what page.html shows.
type view struct {
	*result.Result
	Title    string
	Facts    []fact
	Settings string
	Gantt    figure
	Graph    figure
	Routes   []routeRow
	History  []figure
	Rules    figure
	// The notes say what a section leaves out.
	GraphNotes, HistoryNotes, RuleNotes []string
	// ResumedAt is the first step recorded.
	ResumedAt int64
}

type fact struct{ Name, Value string }

type routeRow struct{ From, To, Way, Objects string }

type figure struct {
	SVG      template.HTML
	FileName string
	Download template.URL
}

func newFigure(name string, svg []byte) figure {
	return figure{picture.Inline(svg), name + ".svg", template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))}
}

// Gantt draws the schedule of a result.
func Gantt(in *jssp.Instance, run *result.Result) ([]byte, error) {
	schedule, err := jssp.FromStarts(in, run.Starts)
	if err != nil {
		return nil, err
	}
	return picture.Gantt{Title: title(run), Instance: in, Schedule: schedule}.SVG(), nil
}

func title(run *result.Result) string {
	return fmt.Sprintf("%s on %s (%d × %d), seed %d", run.System, run.Instance.Name, run.Instance.Jobs, run.Instance.Machines, run.Seed)
}

// Page is the HTML file for the run that was recorded.
func (r *Recorder) Page(in *jssp.Instance, run *result.Result) ([]byte, error) {
	gantt, err := Gantt(in, run)
	if err != nil {
		return nil, err
	}
	v := view{Result: run, Title: title(run), Facts: facts(run), Settings: settings(run), Gantt: newFigure("gantt", gantt), ResumedAt: r.history.first}
	v.addGraph(r)
	v.addHistory(r)
	v.addRules(run.Rules)
	page, err := template.New("run").Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var body strings.Builder
	if err := page.Execute(&body, v); err != nil {
		return nil, err
	}
	return picture.Page(v.Title, template.HTML(body.String())), nil
}

func facts(run *result.Result) []fact {
	list := []fact{{"Makespan", fmt.Sprint(run.Makespan)}}
	if best := run.Instance.BestKnown; best != nil {
		list = append(list, fact{"Best known", fmt.Sprint(*best)}, fact{"Gap", fmt.Sprintf("%.2f%%", result.Gap(float64(run.Makespan), *best))})
	}
	return append(list,
		fact{"Lower bound", fmt.Sprint(run.Instance.LowerBound)},
		fact{"Stop reason", run.StopReason},
		fact{"Steps", humanize.Comma(run.Steps)},
		fact{"Evaluations", humanize.Comma(run.Evaluations)},
		fact{"Time", fmt.Sprintf("%.2f s", run.Seconds)})
}

func settings(run *result.Result) string {
	var list []string
	for _, name := range slices.Sorted(maps.Keys(run.Params)) {
		list = append(list, name+" = "+paramText(run.Params[name]))
	}
	if run.Budget.Seconds > 0 {
		list = append(list, fmt.Sprintf("budget %g s", run.Budget.Seconds))
	}
	if run.Budget.Evaluations > 0 {
		list = append(list, "budget "+humanize.Comma(run.Budget.Evaluations)+" evaluations")
	}
	return strings.Join(append(list, "psim "+run.Version), " · ")
}

// paramText undoes the escapes that JSON puts in a string.
func paramText(value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) == nil {
		return strconv.Quote(text)
	}
	return string(value)
}

func (v *view) addGraph(r *Recorder) {
	g := r.traffic.graph(r.living)
	v.Graph = newFigure("membranes", g.SVG())
	for _, c := range g.Channels[:min(len(g.Channels), maxRouteRows)] {
		v.Routes = append(v.Routes, routeRow{g.Cells[c.From].Name, g.Cells[c.To].Name, kind(c), humanize.Comma(c.Objects)})
	}
	if len(g.Channels) > maxRouteRows {
		v.GraphNotes = append(v.GraphNotes, fmt.Sprintf("The table lists the %d busiest of %s ways.", maxRouteRows, humanize.Comma(int64(len(g.Channels)))))
	}
	if r.traffic.pooled {
		v.GraphNotes = append(v.GraphNotes, fmt.Sprintf("Cells born after the first %d new ones are drawn as one for each family, marked “later”.", maxNewNodes))
	}
	if r.traffic.uncounted > 0 {
		v.GraphNotes = append(v.GraphNotes, fmt.Sprintf("Only the first %s ways taken were counted. Another %s objects took others.",
			humanize.Comma(maxRoutes), humanize.Comma(r.traffic.uncounted)))
	}
}

func (v *view) addHistory(r *Recorder) {
	h := &r.history
	note := func(format string, args ...any) {
		v.HistoryNotes = append(v.HistoryNotes, fmt.Sprintf(format, args...))
	}
	tracks, subject := h.cells, "each cell"
	if r.cellsSeen > maxLines {
		tracks, subject = h.families, "each family"
		note("A family’s curves show the best and the mean diversity of its members, for up to %d families.", maxLines)
	}
	bests := h.rows(tracks, period.lowestBest)
	best := h.lines("Best makespan of "+subject, "makespan", bests)
	if best.YMax = ceiling(bests); best.YMax > 0 {
		note("The first makespans may lie above the chart.")
	}
	if known := v.Instance.BestKnown; known != nil {
		best.Reference = &picture.Reference{Label: "best known", Value: float64(*known)}
	}
	diversity := h.lines("Diversity of "+subject, "diversity", h.rows(tracks, period.meanDiversity))
	v.History = []figure{newFigure("best", best.SVG()), newFigure("diversity", diversity.SVG())}

	if r.cellsSeen > maxLines {
		bests := h.rows(h.cells, period.lowestBest)
		best := h.heatmap("Best makespan of each cell", bests)
		best.Max = ceiling(bests)
		diversity := h.heatmap("Diversity of each cell", h.rows(h.cells, period.meanDiversity))
		v.History = append(v.History, newFigure("best-by-cell", best.SVG()), newFigure("diversity-by-cell", diversity.SVG()))
	}
	if r.cellsSeen > len(h.cells) {
		note("Of %s cells, %d have a row.", humanize.Comma(int64(r.cellsSeen)), len(h.cells))
	}
	if h.periodSteps > 1 {
		note("Each value is the lowest best or the mean diversity over %s steps.", humanize.Comma(h.periodSteps))
	}
}

func (v *view) addRules(rules []result.Rule) {
	if len(rules) > maxRuleRows {
		v.RuleNotes = append(v.RuleNotes, fmt.Sprintf("These are the %d of %d rules with the most improvements, then evaluations.", maxRuleRows, len(rules)))
		rules = slices.SortedStableFunc(slices.Values(rules), func(a, b result.Rule) int {
			return cmp.Or(cmp.Compare(b.Improvements, a.Improvements), cmp.Compare(b.Evaluations, a.Evaluations))
		})[:maxRuleRows]
	}
	chart := picture.Bars{Columns: []string{"Firings", "Evaluations", "Seconds", "Improvements"}}
	for _, rule := range rules {
		chart.Rows = append(chart.Rows, picture.Row{Label: rule.Name,
			Values: []float64{float64(rule.Fired), float64(rule.Evaluations), rule.Seconds, float64(rule.Improvements)}})
	}
	v.Rules = newFigure("rules", chart.SVG())
}
