package solver_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// barText reads a .bar file whose lines are separated by semicolons.
func barText(text string) *automata.Automaton {
	return sample.Must(format.Parse([]byte(strings.ReplaceAll(text, ";", "\n")), format.Options{})).Automaton
}

// withNames returns a with other names in place of those that it binds.
func withNames(a *automata.Automaton, rename func(name string) string) *automata.Automaton {
	labels := slices.Clone(a.Labels())
	for i, l := range labels {
		if a.Alphabet().Has(nf.Letter{Name: l.Name, Bar: true}) {
			labels[i].Name = rename(l.Name)
		}
	}
	return sample.Must(automata.New(a.Table(), automata.Names{Labels: labels}))
}

func TestEquivCases(t *testing.T) {
	for _, c := range []struct {
		name, a, b string
		semantics  solver.Semantics
		want       string // the side and the counterexample
	}{
		{"other names", "regex: (put |a get a)*", "regex: (put |x get x)*", solver.Bar, ""},
		{"other names, literally", "regex: |a a", "regex: |x x", solver.Literal, "true |a a"},
		{"fewer names", "regex: |a a |b b", "regex: |a a |a a", solver.Bar, ""},
		{"a name is live", "regex: |a |b a", "regex: |a |a a", solver.Bar, "true |a |b a"},
		{"free names stay", "regex: a", "regex: b", solver.Bar, "true a"},
		{"a binder shadows a constant", "regex: |c c", "regex: |x c", solver.Bar, "true |c c"},
		{"the shorter side wins", "regex: a a a", "regex: b b", solver.Bar, "false b b"},
		{"the empty word", "regex: a a*", "regex: a*", solver.Bar, "false ε"},
		{"empty languages", "regex: ∅", "initial: p; final: q; p |a -> p", solver.Bar, ""},
		{"a loop with more names", "kind: buchi; regex: (|a a)^w", "kind: buchi; regex: (|a a |b b)^w", solver.Bar, ""},
		{"finitely often", "kind: buchi; regex: (a + b)^w", "kind: buchi; regex: (a + b)* (a)^w", solver.Bar, "true (b)^w"},
		{
			"a guess that no simulation can make", "kind: buchi; regex: (a + b)^w",
			"kind: buchi; regex: (a + b)* (a)^w + (a* b)^w", solver.Bar, "",
		},
		{
			"trees with other names", "kind: tree; final: r; a.c -> p; |a.f(p, p) -> r",
			"kind: tree; final: r; b.c -> p; |b.f(p, p) -> r", solver.Bar, "",
		},
		{
			"subtrees share a name", "kind: tree; final: r; a.c -> p; a.c -> q; b.c -> q; |b.f(p, q) -> s; |a.g(s) -> r",
			"kind: tree; final: r; a.c -> p; |b.f(p, p) -> s; |a.g(s) -> r", solver.Bar, "true |a.g(|b.f(a.c, b.c))",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, err := solver.Equiv(t.Context(), barText(c.a), barText(c.b), solver.Options{Semantics: c.semantics})
			require.NoError(t, err)
			got := ""
			if d != nil {
				got = fmt.Sprint(d.InFirst, d.Input)
			}
			assert.Equal(t, c.want, got)
		})
	}
}

func TestEquivGivesAShortestWord(t *testing.T) {
	const longest = 4
	differ := 0
	for seed := range 150 {
		r := sample.Rand(seed)
		a := sample.Automaton(r, nf.Word, sample.Alphabet(r, 2), 4)
		b := sample.Automaton(r, nf.Word, a.Alphabet(), 4)
		shortest := longest + 1
		for _, x := range sample.Every(nf.Word, a.Alphabet(), longest) {
			if x.Len() < shortest && naive.Accepts(a, x) != naive.Accepts(b, x) {
				shortest = x.Len()
			}
		}
		d, err := solver.Equiv(t.Context(), a, b, solver.Options{})
		require.NoError(t, err)
		length := longest + 1
		if d != nil {
			length = min(length, d.Input.Len())
			differ++
		}
		require.Equal(t, shortest, length, "seed %d", seed)
	}
	assert.Greater(t, differ, 30)
}

func TestRenamedCopiesAreEquivalent(t *testing.T) {
	for _, c := range []struct {
		family targets.Family
		size   int
	}{{targets.FIFO, 8}, {targets.Stack, 12}, {targets.Queue, 5}, {targets.Sessions, 10}} {
		a := c.family.Automaton(c.size)
		b := withNames(a, func(name string) string { return name + "'" })
		d, err := solver.Equiv(t.Context(), a, b, solver.Options{MaxStates: 200_000})
		require.NoError(t, err, c.family.Name)
		assert.Nil(t, d, c.family.Name)
	}
}

func TestClosuresAreEquivalentInFewStates(t *testing.T) {
	a := targets.Sessions.Automaton(4)
	closed := sample.Must(a.Closure(t.Context(), nf.Alphabet{}, 0))
	d, err := solver.Equiv(t.Context(), closed, withNames(closed, func(name string) string { return name + "'" }), solver.Options{MaxStates: 2000})
	require.NoError(t, err)
	assert.Nil(t, d)
}

func TestSubsetOfALargerQueue(t *testing.T) {
	small, large := targets.FIFO.Automaton(3), targets.FIFO.Automaton(4)
	assert.Nil(t, sample.Must(solver.Subset(t.Context(), small, large, solver.Options{})))
	d := sample.Must(solver.Subset(t.Context(), large, small, solver.Options{}))
	require.NotNil(t, d)
	assert.Equal(t, "put 1 put 2 put 3 put 4", nf.Normal(d.Input))
}

func TestSubsetRefusals(t *testing.T) {
	word := barText("regex: a")
	_, err := solver.Subset(t.Context(), word, barText("kind: buchi; regex: (a)^w"), solver.Options{})
	assert.ErrorContains(t, err, "a word automaton with a lasso automaton")
	for _, s := range []solver.Semantics{solver.Local, solver.Global} {
		_, err = solver.Equiv(t.Context(), word, word, solver.Options{Semantics: s})
		assert.ErrorContains(t, err, s.String()+" semantics")
	}
	_, err = solver.Equiv(t.Context(), word, nil, solver.Options{})
	assert.ErrorContains(t, err, "is nil")
	var noContext context.Context
	_, err = solver.Subset(noContext, word, word, solver.Options{})
	assert.ErrorContains(t, err, "is nil")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = solver.Subset(ctx, word, word, solver.Options{})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestSubsetSaysHowFarItGot(t *testing.T) {
	_, err := solver.Subset(t.Context(), targets.FIFO.Automaton(6), targets.FIFO.Automaton(5), solver.Options{MaxStates: 8})
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, nf.States, limit.Resource)
	assert.Contains(t, limit.Detail, "any counterexample has length 6 or more")
}

// In a tree, a counterexample can be exponentially larger than the automata.
func TestAHugeCounterexampleIsUnknown(t *testing.T) {
	text := "kind: tree; final: q40; c -> q0"
	for i := range 40 {
		text += fmt.Sprintf("; f(q%d, q%d) -> q%d", i, i, i+1)
	}
	_, err := solver.Subset(t.Context(), barText(text), barText("kind: tree; final: q; c -> q"), solver.Options{})
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, nf.Places, limit.Resource)
}

// repeated returns a text for each number below n, which stands for {i}; {j} is the next.
func repeated(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.NewReplacer("{i}", fmt.Sprint(i), "{j}", fmt.Sprint(i+1)).Replace(text))
	}
	return all.String()
}

func TestManyNamesTakeFewStates(t *testing.T) {
	terms := func(names int) string {
		return "kind: tree; final: t; app(t, t) -> t" + repeated(names, "; v{i}.var -> t; |v{i}.lam(t) -> t")
	}
	// These terms bind all their names at the root, and have none free.
	closedTerms := "kind: tree; final: d0; app(d10, d10) -> d10" + repeated(10, "; |x{i}.lam(d{j}) -> d{i}; x{i}.var -> d10")
	// These have the same language, but no rule of theirs simulates app(t, t) -> t.
	byParity := "kind: tree; final: e o; app(e, e) -> o; app(o, o) -> o; app(e, o) -> e; app(o, e) -> e" +
		repeated(10, "; v{i}.var -> e; |v{i}.lam(e) -> e; |v{i}.lam(o) -> o")
	anyWord := "initial: s; final: s" + repeated(12, "; s |v{i}, v{i} -> s")
	chain := func(n int) string {
		return fmt.Sprintf("initial: s0; final: s%d", n) + repeated(n, "; s{i} |a{i} -> t{i}; t{i} a{i} -> s{j}")
	}
	star := func(n int) string { return "initial: s; final: s" + repeated(n, "; s |a{i} -> t{i}; t{i} a{i} -> s") }
	for name, c := range map[string]struct {
		a, b     string
		included bool
	}{
		"trees, literally":        {terms(10), byParity, true},
		"trees, by simulation":    {closedTerms, terms(10), true},
		"trees, a deep witness":   {closedTerms, strings.ReplaceAll(closedTerms, "; x3.var -> d10", ""), false},
		"words, literally":        {anyWord, anyWord, true},
		"lassos, literally":       {"kind: buchi;" + anyWord, "kind: buchi;" + anyWord, true},
		"one name live, in a row": {chain(3000), chain(2999), false},
		"one name live, of any":   {star(3000), star(2999), true},
	} {
		t.Run(name, func(t *testing.T) {
			d, err := solver.Subset(t.Context(), barText(c.a), barText(c.b), solver.Options{MaxStates: 10_000})
			require.NoError(t, err)
			assert.Equal(t, c.included, d == nil)
		})
	}
}

func TestTheOrderOfLinesDoesNotChangeTheCounterexample(t *testing.T) {
	for _, k := range sample.Kinds {
		differ := 0
		for seed := range 100 {
			r := sample.Rand(seed)
			letters := sample.Alphabet(r, 3)
			a, b := sample.Automaton(r, k, letters, 5), sample.Automaton(r, k, letters, 3)
			shuffled := func(a *automata.Automaton) *automata.Automaton {
				lines := slices.DeleteFunc(strings.Split(a.String(), "\n"), func(line string) bool { return strings.HasPrefix(line, "alphabet:") })
				r.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
				return barText(strings.Join(lines, ";"))
			}
			first := sample.Must(solver.Equiv(t.Context(), shuffled(a), shuffled(b), solver.Options{}))
			second := sample.Must(solver.Equiv(t.Context(), shuffled(a), shuffled(b), solver.Options{}))
			require.Equal(t, fmt.Sprint(first), fmt.Sprint(second), "%v, seed %d", k, seed)
			if first != nil {
				differ++
			}
		}
		assert.Greater(t, differ, 50, "%v", k)
	}
}

func BenchmarkEquivRenamed(b *testing.B) {
	for i, size := range []int{8, 5, 8, 8} {
		a := targets.All[i].Automaton(size)
		renamed := withNames(a, func(name string) string { return name + "'" })
		b.Run(fmt.Sprint(targets.All[i].Name, "-", size), func(b *testing.B) {
			for b.Loop() {
				require.Nil(b, sample.Must(solver.Equiv(b.Context(), a, renamed, solver.Options{})))
			}
		})
	}
}

func BenchmarkEquivClosed(b *testing.B) {
	for i, size := range []int{6, 4, 7, 4} {
		a := targets.All[i].Automaton(size)
		closed := sample.Must(sample.Must(a.Closure(b.Context(), nf.Alphabet{}, 0)).Minimize(b.Context(), 0))
		b.Run(fmt.Sprintf("%s-%d-%d-states", targets.All[i].Name, size, closed.States()), func(b *testing.B) {
			for b.Loop() {
				require.Nil(b, sample.Must(solver.Equiv(b.Context(), a, closed, solver.Options{})))
			}
		})
	}
}
