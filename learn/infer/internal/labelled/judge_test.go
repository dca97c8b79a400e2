package labelled

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// drawDFA returns a table that lacks some of its transitions.
func drawDFA(r *rand.Rand, letters int) automata.Table {
	t := automata.Table{States: 1 + r.IntN(4), Start: []int{0}}
	for q := range t.States {
		if r.IntN(2) == 0 {
			t.Accept = append(t.Accept, q)
		}
		for letter := range letters {
			if r.IntN(6) > 0 {
				t.Rules = append(t.Rules, automata.Rule{From: q, Label: letter, To: []int{r.IntN(t.States)}})
			}
		}
	}
	return t
}

func (s *Sample) input(letters []int32) nf.Input {
	var labels []nf.Label
	for _, letter := range letters {
		labels = append(labels, s.labels[letter])
	}
	return sample.Must(nf.New(nf.Word, labels, 0))
}

func TestTheJudgeFollowsTheDefinition(t *testing.T) {
	for seed := range 300 {
		r := sample.Rand(seed)
		s := New(sample.Alphabet(r, 3))
		for id := range 8 {
			s.Add(new(sample.Input(r, nf.Word, s.Alphabet, 6)), r.IntN(2) == 0, id)
		}
		judge := sample.Must(s.Judge(drawDFA(r, s.Alphabet.Len())))
		mistakes := sample.Must(judge.Mistakes(t.Context(), math.MaxInt))
		for _, c := range s.Classes {
			wrong := slices.ContainsFunc(mistakes, func(m Mistake) bool { return m.Class.ID == c.ID })
			require.Equal(t, naive.Accepts(judge.dfa, *c.Input) != c.Yes, wrong, "seed %d: %v", seed, c.Input)
		}
		for _, m := range mistakes {
			renaming := s.input(m.Word.Letters)
			require.Negative(t, naive.Differ(*m.Class.Input, renaming))
			require.Equal(t, !m.Class.Yes, sample.Must(judge.dfa.Accepts(t.Context(), renaming)))
		}
	}
}

// The DFA accepts only |b |b …, which backtracking tries last.
func TestTheJudgeTakesWordsThatAreTooHardToBacktrack(t *testing.T) {
	to := func(q int) []int { return []int{q} }
	dfa := automata.Table{States: 2, Start: to(0), Accept: to(0), Rules: []automata.Rule{
		{From: 0, Label: 0, To: to(1)}, {From: 0, Label: 1, To: to(0)},
		{From: 1, Label: 0, To: to(1)}, {From: 1, Label: 1, To: to(1)},
	}}
	for _, length := range []int{60, longestWord + 1} {
		s := New(sample.Letters("|a |b"))
		s.Add(new(sample.Must(nf.Parse(nf.Word, strings.Repeat("|x ", length)))), false, 0)
		mistakes := sample.Must(sample.Must(s.Judge(dfa)).Mistakes(t.Context(), 1))
		require.Len(t, mistakes, 1)
		require.Equal(t, slices.Repeat([]int32{1}, length), mistakes[0].Word.Letters)
	}
}

func TestCanonicalRejectsAllOtherRenamings(t *testing.T) {
	mended := 0
	for seed := range 200 {
		r := sample.Rand(seed)
		s := New(sample.Alphabet(r, 3))
		table := drawDFA(r, s.Alphabet.Len())
		dfa := sample.Must(s.Automaton(table))
		for id := range 20 {
			x := sample.Input(r, nf.Word, s.Alphabet, 5)
			if fitted, err := nf.Fit(x, s.Alphabet); err == nil {
				s.Add(&x, sample.Must(dfa.Accepts(t.Context(), fitted)), id)
			}
		}
		canonical := sample.Must(s.Automaton(sample.Must(s.Canonical(table))))
		for _, c := range s.Classes {
			require.Equal(t, c.Yes, naive.Accepts(canonical, *c.Input), "seed %d: %v", seed, c.Input)
			if !c.Yes && naive.Accepts(dfa, *c.Input) {
				mended++
			}
		}
	}
	require.Greater(t, mended, 50)
}
