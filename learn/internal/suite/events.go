package suite

import (
	"slices"

	"github.com/barsat/barsat/nf"
)

// An event is some letters that belong together, such as put |x or get k v.
type event []nf.Label

// bound returns the names that e binds.
func (e event) bound() []string {
	var names []string
	for _, l := range e {
		if l.Bar {
			names = append(names, l.Name)
		}
	}
	return names
}

func (e event) uses(name string) bool { return slices.Contains(e, plain(name)) }

func plain(name string) nf.Label  { return nf.Label{Letter: nf.Letter{Name: name}} }
func binder(name string) nf.Label { return nf.Label{Letter: nf.Letter{Name: name, Bar: true}} }

// renamed returns a copy of e in which some names are replaced. Its other binders
// get fresh names, which are added to those.
func (e event) renamed(replacements map[string]string, fresh *namer) event {
	e = slices.Clone(e)
	for i, l := range e {
		if l.Bar && replacements[l.Name] == "" {
			replacements[l.Name] = fresh.next()
		}
		if name, ok := replacements[l.Name]; ok {
			e[i].Name = name
		}
	}
	return e
}

// A trace is a word or a lasso, cut into events. Its binders are named apart.
type trace struct {
	events []event
	stem   int // how many of them come before the loop
}

// cut makes a trace of x, with an event starting at each place where startsEvent says so.
func cut(x nf.Input, startsEvent func(p int) bool) trace {
	var t trace
	for p, l := range x.All() {
		if p == 0 || p == x.Stem() || startsEvent(p) {
			t.events = append(t.events, nil)
		}
		if p < x.Stem() {
			t.stem = len(t.events)
		}
		last := &t.events[len(t.events)-1]
		*last = append(*last, l)
	}
	return t
}

func (t trace) draft() draft {
	var d draft
	for i, e := range t.events {
		d.labels = append(d.labels, e...)
		if i < t.stem {
			d.stem = len(d.labels)
		}
	}
	return d
}

// namer returns one that avoids the names in t, and the constants.
func (t trace) namer(constants []string) *namer {
	fresh := &namer{avoid: slices.Clone(constants)}
	for _, e := range t.events {
		fresh.avoid = append(fresh.avoid, e.bound()...)
	}
	return fresh
}

func (t trace) uses(name string) bool {
	return slices.ContainsFunc(t.events, func(e event) bool { return e.uses(name) })
}

// inserted returns t with e before its event i.
func (t trace) inserted(i int, e event) trace {
	if i <= t.stem {
		t.stem++
	}
	t.events = slices.Insert(slices.Clone(t.events), i, e)
	return t
}

// An order says whether the later of two values is used first or last.
type order uint8

const (
	oldestFirst order = iota // as in a queue
	newestFirst              // as in a stack
)

// duplicated returns t with a copy of event i after it, which binds new values.
// Each later event that uses the old values gets a copy that uses the new ones.
func (t trace) duplicated(i int, o order, fresh *namer) trace {
	copies := map[string]string{}
	isCopied := func(l nf.Label) bool { return copies[l.Name] != "" }
	var result trace
	for j, e := range t.events {
		switch {
		case j != i && !slices.ContainsFunc(e, isCopied):
			result.events = append(result.events, e)
		case j != i && o == newestFirst:
			result.events = append(result.events, e.renamed(copies, fresh), e)
		default:
			result.events = append(result.events, e, e.renamed(copies, fresh))
		}
		if j < t.stem {
			result.stem = len(result.events)
		}
	}
	return result
}

// counterparts returns the replacements that put one value in place of another.
// If two events of one length bind them at the same place, the values beside
// them correspond too: a key comes with its own value.
func (t trace) counterparts(old, replacement string) map[string]string {
	pairs := map[string]string{old: replacement}
	from, to := t.binding(old), t.binding(replacement)
	if len(from) != len(to) || slices.Index(from, binder(old)) != slices.Index(to, binder(replacement)) {
		return pairs
	}
	for p, l := range from {
		if l.Bar {
			pairs[l.Name] = to[p].Name
		}
	}
	return pairs
}

// binding returns the event that binds a name, or nil.
func (t trace) binding(name string) event {
	for _, e := range t.events {
		if slices.Contains(e, binder(name)) {
			return e
		}
	}
	return nil
}
