package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/formula"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// Breaking a false symmetry, or eliminating a variable wrongly, turns a yes into a no that no
// witness exposes. So both are forced here, on hypotheses that have symmetries to break.

// A transition reads the name of a colour, with a bar or without. Its states are colours too, or the hub.
type transition struct {
	from, colour int
	bar          bool
	to           []int
}

const hub = -1

// symmetric returns the automaton with some transitions and all their images under a group of
// permutations of the colours. Each colour has a pool of so many alike names.
func symmetric(kind nf.Kind, seeds []transition, group [][]int, pool int, hubAccepts bool) *automata.Automaton {
	b := automata.Builder{Kind: kind}
	b.Start("hub")
	for _, image := range group {
		state := func(colour int) string {
			if colour == hub {
				return "hub"
			}
			return fmt.Sprint("q", image[colour])
		}
		if kind != nf.Tree && hubAccepts {
			b.Accept("hub")
		} else if kind != nf.Tree {
			b.Accept(state(0))
		}
		for _, t := range seeds {
			var to []string
			for _, colour := range t.to {
				to = append(to, state(colour))
			}
			for i := range pool {
				name := fmt.Sprintf("n%d_%d", i, (image[t.colour]+i)%len(image)) // so that no spelling gives the colour away
				b.Letters(name, "|"+name)
				if t.bar {
					name = "|" + name
				}
				if kind == nf.Tree {
					name += []string{".c", ".g", ".f"}[len(to)]
				}
				b.Rule(state(t.from), name, to...)
			}
		}
	}
	return sample.Must(b.Automaton())
}

var groups = [][][]int{
	{{0, 1}, {1, 0}},
	{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}},
	{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {1, 0, 2}, {0, 2, 1}, {2, 1, 0}},
	{{0, 1, 2, 3}, {1, 0, 3, 2}, {2, 3, 0, 1}, {3, 2, 1, 0}},
}

// A breaking counts the problems on which the forced formula agreed with the plain search.
type breaking struct{ rejected, broken int }

func (b *breaking) check(t *testing.T, h *automata.Automaton, x nf.Input) {
	want := sample.Must(engines[0].solver(h, false).Solve(t.Context(), x)).Status
	got, err := solver.NewForcing(h, solver.Options{Engine: solver.SAT}).Solve(t.Context(), x)
	if err != nil || got.Status != want {
		t.Fatalf("%v and %v, but the plain search says %v\n%s", got.Status, err, want, describe(t, h, x))
	}
	if want != solver.OutsideAlphabet {
		b.checkEachTechnique(t, h, x, want == solver.Accepted)
	}
}

// checkEachTechnique solves the unpruned formula with one technique at a time. A solver would hide a
// fault: pruning decides first, and a lasso goes on to other methods if its formula has no model.
func (b *breaking) checkEachTechnique(t *testing.T, h *automata.Automaton, x nf.Input, accepted bool) {
	m := quota.New(t.Context(), 0)
	p := (&problem.Question{H: problem.Index(h, false), X: x, Sets: problem.NewSets(t.Context(), 0)}).Whole()
	space := sample.Must(problem.NewSpace(m, p, p.Whole(), nil, 0))
	plain := sample.Must(formula.New(m, space, formula.Options{Plain: true}))
	alike := sample.Must(formula.New(m, space, formula.Options{Share: true, BreakSymmetry: true}))
	moving := sample.Must(formula.New(m, space, formula.Options{Share: true, BreakSymmetry: true, MoveStates: true}))
	if x.Kind() == nf.Lasso && accepted { // the witness may need a longer loop than this formula has
		accepted = sample.Must(sat.Solve(t.Context(), plain, sat.Options{})) != nil
	}
	for technique, model := range map[string]cnf.Model{
		"elimination":                 sample.Must(sat.Search(m, plain, sat.Options{})),
		"alike names":                 sample.Must(sat.Solve(t.Context(), alike, sat.Options{})),
		"symmetries that move states": sample.Must(sat.Solve(t.Context(), moving, sat.Options{})),
	} {
		if accepted != (model != nil) {
			t.Fatalf("with %s, accepted is no longer %v\n%s", technique, accepted, describe(t, h, x))
		}
	}
	_, without := alike.Size()
	_, with := moving.Size()
	switch {
	case !accepted:
		b.rejected++
	case with > without:
		b.broken++
	}
}

func TestBreakingKeepsTheAnswerOfAllTwoColourAutomata(t *testing.T) {
	inputs := map[nf.Kind][]string{
		nf.Word:  {"|x |y x y", "|x |y x |z z y"},
		nf.Lasso: {"|x |y (x y)^w", "|x (|y x y)^w"},
		nf.Tree:  {"|x.g(|y.f(x.c, y.g(x.c)))"},
	}
	for _, kind := range sample.Kinds {
		var b breaking
		// Up to symmetry there are six cases of a state and a letter. Each leads to any one state.
		for code := range 3 * 3 * 3 * 3 * 3 * 3 {
			var seeds []transition
			for i, from := range [][2]int{{hub, 0}, {0, 0}, {0, 1}, {hub, 0}, {0, 0}, {0, 1}} {
				to := code%3 - 1
				code /= 3
				seeds = append(seeds, transition{from[0], from[1], i < 3, []int{to}})
				if kind == nf.Tree {
					seeds = append(seeds, transition{from[0], from[1], i < 3, []int{to, 0}})
				}
				if kind == nf.Tree && to == hub {
					seeds = append(seeds, transition{from[0], from[1], i < 3, nil})
				}
			}
			for i, text := range inputs[kind] {
				b.check(t, symmetric(kind, seeds, groups[0], 1+i, i == 0), sample.Must(nf.Parse(kind, text)))
			}
		}
		assert.Greater(t, b.broken, 100, kind)
		assert.Greater(t, b.rejected, 20, kind)
	}
}

func randomSeeds(r *rand.Rand, kind nf.Kind, colours int) []transition {
	state := func() int { return r.IntN(colours+1) - 1 }
	seeds := make([]transition, 4*colours)
	if kind == nf.Tree {
		seeds = slices.Repeat(seeds, 2)
	}
	for i := range seeds {
		seeds[i] = transition{state(), r.IntN(colours), r.IntN(2) == 0, []int{state()}}
		if kind == nf.Tree {
			seeds[i].to = []int{state(), state()}[:r.IntN(3)]
		}
	}
	return seeds
}

func TestBreakingKeepsTheAnswerOfRandomSymmetricAutomata(t *testing.T) {
	for _, kind := range sample.Kinds {
		var b breaking
		for seed := range 300 {
			r, group := sample.Rand(seed), groups[seed%len(groups)]
			h := symmetric(kind, randomSeeds(r, kind, len(group[0])), group, 1+r.IntN(3), r.IntN(2) == 0)
			b.check(t, h, underBinders(sample.Input(r, kind, sample.Letters("|x x |y y |z z"), 6), "x", "y", "z"))
		}
		require.Greater(t, b.broken, 30, kind)
		require.Positive(t, b.rejected, kind)
	}
}

func TestBreakingKeepsTheAnswerOfAllShortInputs(t *testing.T) {
	for kind, size := range map[nf.Kind]int{nf.Word: 3, nf.Lasso: 2, nf.Tree: 3} {
		var b breaking
		for seed, group := range groups {
			h := symmetric(kind, randomSeeds(sample.Rand(seed), kind, len(group[0])), group, 1+seed%2, true)
			for _, x := range sample.Every(kind, sample.Letters("|x x |y y"), size) {
				b.check(t, h, underBinders(x, "x", "y"))
			}
		}
		require.Greater(t, b.broken, 30, kind)
		require.Positive(t, b.rejected, kind)
	}
}

// underBinders returns x with its names bound in front of it.
func underBinders(x nf.Input, names ...string) nf.Input {
	text := ""
	if x.Len() > 0 {
		text = x.String()
	}
	for _, name := range slices.Backward(names) {
		if x.Kind() == nf.Tree {
			text = "|" + name + ".g(" + text + ")"
		} else {
			text = "|" + name + " " + text
		}
	}
	return sample.Must(nf.Parse(x.Kind(), text))
}
