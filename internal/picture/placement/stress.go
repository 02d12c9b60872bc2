package placement

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// maxStressNodes bounds a layout whose time grows with the square of the nodes.
const maxStressNodes = 300

// leastStress makes distances in the plane match those in the graph, by moving one
// pair at a time with a shrinking step (Zheng, Pawar and Goodman's stochastic
// gradient descent). The force layouts of gonum leave rings tangled.
func (g graph) leastStress() []r2.Vec {
	const rounds = 40
	pairs, longest := g.distances()
	at := circle(upTo(len(g)))
	random := rand.New(rand.NewPCG(1, 1))
	for round := range rounds {
		step := longest * longest * math.Pow(0.05/(longest*longest), float64(round)/(rounds-1))
		random.Shuffle(len(pairs), func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		for _, p := range pairs {
			approach(&at[p.a], &at[p.b], p.distance, min(1, step/(p.distance*p.distance)))
		}
	}
	// Least stress lets nodes with the same neighbours crowd together.
	const room = 0.8
	for range rounds {
		for _, p := range pairs {
			if r2.Norm2(r2.Sub(at[p.a], at[p.b])) < room*room {
				approach(&at[p.a], &at[p.b], room, 1)
			}
		}
	}
	return level(at)
}

// approach moves two points a share of the way towards being a distance apart.
func approach(a, b *r2.Vec, distance, share float64) {
	apart := r2.Sub(*a, *b)
	if apart == (r2.Vec{}) {
		apart.X = 1e-3
	}
	move := r2.Scale(share*(1-distance/math.Sqrt(r2.Norm2(apart)))/2, apart)
	*a, *b = r2.Sub(*a, move), r2.Add(*b, move)
}

type pair struct {
	a, b     int
	distance float64
}

// distances counts the edges between each two nodes. Those with no path between
// them are put a little farther apart than any others.
func (g graph) distances() (pairs []pair, longest float64) {
	for a := range g {
		hops := slices.Repeat([]float64{-1}, len(g))
		hops[a] = 0
		for queue := []int{a}; len(queue) > 0; queue = queue[1:] {
			for _, next := range g[queue[0]] {
				if hops[next] < 0 {
					hops[next], queue = hops[queue[0]]+1, append(queue, next)
				}
			}
		}
		for b := range a {
			pairs, longest = append(pairs, pair{a, b, hops[b]}), max(longest, hops[b])
		}
	}
	longest++
	for i := range pairs {
		if pairs[i].distance < 0 {
			pairs[i].distance = longest
		}
	}
	return pairs, longest
}

// level turns the points so that their long axis is horizontal.
func level(at []r2.Vec) []r2.Vec {
	centre := Bounds(at).Center()
	var wider, slant float64
	for _, p := range at {
		d := r2.Sub(p, centre)
		wider, slant = wider+d.X*d.X-d.Y*d.Y, slant+2*d.X*d.Y
	}
	turn := r2.NewRotation(-math.Atan2(slant, wider)/2, centre)
	for i, p := range at {
		at[i] = turn.Rotate(p)
	}
	return at
}
