package cube

import (
	"math/bits"
	"slices"
)

// Past these, looking for the extremes would cost more than it saves.
const (
	maxComparisons = 1 << 26
	maxCovers      = 256
)

type coverSet [maxCovers / 64]uint64

func (s *coverSet) flip(i int) { s[i/64] ^= 1 << (i % 64) }

func (s *coverSet) within(t *coverSet) bool {
	for i := range s {
		if s[i]&^t[i] != 0 {
			return false
		}
	}
	return true
}

func (s *coverSet) size() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// Extremes drops classes that a comparison of two automata can do without. The
// covers below split are the labels of the first automaton, and the rest those of
// the second. The other classes keep their order.
//
// A word that only the first accepts stays so if a letter is replaced by one that is
// in more covers of the first and in fewer of the second. So only the classes that are
// greatest in that order matter and, for a word that only the second accepts, the least.
func Extremes(classes []Class, split, covers int) []Class {
	if covers > maxCovers {
		return classes
	}
	var second coverSet
	for i := split; i < covers; i++ {
		second.flip(i)
	}
	sets := make([]coverSet, len(classes)) // the first's covers that have a class, and the second's that lack it
	bySize := make([][]int, covers+1)
	for c, class := range classes {
		sets[c] = second
		for _, i := range class.Covers {
			sets[c].flip(int(i))
		}
		size := sets[c].size()
		bySize[size] = append(bySize[size], c)
	}
	order := slices.Concat(bySize...)
	needed := make([]bool, len(classes))
	markUnbeaten(needed, order, func(c, d int) bool { return sets[d].within(&sets[c]) })
	slices.Reverse(order)
	markUnbeaten(needed, order, func(c, d int) bool { return sets[c].within(&sets[d]) })
	var kept []Class
	for c, class := range classes {
		if needed[c] {
			kept = append(kept, class)
		}
	}
	return kept
}

// markUnbeaten marks the classes that no earlier one in the order beats. Once that
// has taken too long, it marks all the rest.
func markUnbeaten(marked []bool, order []int, beatenBy func(c, d int) bool) {
	var unbeaten []int
	comparisons := 0
	for _, c := range order {
		comparisons += len(unbeaten)
		if comparisons > maxComparisons || !slices.ContainsFunc(unbeaten, func(d int) bool { return beatenBy(c, d) }) {
			marked[c] = true
			unbeaten = append(unbeaten, c)
		}
	}
}
