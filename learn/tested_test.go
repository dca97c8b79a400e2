package learn_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/journal"
	"github.com/barsat/barsat/learn/lsharp"
	"github.com/barsat/barsat/learn/lstar"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/learn/nlstar"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

var lightTesting = learn.Testing{RandomTests: 1000}

func differenceOf(tb testing.TB, a, b *automata.Automaton) *solver.Difference {
	return sample.Must(solver.Equiv(tb.Context(), a, b, solver.Options{}))
}

// watched returns a Func that counts the queries about each class. It fails the
// test at a third: only confirming may ask again.
func watched(t *testing.T, f learn.Func, asked map[string]int) learn.Func {
	return func(x nf.Input) (bool, error) {
		in, err := f(x)
		if err == nil {
			asked[nf.Normal(x)]++
			require.LessOrEqual(t, asked[nf.Normal(x)], 2, "%v", x)
			require.True(t, x.Clean(), "%v", x)
		}
		return in, err
	}
}

func total(asked map[string]int) (queries int) {
	for _, n := range asked {
		queries += n
	}
	return queries
}

func TestTestedLearnsPrograms(t *testing.T) {
	for name, p := range programs(3) {
		t.Run(name, func(t *testing.T) {
			asked := map[string]int{}
			r, err := learn.Learn(t.Context(), learn.Tested(watched(t, p.accepts, asked), lightTesting), learn.Options{Constants: p.actions, MaxNames: 4})
			require.NoError(t, err)
			assert.Nil(t, differenceOf(t, r.Automaton, p.automaton()))
			assert.False(t, r.Exact || r.MaxNames > 0)
			assert.Equal(t, []int{4, 4, 2}, []int{r.Coverage.Names, r.Coverage.WpNames, r.Coverage.Depth})
			assert.Equal(t, r.ConfirmingQueries, total(asked)-len(asked))
			assert.Len(t, asked, r.MembershipQueries+r.TestQueries)
			assert.Greater(t, r.Coverage.Tests, 1000)
		})
	}
}

func TestTestedWithEveryLearner(t *testing.T) {
	p := programs(2)["lru"]
	for name, algorithm := range map[string]mat.Algorithm{"lstar": lstar.New, "lsharp": lsharp.New, "nlstar": nlstar.New, "plain": nil} {
		o := learn.Options{Algorithm: algorithm, Plain: algorithm == nil, Constants: p.actions, MaxNames: 4}
		r, err := learn.Learn(t.Context(), learn.Tested(learn.Func(p.accepts), lightTesting), o)
		require.NoError(t, err, name)
		assert.Nil(t, differenceOf(t, r.Automaton, p.automaton()), name)
	}
}

// blackBox returns what a user would say of a system that has the language of a.
func blackBox(a *automata.Automaton) learn.Options {
	o := learn.Options{Kind: a.Kind(), Constants: []string{}, MaxNames: 3}
	for _, l := range a.Labels() {
		if s := (learn.Symbol{Name: l.Symbol, Arity: l.Arity}); s.Name != "" && !slices.Contains(o.Signature, s) {
			o.Signature = append(o.Signature, s)
		}
		if !a.Alphabet().Has(nf.Letter{Name: l.Name, Bar: true}) {
			o.Constants = append(o.Constants, l.Name)
		}
	}
	return o
}

func TestTestedLearnsLassosAndTrees(t *testing.T) {
	for _, name := range []string{"eventually", "requests", "leader", "references"} {
		t.Run(name, func(t *testing.T) {
			a := sample.Must(format.ReadFile("../testdata/"+name+".bar", format.Options{})).Automaton
			r, err := learn.Learn(t.Context(), learn.Tested(learn.Target(a), learn.Testing{RandomTests: 3000}), blackBox(a))
			require.NoError(t, err)
			assert.Nil(t, differenceOf(t, r.Automaton, a))
			assert.False(t, r.Exact)
		})
	}
}

func TestTestedStopsAtMaxNames(t *testing.T) {
	p := programs(9)["stack"]
	r, err := learn.Learn(t.Context(), learn.Tested(learn.Func(p.accepts), lightTesting), learn.Options{Constants: p.actions, MaxNames: 1})
	require.NoError(t, err)
	assert.Equal(t, 1, r.MaxNames)
	assert.Equal(t, 1, r.Coverage.Names)
	for text, want := range map[string]bool{"put |x put |y get y": true, "put |x put |y get x": false, "put |x put |y get y get x": false} {
		assert.Equal(t, want, sample.Must(solver.New(r.Automaton, solver.Options{}).Accepts(t.Context(), sample.Must(nf.Parse(nf.Word, text)))), text)
	}
}

// A system that takes every input needs ever more names.
func TestTestedHasABoundOnNamesByDefault(t *testing.T) {
	all := learn.Tested(learn.Func(func(nf.Input) (bool, error) { return true, nil }), lightTesting)
	for letters, want := range map[string]int{"": learn.DefaultMaxNames, "|a a |b b |c c |d d |e e": 5} {
		r, err := learn.Learn(t.Context(), all, learn.Options{Alphabet: sample.Letters(letters)})
		require.NoError(t, err)
		assert.Equal(t, []int{want, want}, []int{r.MaxNames, bars(r)})
	}
}

// mutantOf returns a with one rule sent elsewhere, or dropped.
func mutantOf(a *automata.Automaton, seed int) *automata.Automaton {
	r, table := sample.Rand(seed), a.Table()
	table.Rules = slices.Clone(table.Rules)
	i := r.IntN(len(table.Rules))
	if to := slices.Clone(table.Rules[i].To); len(to) > 0 && r.IntN(4) > 0 {
		to[r.IntN(len(to))] = r.IntN(table.States)
		table.Rules[i].To = to
	} else {
		table.Rules = slices.Delete(table.Rules, i, i+1)
	}
	return sample.Must(automata.New(table, automata.Names{Labels: a.Labels(), Alphabet: a.Alphabet()})).Trim()
}

// verdictOn tests a hypothesis against a system, and checks any counterexample.
func verdictOn(t *testing.T, h, system *automata.Automaton, o learn.Options, effort learn.Testing) learn.Verdict {
	oracle := learn.Target(system)
	v, err := learn.Tested(oracle, effort).Check(t.Context(), learn.Question{Hypothesis: h, Ask: oracle, Options: o})
	require.NoError(t, err)
	if x := v.Counterexample; x != nil {
		require.Equal(t, v.In, sample.Must(solver.New(system, solver.Options{}).Accepts(t.Context(), *x)))
		require.NotEqual(t, v.In, sample.Must(solver.New(h, solver.Options{}).Accepts(t.Context(), *x)))
	}
	return v
}

func TestRandomTestsKillMutants(t *testing.T) {
	originals := []*automata.Automaton{programs(2)["queue"].automaton()}
	for _, name := range []string{"requests", "leader", "recurring", "references", "lambda"} {
		originals = append(originals, sample.Must(format.ReadFile("../testdata/"+name+".bar", format.Options{})).Automaton)
	}
	faulty := map[nf.Kind]int{}
	for i, a := range originals {
		for seed := range 8 {
			if mutant := mutantOf(a, seed); differenceOf(t, a, mutant) != nil {
				faulty[a.Kind()]++
				v := verdictOn(t, mutant, a, blackBox(a), learn.Testing{Depth: -1})
				assert.NotNil(t, v.Counterexample, "automaton %d, seed %d: %v", i, seed, differenceOf(t, a, mutant))
			}
		}
	}
	for _, k := range sample.Kinds {
		assert.Greater(t, faulty[k], 3, k)
	}
}

// The depth is what the guarantee asks for: one more than the system has extra states.
func TestWpMissesNoBarMutantWithinItsDepth(t *testing.T) {
	faulty := 0
	for _, name := range []string{"fifo", "lru", "sessions"} {
		p := programs(2)[name]
		closure := func(a *automata.Automaton) *automata.Automaton {
			return sample.Must(sample.Must(a.Closure(t.Context(), nf.Alphabet{}, 0)).Minimize(t.Context(), 0))
		}
		system, o := p.automaton(), learn.Options{Constants: p.actions, MaxNames: 2}
		for seed := range 60 {
			h := mutantOf(system, seed)
			depth := max(closure(system).States()-closure(h).States(), 0) + 1
			if depth > 3 {
				continue
			}
			v := verdictOn(t, h, system, o, learn.Testing{Depth: depth, RandomTests: -1})
			require.Equal(t, differenceOf(t, h, system) != nil, v.Counterexample != nil, "%s, seed %d", name, seed)
			if v.Counterexample != nil {
				faulty++
			}
		}
	}
	assert.Greater(t, faulty, 50)
}

// The system differs only on the words that hold b b b b b b, too long for the short tests.
func TestCounterexamplesAreShortened(t *testing.T) {
	parse := func(regex string) *automata.Automaton {
		return sample.Must(format.Parse([]byte("regex: "+regex), format.Options{})).Automaton
	}
	h, system := parse("(a + b)*"), parse("(b? b? b? b? b? a)* b? b? b? b? b?")
	for seed := range uint64(10) {
		v := verdictOn(t, h, system, learn.Options{Seed: seed}, learn.Testing{RandomTests: 2000})
		require.NotNil(t, v.Counterexample)
		assert.Equal(t, "b b b b b b", v.Counterexample.String())
	}
}

func TestInterruptedTestsAreNoVerdict(t *testing.T) {
	p := programs(2)["fifo"]
	for _, limit := range []int{1, 30, 700} {
		ctx, cancel := context.WithCancel(t.Context())
		oracle := learn.Func(func(x nf.Input) (bool, error) {
			limit--
			if limit == 0 {
				cancel()
			}
			return p.accepts(x)
		})
		_, err := oracle.Check(ctx, learn.Question{Hypothesis: p.automaton(), Ask: oracle})
		assert.ErrorIs(t, err, context.Canceled)
		cancel()
	}
}

func TestFailuresLoseNoAnswer(t *testing.T) {
	p, broke := programs(2)["sessions"], errors.New("broke")
	o := learn.Options{Constants: p.actions, MaxNames: 4}
	want := sample.Must(learn.Learn(t.Context(), learn.Tested(learn.Func(p.accepts), lightTesting), o))

	path, asked := filepath.Join(t.TempDir(), "journal"), map[string]int{}
	for runs := 1; ; runs++ {
		left := 5 * runs * runs * runs
		fragile := func(x nf.Input) (bool, error) {
			left--
			if left < 0 {
				return false, broke
			}
			return p.accepts(x)
		}
		j := sample.Must(journal.Open(path, journal.Options{}))
		o.Store = j
		r, err := learn.Learn(t.Context(), learn.Tested(watched(t, fragile, asked), lightTesting), o)
		kept := string(sample.Must(os.ReadFile(path)))
		require.Equal(t, total(asked), strings.Count(kept, "\nyes ")+strings.Count(kept, "\nno "))
		require.NoError(t, j.Close())
		if err == nil {
			assert.Greater(t, runs, 3)
			assert.Equal(t, want.Automaton.Table(), r.Automaton.Table())
			assert.Equal(t, want.MembershipQueries+want.TestQueries+want.ConfirmingQueries, total(asked))
			return
		}
		require.ErrorIs(t, err, broke)
	}
}

// BenchmarkTested learns each program with the default effort, and a new seed each time.
func BenchmarkTested(b *testing.B) {
	for _, n := range []int{3, 4} {
		for _, name := range slices.Sorted(maps.Keys(programs(n))) {
			b.Run(fmt.Sprint(name, n), func(b *testing.B) {
				p := programs(n)[name]
				for o := (learn.Options{Constants: p.actions, MaxNames: 4}); b.Loop(); o.Seed++ {
					r := sample.Must(learn.Learn(b.Context(), learn.Func(p.accepts), o))
					b.StopTimer()
					require.Nil(b, differenceOf(b, r.Automaton, p.automaton()))
					b.ReportMetric(float64(r.Automaton.States()), "states")
					b.ReportMetric(float64(r.MembershipQueries), "members")
					b.ReportMetric(float64(r.TestQueries), "tests")
					b.ReportMetric(float64(r.ConfirmingQueries), "confirming")
					b.StartTimer()
				}
			})
		}
	}
}
