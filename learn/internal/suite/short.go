package suite

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/nf"
)

// maxShort is the size at which Short ends. It gets that far only where there
// is little choice, as in trees with no unary symbol and few names.
const maxShort = 12

// Short yields an input of each α-class, the shortest first.
func (s Space) Short() iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		fresh := namer{avoid: s.Constants}
		e := enumerator{Space: s, yield: yield}
		if s.Kind != nf.Tree {
			e.Symbols = []nf.Label{{}}
		}
		for size := 0; size <= maxShort; size++ {
			for stem := 0; stem == 0 || s.Kind == nf.Lasso && stem < size; stem++ {
				e.draft = draft{make([]nf.Label, size), stem}
				if !e.fill(0, scope{}) {
					return
				}
			}
			e.binders = append(e.binders, fresh.next())
		}
	}
}

type enumerator struct {
	Space
	draft
	binders []string // the name that each place binds, if it binds a new one
	yield   func(nf.Input) bool
}

// fill tries every way to label the places from p on, and reports whether to go on.
func (e *enumerator) fill(p int, above scope) bool {
	if p == len(e.labels) {
		x, ok := e.input(e.Kind)
		return !ok || e.yield(x)
	}
	letters := e.letters(p, above)
	for _, l := range e.Symbols {
		open := len(above.open) + l.Arity // subtrees still to come
		left := len(e.labels) - p - 1
		if e.Kind == nf.Tree && (open > left || open == 0 && left > 0) {
			continue
		}
		for _, letter := range letters {
			l.Letter = letter
			e.labels[p] = l
			if !e.fill(p+1, above.after(e.Kind, l)) {
				return false
			}
		}
	}
	return true
}

func (e *enumerator) letters(p int, above scope) []nf.Letter {
	var letters []nf.Letter
	add := func(l nf.Letter) {
		if !slices.Contains(letters, l) {
			letters = append(letters, l)
		}
	}
	for _, name := range slices.Concat(e.Constants, above.names) {
		add(nf.Letter{Name: name})
	}
	add(nf.Letter{Name: e.binders[p], Bar: true})
	// To bind a name that the loop has used is to carry a new value to the next turn.
	for q := e.stem; e.Kind == nf.Lasso && q < p; q++ {
		if !e.labels[q].Bar {
			add(nf.Letter{Name: e.labels[q].Name, Bar: true})
		}
	}
	return letters
}
