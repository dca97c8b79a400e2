package learn_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/dfta"
	"github.com/barsat/barsat/learn/fdfa"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

type shape struct {
	kind            nf.Kind
	algorithm       mat.Algorithm
	letters         string // of the ordinary targets
	states, targets int
}

func eachShape(t *testing.T, test func(*testing.T, shape)) {
	for _, s := range []shape{
		{nf.Tree, dfta.New, "a b", 3, 150},
		{nf.Lasso, fdfa.New, "a b c", 4, 120},
	} {
		t.Run(s.kind.String(), func(t *testing.T) { test(t, s) })
	}
}

// A session teaches an ordinary automaton to a learner, with no assistant.
type session struct {
	*testing.T
	rand   *rand.Rand
	target *automata.Automaton
	asked  []nf.Input
	failAt int // the query that gets errGone, counted from 1
}

var errGone = errors.New("the teacher has left")

func newSession(t *testing.T, s shape, seed int) *session {
	r := sample.Rand(seed)
	return &session{T: t, rand: r, target: sample.Automaton(r, s.kind, sample.Letters(s.letters), s.states)}
}

func (d *session) arities(from, to int) (arity []int) {
	for _, l := range d.target.Labels()[from:to] {
		arity = append(arity, l.Arity)
	}
	return arity
}

func (d *session) task(labels int) mat.Task {
	return mat.Task{Kind: d.target.Kind(), Arity: d.arities(0, labels), Member: func(ctx context.Context, terms []mat.Term) ([]bool, error) {
		var answers []bool
		for _, term := range terms {
			var labels []nf.Label
			for _, i := range term.Labels {
				labels = append(labels, d.target.Labels()[i])
			}
			x := sample.Must(nf.New(d.target.Kind(), labels, term.Stem))
			d.asked = append(d.asked, x)
			if len(d.asked) == d.failAt {
				return nil, errGone
			}
			answers = append(answers, sample.Must(d.target.Accepts(ctx, x)))
		}
		return answers, nil
	}}
}

// teach refines the learner until it is right on the first so many labels.
// Where it can, it gives long random counterexamples.
func (d *session) teach(l mat.Learner, labels int) (*automata.Automaton, error) {
	ctx, names := d.Context(), automata.Names{Labels: d.target.Labels()[:labels]}
	table := d.target.Table()
	table.Rules = slices.DeleteFunc(slices.Clone(table.Rules), func(r automata.Rule) bool { return r.Label >= labels })
	target := sample.Must(automata.New(table, names))
	var last *nf.Input
	for range 1000 {
		table, err := l.Hypothesis(ctx)
		if err != nil {
			return nil, err
		}
		h := sample.Must(automata.New(table, names))
		wrong := func(x nf.Input) bool { return sample.Must(h.Accepts(ctx, x)) != sample.Must(target.Accepts(ctx, x)) }
		require.False(d, last != nil && wrong(*last), "still wrong on %v", last)
		difference := sample.Must(solver.Equiv(ctx, target, h, solver.Options{Semantics: solver.Literal}))
		if difference == nil {
			return h, nil
		}
		last = &difference.Input
		if x := sample.Input(d.rand, h.Kind(), d.target.Alphabet(), 20); wrong(x) {
			last = &x
		}
		term := mat.Term{Stem: last.Stem()}
		for _, label := range last.All() {
			term.Labels = append(term.Labels, slices.Index(names.Labels, label))
		}
		if err := l.Refine(ctx, term); err != nil {
			return nil, err
		}
	}
	return nil, errors.New("the learner does not stop")
}

// checkResult checks what each learner promises beyond the language.
func (d *session) checkResult(h *automata.Automaton, seed int) {
	if h.Kind() == nf.Tree {
		minimal := sample.Must(d.target.Minimize(d.Context(), 0))
		require.Equal(d, minimal.States(), h.States(), "seed %d", seed)
		require.Len(d, h.Table().Rules, len(minimal.Table().Rules), "seed %d", seed)
	} else {
		requireDistinct(d.T, d.asked)
	}
}

func requireDistinct(t *testing.T, inputs []nf.Input) {
	seen := map[string]bool{}
	for _, x := range inputs {
		require.False(t, seen[nf.Normal(x)], "asked twice about %v", x)
		seen[nf.Normal(x)] = true
	}
}

func TestShapesLearnOrdinaryAutomata(t *testing.T) {
	eachShape(t, func(t *testing.T, s shape) {
		for seed := range s.targets {
			d := newSession(t, s, seed)
			labels := len(d.target.Labels())
			l := sample.Must(s.algorithm(d.task(labels)))
			require.Empty(t, d.asked)
			h, err := d.teach(l, labels)
			require.NoError(t, err, "seed %d", seed)
			d.checkResult(h, seed)
		}
	})
}

func TestShapesGrowFromNoLabels(t *testing.T) {
	eachShape(t, func(t *testing.T, s shape) {
		for seed := range s.targets / 4 {
			d := newSession(t, s, seed)
			l := sample.Must(s.algorithm(d.task(0))).(mat.Grower)
			h := sample.Must(d.teach(l, 0))
			for labels := range d.target.Labels() {
				require.NoError(t, l.Grow(t.Context(), d.arities(labels, labels+1)))
				h = sample.Must(d.teach(l, labels+1))
			}
			d.checkResult(h, seed)
		}
	})
}

func TestShapesPassOnTheTeachersError(t *testing.T) {
	eachShape(t, func(t *testing.T, s shape) {
		failures := 0
		for seed := range s.targets {
			d := newSession(t, s, seed%20)
			d.failAt = 1 + seed/3
			labels := len(d.target.Labels())
			if _, err := d.teach(sample.Must(s.algorithm(d.task(labels))), labels); len(d.asked) >= d.failAt {
				require.ErrorIs(t, err, errGone, "seed %d", seed)
				require.Len(t, d.asked, d.failAt)
				failures++
			}
		}
		assert.Greater(t, failures, 20)
	})
}

func TestShapesRefuseBadTasksAndTerms(t *testing.T) {
	eachShape(t, func(t *testing.T, s shape) {
		_, err := s.algorithm(mat.Task{Kind: nf.Word})
		assert.ErrorContains(t, err, fmt.Sprintf("learns languages of %vs, not of words", s.kind))
		for _, term := range []mat.Term{{}, {Labels: []int{-1}}, {Labels: []int{3}}, {Labels: []int{0, 0}, Stem: 2}} {
			l := sample.Must(s.algorithm(newSession(t, s, 0).task(3)))
			assert.ErrorContains(t, l.Refine(t.Context(), term), "the counterexample is not a "+s.kind.String())
		}
	})
}

// learnShape learns a target through the assistant, and checks the result.
func learnShape(t *testing.T, target *automata.Automaton, o learn.Options) *automata.Automaton {
	teacher := &spy{Teacher: learn.Target(target)}
	o.Kind = target.Kind()
	r, err := learn.Learn(t.Context(), teacher, o)
	require.NoError(t, err)
	require.True(t, r.Exact)
	requireSameLanguage(t, target, r.Automaton)
	if !o.Plain {
		require.LessOrEqual(t, r.Automaton.Alphabet().Len(), target.Alphabet().Len())
		requireDistinct(t, teacher.inputs)
	}
	return r.Automaton
}

func TestShapesLearnBarLanguages(t *testing.T) {
	eachShape(t, func(t *testing.T, s shape) {
		for seed := range 40 {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				r, names, states := sample.Rand(seed), 2, 2
				if s.kind == nf.Tree { // two of each can take 50 states, and seconds
					names, states = 1+seed%2, 2-seed%2
				}
				target := sample.Automaton(r, s.kind, sample.Alphabet(r, names), states)
				small := sample.Every(s.kind, target.Alphabet(), 3)
				for _, o := range []learn.Options{{}, {Alphabet: target.Alphabet()}, {Plain: true}} {
					h, want := solver.New(learnShape(t, target, o), solver.Options{}), solver.New(target, solver.Options{})
					for _, x := range small { // by step 2, which shares nothing with the teacher's comparison
						require.Equal(t, sample.Must(want.Accepts(t.Context(), x)), sample.Must(h.Accepts(t.Context(), x)), "%v", x)
					}
				}
			})
		}
	})
}

func TestShapesLearnTheShippedTargets(t *testing.T) {
	for _, c := range []struct {
		file    string
		yes, no []string
	}{
		{
			"lambda.bar",
			[]string{"|f.lam(app(|x.lam(app(f.var, app(x.var, x.var))), |z.lam(app(f.var, app(z.var, z.var)))))"},
			[]string{"|x.lam(y.var)", "|x.lam(|y.lam(|z.lam(app(app(x.var, z.var), app(y.var, z.var)))))"},
		},
		{
			"references.bar",
			[]string{"doc(|c.chapter(seq(text, |s.section(seq(s.ref, c.ref)))))"},
			[]string{"doc(|c.chapter(seq(|s.section(text), s.ref)))", "doc(seq(|c.chapter(text), |d.chapter(c.ref)))"},
		},
		{
			"requests.bar",
			[]string{"(request |r wait grant r)^w"},
			[]string{"request |r (wait)^w", "request |r grant r (request |s grant r)^w"},
		},
		{"recurring.bar", []string{"|x |y (|z y)^w"}, []string{"(|x x)^w", "|x |y (x y)^w", "|x x (|y)^w"}},
		{"leader.bar", []string{"elect |x beat x elect |y (beat y)^w"}, []string{"(elect |x beat x)^w", "elect |x elect |y (beat x)^w"}},
		{"eventually.bar", []string{"b a b (a)^w"}, []string{"(a b)^w"}},
	} {
		t.Run(c.file, func(t *testing.T) {
			target := sample.Must(format.ReadFile(filepath.Join("..", "testdata", c.file), format.Options{})).Automaton
			for _, o := range []learn.Options{{}, {Alphabet: target.Alphabet()}} {
				h := solver.New(learnShape(t, target, o), solver.Options{})
				for _, text := range slices.Concat(c.yes, c.no) {
					x := sample.Must(nf.Parse(target.Kind(), text))
					assert.Equal(t, slices.Contains(c.yes, text), sample.Must(h.Accepts(t.Context(), x)), text)
				}
			}
		})
	}
}
