package states

import (
	"fmt"
	"iter"

	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// path yields the edges that a word takes, with that of its end.
func (r Result) path(word []Symbol) iter.Seq2[int, *Edge] {
	return func(yield func(int, *Edge) bool) {
		q := r.initial
		for i, symbol := range word {
			e := q.Next(symbol)
			if !yield(i, e) {
				return
			}
			q = e.To
		}
		yield(len(word), q.Next(End))
	}
}

// Outliers returns, for each edge that at most so many words take, those words.
func (r Result) Outliers(most int) []score.Outliers {
	takers := map[*Edge][]corpus.Position{}
	uses := map[int]int{}
	var edges []*Edge // in the order in which they are first taken
	for w, word := range r.words {
		for i, e := range r.path(word) {
			uses[r.alphabet[e.Symbol].Action]++
			at := takers[e]
			if at == nil {
				edges = append(edges, e)
			}
			if len(at) == 0 || len(at) <= most && at[len(at)-1].Trace != w {
				takers[e] = append(at, corpus.Position{Trace: w, Step: i})
			}
		}
	}

	var all []score.Outliers
	listed := map[string]bool{}
	for _, e := range edges {
		var group []int
		for _, at := range takers[e] {
			group = append(group, at.Trace)
		}
		if key := fmt.Sprint(group); len(group) <= most && !listed[key] {
			listed[key] = true
			all = append(all, score.Outliers{At: takers[e], Bits: r.ownBits(group, uses)})
		}
	}
	return all
}

// ownBits returns the bits of the edges that only a group of words takes: to describe them,
// and to choose them. From that go the bits to spell the actions that no other word has, which
// tell a rare branch of a process from a lost or misplaced step.
func (r Result) ownBits(group []int, uses map[int]int) float64 {
	bits := 0.0
	taken := map[*Edge]int{}
	used := map[int]int{}
	for _, w := range group {
		for _, e := range r.path(r.words[w]) {
			taken[e]++
			if taken[e] == e.Count {
				bits += r.prices.Transition + score.Rarity(e.Count, e.From.visits)
			}
			action := r.alphabet[e.Symbol].Action
			used[action]++
			if used[action] == uses[action] {
				bits -= r.prices.Transition * float64(uses[action])
			}
		}
	}
	return bits
}
