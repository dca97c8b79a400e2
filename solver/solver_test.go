package solver_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// hypothesis reads a .bar file whose lines are separated by semicolons.
func hypothesis(text string) *automata.Automaton {
	return sample.Must(format.Parse([]byte(strings.ReplaceAll(text, ";", "\n")), format.Options{})).Automaton
}

const rotation = "kind: buchi; regex: (|a a |b b |c c)^w"

func TestSolveCases(t *testing.T) {
	const paper = "regex: (|a)* |a |b (|c + a + b)* a |c (|d + b + c)* b c"
	for _, c := range []struct {
		name, hypothesis, input string
		status                  solver.Status
		renaming, extend        string
		reached                 int
	}{
		{"the paper's example", paper, "|a |b a b b |c a |a b a a b |d b a", solver.Accepted, "|a |b a b b |c a |c b c c b |d b c", "", 0},
		{"capture", "alphabet: |a a |b b; regex: |a |a a", "|x |y x", solver.Rejected, "|a |b a", "", 1},
		{"no final state at the end", "regex: |a a a", "|x x", solver.Rejected, "|a a", "", 2},
		{"a free name stays", "regex: a |a a + b", "b |x x", solver.Rejected, "b |a a", "", 1},
		{"a free name is bound after its last use", "regex: a |a a", "a |x x", solver.Accepted, "a |a a", "", 0},
		{"a binder that is never used", "regex: |u |u", "|x |y", solver.Accepted, "|u |u", "", 0},
		{"a name with only its bar", "regex: |u", "|x x", solver.OutsideAlphabet, "|u u", "u", 0},
		{"the empty word and alphabet", "initial: p; final: p", "", solver.Accepted, "ε", "", 0},
		{"the empty word rejected", "initial: p; final:", "", solver.Rejected, "ε", "", 0},
		{"no transitions", "alphabet: |a; initial: p; final: p", "|x", solver.Rejected, "|a", "", 0},
		{"the second initial state", "initial: p q; final: r; p |a -> p; q |b -> r", "|x", solver.Accepted, "|b", "", 0},
		{"outside comes before rejected", "initial: p; final:", "k |x |y x y", solver.OutsideAlphabet, "k |k |a k a", "k |k |a a", 0},

		{"a loop three times over", rotation, "(|x x)^w", solver.Accepted, "(|a a |b b |c c)^w", "", 0},
		{"a loop five times over", "kind: buchi; regex: (|a |b |c |d |e)^w", "(|x)^w", solver.Accepted, "(|a |b |c |d |e)^w", "", 0},
		{"a shorter witness", "kind: buchi; initial: p; final: p; p |a -> p", "|x (|y |z)^w", solver.Accepted, "(|a)^w", "", 0},
		{"a stem binder used for ever", "kind: buchi; regex: |b (|a b a)^w", "|x (|y x y)^w", solver.Accepted, "|b (|a b a)^w", "", 0},
		{"a name carried round the loop", "kind: buchi; regex: a (|b b)^w", "(a |a)^w", solver.Accepted, "a (|b b)^w", "", 0},
		{"a final state off the cycle", "kind: buchi; initial: f; final: f; f a -> q; q a -> q; q b -> f", "(a)^w", solver.Rejected, "(a)^w", "", 3},
		{"a loop that dies on its second turn", rotation, "|x (x)^w", solver.Rejected, "|a (a)^w", "", 2},

		{"siblings reuse a name", "kind: tree; final: r; a.c -> p; |a.g(p) -> q; f(q, q) -> r",
			"f(|x.g(x.c), |y.g(y.c))", solver.Accepted, "f(|a.g(a.c), |a.g(a.c))", "", 0},
		{"a name that is dead in one subtree", "kind: tree; final: r; a.c -> p; |a.g(p) -> q; |a.f(q, p) -> r",
			"|x.f(|y.g(y.c), x.c)", solver.Accepted, "|a.f(|a.g(a.c), a.c)", "", 0},
		{"children from different rules", "kind: tree; final: q; a.c -> p; b.c -> r; a.f(p, p) -> q; a.f(r, r) -> q",
			"a.f(a.c, b.c)", solver.Rejected, "a.f(a.c, b.c)", "", 2},
		{"an unknown symbol", "kind: tree; final: q; a.c -> q", "a.d", solver.Rejected, "a.d", "", 0},
		{"an unknown arity", "kind: tree; final: q; a.c -> q", "a.c(a.c)", solver.Rejected, "a.c(a.c)", "", 0},
		{"an unknown symbol and letter", "kind: tree; final: q; a.c -> q", "b.d", solver.OutsideAlphabet, "b.d", "b", 0},
	} {
		h := hypothesis(c.hypothesis)
		for _, o := range engines {
			r, err := o.solver(h, true).Solve(t.Context(), sample.Must(nf.Parse(h.Kind(), c.input)))
			require.NoError(t, err, "%s, %+v", c.name, o)
			assert.Equal(t, []any{c.status, c.renaming, c.extend, c.reached},
				[]any{r.Status, r.Renaming.String(), nf.NewAlphabet(r.Extend...).String(), r.Reached}, "%s, %+v", c.name, o)
		}
	}
}

func TestTheResultSaysWhoDecided(t *testing.T) {
	long := strings.Repeat("|x x ", 5000)
	for _, c := range []struct {
		hypothesis, input string
		asked, want       solver.Engine
	}{
		{"regex: (|a a)*", "|x x", solver.Auto, solver.SAT},
		{"regex: (|a a)*", long, solver.Auto, solver.Product},
		{"regex: (|a a)*", long + "|x", solver.SAT, solver.SAT},
		{rotation, "(|x x)^w", solver.SAT, solver.SAT},
		{rotation, "|x (x)^w", solver.SAT, solver.SAT},
		{"kind: buchi; regex: (a + b)* (b)^w", "(a)^w", solver.SAT, solver.SAT},
		{"kind: buchi; regex: (|a |b |c |d |e)^w", "(|x)^w", solver.SAT, solver.SAT},
		// Runs read every prefix, and a late turn can pass a final state, but only with the other name.
		{"kind: buchi; regex: |a (a + b)* (b)^w + |b (a + b)* (a)^w", "|x (x)^w", solver.SAT, solver.Product},
	} {
		h := hypothesis(c.hypothesis)
		r, err := solver.Solve(t.Context(), h, sample.Must(nf.Parse(h.Kind(), c.input)), solver.Options{Engine: c.asked})
		require.NoError(t, err)
		assert.Equal(t, c.want, r.Engine, "%s on %.20s", c.hypothesis, c.input)
		assert.Equal(t, c.want == solver.Product, r.Stats.Nodes > 0)
	}
}

// pigeonholes returns a problem with so many live names, of which the hypothesis reads one fewer.
func pigeonholes(names int) (*automata.Automaton, nf.Input) {
	var b automata.Builder
	b.Start("p")
	b.Accept("p")
	b.Letters("|spare", "spare")
	var binders, uses string
	for i := range names {
		name := fmt.Sprint("a", i)
		binders += " |" + name
		uses += " " + name
		if i > 0 {
			b.Rule("p", "|"+name, "p")
			b.Rule("p", name, "p")
		}
	}
	return sample.Must(b.Automaton()), sample.Must(nf.Parse(nf.Word, binders+uses))
}

func TestALimitIsUnknown(t *testing.T) {
	h, x := pigeonholes(14)
	for resource, o := range map[nf.Resource]solver.Options{
		nf.States:  {Engine: solver.Product, NoPruning: true, MaxStates: 100},
		nf.Clauses: {Engine: solver.SAT, NoPruning: true, MaxClauses: 1000},
	} {
		r, err := solver.Solve(t.Context(), h, x, o)
		var limit *nf.LimitError
		require.ErrorAs(t, err, &limit)
		assert.Equal(t, []any{solver.Unknown, resource}, []any{r.Status, limit.Resource})
	}
}

func TestTheContextStopsASearch(t *testing.T) {
	h, x := pigeonholes(30)
	for _, o := range []solver.Options{{Engine: solver.Product, NoPruning: true}, {Engine: solver.SAT, NoPruning: true}, {NoPruning: true}} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		r, err := solver.Solve(ctx, h, x, o)
		cancel()
		require.ErrorIs(t, err, context.DeadlineExceeded)
		assert.Equal(t, solver.Unknown, r.Status)
	}
}

func TestAnotherKindIsAnError(t *testing.T) {
	_, err := solver.Solve(t.Context(), hypothesis(rotation), nf.Input{}, solver.Options{})
	assert.EqualError(t, err, "a lasso automaton cannot read a word")
}

func TestNilIsAnError(t *testing.T) {
	var none context.Context
	h := hypothesis("regex: a")
	_, err := solver.Solve(t.Context(), nil, nf.Input{}, solver.Options{})
	assert.EqualError(t, err, "the automaton is nil")
	_, err = solver.New(nil, solver.Options{}).Accepts(t.Context(), nf.Input{})
	assert.EqualError(t, err, "the automaton is nil")
	_, err = solver.Solve(none, h, nf.Input{}, solver.Options{})
	assert.EqualError(t, err, "the context is nil")
	_, err = solver.Extend(none, nf.Alphabet{})
	assert.EqualError(t, err, "the context is nil")
}

func TestASolverIsShared(t *testing.T) {
	h, x := tightProblem(1, nf.Lasso)
	for _, e := range engines {
		answer := func(s *solver.Solver, stem int) string {
			r, err := s.Solve(t.Context(), sample.Must(x.Cut(stem, 3)))
			return fmt.Sprint(r.Status, r.Renaming, r.Run, r.Method, r.Stats.Nodes, err)
		}
		shared := e.solver(h, false)
		var together sync.WaitGroup
		answers := make([]string, 8)
		for i := range answers {
			together.Go(func() { answers[i] = answer(shared, i) })
		}
		together.Wait()
		for i := range answers {
			assert.Equal(t, answer(e.solver(h, false), i), answers[i])
		}
	}
}

func TestATreeThatIsOnePath(t *testing.T) {
	const depth = 50_000
	h := hypothesis("kind: tree; final: q; a.c -> q; |a.g(q) -> q; |b.g(q) -> q")
	x := sample.Must(nf.Parse(nf.Tree, strings.Repeat("|x.g(", depth)+"x.c"+strings.Repeat(")", depth)))
	for _, engine := range []solver.Engine{solver.SAT, solver.Product} {
		r, err := solver.Solve(t.Context(), h, x, solver.Options{Engine: engine})
		require.NoError(t, err)
		assert.Equal(t, solver.Accepted, r.Status)
	}
}
