package interp

import (
	"fmt"

	"psim/grammar"
)

// env is where an expression is evaluated.
type env struct {
	system *System
	tissue *tissue
	run    *run // nil before a run
	// cell is what the cell names mean. If it is nil they mean the whole system.
	cell, target *cell
	stepNumber   int64
	counters     []float64 // of a `for`
	stream       uint64
	// lucky makes every chance come true, to check all the channels that may exist.
	lucky bool
	// fault is the first thing that went wrong. Later values are meaningless.
	fault *grammar.Fault
}

func (e *env) fail(pos grammar.Position, message string) {
	if e.fault == nil {
		e.fault = new(e.system.file.Fault(pos, message))
	}
}

func (e *env) err() error {
	if e.fault == nil {
		return nil
	}
	return grammar.Faults{*e.fault}
}

// draw is the next number of the env's random stream.
func (e *env) draw() uint64 {
	e.stream = derive(e.stream, 1)
	return e.stream
}

// uniform draws from [0, 1).
func (e *env) uniform() float64 { return float64(e.draw()>>11) / (1 << 53) }

// The streams of a run, apart from those of its steps, which count from 0.
const (
	wiringStream  = -1
	controlStream = -2
)

// derive makes the seed of a place from that of the run, with SplitMix64's mixer.
func derive(seed uint64, place ...int64) uint64 {
	for _, part := range place {
		seed = (seed+0x632be59bd9b4e019)*0x9e3779b97f4a7c15 + uint64(part)
		seed = (seed ^ seed>>30) * 0xbf58476d1ce4e5b9
		seed = (seed ^ seed>>27) * 0x94d049bb133111eb
		seed ^= seed >> 31
	}
	return seed
}

// plural is "1 cell" or "3 cells".
func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
