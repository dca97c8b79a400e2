package solver_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// enginesAgree solves one problem in every way, holds each result to the
// definitions, and returns the status. With brute, all namings are tried too.
func enginesAgree(t *testing.T, h *automata.Automaton, x nf.Input, brute bool) solver.Status {
	need := func(holds bool, what string, evidence ...any) {
		if !holds {
			var text bytes.Buffer
			require.NoError(t, format.Write(&text, format.File{Automaton: h, Inputs: []nf.Input{x}}, format.Bar))
			t.Fatalf("%s: %+v\n%s", what, evidence, &text)
		}
	}
	var first solver.Result
	for i, o := range engines {
		o.Explain = true
		r, err := solver.Solve(t.Context(), h, x, o)
		if i == 0 {
			first = r
		}
		need(err == nil && r.Status == first.Status && r.Reached == first.Reached, "the engines disagree", o, r, err, first)
		need(naive.Differ(x, r.Renaming) < 0, "not a renaming", o, r)
		need(naive.Within(r.Renaming, h.Alphabet().With(r.Extend...)), "outside the alphabet", o, r)
		need(sample.Must(h.Accepts(t.Context(), r.Renaming)) == (r.Status == solver.Accepted), "literally, the renaming is not as said", o, r)
	}
	need(sample.Must(solver.New(h, solver.Options{}).Accepts(t.Context(), x)) == (first.Status == solver.Accepted), "Accepts disagrees", first)
	if brute && first.Status != solver.Accepted {
		need(naive.Fits(x, h.Alphabet()) == (first.Status == solver.Rejected), "brute force disagrees on the alphabet", first)
		need(!naive.Accepts(h, x), "brute force finds a renaming")
		if turn := x.Len() - x.Stem(); x.Kind() == nf.Lasso && first.Status == solver.Rejected {
			need(!naive.Accepts(h, sample.Must(x.Cut(x.Stem()+turn, 2*turn))), "brute force finds a renaming of an unrolling")
		}
	}
	return first.Status
}

func TestEnginesAgreeOnAllSmallCases(t *testing.T) {
	letters := sample.Letters("a |a b |b")
	for _, kind := range sample.Kinds {
		inputs, labels := sample.Every(kind, letters, 2), sample.Labels(kind, letters)
		if kind == nf.Word {
			inputs = sample.Every(kind, letters, 3)
		}
		// Every automaton with one state, and for trees with the same letters on all symbols.
		for set := range 1 << letters.Len() {
			table := automata.Table{Kind: kind, States: 1, Start: []int{0}}
			if kind != nf.Tree {
				table.Accept = []int{0}
			}
			for i, l := range labels {
				to := []int{0}
				if kind == nf.Tree {
					to = make([]int, l.Arity)
				}
				if set>>(i*letters.Len()/len(labels))&1 == 1 {
					table.Rules = append(table.Rules, automata.Rule{Label: i, To: to})
				}
			}
			h := sample.Must(automata.New(table, automata.Names{Labels: labels}))
			for _, x := range inputs {
				enginesAgree(t, h, x, true)
			}
		}
	}
}

func randomProblem(seed int, kind nf.Kind, names, states, size int) (*automata.Automaton, nf.Input) {
	r := sample.Rand(seed)
	h := sample.Automaton(r, kind, sample.Alphabet(r, names), states)
	letters := h.Alphabet()
	if r.IntN(5) == 0 {
		letters = sample.Letters("a |a x |x |y y")
	}
	return h, sample.Input(r, kind, letters, size)
}

func TestEnginesAgreeOnRandomCases(t *testing.T) {
	for _, kind := range sample.Kinds {
		seen := map[solver.Status]int{}
		for seed := range 1000 {
			brute, size := seed%2 == 0, 14
			if brute {
				size = map[nf.Kind]int{nf.Word: 6, nf.Lasso: 3, nf.Tree: 6}[kind]
			}
			h, x := randomProblem(seed, kind, 3, 4, size)
			seen[enginesAgree(t, h, x, brute)]++
		}
		for _, status := range []solver.Status{solver.Accepted, solver.Rejected, solver.OutsideAlphabet} {
			require.Greater(t, seen[status], 50, "too few %vs are %v", kind, status)
		}
	}
}

func FuzzEngines(f *testing.F) {
	for kind := range uint8(3) {
		f.Add(1, kind, uint8(2), uint8(3), uint8(9))
	}
	f.Fuzz(func(t *testing.T, seed int, kind, names, states, size uint8) {
		h, x := randomProblem(seed, nf.Kind(kind%3), 1+int(names%8), 1+int(states%8), 1+int(size%20))
		enginesAgree(t, h, x, false)
	})
}
