package suite

import (
	"slices"

	"github.com/barsat/barsat/nf"
)

// A mutation changes an input in one place. It may leave placeholders for names.
type mutation func(*mutator, draft) draft

// mutations lists those of each kind; one that is listed twice is twice as likely.
var mutations = [...][]mutation{
	nf.Word: {
		(*mutator).changeLetter, (*mutator).changeLetter, (*mutator).spliceRandom, (*mutator).spliceOwn, (*mutator).spliceOther,
		(*mutator).repeatEvent, (*mutator).repeatEvent, (*mutator).insertEvents, (*mutator).insertEvents, (*mutator).changeEnd,
	},
	nf.Lasso: {
		(*mutator).changeLetter, (*mutator).changeLetter, (*mutator).spliceRandom, (*mutator).spliceOwn, (*mutator).spliceOther,
		(*mutator).repeatEvent, (*mutator).repeatEvent, (*mutator).insertEvents, (*mutator).insertEvents, (*mutator).changeLoop,
	},
	nf.Tree: {
		(*mutator).changeLetter, (*mutator).changeLetter, (*mutator).spliceRandom, (*mutator).spliceOwn, (*mutator).spliceOther,
		(*mutator).insertParent, (*mutator).insertParent, (*mutator).insertParent, (*mutator).insertParent, (*mutator).insertParent,
	},
}

const (
	maxSpan   = 4 // letters that a mutation takes out or copies
	maxRandom = 3 // letters that it makes up
)

// span returns a random subtree, or a few letters in a row, or none.
func (m *mutator) span(d draft) (from, to int) {
	if m.Kind == nf.Tree {
		from = m.r.IntN(len(d.labels))
		return from, d.subtree(from)
	}
	from = m.r.IntN(len(d.labels) + 1)
	return from, min(from+m.r.IntN(maxSpan+1), len(d.labels))
}

func (m *mutator) changeLetter(d draft) draft {
	if len(d.labels) > 0 {
		d.labels[m.r.IntN(len(d.labels))].Letter = m.letter()
	}
	return d
}

func (m *mutator) spliceRandom(d draft) draft {
	from, to := m.span(d)
	return d.splice(from, to, m.random(m.upTo(maxRandom))...)
}

func (m *mutator) spliceOwn(d draft) draft   { return m.spliceFrom(d, d) }
func (m *mutator) spliceOther(d draft) draft { return m.spliceFrom(d, m.draw()) }

func (m *mutator) spliceFrom(d, source draft) draft {
	from, to := m.span(d)
	i, j := m.span(source)
	return d.splice(from, to, source.labels[i:j]...)
}

// repeatEvent does to another value what is done to some value: it copies a
// binder or a use with the letters before it, to a place or to the end.
func (m *mutator) repeatEvent(d draft) draft {
	var values []int
	for p, l := range d.labels {
		if !m.constant(l.Name) {
			values = append(values, p)
		}
	}
	if values == nil {
		return d
	}
	p := pick(m.r, values)
	before := pick(m.r, []int{0, 1, 1, 1, 2, 2})
	e := slices.Clone(d.labels[max(0, p-before) : p+1])
	for i, l := range e {
		switch {
		case l.Bar:
			e[i].Name = anyFresh
		case i == len(e)-1:
			e[i].Name = anyIdle
		}
	}
	place := pick(m.r, []int{m.r.IntN(len(d.labels) + 1), p + 1, len(d.labels)})
	return d.splice(place, place, e...)
}

// insertEvents puts new events before an old one.
func (m *mutator) insertEvents(d draft) draft {
	if len(m.Constants) == 0 {
		return m.spliceRandom(d)
	}
	place := m.r.IntN(len(d.labels) + 1)
	for place < len(d.labels) && !m.constant(d.labels[place].Name) {
		place++
	}
	return d.splice(place, place, m.randomEvents(m.upTo(2))...)
}

func (m *mutator) changeEnd(d draft) draft {
	from, _ := m.span(d)
	return d.splice(from, len(d.labels), m.random(m.upTo(maxRandom))...)
}

func (m *mutator) changeLoop(d draft) draft {
	from, to := m.span(d)
	return draft{d.labels[:to], from}
}

// insertParent puts a subtree below a new node, or a leaf in its place.
func (m *mutator) insertParent(d draft) draft {
	from, to := m.span(d)
	parent := draft{labels: m.random(1)}
	if children := parent.labels[0].Arity; children > 0 {
		child := m.upTo(children)
		parent = parent.splice(child, child+1, d.labels[from:to]...)
	}
	return d.splice(from, to, parent.labels...)
}
