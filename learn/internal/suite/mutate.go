package suite

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// unreadWeight is how much likelier a constant is chosen if the hypothesis never
// reads it: the user has named it, so the hypothesis has most likely missed its use.
const unreadWeight = 5

// Mutants yields up to n inputs near the edge of h's language. Each is drawn
// through a random rule of h and then changed in up to three places. A few owe
// nothing to h, which may accept nothing yet.
func (s Space) Mutants(h *Sampler, r *rand.Rand, n int) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		m := mutator{Space: s, r: r, sampler: h, leaves: s.leaves()}
		m.weighted = append(slices.Repeat(unread(h.h, s.Constants), unreadWeight-1), s.Constants...)
		if s.Kind == nf.Tree && len(m.leaves) == 0 {
			return
		}
		for range n {
			d := m.draw()
			for range pick(r, []int{0, 1, 1, 1, 1, 2, 2, 3}) {
				d = pick(r, mutations[s.Kind])(&m, d)
			}
			if x, ok := m.resolveNames(d).input(s.Kind); ok && !yield(x) {
				return
			}
		}
	}
}

// unread returns the constants that no rule of h reads.
func unread(h *automata.Automaton, constants []string) []string {
	return slices.DeleteFunc(slices.Clone(constants), func(name string) bool {
		return slices.ContainsFunc(h.Table().Rules, func(r automata.Rule) bool { return h.Labels()[r.Label].Name == name })
	})
}

type mutator struct {
	Space
	r        *rand.Rand
	sampler  *Sampler
	leaves   []nf.Label // the symbols with no children
	weighted []string   // the constants, some of them repeated
}

// Placeholders that resolveNames replaces. None is UTF-8, so no real name is like them.
const (
	anyIdle  = "\xfd" // a name that is bound above and, if there is one, is never used
	anyBound = "\xfe" // a name that is bound above, most likely a recent one
	anyFresh = "\xff"
)

// oneIn reports true with a chance of one in n.
func (m *mutator) oneIn(n int) bool { return m.r.IntN(n) == 0 }

// upTo returns a number from 1 to n.
func (m *mutator) upTo(n int) int { return 1 + m.r.IntN(n) }

// draw returns an input whose binders are named apart, so that a mutation can
// use a value for which the hypothesis no longer has a name.
func (m *mutator) draw() draft {
	const (
		unguidedOdds = 16 // one input in so many owes nothing to the hypothesis
		maxLetters   = 12
		maxEvents    = 4
	)
	if len(m.sampler.rules) > 0 && !m.oneIn(unguidedOdds) {
		if x, ok := m.drawAccepted(); ok {
			return draftOf(x)
		}
	}
	d := draft{labels: m.random(m.upTo(maxLetters))}
	if m.Kind != nf.Tree && len(m.Constants) > 0 && !m.oneIn(3) {
		d.labels = m.randomEvents(m.upTo(maxEvents))
	}
	if m.Kind == nf.Lasso {
		d.stem = m.r.IntN(len(d.labels))
	}
	return d
}

// drawAccepted goes through a random rule. Half the time it then uses all the
// names that it can, and soon stops.
func (m *mutator) drawAccepted() (nf.Input, bool) {
	const shortening = 8
	h := m.sampler
	path := h.pathThrough(&h.rules[m.r.IntN(len(h.rules))])
	random := length(m.r)
	if last := path[len(path)-1]; m.oneIn(2) && len(last.rule.To) > 0 {
		path = append(path, h.uses.steps(pick(m.r, h.uses.best[last.target()]))...)
		random /= shortening
	}
	return m.drawApart(h, m.r, path, random)
}

// random returns a word of n letters, or a tree with up to n inner nodes.
func (m *mutator) random(n int) []nf.Label {
	var labels []nf.Label
	for open := 1; open > 0; {
		var l nf.Label
		switch {
		case m.Kind != nf.Tree:
			open = n - len(labels) - 1
		case len(labels) < n:
			l = pick(m.r, m.Symbols)
			open += l.Arity - 1
		default:
			l = pick(m.r, m.leaves)
			open--
		}
		l.Letter = m.letter()
		labels = append(labels, l)
	}
	return labels
}

// randomEvents returns what most systems read: n constants, each with about one value.
func (m *mutator) randomEvents(n int) []nf.Label {
	var labels []nf.Label
	for range n {
		labels = append(labels, plain(pick(m.r, m.weighted)))
		for range pick(m.r, []int{0, 1, 1, 1, 1, 1, 2, 2}) {
			labels = append(labels, pick(m.r, []nf.Label{binder(anyFresh), plain(anyBound), plain(anyBound)}))
		}
	}
	return labels
}

func (m *mutator) letter() nf.Letter {
	const carryOdds = 8
	switch {
	case len(m.Constants) > 0 && m.oneIn(3):
		return nf.Letter{Name: pick(m.r, m.weighted)}
	case m.Kind == nf.Lasso && m.oneIn(carryOdds): // which may carry a value to the next turn
		return nf.Letter{Name: anyBound, Bar: true}
	case m.oneIn(3):
		return nf.Letter{Name: anyFresh, Bar: true}
	}
	return nf.Letter{Name: anyBound}
}

// resolveNames replaces the placeholders, and the uses that have lost their binders.
func (m *mutator) resolveNames(d draft) draft {
	const meanAge = 3 // of the name for anyBound, in binders
	fresh := namer{avoid: slices.Concat(m.Constants, event(d.labels).bound())}
	var above scope
	for p := range d.labels {
		l := &d.labels[p]
		if l.Name == anyIdle {
			l.Name = m.idleName(d, above)
		}
		lost := l.Name == anyBound || !l.Bar && !m.constant(l.Name) && !slices.Contains(above.names, l.Name)
		n := len(above.names)
		switch {
		case lost && n > 0:
			l.Name = above.names[n-1-int(m.r.ExpFloat64()*meanAge)%n]
		case lost || l.Name == anyFresh:
			l.Letter = nf.Letter{Name: fresh.next(), Bar: true}
		}
		above = above.after(m.Kind, *l)
	}
	return d
}

func (m *mutator) idleName(d draft, above scope) string {
	idle := slices.DeleteFunc(slices.Clone(above.names), func(name string) bool {
		return slices.ContainsFunc(d.labels, func(l nf.Label) bool { return l.Letter == nf.Letter{Name: name} })
	})
	if len(idle) == 0 {
		return anyBound
	}
	return pick(m.r, idle)
}
