package suite

import (
	"iter"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func space(k nf.Kind, constants ...string) Space {
	s := Space{Kind: k, Constants: constants}
	for arity, symbol := range sample.Symbols {
		if k == nf.Tree {
			s.Symbols = append(s.Symbols, nf.Label{Symbol: symbol, Arity: arity})
		}
	}
	return s
}

func (s Space) holds(x nf.Input) bool {
	return !slices.ContainsFunc(x.Free(), func(name string) bool { return !s.constant(name) })
}

func spelled(inputs iter.Seq[nf.Input]) (texts []string) {
	for x := range inputs {
		texts = append(texts, x.String())
	}
	return texts
}

func TestApartSpelling(t *testing.T) {
	for text, want := range map[string]string{
		"put |a put |a get a": "put |v1 put |v3 get v3",
		"v1 |v1 v1":           "v1 |v3 v3",
		"|a (|b a b)^w":       "|v1 (|v3 v1 v3)^w",
		"|a (a |a)^w":         "|v1 (v1 |v1)^w",
		"(v2 |v2)^w":          "v2 |v1 (v1 |v1)^w",
		"f(|a.c, |a.g(a.c))":  "f(|v1.c, |v3.g(v3.c))",
	} {
		x := sample.Must(nf.Parse(nf.KindOf(text), text))
		assert.Equal(t, want, sample.Must(Apart(x, []string{"v2"})).String())
	}
}

func TestApartKeepsTheClass(t *testing.T) {
	for _, k := range sample.Kinds {
		for seed := range 2000 {
			x := sample.Input(sample.Rand(seed), k, sample.Letters("|v1 v1 |v2 v2 |a a"), 8)
			y := sample.Must(Apart(x, []string{"v3"}))
			require.Equal(t, nf.Normal(x), nf.Normal(y), "%v", x)
			require.True(t, k == nf.Lasso || y.Clean(), "%v", y)
			for _, l := range y.All() {
				require.False(t, l.Bar && (l.Name == "v3" || slices.Contains(y.Free(), l.Name)), "%v", y)
			}
		}
	}
}

func TestShortMissesNoClass(t *testing.T) {
	for k, size := range map[nf.Kind]int{nf.Word: 4, nf.Lasso: 4, nf.Tree: 3} {
		s, want, got := space(k, "k"), map[string]bool{}, map[string]bool{}
		for _, x := range sample.Every(k, sample.Letters("k |k |a a |b b |c c"), size) {
			if s.holds(x) {
				want[nf.Normal(x)] = true
			}
		}
		longest := 0
		for x := range s.Short() {
			require.GreaterOrEqual(t, x.Len(), longest)
			longest = x.Len()
			if longest > size {
				break
			}
			got[nf.Normal(x)] = true
		}
		assert.Equal(t, slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got)), k)
	}
}

func TestDrawnInputsAreAccepted(t *testing.T) {
	for _, k := range sample.Kinds {
		for seed := range 100 {
			r := sample.Rand(seed)
			h := sample.Automaton(r, k, sample.Alphabet(r, 2), 5)
			g := NewSampler(h)
			for _, rule := range g.h.Table().Rules {
				d, _ := g.draw(r, g.pathThrough(&rule), length(r))
				x, ok := d.input(k)
				require.True(t, ok)
				require.True(t, sample.Must(h.Accepts(t.Context(), x)), "seed %d: %v", seed, x)
			}
		}
	}
}

func TestMutantsAreSeededAndHaveOnlyConstantsFree(t *testing.T) {
	for _, k := range sample.Kinds {
		for seed := range 20 {
			s, r := space(k, []string{"a", "v1"}[:seed%3]...), sample.Rand(seed)
			h := sample.Automaton(r, k, sample.Alphabet(r, 3), 4)
			mutants := slices.Collect(s.Mutants(NewSampler(h), sample.Rand(1), 100))
			require.Greater(t, len(mutants), 50)
			for _, x := range mutants {
				require.True(t, s.holds(x), "%v", x)
			}
			require.Equal(t, spelled(slices.Values(mutants)), spelled(s.Mutants(NewSampler(h), sample.Rand(1), 100)))
			require.NotEqual(t, spelled(slices.Values(mutants)), spelled(s.Mutants(NewSampler(h), sample.Rand(2), 100)))
		}
	}
}

func TestFillAndUse(t *testing.T) {
	for _, want := range []string{
		"put |v1 put |v2 put |v3 get v3 get v2 get v1",
		"put |v1 |v2 put |v3 |v4 get v1 v2 get v3 v4",
		"put |v1 put |v2 (get v1 get v2)^w",
		"|v1.g(|v2.g(|v3.g(f(v1.c, f(v2.c, f(v3.c, v3.c))))))",
		"|v1.f(c, |v2.f(c, v2.g(v1.g(c))))",
	} {
		x := sample.Must(nf.Parse(nf.KindOf(want), want))
		empty := sample.Must(automata.New(automata.Table{Kind: x.Kind(), States: 1, Start: []int{0}}, automata.Names{}))
		var normals []string
		for y := range space(x.Kind(), "put", "get").FillAndUse(NewSampler(empty), sample.Rand(1), 4) {
			normals = append(normals, nf.Normal(y))
		}
		assert.True(t, slices.Contains(normals, nf.Normal(x)), want)
	}
}

func TestShorter(t *testing.T) {
	for text, want := range map[string]string{
		"put |a put |b put |c get a get b": "put |b put |c get b",
		"a b (c d e)^w":                    "a (d e)^w",
		"f(g(g(c)), |a.g(a.c))":            "f(c, |a.g(a.c))",
	} {
		assert.Contains(t, spelled(Shorter(sample.Must(nf.Parse(nf.KindOf(text), text)))), want)
	}
}

// A dfa is complete, over the letters a and b, and starts in state 0.
type dfa struct {
	next      [][2]int
	accepting []bool
}

func (d dfa) accepts(x nf.Input) bool {
	q := 0
	for _, l := range x.All() {
		q = d.next[q][l.Name[0]-'a']
	}
	return d.accepting[q]
}

func (d dfa) equivalent(e dfa) bool {
	for pairs, i := [][2]int{{0, 0}}, 0; i < len(pairs); i++ {
		p, q := pairs[i][0], pairs[i][1]
		if d.accepting[p] != e.accepting[q] {
			return false
		}
		for a := range 2 {
			if pair := [2]int{d.next[p][a], e.next[q][a]}; !slices.Contains(pairs, pair) {
				pairs = append(pairs, pair)
			}
		}
	}
	return true
}

func (d dfa) machine(t *testing.T) *DFA {
	table, letters := automata.Table{States: len(d.next), Start: []int{0}}, sample.Letters("a b")
	for q, next := range d.next {
		table.Rules = append(table.Rules, automata.Rule{From: q, To: next[:1]}, automata.Rule{From: q, Label: 1, To: next[1:]})
		if d.accepting[q] {
			table.Accept = append(table.Accept, q)
		}
	}
	h := sample.Must(automata.New(table, automata.Names{Labels: sample.Labels(nf.Word, letters)}))
	return sample.Must(NewDFA(t.Context(), h, letters))
}

// Each mutant hides one wrong transition behind depth-1 copies of states.
func TestWpMissesNoMutantWithinItsDepth(t *testing.T) {
	faulty, missedByShallower := 0, 0
	for seed := range 600 {
		r, depth := sample.Rand(seed), 1+seed%3
		var model dfa
		n := 2 + r.IntN(12)
		for range n {
			model.next = append(model.next, [2]int{r.IntN(n), r.IntN(n)})
			model.accepting = append(model.accepting, r.IntN(3) == 0)
		}
		m := model.machine(t)
		classes := map[*split]bool{}
		for q := range n {
			classes[m.leaf[q]] = m.access[q] != nil
		}
		if len(classes) < n || slices.Contains(slices.Collect(maps.Values(classes)), false) {
			continue // the guarantee counts the states of a minimal model
		}
		tests, fewer := slices.Collect(m.Wp(t.Context(), depth)), slices.Collect(m.Wp(t.Context(), depth-1))
		for range 50 {
			mutant, q := dfa{slices.Clone(model.next), slices.Clone(model.accepting)}, r.IntN(n)
			for range depth - 1 {
				a := r.IntN(2)
				original := mutant.next[q][a]
				mutant.next = append(mutant.next, mutant.next[original])
				mutant.accepting = append(mutant.accepting, mutant.accepting[original])
				mutant.next[q][a], q = len(mutant.next)-1, len(mutant.next)-1
			}
			mutant.next[q][r.IntN(2)] = r.IntN(len(mutant.next))
			fails := func(x nf.Input) bool { return model.accepts(x) != mutant.accepts(x) }
			differs := !model.equivalent(mutant)
			require.Equal(t, differs, slices.ContainsFunc(tests, fails), "seed %d", seed)
			if differs {
				faulty++
				if !slices.ContainsFunc(fewer, fails) {
					missedByShallower++
				}
			}
		}
	}
	assert.Greater(t, faulty, 1000)
	assert.Greater(t, missedByShallower, 100, "the mutants must need the whole depth")
}
