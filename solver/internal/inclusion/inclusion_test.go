package inclusion

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func compile(a, b *automata.Automaton) (left, right *closure.Machine) {
	left, right, err := Compile(a, b, false, quota.New(context.Background(), 0))
	return sample.Must(left, err), right
}

// drawPair returns two automata that often have nested languages.
func drawPair(r *rand.Rand, k nf.Kind, names int) (a, b *automata.Automaton) {
	b = sample.Automaton(r, k, sample.Alphabet(r, names), 3)
	if r.IntN(2) == 0 {
		return sample.Automaton(r, k, sample.Alphabet(r, names), 2), b
	}
	t, labels := b.Table(), slices.Clone(b.Labels())
	t.Rules = slices.DeleteFunc(slices.Clone(t.Rules), func(automata.Rule) bool { return r.IntN(5) == 0 })
	for i, l := range labels {
		labels[i].Name = map[string]string{"a": "b", "b": "a", "c": "c"}[l.Name]
	}
	return sample.Must(automata.New(t, automata.Names{Labels: labels})), b
}

// A profile is all that matters about an input to two automata side by side. For
// words and lassos it has, for each pair of states, 1 if the input leads from one
// to the other, and 2 if it can do so through a final state. For trees it has 1
// for each state that accepts the input.
type profile []byte

// sideBySide is the disjoint union of two automata, read literally.
type sideBySide struct {
	n      int
	start  [2][]int
	accept []bool
	labels []nf.Label
	rules  map[nf.Label][]automata.Rule
}

func unite(a, b *automata.Automaton) *sideBySide {
	u := &sideBySide{labels: a.Labels(), rules: map[nf.Label][]automata.Rule{}}
	for side, h := range []*automata.Automaton{a, b} {
		shift := func(states []int) (out []int) {
			for _, q := range states {
				out = append(out, q+u.n)
			}
			return out
		}
		u.start[side] = shift(h.Table().Start)
		for q := range h.States() {
			u.accept = append(u.accept, h.Accepting(q))
		}
		for _, r := range h.Table().Rules {
			l := h.Labels()[r.Label]
			u.rules[l] = append(u.rules[l], automata.Rule{From: r.From + u.n, To: shift(r.To)})
		}
		u.n += h.States()
	}
	return u
}

// saturate returns all profiles that grow makes from others, or nil if they are many.
func saturate(all []profile, grow func(all []profile, newest int) []profile) []profile {
	const mostProfiles = 150
	seen := map[string]bool{}
	add := func(to, ps []profile) []profile {
		for _, p := range ps {
			if !seen[string(p)] {
				seen[string(p)] = true
				to = append(to, p)
			}
		}
		return to
	}
	all = add([]profile{}, all)
	for i := 0; i < len(all); i++ {
		all = add(all, grow(all, i))
		if len(all) > mostProfiles {
			return nil
		}
	}
	return all
}

func (u *sideBySide) compose(p, q profile) profile {
	r := make(profile, len(p))
	for i := range p {
		for k := 0; p[i] > 0 && k < u.n; k++ {
			if second := q[i%u.n*u.n+k]; second > 0 {
				r[i-i%u.n+k] = max(r[i-i%u.n+k], p[i], second)
			}
		}
	}
	return r
}

// wordsDiffer is the textbook test, by the transition monoid and Ramsey's theorem.
func (u *sideBySide) wordsDiffer(k nf.Kind) (differ, known bool) {
	var letters []profile
	for _, l := range u.labels {
		p := make(profile, u.n*u.n)
		for _, r := range u.rules[l] {
			p[r.From*u.n+r.To[0]] = 1
			if k == nf.Lasso && u.accept[r.To[0]] {
				p[r.From*u.n+r.To[0]] = 2
			}
		}
		letters = append(letters, p)
	}
	words := saturate(letters, func(all []profile, i int) (next []profile) {
		for _, l := range letters {
			next = append(next, u.compose(all[i], l))
		}
		return next
	})
	differs := func(stem profile, final func(q int) bool) bool {
		var accepts [2]bool
		for side, start := range u.start {
			for q := range u.n {
				accepts[side] = accepts[side] || final(q) && slices.ContainsFunc(start, func(p int) bool { return stem[p*u.n+q] > 0 })
			}
		}
		return accepts[0] && !accepts[1]
	}
	if k == nf.Word {
		identity := make(profile, u.n*u.n)
		for q := range u.n {
			identity[q*u.n+q] = 1
		}
		return slices.ContainsFunc(append(words, identity), func(w profile) bool {
			return differs(w, func(q int) bool { return u.accept[q] })
		}), words != nil
	}
	return slices.ContainsFunc(words, func(loop profile) bool {
		return slices.Equal(u.compose(loop, loop), loop) && slices.ContainsFunc(words, func(stem profile) bool {
			return differs(u.compose(stem, loop), func(q int) bool { return loop[q*u.n+q] == 2 })
		})
	}), words != nil
}

// treesDiffer is the subset construction.
func (u *sideBySide) treesDiffer() (differ, known bool) {
	parents := func(children ...profile) (ps []profile) {
		for _, l := range u.labels {
			if l.Arity != len(children) {
				continue
			}
			p := make(profile, u.n)
			for _, r := range u.rules[l] {
				fits := byte(1)
				for i, q := range r.To {
					fits &= children[i][q]
				}
				p[r.From] |= fits
			}
			ps = append(ps, p)
		}
		return ps
	}
	trees := saturate(parents(), func(all []profile, i int) []profile {
		next := parents(all[i])
		for _, other := range all[:i+1] {
			next = append(append(next, parents(all[i], other)...), parents(other, all[i])...)
		}
		return next
	})
	return slices.ContainsFunc(trees, func(p profile) bool {
		accepts := func(q int) bool { return p[q] > 0 }
		return slices.ContainsFunc(u.start[0], accepts) && !slices.ContainsFunc(u.start[1], accepts)
	}), trees != nil
}

func TestAgreesWithExplicitClosures(t *testing.T) {
	for _, k := range sample.Kinds {
		t.Run(k.String(), func(t *testing.T) {
			answers := map[bool]int{}
			for seed := range 400 {
				a, b := drawPair(sample.Rand(seed), k, 2+seed%2)
				closed := sample.Must(b.Closure(t.Context(), a.Alphabet(), 0))
				if closed.States() > 20 {
					continue
				}
				var differ, known bool
				if k == nf.Tree {
					differ, known = unite(a, closed).treesDiffer()
				} else {
					differ, known = unite(a, closed).wordsDiffer(k)
				}
				if !known {
					continue
				}
				answers[differ]++
				left, right := compile(a, b)
				// The least effort brings simulation in at once, and the most keeps it out.
				for _, effort := range []int64{1, math.MaxInt64} {
					w, err := Decide(t.Context(), left, right, Options{Effort: effort})
					require.NoError(t, err)
					where := fmt.Sprintf("seed %d, effort %d", seed, effort)
					require.Equal(t, differ, w != nil, where)
					if w != nil {
						require.True(t, sample.Must(a.Accepts(t.Context(), w.Input)), where)
						require.False(t, sample.Must(closed.Accepts(t.Context(), w.Input)), where)
					}
				}
			}
			assert.Greater(t, answers[true], 60)
			assert.Greater(t, answers[false], 60)
		})
	}
}

func TestSimulationKeepsWitnessesShortest(t *testing.T) {
	for seed := range 500 {
		r := sample.Rand(seed)
		alphabet := sample.Alphabet(r, 3)
		if seed%3 == 0 {
			alphabet = sample.Letters("a b c d e")
		}
		a, b := compile(sample.Automaton(r, nf.Word, alphabet, 7), sample.Automaton(r, nf.Word, alphabet, 7))
		plain := sample.Must(Decide(t.Context(), a, b, Options{Both: true, Effort: math.MaxInt64}))
		helped := sample.Must(Decide(t.Context(), a, b, Options{Both: true, Effort: 1}))
		require.Equal(t, plain == nil, helped == nil, "seed %d", seed)
		if plain != nil {
			require.Equal(t, plain.Input.Len(), helped.Input.Len(), "seed %d", seed)
		}
	}
}

func TestTheMethodsForLassosAgree(t *testing.T) {
	answers := map[bool]int{}
	for seed := range 600 {
		r := sample.Rand(seed)
		alphabet := sample.Letters([]string{"a b", "a |a b |b", "a b c"}[seed%3])
		a, b := sample.Automaton(r, nf.Lasso, alphabet, 3), sample.Automaton(r, nf.Lasso, alphabet, 6-3*(seed%3%2))
		left, right := compile(a, b)
		meter := quota.New(t.Context(), 0)
		byFORQ, _ := finish(newFORQSearch(newProduct(left, right, meter)), meter)
		byParity, _ := finish(newParitySearch(newProduct(left, right, meter)), meter)
		require.NoError(t, meter.Err())
		require.Equal(t, byFORQ == nil, byParity == nil, "seed %d", seed)
		answers[byFORQ == nil]++
		if byParity != nil {
			x := sample.Must(byParity.witness(0)).Input
			require.True(t, sample.Must(a.Accepts(t.Context(), x)), "seed %d", seed)
			require.False(t, sample.Must(sample.Must(b.Closure(t.Context(), alphabet, 0)).Accepts(t.Context(), x)), "seed %d", seed)
		}
	}
	assert.Greater(t, min(answers[true], answers[false]), 80)
}

func TestTheMethodsForTreesAgree(t *testing.T) {
	answers := map[bool]int{}
	for seed := range 450 {
		r := sample.Rand(seed)
		a, b := drawPair(r, nf.Tree, 2)
		if seed%3 == 0 { // no simulation shows that an automaton lies within its determinisation
			a = sample.Automaton(r, nf.Tree, sample.Letters("a |a"), 3)
			b = sample.Must(a.Minimize(t.Context(), 0))
		}
		left, right := compile(a, b)
		meter := quota.New(t.Context(), 0)
		upward, _ := finish(newUpwardSearch(left, closure.NewClimber(right, meter), meter, 0), meter)
		downward, _ := finish(newDownwardSearch(left, right, meter), meter)
		require.NoError(t, meter.Err())
		require.Equal(t, upward == nil, downward == nil, "seed %d", seed)
		answers[upward == nil]++
		if downward != nil {
			x := sample.Must(downward.witness(0)).Input
			require.True(t, sample.Must(a.Accepts(t.Context(), x)), "seed %d", seed)
			require.False(t, sample.Must(sample.Must(b.Closure(t.Context(), a.Alphabet(), 0)).Accepts(t.Context(), x)), "seed %d", seed)
		}
	}
	assert.Greater(t, min(answers[true], answers[false]), 75)
}

// sparse returns an automaton with few rules, so that its names are often not live together.
func sparse(r *rand.Rand, k nf.Kind, letters string) *automata.Automaton {
	a := sample.Automaton(r, k, sample.Letters(letters), 5)
	t := a.Table()
	t.Rules = slices.DeleteFunc(slices.Clone(t.Rules), func(rule automata.Rule) bool {
		return !a.Labels()[rule.Label].Bar && r.IntN(8) > 0 || r.IntN(3) == 0
	})
	return sample.Must(automata.New(t, automata.Names{Labels: a.Labels()}))
}

func TestMergingNamesKeepsTheBarLanguage(t *testing.T) {
	plain := Options{Both: true, Effort: math.MaxInt64}
	for _, k := range sample.Kinds {
		changed := 0
		for seed := range 150 {
			a := sparse(sample.Rand(seed), k, "a |a b |b c |c")
			m, _ := compile(a, a)
			merged := m.MergeNames(quota.New(t.Context(), 0))
			require.Nil(t, sample.Must(Decide(t.Context(), m, merged, plain)), "%v, seed %d", k, seed)
			if m.HasRegisters() && !slices.Equal(m.Rules, merged.Rules) {
				changed++
			}
		}
		assert.Greater(t, changed, 10, "%v", k)
	}
}

func TestALiteralYesHoldsForTheBarLanguages(t *testing.T) {
	plain := Options{Effort: math.MaxInt64}
	answers := map[bool]int{}
	for seed := range 400 {
		// The copy has other names, so the two differ exactly if a name is free.
		a := sparse(sample.Rand(seed), nf.Word, "a |a b |b")
		left, right := compile(a, sparse(sample.Rand(seed), nf.Word, "x |x y |y"))
		literalLeft, literalRight := closure.Literally(left, right, quota.New(t.Context(), 0))
		literally := sample.Must(Decide(t.Context(), literalLeft, literalRight, plain)) == nil
		require.Equal(t, sample.Must(Decide(t.Context(), left, right, plain)) == nil, literally, "seed %d", seed)
		answers[literally]++
	}
	assert.Greater(t, min(answers[true], answers[false]), 50)
}
