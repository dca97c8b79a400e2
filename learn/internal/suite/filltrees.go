package suite

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// A spine is a way to stack nodes of one symbol: each is a certain child of the
// one before, and their other children are leaves.
type spine struct {
	symbol nf.Label
	child  int
}

// spines returns those that go through the first child of a symbol, or the last.
func (s Space) spines() []spine {
	var spines []spine
	for _, l := range s.Symbols {
		if l.Arity > 0 {
			spines = append(spines, spine{l, 0})
		}
		if l.Arity > 1 {
			spines = append(spines, spine{l, l.Arity - 1})
		}
	}
	return spines
}

// above returns a tree, in preorder, below one more node of the spine.
func (s spine) above(tree []nf.Label, letter nf.Letter, leaf nf.Label) []nf.Label {
	before := slices.Repeat([]nf.Label{leaf}, s.child)
	after := slices.Repeat([]nf.Label{leaf}, s.symbol.Arity-s.child-1)
	return slices.Concat([]nf.Label{withLetter(s.symbol, letter)}, before, tree, after)
}

func withLetter(symbol nf.Label, letter nf.Letter) nf.Label {
	symbol.Letter = letter
	return symbol
}

var blank = nf.Letter{Name: lex.Blank}

// fillAndUseTrees yields a spine of binders above each way to use their names.
func (s Space) fillAndUseTrees(maxNames int) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		fresh := namer{avoid: s.Constants}
		var names []string
		for range maxNames {
			names = append(names, fresh.next())
			for uses := range s.treesThatUse(names) {
				for _, d := range s.belowBinders(uses, names) {
					if x, ok := d.input(nf.Tree); ok && !yield(x) {
						return
					}
				}
			}
		}
	}
}

// treesThatUse yields spines that have the names on their nodes, or on their
// leaves, in their order or the reverse.
func (s Space) treesThatUse(names []string) iter.Seq[[]nf.Label] {
	reversed := slices.Clone(names)
	slices.Reverse(reversed)
	return func(yield func([]nf.Label) bool) {
		for _, spine := range s.spines() {
			for _, leaf := range s.leaves() {
				for _, upwards := range [][]string{reversed, names} {
					onNodes := []nf.Label{withLetter(leaf, blank)}
					onLeaves := []nf.Label{withLetter(leaf, nf.Letter{Name: upwards[0]})}
					for _, name := range upwards {
						onNodes = spine.above(onNodes, nf.Letter{Name: name}, withLetter(leaf, blank))
						onLeaves = spine.above(onLeaves, blank, withLetter(leaf, nf.Letter{Name: name}))
					}
					if !yield(onNodes) || !yield(onLeaves) {
						return
					}
				}
			}
		}
	}
}

// belowBinders returns a tree below each spine that binds the names, the first at the root.
func (s Space) belowBinders(tree []nf.Label, names []string) []draft {
	var drafts []draft
	for _, spine := range s.spines() {
		for _, leaf := range s.leaves() {
			labels := tree
			for _, name := range slices.Backward(names) {
				labels = spine.above(labels, nf.Letter{Name: name, Bar: true}, withLetter(leaf, blank))
			}
			drafts = append(drafts, draft{labels: labels})
		}
	}
	return drafts
}
