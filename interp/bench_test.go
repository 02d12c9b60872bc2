package interp

import (
	"context"
	"fmt"
	"testing"
	"time"

	"psim/internal/shoptest"
	"psim/jssp"
	"psim/rules"
	"psim/specs"
)

func timeRun(b *testing.B, source []byte, config Config) time.Duration {
	system, err := Compile("bench.psys", source, config)
	if err != nil {
		b.Fatal(err)
	}
	result, err := system.Run(context.Background(), Options{Seed: 1})
	if err != nil || result.Stop != Finished {
		b.Fatal(result, err)
	}
	return result.Elapsed
}

func bundled(b *testing.B, name string) []byte {
	source, err := specs.Files.ReadFile(name)
	if err != nil {
		b.Fatal(err)
	}
	return source
}

// BenchmarkInterpreterShare is the part of paper.psys, from its text on, that one thread spends outside operators.
func BenchmarkInterpreterShare(b *testing.B) {
	var inOperators time.Duration
	registry := rules.Builtin()
	for _, op := range registry.Operators() {
		apply := op.Apply
		op.Apply = func(c *rules.Context, in []*jssp.Schedule) []*jssp.Schedule {
			defer func(began time.Time) { inOperators += time.Since(began) }(time.Now())
			return apply(c, in)
		}
		if err := registry.Register(op); err != nil {
			b.Fatal(err)
		}
	}
	config := Config{Registry: registry, Instance: shoptest.Square(15, 15), Threads: 1}
	for b.Loop() {
		timeRun(b, bundled(b, "paper.psys"), config)
	}
	b.ReportMetric(100*(1-inOperators.Seconds()/b.Elapsed().Seconds()), "%interpreter")
}

// BenchmarkEightIslands runs islands.psys on one thread and on two, in turn.
func BenchmarkEightIslands(b *testing.B) {
	for _, in := range []*jssp.Instance{shoptest.Square(15, 15), shoptest.Square(30, 20)} {
		b.Run(fmt.Sprintf("%dx%d", in.Jobs(), in.Machines()), func(b *testing.B) {
			var spent [2]time.Duration
			for b.Loop() {
				for i := range spent {
					spent[i] += timeRun(b, bundled(b, "islands.psys"), Config{Instance: in, Threads: i + 1})
				}
			}
			b.ReportMetric(spent[0].Seconds()/spent[1].Seconds(), "speed-up")
		})
	}
}

// BenchmarkRing gives the cells little to do, so that any cost of their number shows.
func BenchmarkRing(b *testing.B) {
	const ring = `param K = 1 cell f[K] = random(4) syn ring(f) output f
		rule vary in f = copy best(1) -> mutate when best >= f.best
		rule pass = (f, copy best(1) / none, f)
		rule cull in f = all -> best(4)
		run { repeat 50 { vary; pass; cull } }`
	for _, cells := range []int{100, 300, 1000} {
		b.Run(fmt.Sprint(cells), func(b *testing.B) {
			for b.Loop() {
				timeRun(b, []byte(ring), Config{Instance: shoptest.Square(15, 15), Set: map[string]string{"K": fmt.Sprint(cells)}})
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*cells), "µs/cell")
		})
	}
}
