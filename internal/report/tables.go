package report

import (
	"fmt"
	"math"
	"slices"
)

// Tables are the names of the tables that [Report.Render] takes.
var Tables = []string{"best", "summary", "tests", "pairs", "ranks", "replay", "runs"}

// tables builds the named tables, less those that have no rows.
func (r *Report) tables(names []string) []table {
	var list []table
	for i, name := range names {
		if t := r.table(name); len(t.Rows) > 0 && len(r.Runs) > 0 && !slices.Contains(names[:i], name) {
			list = append(list, t)
		}
	}
	return list
}

func (r *Report) table(name string) table {
	t := map[string]func() table{
		"best": r.bestTable, "summary": r.summaryTable, "tests": r.testsTable, "pairs": r.pairsTable,
		"ranks": r.ranksTable, "replay": r.replayTable, "runs": r.runsTable,
	}[name]()
	t.Name = name
	t.ruleGroups()
	return t
}

var instanceColumns = []column{{"Instance", words}, {"Size", words}, {"BKS", figure}}

func (in instance) cells() []cell { return cells(in.Name, in.size(), optional(in.BestKnown, whole)) }

// contender formats a sample's value, and marks it if no rival on instance i has a lower one.
func (r *Report) contender(i int, s *sample, value func(*sample) float64, format func(float64) string) cell {
	if s.Runs == 0 {
		return cell{Text: absent}
	}
	return cell{Text: format(value(s)), Marked: len(r.Variants) > 1 && value(s) == r.lowest(i, value)}
}

// bestTable has the shape of the paper's Table 3.
func (r *Report) bestTable() table {
	t := table{
		Title:   "Best makespans",
		Caption: "The best run of each variant. BKS is the best known value." + r.ifRivals(" The best of each row is marked."),
		Columns: slices.Clone(instanceColumns), Keys: len(instanceColumns), Divisible: true,
	}
	for _, v := range r.Variants {
		t.Columns = append(t.Columns, column{v.Label, figure})
	}
	for i, in := range r.Instances {
		line := in.cells()
		for v := range r.Variants {
			line = append(line, r.contender(i, &r.samples[i][v], bestMakespan, shortest))
		}
		t.add(line...)
	}

	known := slices.DeleteFunc(r.shared(r.started()...), func(i int) bool { return r.Instances[i].BestKnown == nil })
	if len(known) < 2 {
		return t
	}
	gaps, reached := cells("Mean gap %", "", ""), cells("BKS reached", "", "")
	for v := range r.Variants {
		if r.samples[known[0]][v].Runs == 0 {
			gaps, reached = append(gaps, cell{Text: absent}), append(reached, cell{Text: absent})
			continue
		}
		hit := slices.DeleteFunc(slices.Clone(known), func(i int) bool { return *r.samples[i][v].Hits == 0 })
		gaps = append(gaps, cell{Text: fixed(meanOf(known, func(i int) float64 { return *r.samples[i][v].BestGap }))})
		reached = append(reached, cell{Text: fmt.Sprintf("%d of %d", len(hit), len(known))})
	}
	t.Rows = append(t.Rows, row{Cells: gaps, Ruled: true}, row{Cells: reached})
	if len(known) < len(r.Instances) {
		t.Caption += fmt.Sprintf(" The last two rows cover the %d instances with a BKS and a run of each variant.", len(known))
	}
	return t
}

func (r *Report) ifRivals(text string) string {
	if len(r.Variants) > 1 {
		return text
	}
	return ""
}

// summaryTable has the shape of the paper's Table 4.
func (r *Report) summaryTable() table {
	t := table{
		Title: "Statistics over the seeds",
		Caption: "Gap is how far the mean lies above the BKS, and Hits counts the runs that reached the BKS. " +
			"Time, the time to a run's best and the evaluations are means." + r.ifRivals(" The lowest best and mean of each instance are marked."),
		Columns: slices.Concat(instanceColumns, columns(words, "Variant"),
			columns(figure, "Runs", "Best", "Worst", "Mean", "Std.", "Gap %", "Hits", "Time s", "To best s", "Evaluations")),
		Keys: len(instanceColumns),
	}
	for i, in := range r.Instances {
		for v := range r.Variants {
			s := &r.samples[i][v]
			line := append(in.cells(), cells(s.Variant, whole(s.Runs))...)
			if s.Runs == 0 {
				t.add(append(line, slices.Repeat(cells(absent), len(t.Columns)-len(line))...)...)
				continue
			}
			line = append(line, r.contender(i, s, bestMakespan, shortest), cell{Text: whole(s.Worst)}, r.contender(i, s, meanMakespan, fixed))
			t.add(append(line, cells(optional(s.Std, fixed), optional(s.MeanGap, fixed), optional(s.Hits, whole),
				seconds(s.Seconds), seconds(s.SecondsToBest), shortest(math.Round(s.Evaluations)))...)...)
		}
	}
	return t
}

var verdictColumns = []column{{"p", figure}, {"Holm p", figure}, {"Better", words}}

func (v verdict) cells() []cell {
	return []cell{
		{Text: probability(v.P)},
		{Text: probability(v.PHolm), Marked: v.Better != nil},
		{Text: optional(v.Better, func(label string) string { return label })},
	}
}

// family ends the caption of a table of tests.
func (r *Report) family(tests int) string {
	text := fmt.Sprintf(" Holm p is corrected over the whole table (%s), and marked below %g.", count(tests, "test"), alpha)
	if r.Baseline != nil {
		text += " Each variant is compared with the baseline, " + *r.Baseline + "."
	}
	return text
}

func (r *Report) testsTable() table {
	t := table{
		Title: "Mann-Whitney tests on each instance",
		Caption: "Two-sided. The effect size A12 is the chance that a run of A beats a run of B, with a tie as a half." +
			r.family(len(r.MannWhitney)),
		Columns: slices.Concat(columns(words, "Instance", "A", "B"), columns(figure, "U", "A12"), columns(words, "Effect"), verdictColumns),
		Keys:    1,
	}
	for _, test := range r.MannWhitney {
		t.add(append(cells(test.Instance, test.A, test.B, fmt.Sprintf("%.1f", test.U), fixed(test.A12), test.Effect), test.cells()...)...)
	}
	return t
}

func (r *Report) pairsTable() table {
	t := table{
		Title: "Wilcoxon signed-rank tests across instances",
		Caption: "Two-sided, on the mean gap of each instance. Wins counts the instances where A has the lower mean, " +
			"and R+ sums their ranks. R- does so for the losses." + r.family(len(r.Wilcoxon)),
		Columns: slices.Concat(columns(words, "A", "B"), columns(figure, "Wins", "Ties", "Losses", "R+", "R-"), verdictColumns),
	}
	// The least p-value on n instances is 2/2^n.
	if needed := int(math.Log2(2*float64(len(r.Wilcoxon))/alpha)) + 1; len(r.Wilcoxon) > 0 && len(r.Instances) < needed {
		t.Caption += fmt.Sprintf(" No test here can be significant on fewer than %d instances.", needed)
	}
	for _, test := range r.Wilcoxon {
		t.add(append(cells(test.A, test.B, whole(test.Wins), whole(test.Ties), whole(test.Losses),
			fmt.Sprintf("%.1f", test.RankSumA), fmt.Sprintf("%.1f", test.RankSumB)), test.cells()...)...)
	}
	return t
}

func (r *Report) ranksTable() table {
	t := table{
		Title:   "Mean ranks across instances",
		Columns: slices.Concat(columns(words, "Variant"), columns(figure, "Mean rank", "Gap %", "Time s", "Evaluations")),
	}
	f := r.Friedman
	if f == nil {
		return t
	}
	method := "approximate"
	if f.Exact {
		method = "exact"
	}
	t.Caption = fmt.Sprintf("Rank 1 is the lowest mean makespan on an instance. Friedman test on %s: chi-square = %s, df = %d, %s p = %s.",
		count(f.Instances, "instance"), fixed(f.ChiSquare), len(f.Ranks)-1, method, probability(f.P))
	if slices.ContainsFunc(f.Ranks[0].samples, func(s *sample) bool { return s.MeanGap == nil }) {
		t.Caption += " Without a BKS, the gap is to the best run of the experiment."
	}
	for _, s := range f.Ranks {
		t.add(cells(s.Variant, fixed(s.MeanRank), fixed(s.MeanGap),
			seconds(meanOf(s.samples, func(s *sample) float64 { return s.Seconds })),
			shortest(math.Round(meanOf(s.samples, func(s *sample) float64 { return s.Evaluations }))))...)
	}
	return t
}

func (r *Report) replayTable() table {
	t := table{
		Title:   "Replay",
		Caption: "The command that repeats the best run of each row. Another --seed gives the other runs.",
		Columns: []column{{"Instance", words}, {"Variant", words}, {"Best", figure}, {"Command", command}},
		Keys:    1,
	}
	for _, s := range r.Summary {
		t.add(cells(s.Instance, s.Variant, whole(s.Best), s.bestRun.Replay)...)
	}
	return t
}

func (r *Report) runsTable() table {
	t := table{
		Title:   "Runs",
		Caption: "Each finished run, with the command that repeats it.",
		Columns: slices.Concat(columns(words, "Instance", "Variant"), columns(figure, "Seed", "Makespan", "Time s"),
			columns(words, "Stop"), columns(command, "Command")),
		Keys: 2,
	}
	for _, s := range r.Summary {
		for _, run := range s.runs {
			t.add(cells(s.Instance, s.Variant, whole(run.Seed), whole(run.Makespan), seconds(run.Seconds), run.StopReason, run.Replay)...)
		}
	}
	return t
}
