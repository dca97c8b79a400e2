package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// identifiersOf returns the identifiers of a location: suffixes of its access trace
// that tell it from the other locations, and its registers from each other.
func (r *Round) identifiersOf(location int) []*tree.Node {
	p := &r.facts[location]
	if p.identifiers == nil {
		q := r.machine.Locations[location]
		p.identifiers = longestOnly(slices.Concat(q.Tests, r.separatorsOf(q.Access)))
	}
	return p.identifiers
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

// identify adds an identifier of a configuration's location, with its values for the registers.
func (w *walk) identify(c hypothesis.Config, end *tree.Node) {
	q := w.machine.Locations[c.Location]
	bound := map[tree.Value]tree.Value{}
	bind(bound, q.Registers, c.Values)
	w.replay(end.Suffix(q.Access), bound)
}

// identifyOnce adds one of the identifiers of a configuration.
func (w *walk) identifyOnce(c hypothesis.Config) {
	if c.Location == hypothesis.End {
		return
	}
	if identifiers := w.identifiersOf(c.Location); len(identifiers) > 0 {
		w.identify(c, pick(w.random, identifiers...))
	}
}
