package suite

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// patterns yields each input of one name in normal form: an argument is new, or equals
// a value of the walk or an earlier argument. Those with fewer equalities come first.
func (w *walk) patterns(input int) iter.Seq[tree.Action] {
	sorts := w.Inputs[input]
	return func(yield func(tree.Action) bool) {
		var extend func(arguments []tree.Value, equalities int) bool
		extend = func(arguments []tree.Value, equalities int) bool {
			next := len(arguments)
			if equalities > len(sorts)-next {
				return true
			}
			if next == len(sorts) {
				return yield(tree.Action{Name: input, Values: slices.Clone(arguments)})
			}
			fresh := tree.Action{Values: arguments}.Count(w.count())
			for v := tree.Value(0); v < fresh && equalities > 0; v++ {
				fits := w.isOld(v) && w.fits(v, input, next) || !w.isOld(v) && sorts[slices.Index(arguments, v)] == sorts[next]
				if fits && !extend(append(arguments, v), equalities-1) {
					return false
				}
			}
			return extend(append(arguments, fresh), equalities)
		}
		for equalities := range len(sorts) + 1 {
			if !extend(nil, equalities) {
				return
			}
		}
	}
}

// firstPatterns returns up to n of the patterns.
func (w *walk) firstPatterns(input, n int) []tree.Action {
	var first []tree.Action
	for pattern := range w.patterns(input) {
		if first = append(first, pattern); len(first) == n {
			break
		}
	}
	return first
}
