package suite

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/nf"
)

// Wp yields the suite of the Wp-method (Fujiwara and others, 1991): each
// state's access word, then every word of up to depth letters, then each word
// that identifies the state reached. The identifiers come from one splitting
// tree, so the method's first phase needs no more of them than its second.
//
// Call a state of a system near if fewer than depth letters lead to it from
// where some access word does. A system that passes and has only near states is
// equivalent to m: if two words lead to one state of the system, they are tested
// with a common word that would tell their states in m apart, so these are the
// same. All states are near if the system has fewer than depth states more than m.
//
// No two tests are α-equivalent, and only constants are free in them. The
// stream stops early if ctx ends.
func (m *DFA) Wp(ctx context.Context, depth int) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		seen := map[string]bool{}
		var key []byte
		var test []int
		var identifier [][]int
		for word := range m.cover(depth) {
			if ctx.Err() != nil {
				return
			}
			identifier = m.identifier(identifier, m.Run(m.Start, word))
			for _, suffix := range identifier {
				test = append(append(test[:0], word...), suffix...)
				var unbound bool
				key, unbound = m.coder.AppendKey(key[:0], test)
				if unbound || seen[string(key)] {
					continue
				}
				seen[string(key)] = true
				if x, ok := m.input(test); ok && !yield(x) {
					return
				}
			}
		}
	}
}

// cover yields each access word followed by each word of no letters, then of
// one, and so on up to depth. It reuses the slice.
func (m *DFA) cover(depth int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var word []int
		for n := 0; n <= depth && (n == 0 || len(m.letters) > 0); n++ {
			for _, q := range m.reached {
				word = append(append(word[:0], m.access[q]...), make([]int, n)...)
				for more := true; more; more = increment(word[len(word)-n:], len(m.letters)) {
					if !yield(word) {
						return
					}
				}
			}
		}
	}
}

// increment counts up in a base, and reports false when it comes back to zero.
func increment(digits []int, base int) bool {
	for i := len(digits) - 1; i >= 0; i-- {
		digits[i] = (digits[i] + 1) % base
		if digits[i] > 0 {
			return true
		}
	}
	return false
}

// maxFreeSteps is the most steps at the end of a walk that may leave the language.
const maxFreeSteps = 2

// Walks yields random tests that go further than [DFA.Wp], without end. Each starts
// at a random state, walks on where words are still accepted, takes a few steps
// anywhere, and ends with a word that identifies its state.
func (m *DFA) Walks(r *rand.Rand) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		dead := m.leaf[m.Sink()]
		var word, choices []int
		var identifier [][]int
		var q int
		walk := func(steps int, allowed func(a int) bool) {
			for range steps {
				choices = choices[:0]
				for a := range m.letters {
					if allowed(a) {
						choices = append(choices, a)
					}
				}
				if len(choices) == 0 {
					return
				}
				a := pick(r, choices)
				word = append(word, a)
				q = m.Next(q, a)
			}
		}
		for {
			q = pick(r, m.reached)
			word = append(word[:0], m.access[q]...)
			walk(length(r), func(a int) bool { return m.leaf[m.Next(q, a)] != dead })
			walk(r.IntN(maxFreeSteps+1), func(a int) bool { return m.follows(word, a) })
			identifier = m.identifier(identifier, q)
			x, ok := m.input(slices.Concat(word, pick(r, identifier)))
			if !ok || !yield(x) {
				return
			}
		}
	}
}
