package suite

import (
	"math"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

const (
	// maxEqualities stands for as many as an input has arguments.
	maxEqualities = 1 << 10
	// maxPatterns is the most patterns with two or more equalities that are tried
	// for one input at one location.
	maxPatterns = 64
)

// patterns returns inputs in normal form with from one up to so many equalities,
// the fewest first. An argument may equal one of the values, or an earlier argument.
func (w *walk) patterns(input int, values []tree.Value, equalities int) []tree.Action {
	p := patternList{walk: w, input: input, values: values, limit: math.MaxInt}
	for n := 1; n <= min(equalities, len(w.Sorts[input])); n++ {
		p.extend(nil, n)
		if n == 1 {
			p.limit = len(p.all) + maxPatterns
		}
	}
	return p.all
}

type patternList struct {
	*walk
	input  int
	values []tree.Value
	limit  int
	all    []tree.Action
}

// extend lists the patterns that start with some arguments, and have so many more equalities.
func (p *patternList) extend(arguments []tree.Value, equalities int) {
	sorts, next := p.Sorts[p.input], len(arguments)
	if equalities > len(sorts)-next || len(p.all) >= p.limit {
		return
	}
	if next == len(sorts) {
		p.all = append(p.all, tree.Action{Name: p.input, Values: slices.Clone(arguments)})
		return
	}
	if equalities > 0 {
		for _, v := range p.fitting(p.values, p.input, next) {
			p.extend(append(arguments, v), equalities-1)
		}
		for i, v := range arguments {
			if v >= p.count() && slices.Index(arguments, v) == i && sorts[i] == sorts[next] {
				p.extend(append(arguments, v), equalities-1)
			}
		}
	}
	fresh := tree.Action{Values: arguments}.Count(p.count())
	p.extend(append(arguments, fresh), equalities)
}
