package ra

import (
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/automata/ra/internal/perm"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// Proofs of symmetry start once a search has so many states, and end after so
// many have failed.
const (
	statesBeforeProofs = 500
	maxFailedProofs    = 8
)

// Symmetries keep a comparison from visiting all k! orders in which the second
// machine can hold the k values of the first, as two sets may.
//
// If the first machine agrees with the second in two orders, then the second
// agrees with itself under the permutation between them. So it is enough to
// visit the orders that generate a group, and every other order in that group
// follows. This is Hopcroft and Karp's test up to equivalence, and like theirs it
// keeps a difference shortest.
//
// That argument takes agreement to be transitive. Where it is not, or where every kind
// of difference is wanted, a permutation counts only once a search of its own has
// proved it a symmetry of one of the machines.
type symmetries struct {
	c       *comparison
	trust   bool // take agreement to be transitive
	trusted bool // a state has been skipped on that ground

	keys          *tuple.Table // a key is a state with the second machine's slots sorted
	orbits        []orbit      // by key
	store         *equality.Store
	first, second symmetryProver
}

// A symmetryProver compares a machine with itself.
type symmetryProver struct {
	machine  *symbolic
	search   *comparison // with all that is proved so far
	failures int
}

// An orbit holds the states that differ only in the order of the second machine's values.
type orbit struct {
	base []symbol // the order that came first
	// Each group takes the base to orders that need no visit, by the symmetries of one machine.
	first, second *perm.Group
}

func newSymmetries(c *comparison) symmetries {
	return symmetries{
		c: c, keys: tuple.NewTable(c.meter), store: equality.NewStore(c.meter, len(c.constants)),
		first: symmetryProver{machine: c.first}, second: symmetryProver{machine: c.second},
	}
}

// implied reports whether a new state agrees if all that came before it do.
func (y *symmetries) implied(state []int32) bool {
	at, shape := splitTuple(state)
	width := y.c.first.width(int(at[0]))
	order := shape.Slots()[width:]
	if len(order) < 2 {
		return false
	}
	key := slices.Clone(state)
	_, keyShape := splitTuple(key)
	slices.Sort(keyShape.Slots()[width:])
	id, added := y.keys.Add(key)
	if added {
		y.orbits = append(y.orbits, orbit{base: order})
		return false
	}

	o := &y.orbits[id]
	p, ok := y.permutation(shape, o.base, order)
	if !ok {
		return false
	}
	if o.second == nil {
		o.first = perm.NewGroup(y.c.meter, len(p))
		o.second = perm.NewGroup(y.c.meter, len(p))
	}
	held := shape.Slots()[:width]
	switch {
	case o.second.Has(p) || o.first.Has(p):
		y.trusted = y.trust
		return true
	case y.trust:
		o.second.Add(p)
		return false
	case y.second.prove(y.c, int(at[1]), shape, o.base, order):
		o.second.Add(p)
		return true
	case y.first.prove(y.c, int(at[0]), shape, held, y.rename(p, held)):
		o.first.Add(p)
		return true
	}
	return false
}

// permutation returns the renaming of a shape's variables that takes one order to
// another. It fails if there is none, or if it changes what the shape knows.
func (y *symmetries) permutation(shape equality.Shape, from, to []symbol) (perm.Perm, bool) {
	y.store.Load(shape)
	constants := int32(len(y.c.constants))
	p := make(perm.Perm, y.store.Len()-int(constants))
	for i := range p {
		p[i] = int32(i)
	}
	for i, x := range from {
		if y.store.IsVariable(x) && y.store.IsVariable(to[i]) {
			p[x-constants] = to[i] - constants
		}
	}
	// The orders have the same symbols, so a renaming of one to the other is a bijection.
	return p, slices.Equal(y.rename(p, from), to) && y.store.Within(y.rename(p, shape.Slots()), shape)
}

// rename applies a permutation of variables to some slots.
func (y *symmetries) rename(p perm.Perm, slots []symbol) []symbol {
	constants := int32(len(y.c.constants))
	return each(slots, func(x symbol) symbol {
		if !y.store.IsVariable(x) {
			return x
		}
		return p[x-constants] + constants
	})
}

// prove reports whether the machine does the very same, silences included, with its
// registers in either order.
func (p *symmetryProver) prove(c *comparison, location int, shape equality.Shape, from, to []symbol) bool {
	if c.states.Len() < statesBeforeProofs || p.failures == maxFailedProofs || location == Nowhere {
		return false
	}
	if p.search == nil {
		p.search = newComparison(c.meter, p.machine, p.machine)
		p.search.mustSpeak = true
		p.search.symmetries.trust = true
	}
	s := p.search
	s.store.Load(shape)
	start := s.newState(location, location)
	for i, x := range slices.Concat(from, to) {
		start.hold(x, p.machine.registerPlaces[location]+int32(i%len(from)))
	}
	s.reach(start)
	if err := s.run(s.step); err == nil && s.goal == nil {
		return true
	}
	p.search = nil
	p.failures++
	return false
}
