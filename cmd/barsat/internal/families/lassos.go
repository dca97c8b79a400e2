package families

import (
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func lasso(r *rand.Rand, size int) Problem { return newDFA(r, 30, 3).lasso(size, size) }

func orbit(r *rand.Rand, size int) Problem { return newSparse(r).lasso(size/10, size) }

// lasso returns the problem of a random run with about this stem and loop.
func (m *randomAutomaton) lasso(stemLength, loopLength int) Problem {
	// A binder for each name comes first, so that no name is free.
	stem := binders(m.names)
	b := &builder{}
	b.Kind = nf.Lasso
	b.Start("s0")
	for i, l := range stem {
		to := numbered("s", i+1)
		if i == len(stem)-1 {
			to = state(0)
		}
		b.Rule(numbered("s", i), l, to)
	}
	m.addTo(b)
	for at := 0; ; {
		more, knot := m.walk(at, stemLength)
		loop, end := m.walk(knot, loopLength)
		stem = append(stem, more...)
		if back, ok := m.way(end, knot); ok {
			b.Accept(state(knot))
			return b.problem(lassoOf(stem, append(loop, back...)), solver.Accepted)
		}
		stem = append(stem, loop...) // the walk left the knot's component
		at = end
	}
}

func rotate(_ *rand.Rand, size int, yield func(Problem) bool) {
	b := newBuilder(nf.Lasso)
	for i, name := range names(size) {
		b.Rule(state(i), "|"+name, numbered("p", i))
		b.Rule(numbered("p", i), name, state((i+1)%size))
	}
	b.Accept(state(0))
	accepted := b.problem(must(nf.Parse(nf.Lasso, "(|x x)^w")), solver.Accepted)
	if yield(accepted) {
		yield(Problem{accepted.Hypothesis, must(nf.Parse(nf.Lasso, "(|x x |x |y x y)^w")), solver.Rejected})
	}
}

// shift leaves one name spare, so each binder of the loop must take the name
// that the one before has set free.
func shift(_ *rand.Rand, size int) Problem {
	b, carried := newBuilder(nf.Lasso), variables(size)
	b.loops(state(0), names(size+1))
	b.Accept(state(0))
	loop := []string{"|t"}
	for _, x := range carried {
		loop = append(loop, x, "|"+x)
	}
	loop = append(loop, "t")
	return b.problem(lassoOf(binders(carried), loop), solver.Accepted)
}

// ticking returns a lasso that ticks and uses so many names on each turn.
func ticking(size int) nf.Input {
	return lassoOf(binders(variables(size)), slices.Concat([]string{"tick"}, variables(size)))
}

func finitely(_ *rand.Rand, size int) Problem {
	b := newBuilder(nf.Lasso)
	for q := range 2 {
		b.loops(state(q), names(size))
		b.Rule(state(0), "tick", state(q))
	}
	b.Accept(state(1))
	return b.problem(ticking(size), solver.Rejected)
}

func modulo(_ *rand.Rand, size int) Problem {
	const modulus = 5
	b := newBuilder(nf.Lasso)
	for q := range modulus {
		b.loops(state(q), names(size))
		b.Rule(state(q), "tick", state((q+1)%modulus))
	}
	b.Accept(state(0))
	return b.problem(ticking(size), solver.Accepted)
}
