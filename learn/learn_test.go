package learn_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/lsharp"
	"github.com/barsat/barsat/learn/lstar"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/learn/nlstar"
	"github.com/barsat/barsat/learn/ttt"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

var wordLearners = []struct {
	name string
	new  mat.Algorithm
}{{"ttt", ttt.New}, {"lsharp", lsharp.New}, {"lstar", lstar.New}, {"nlstar", nlstar.New}}

func barFile(text string) *automata.Automaton {
	return sample.Must(format.Parse([]byte(text), format.Options{})).Automaton
}

func barWord(text string) nf.Input { return sample.Must(nf.Parse(nf.Word, text)) }

func requireSameLanguage(t *testing.T, want, got *automata.Automaton, about ...any) {
	t.Helper()
	d, err := solver.Equiv(t.Context(), want, got, solver.Options{})
	require.NoError(t, err, about...)
	require.Nil(t, d, about...)
}

// A spy is the exact teacher, with a record of what it is asked.
type spy struct {
	learn.Teacher
	inputs []nf.Input
	checks int
}

func (s *spy) Member(ctx context.Context, inputs []nf.Input) ([]bool, error) {
	s.inputs = append(s.inputs, inputs...)
	return s.Teacher.Member(ctx, inputs)
}

func (s *spy) Check(ctx context.Context, q learn.Question) (learn.Verdict, error) {
	s.checks++
	return s.Teacher.Check(ctx, q)
}

func TestLearnsRandomTargets(t *testing.T) {
	for seed := range 40 {
		r := sample.Rand(seed)
		target := sample.Automaton(r, nf.Word, sample.Alphabet(r, 2+seed%2), 2)
		inputs := sample.Every(nf.Word, target.Alphabet(), 2)
		for i, c := range wordLearners {
			o := learn.Options{Algorithm: c.new, Growth: learn.Growth(r.IntN(3)), Plain: (seed+i)%5 == 0}
			if r.IntN(3) == 0 {
				o.Alphabet = target.Alphabet()
			}
			result, err := learn.Learn(t.Context(), learn.Target(target), o)
			require.NoError(t, err, "%s, seed %d", c.name, seed)
			require.True(t, result.Exact)
			requireSameLanguage(t, target, result.Automaton, "%s, seed %d", c.name, seed)
			require.Equal(t, result.Automaton.States(), result.Automaton.Trim().States())
			if !o.Plain {
				require.LessOrEqual(t, result.Automaton.Alphabet().Len(), target.Alphabet().Len(), "%s, seed %d", c.name, seed)
			}
			for _, x := range inputs {
				require.Equal(t, naive.Accepts(target, x), naive.Accepts(result.Automaton, x), "%s, seed %d: %v", c.name, seed, x)
			}
		}
	}
}

func TestAsksNoClassTwiceAndNothingThatConstantsRuleOut(t *testing.T) {
	for _, f := range targets.All {
		for i, c := range wordLearners {
			target := f.Automaton(2)
			s := &spy{Teacher: learn.Target(target)}
			r, err := learn.Learn(t.Context(), s, learn.Options{Algorithm: c.new, Constants: f.Constants, Growth: learn.Growth(i % 3)})
			require.NoError(t, err)
			requireSameLanguage(t, target, r.Automaton)
			assert.Equal(t, 4+len(f.Constants), r.Automaton.Alphabet().Len())
			assert.Equal(t, []int{len(s.inputs), 0, s.checks}, []int{r.MembershipQueries, r.TestQueries, r.EquivalenceQueries})
			asked := map[string]bool{}
			for _, x := range s.inputs {
				require.False(t, asked[nf.Normal(x)], "%s, %s: %v again", f.Name, c.name, x)
				require.Subset(t, f.Constants, x.Free())
				asked[nf.Normal(x)] = true
			}
		}
	}
}

// The bounds leave a fifth or so to spare, and guard the savings as a whole.
func TestQueriesStayFew(t *testing.T) {
	for _, c := range []struct {
		family                                    targets.Family
		capacity, membership, equivalence, states int
	}{
		{targets.FIFO, 4, 350, 22, 110},
		{targets.Stack, 4, 450, 18, 60},
		{targets.Queue, 3, 400, 32, 125},
		{targets.Sessions, 3, 400, 22, 70},
	} {
		for _, constants := range [][]string{c.family.Constants, nil} {
			r, err := learn.Learn(t.Context(), learn.Target(c.family.Automaton(c.capacity)), learn.Options{Constants: constants})
			require.NoError(t, err)
			assert.LessOrEqual(t, r.MembershipQueries, c.membership, c.family.Name)
			assert.LessOrEqual(t, r.EquivalenceQueries, c.equivalence, c.family.Name)
			assert.LessOrEqual(t, r.Automaton.States(), c.states, c.family.Name)
		}
	}
}

func TestOneTargetGivesOneResult(t *testing.T) {
	run := func() learn.Result {
		return sample.Must(learn.Learn(t.Context(), learn.Target(targets.Queue.Automaton(2)), learn.Options{}))
	}
	first, second := run(), run()
	assert.Equal(t, first.Counts, second.Counts)
	assert.Equal(t, first.Automaton.Table(), second.Automaton.Table())
	found := 1
	for _, r := range first.Automaton.Table().Rules {
		require.LessOrEqual(t, r.To[0], found, "states are numbered breadth first")
		found = max(found, r.To[0]+1)
	}
}

// disguised gives its counterexamples under names that the learner does not have.
type disguised struct{ learn.Teacher }

func (d disguised) Check(ctx context.Context, q learn.Question) (learn.Verdict, error) {
	v, err := d.Teacher.Check(ctx, q)
	if x := v.Counterexample; x != nil {
		b := nf.Bind(*x)
		y := x.Rename(func(p int) string {
			if e := b.Entity(p); x.At(b.First(e)).Bar {
				return fmt.Sprint("x", e)
			}
			return x.At(p).Name
		})
		v.Counterexample = &y
	}
	return v, err
}

func TestEndsAtASmallestAlphabet(t *testing.T) {
	for regex, letters := range map[string]int{
		"∅":                     0,
		"|x |y |z":              1,
		"|x + b + b |x x":       2, // adding the fewest letters each time gives 3
		"|x x + a a a":          2, // the name made up for x turns out free
		"|x x + c c c + d d d":  3,
		"|x b x":                3,
		"|x |y x":               3,
		"(put |x get x)*":       4,
		"a |x x + b b |x x b":   3,
		"|x |y x y + p q p q p": 4,
	} {
		target := barFile("regex: " + regex)
		for _, teacher := range []learn.Teacher{learn.Target(target), disguised{learn.Target(target)}} {
			r, err := learn.Learn(t.Context(), teacher, learn.Options{})
			require.NoError(t, err, regex)
			requireSameLanguage(t, target, r.Automaton, regex)
			assert.Equal(t, letters, r.Automaton.Alphabet().Len(), "%s: %v", regex, r.Automaton.Alphabet())
		}
	}
}

func TestGrowth(t *testing.T) {
	onlyLearner := func(task mat.Task) (mat.Learner, error) {
		l, err := ttt.New(task)
		return struct{ mat.Learner }{l}, err
	}
	for _, c := range []struct {
		options  learn.Options
		restarts bool
	}{
		{learn.Options{Growth: learn.InPlace}, false},
		{learn.Options{Growth: learn.Restart}, true},
		{learn.Options{Growth: learn.InPlace, Algorithm: onlyLearner}, true},
	} {
		target, grew := targets.Stack.Automaton(3), 0
		c.options.Observe = func(p learn.Progress) {
			if p.Step != nil && p.Step.Grew {
				grew++
				assert.Equal(t, c.restarts, p.Step.Restarted)
			}
		}
		r, err := learn.Learn(t.Context(), learn.Target(target), c.options)
		require.NoError(t, err)
		requireSameLanguage(t, target, r.Automaton)
		assert.Greater(t, grew, 2)
		assert.Equal(t, c.restarts, r.Restarts == grew)
	}
}

func TestMaxNamesBoundsTheResult(t *testing.T) {
	// The shortest counterexample needs too many names, and a longer one does not.
	for _, c := range [][2]string{
		{"regex: |x |y x y + |x x x x x x", "regex: |x x x x x x"},
		{"regex: (|x |y x y)^w + k k k k k (|x x)^w", "regex: k k k k k (|x x)^w"},
		{"regex: |x |y (x + y) + x |y y", "regex: |x |y y + x |y y"},
	} {
		r, err := learn.Learn(t.Context(), learn.Target(barFile(c[0])), learn.Options{MaxNames: 1})
		require.NoError(t, err)
		assert.Equal(t, 1, r.MaxNames)
		assert.False(t, r.Exact)
		requireSameLanguage(t, barFile(c[1]), r.Automaton, c[0])
	}
	r, err := learn.Learn(t.Context(), learn.Target(targets.Stack.Automaton(2)), learn.Options{MaxNames: 2})
	require.NoError(t, err)
	assert.True(t, r.Exact)
	assert.Zero(t, r.MaxNames)
}

func TestALimitLeavesTheLastHypothesis(t *testing.T) {
	s := &spy{Teacher: learn.Target(targets.FIFO.Automaton(3))}
	r, err := learn.Learn(t.Context(), s, learn.Options{MaxQueries: 50})
	assert.Equal(t, &nf.LimitError{Resource: nf.Queries, Max: 50}, err)
	assert.Len(t, s.inputs, 50)
	assert.Greater(t, r.Automaton.States(), 1)
	assert.False(t, r.Exact)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err = learn.Learn(ctx, s.Teacher, learn.Options{Observe: func(p learn.Progress) {
		if p.States > 5 {
			cancel()
		}
	}})
	assert.ErrorIs(t, err, context.Canceled)
	assert.Greater(t, r.Automaton.States(), 5)
}

// scripted answers membership queries by a function, and equivalence queries from a list.
type scripted struct {
	learn.Oracle
	verdicts []learn.Verdict
}

func (s *scripted) Check(context.Context, learn.Question) (learn.Verdict, error) {
	if len(s.verdicts) == 0 {
		return learn.Verdict{}, errors.New("no verdict is left")
	}
	v := s.verdicts[0]
	s.verdicts = s.verdicts[1:]
	return v, nil
}

func TestWrongTeachersAreShownUp(t *testing.T) {
	never := learn.Func(func(nf.Input) (bool, error) { return false, nil })
	says := func(text string, in bool) learn.Verdict {
		x := sample.Must(nf.Parse(nf.KindOf(text), text))
		return learn.Verdict{Counterexample: &x, In: in}
	}
	for want, verdicts := range map[string][]learn.Verdict{
		"|x x is no counterexample: the teacher says no, and the hypothesis says no too":     {says("|x x", false)},
		"|y y is no counterexample: the teacher says yes, and the hypothesis says yes too":   {says("|x x", true), says("|y y", true)},
		"the teacher contradicts itself on ε: first it said no, then yes":                    {says("", true)},
		"the teacher contradicts itself on |y y: first it said yes, then no":                 {says("|x x", true), says("|y y", false)},
		"the teacher says yes to k b, but the constants say no: add its free name b to them": {says("k b", true)},
		"the counterexample (k)^w is a lasso, but the run is over words; set the kind":       {says("(k)^w", true)},
		"no verdict is left": {},
	} {
		for _, c := range wordLearners {
			_, err := learn.Learn(t.Context(), &scripted{never, verdicts}, learn.Options{Algorithm: c.new, Constants: []string{"k"}})
			assert.ErrorContains(t, err, want, c.name)
		}
	}
}

// A teacher that answers at random has no language; every run must end in an error that says so.
func TestRandomTeachersCauseNoLoopOrPanic(t *testing.T) {
	for seed := range 200 {
		r := sample.Rand(seed)
		teacher := &scripted{Oracle: learn.Func(func(nf.Input) (bool, error) { return r.IntN(8) == 0, nil })}
		for range 30 {
			x := sample.Input(r, nf.Word, sample.Letters("|a a b"), 3)
			teacher.verdicts = append(teacher.verdicts, learn.Verdict{Counterexample: &x, In: r.IntN(4) > 0})
		}
		_, err := learn.Learn(t.Context(), teacher, learn.Options{Algorithm: wordLearners[seed%4].new, Plain: seed%3 == 0, MaxQueries: 200})
		_, contradicts := errors.AsType[*learn.ContradictionError](err)
		_, isNone := errors.AsType[*learn.CounterexampleError](err)
		_, limited := errors.AsType[*nf.LimitError](err)
		require.True(t, contradicts || isNone || limited, "seed %d: %v", seed, err)
	}
}

// fixed is a learner that asks its terms, and then guesses its table.
type fixed struct {
	mat.Task
	terms []mat.Term
	table automata.Table
}

func (f fixed) Refine(context.Context, mat.Term) error { return mat.ErrNoCounterexample }

func (f fixed) Hypothesis(ctx context.Context) (automata.Table, error) {
	_, err := f.Member(ctx, f.terms)
	return f.table, err
}

func TestBadOptionsAndLearnersAreRefused(t *testing.T) {
	guessing := func(f fixed) learn.Options {
		return learn.Options{Algorithm: func(task mat.Task) (mat.Learner, error) {
			f.Task = task
			return f, nil
		}}
	}
	for want, o := range map[string]learn.Options{
		"a signature is for trees":      {Signature: []learn.Symbol{{Name: "f"}}},
		"a limit of -1 is negative":     {MaxNames: -1},
		"the alphabet binds 2 names":    {MaxNames: 1, Alphabet: sample.Letters("|a |b")},
		"Growth(9) is no way":           {Growth: 9},
		"label 3, which is not among":   guessing(fixed{terms: []mat.Term{{Labels: []int{3}}}}),
		"hypothesis reads trees":        guessing(fixed{table: automata.Table{Kind: nf.Tree}}),
		"hypothesis: the automaton has": guessing(fixed{}),
	} {
		_, err := learn.Learn(t.Context(), learn.Target(barFile("regex: a")), o)
		assert.ErrorContains(t, err, want)
		_, isOption := errors.AsType[*nf.OptionError](err)
		assert.Equal(t, o.Algorithm == nil, isOption, want)
		assert.Equal(t, o.Algorithm != nil, errors.Is(err, learn.ErrBadLearner), want)
	}
}

func TestNilArgumentsAreErrors(t *testing.T) {
	target := learn.Target(barFile("regex: a"))
	for _, teacher := range []learn.Teacher{nil, learn.Target(nil), learn.Tested(nil, lightTesting), learn.Func(nil), (*learn.Func)(nil)} {
		_, err := learn.Learn(t.Context(), teacher, learn.Options{})
		assert.ErrorContains(t, err, "is nil")
	}
	for _, teacher := range []learn.Teacher{target, learn.Tested(target, lightTesting)} {
		_, err := teacher.Check(t.Context(), learn.Question{})
		assert.ErrorContains(t, err, "is nil")
	}
	for _, c := range wordLearners {
		_, err := c.new(mat.Task{})
		assert.ErrorContains(t, err, "is nil")
	}
	_, err := learn.Learn(t.Context(), target, learn.Options{Algorithm: func(mat.Task) (mat.Learner, error) { return nil, nil }})
	assert.ErrorIs(t, err, learn.ErrBadLearner)
}

func TestMaxModelStatesLeavesASmallerHypothesis(t *testing.T) {
	target := learn.Target(targets.Queue.Automaton(3))
	for _, teacher := range []learn.Teacher{target, learn.Tested(target, lightTesting)} {
		r, err := learn.Learn(t.Context(), teacher, learn.Options{Constants: targets.Queue.Constants, MaxModelStates: 30})
		assert.Equal(t, &nf.LimitError{Resource: learn.ModelStates, Max: 30}, err)
		assert.InDelta(t, 18, r.Automaton.States(), 12)
	}
}

// deaf is a learner that takes nothing from a counterexample.
type deaf struct{ mat.Learner }

func (deaf) Refine(context.Context, mat.Term) error { return nil }

func TestALearnerThatMakesNoProgressIsStopped(t *testing.T) {
	target := learn.Target(barFile("regex: (|x |y x y)*"))
	algorithm := func(task mat.Task) (mat.Learner, error) {
		l, err := ttt.New(task)
		return deaf{l}, err
	}
	for _, teacher := range []learn.Teacher{target, learn.Tested(target, lightTesting)} {
		_, err := learn.Learn(t.Context(), teacher, learn.Options{Algorithm: algorithm})
		assert.ErrorContains(t, err, "the learner makes no progress: it is still wrong on ")
	}
}

// probing asks its inputs through the Question, and then is satisfied.
type probing struct {
	learn.Oracle
	inputs  []nf.Input
	answers []bool
}

func (p *probing) Check(ctx context.Context, q learn.Question) (v learn.Verdict, err error) {
	p.answers, err = q.Ask.Member(ctx, p.inputs)
	return learn.Verdict{Coverage: learn.Coverage{Tests: len(p.inputs)}}, err
}

func TestAskGoesThroughTheCache(t *testing.T) {
	s := &spy{Teacher: learn.Target(barFile("regex: |x x + b"))}
	p := &probing{Oracle: s, inputs: []nf.Input{barWord(""), barWord("|x x"), barWord("b"), barWord("|y y"), barWord("|y |y")}}
	r, err := learn.Learn(t.Context(), p, learn.Options{Constants: []string{}})
	require.NoError(t, err)
	assert.Equal(t, []bool{false, true, false, true, false}, p.answers)
	assert.Equal(t, learn.Counts{MembershipQueries: 1, TestQueries: 2, CacheHits: 3, EquivalenceQueries: 1}, r.Counts)
	assert.Equal(t, 5, r.Coverage.Tests)
	assert.True(t, slices.EqualFunc(s.inputs, []string{"ε", "1 1", "1 2"}, func(x nf.Input, normal string) bool { return nf.Normal(x) == normal }))
}
