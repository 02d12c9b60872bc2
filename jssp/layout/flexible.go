package layout

import (
	"fmt"
	"slices"
)

// In the flexible layout of Brandimarte, a job's row gives its number of
// operations, and for each the number of machines that can do it and that many
// pairs. It is a job shop only if there is never a choice.

func flexibleFrame(doc *document) frame {
	return newFrame(doc.rows(), func(first row, _ []row) bool { return len(first.numbers) == 3 })
}

// alternatives splits a row into the pairs of each operation, or returns nil.
func alternatives(numbers []int64) [][]int64 {
	var operations [][]int64
	rest := numbers[1:]
	for len(rest) > 0 && int64(len(operations)) < numbers[0] {
		if rest[0] < 1 || 2*rest[0] >= int64(len(rest)) {
			return nil
		}
		end := 1 + 2*rest[0]
		operations, rest = append(operations, rest[1:end]), rest[end:]
	}
	if len(rest) > 0 || int64(len(operations)) != numbers[0] {
		return nil
	}
	return operations
}

// isPrecedenceGraph spots the files of Birgin and others: a header with the numbers
// of operations, arcs and machines, a row for each arc, and one for each operation.
func isPrecedenceGraph(rows []row) bool {
	if len(rows) > 0 && len(rows[0].numbers) == 2 {
		rows = rows[1:]
	}
	if len(rows) < 3 || len(rows[0].numbers) != 3 {
		return false
	}
	operations, arcs, body := rows[0].numbers[0], rows[0].numbers[1], rows[1:]
	return operations > 0 && arcs > 0 && operations+arcs == int64(len(body)) && allOfWidth(body[:arcs], 2) &&
		!slices.ContainsFunc(body[arcs:], func(r row) bool { return 2*r.numbers[0]+1 != int64(len(r.numbers)) })
}

func fitFlexible(doc *document) fit {
	if isPrecedenceGraph(dataRows(doc.rows())) {
		return marked
	}
	f := flexibleFrame(doc)
	jobs, _ := f.size()
	rows := f.body[:min(jobs, len(f.body))]
	misfit := slices.IndexFunc(rows, func(r row) bool { return alternatives(r.numbers) == nil })
	switch {
	case len(rows) > 0 && misfit < 0 && len(f.header.numbers) == 3:
		return marked
	case len(rows) > 0 && misfit < 0:
		return shaped
	case misfit > 1: // damaged further down
		return possible
	}
	return unlike
}

func readFlexible(doc *document, s *shop) error {
	if rows := dataRows(doc.rows()); isPrecedenceGraph(rows) {
		return rows[0].errorf("this is a precedence graph with a choice of machines, not a job shop, in which each job is a chain")
	}
	f := flexibleFrame(doc)
	if err := f.begin(s); err != nil {
		return err
	}
	if f.header == nil {
		return f.body[0].errorf("expected a header with the numbers of jobs and machines")
	}
	jobs, _ := f.size()
	rows := f.body[:min(jobs, len(f.body))]
	// A square matrix after the jobs holds the time between any two operations.
	tail := f.body[len(rows):]
	hasSetups := len(tail) > 1 && len(tail[0].numbers) > 1 && allOfWidth(tail, len(tail[0].numbers)) && len(tail)%len(tail[0].numbers) == 0
	for j, r := range rows {
		err := addFlexibleJob(s, j, r)
		if err != nil && hasSetups {
			return fmt.Errorf("%w; it also has setup times, which psim does not model", err)
		} else if err != nil {
			return err
		}
	}
	switch {
	case len(rows) < jobs:
		return f.truncated(len(rows), jobs, "jobs")
	case hasSetups:
		return fault{tail[0].place, errSetupTimes}
	}
	if err := s.nameJobs(rows); err != nil {
		return err
	}
	return checkText(doc, s, rows)
}

func addFlexibleJob(s *shop, j int, r row) error {
	operations := alternatives(r.numbers)
	for k, pairs := range operations {
		if len(pairs) > 2 {
			return r.errorf("operation %d can run on %d machines: %w", k, len(pairs)/2, errFlexible)
		}
	}
	if err := r.check(); err != nil {
		return err
	}
	if operations == nil {
		return r.errorf("the row does not hold the %d operations that it promises, as a flexible job shop's would: it may be truncated", r.numbers[0])
	}
	for _, pair := range operations {
		if err := s.add(j, pair[0], pair[1], r.place, r.place); err != nil {
			return err
		}
	}
	return nil
}
