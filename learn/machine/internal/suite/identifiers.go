package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// identifiersOf returns the identifiers of a location: suffixes of its access trace
// that tell it from the other locations, and its registers from each other.
func (r *Round) identifiersOf(location int) []*tree.Node {
	if r.identifiers[location] == nil {
		q := r.machine.Locations[location]
		r.identifiers[location] = longestOnly(slices.Concat(q.Tests, r.separatorsOf(q.Access)))
	}
	return r.identifiers[location]
}

// A separation is the suffixes that tell a location from those that it has been
// compared with. They stay true from round to round.
type separation struct {
	suffixes []*tree.Node
	compared map[*tree.Node]bool
}

func (r *Round) separatorsOf(access *tree.Node) []*tree.Node {
	s := r.separations[access]
	if s == nil {
		s = &separation{compared: map[*tree.Node]bool{access: true}}
		r.separations[access] = s
	}
	for _, other := range r.machine.Locations {
		if s.compared[other.Access] {
			continue
		}
		s.compared[other.Access] = true
		separates := func(end *tree.Node) bool {
			answer, known := tree.Translate(end.Suffix(access), other.Access, r.constantsOnly).Lookup()
			return known && !answer.Agreed
		}
		if slices.ContainsFunc(s.suffixes, separates) {
			continue
		}
		// Where there is no witness without registers, the location's tests serve.
		witness, apart := tree.Apart(access, other.Access, r.machine.Tree.NewRenaming(), tree.Skip, 0)
		if apart {
			s.suffixes = append(s.suffixes, witness[tree.Left])
		}
	}
	return s.suffixes
}

func (r *Round) constantsOnly(v tree.Value) tree.Value {
	if int(v) < r.machine.Constants() {
		return v
	}
	return tree.None
}

// longestOnly returns the traces that are no prefix of another, each once. The result is not nil.
func longestOnly(ends []*tree.Node) []*tree.Node {
	longest := []*tree.Node{}
	for i, end := range ends {
		extended := slices.ContainsFunc(ends, func(other *tree.Node) bool { return other != end && other.Extends(end) })
		if !extended && slices.Index(ends, end) == i {
			longest = append(longest, end)
		}
	}
	return longest
}

// identify adds a suffix of the present location's access trace.
func (w *walk) identify(end *tree.Node) {
	w.follow(w.machine.Locations[w.config.Location], w.config.Values, end)
}

// follow adds a suffix of q's access trace, with the held values in place of its
// registers. Where one is missing or of another sort, a new value is sent.
func (w *walk) follow(q hypothesis.Location, held []tree.Value, end *tree.Node) {
	here := map[tree.Value]tree.Value{} // the walk's value for each of the suffix's
	for _, c := range valuesBelow(w.machine.Constants()) {
		here[c] = c
	}
	for i := range min(len(q.Registers), len(held)) {
		here[q.Registers[i]] = held[i]
	}
	for _, s := range end.Suffix(q.Access) {
		if w.ended() {
			return
		}
		input := w.newValues(s.In.Name)
		for i, v := range s.In.Values {
			input.Values[i] = w.count() + v
			if known, ok := here[v]; ok && w.fits(known, input.Name, i) {
				input.Values[i] = known
			}
		}
		w.send(input)
		sent := w.steps[len(w.steps)-1]
		sentValues := slices.Concat(sent.In.Values, sent.Out.Values)
		for i, v := range slices.Concat(s.In.Values, s.Out.Values) {
			if _, known := here[v]; !known && i < len(sentValues) {
				here[v] = sentValues[i]
			}
		}
	}
}

// identifyOnce adds one of the identifiers of the present location.
func (w *walk) identifyOnce() {
	if w.ended() {
		return
	}
	if identifiers := w.identifiersOf(w.config.Location); len(identifiers) > 0 {
		w.identify(pick(w.random, identifiers))
	}
}
