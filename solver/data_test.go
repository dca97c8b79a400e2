package solver_test

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// someBarring tries every placement of bars on x. On a lasso it may bar the loop
// only under local freshness, and only in the same way on each turn.
func someBarring(t *testing.T, h *automata.Automaton, x nf.Input, semantics solver.Semantics) bool {
	t.Helper()
	places, s := x.Len(), solver.New(h, solver.Options{})
	if x.Kind() == nf.Lasso && semantics == solver.Global {
		x = sample.Must(x.Cut(x.Len(), x.Len()-x.Stem()))
	}
	labels := make([]nf.Label, x.Len())
	for bars := range 1 << places {
		for p, l := range x.All() {
			l.Bar = bars>>p&1 == 1
			labels[p] = l
		}
		y := sample.Must(nf.New(x.Kind(), labels, x.Stem()))
		if (semantics == solver.Local || y.Clean()) && sample.Must(s.Accepts(t.Context(), y)) {
			return true
		}
	}
	return false
}

func TestDataSemanticsAgreeWithAllPlacementsOfBars(t *testing.T) {
	for _, k := range sample.Kinds {
		for _, semantics := range []solver.Semantics{solver.Local, solver.Global} {
			t.Run(fmt.Sprint(k, "/", semantics), func(t *testing.T) {
				answers := map[bool]int{}
				for seed := range 600 {
					r := sample.Rand(seed)
					h, x := sample.Automaton(r, k, sample.Alphabet(r, 3), 3), sample.Input(r, k, sample.Letters("a b x"), 5)
					got, err := solver.New(h, solver.Options{Semantics: semantics}).Accepts(t.Context(), x)
					require.NoError(t, err)
					want := someBarring(t, h, x, semantics)
					if k == nf.Lasso && semantics == solver.Local {
						// The bars may need a longer stem and loop than the names.
						for turns := 1; got && !want && turns <= 3; turns++ {
							loop := x.Len() - x.Stem()
							want = someBarring(t, h, sample.Must(x.Cut(x.Len(), turns*loop)), semantics)
						}
					}
					require.Equal(t, want, got, "seed %d: %v", seed, x)
					answers[got]++
				}
				assert.Greater(t, min(answers[true], answers[false]), 40)
			})
		}
	}
}

// The paper's example has the local language { u ab v ac w bc : a ≠ b, b ≠ c }.
func TestThePapersDataLanguage(t *testing.T) {
	h := barText("regex: (|a)* |a |b (|c + a + b)* a |c (|d + b + c)* b c")
	inLanguage := func(w string) bool {
		for i := 0; i+6 <= len(w); i++ {
			a, b, c := w[i], w[i+1], w[len(w)-1]
			if a != b && b != c && w[len(w)-2] == b && strings.Contains(w[i+2:len(w)-2], string([]byte{a, c})) {
				return true
			}
		}
		return false
	}
	s, accepted := solver.New(h, solver.Options{Semantics: solver.Local}), 0
	words := append(sample.Every(nf.Word, sample.Letters("a b x"), 8), sample.Must(nf.Compact.Parse(nf.Word, "ababbcaabaabdba")))
	for _, x := range words {
		want := inLanguage(strings.ReplaceAll(x.String(), " ", ""))
		require.Equal(t, want, sample.Must(s.Accepts(t.Context(), x)), x.String())
		if want {
			accepted++
		}
	}
	assert.Greater(t, accepted, 100)
}

func TestDataSemanticsRefuseBars(t *testing.T) {
	s := solver.New(barText("regex: |a a"), solver.Options{Semantics: solver.Global})
	_, err := s.Accepts(t.Context(), sample.Must(nf.Parse(nf.Word, "a |b")))
	assert.ErrorContains(t, err, "place 2 has |b")
}

func TestMonitorSaysWhereTheLastRunDies(t *testing.T) {
	for _, c := range []struct {
		semantics solver.Semantics
		word      string
		dies      int // from 1; 0 if it does not
		accepting bool
	}{
		{solver.Local, "put x put y get x", 0, true},
		{solver.Local, "put x put y get", 0, false},
		{solver.Local, "put x put y get y get x", 6, false},
		{solver.Local, "put x put y put z", 5, false},
		{solver.Local, "put x get x put x", 0, true},
		{solver.Global, "put x get x put x", 6, false},
		{solver.Local, "put get get get", 3, false}, // the value shadows the constant
		{solver.Local, "put e\u0301 get \u00e9", 0, true},
		{solver.Bar, "put x", 2, false},
	} {
		m := sample.Must(solver.New(targets.FIFO.Automaton(2), solver.Options{Semantics: c.semantics}).Monitor(t.Context()))
		dies := 0
		for i, name := range strings.Fields(c.word) {
			if !sample.Must(m.Step(name)) && dies == 0 {
				dies = i + 1
			}
		}
		assert.Equal(t, c.dies, dies, c.word)
		assert.Equal(t, c.accepting, m.Accepting(), c.word)
	}
}

func TestMonitorLimits(t *testing.T) {
	_, err := solver.New(barText("kind: buchi; regex: (a)^w"), solver.Options{}).Monitor(t.Context())
	assert.ErrorContains(t, err, "lasso automaton")

	// This model must remember every name, in case it comes again.
	m := sample.Must(solver.New(barText("regex: (|a)* |b (|a)* b"), solver.Options{Semantics: solver.Local, MaxStates: 50}).Monitor(t.Context()))
	for i := range 100 {
		_, err = m.Step(strconv.Itoa(i))
	}
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.False(t, m.Accepting())

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = solver.New(barText("regex: |a a"), solver.Options{Semantics: solver.Local}).Monitor(ended)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestNamesThatNeverComeAgainCostNoRuns(t *testing.T) {
	var names strings.Builder
	for i := range 1000 {
		fmt.Fprint(&names, i, " ", i, " ")
	}
	for _, semantics := range []solver.Semantics{solver.Local, solver.Global} {
		for _, c := range []struct {
			model, end string
			want       bool
		}{
			{"regex: (|a + a)* |b (|a + a + b)* b", "7", true},
			{"regex: (|a + a)* |b (|a + a + b)* b", "new", false},
			{"kind: buchi; regex: (|a + a)* |b (|a + a + b)* (b)^w", "(7)^w", true},
			{"kind: buchi; regex: (|a + a)* |b (|a + a + b)* (b)^w", "(7 8)^w", false},
		} {
			h := barText(c.model)
			s := solver.New(h, solver.Options{Semantics: semantics, MaxStates: 50})
			got, err := s.Accepts(t.Context(), sample.Must(nf.Parse(h.Kind(), names.String()+c.end)))
			require.NoError(t, err)
			assert.Equal(t, c.want, got, "%v: %s", semantics, c.end)
		}
	}
}

func BenchmarkMonitor(b *testing.B) {
	m := sample.Must(solver.New(targets.Sessions.Automaton(4), solver.Options{Semantics: solver.Local}).Monitor(b.Context()))
	for i := 0; b.Loop(); i++ {
		for _, name := range []string{"open", strconv.Itoa(i), "close", strconv.Itoa(i)} {
			if !sample.Must(m.Step(name)) {
				b.Fatal("the last run died")
			}
		}
	}
}

func TestAMonitorRefusesNilArguments(t *testing.T) {
	_, err := solver.New(nil, solver.Options{}).Monitor(t.Context())
	assert.EqualError(t, err, "the automaton is nil")
	var noContext context.Context
	_, err = solver.New(barText("regex: a"), solver.Options{}).Monitor(noContext)
	assert.EqualError(t, err, "the context is nil")
}
