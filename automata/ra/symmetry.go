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
// That argument takes agreement to be transitive. Where it is not, a permutation
// counts only once a search of its own has proved it a symmetry of the second
// machine.
type symmetries struct {
	c       *comparison
	trust   bool // take agreement to be transitive
	trusted bool // a state has been skipped on that ground

	keys     *tuple.Table // a key is a state with the second machine's slots sorted
	orbits   []orbit      // by key
	store    *equality.Store
	prover   *comparison // the second machine against itself, with all that is proved so far
	failures int
}

// An orbit holds the states that differ only in the order of the second machine's values.
type orbit struct {
	base  []symbol    // the order that came first
	group *perm.Group // takes the base to the orders that need no visit
}

func newSymmetries(c *comparison) symmetries {
	return symmetries{c: c, keys: tuple.NewTable(c.meter), store: equality.NewStore(len(c.constants))}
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
	if o.group == nil {
		o.group = perm.NewGroup(y.c.meter, len(p))
	}
	switch {
	case o.group.Has(p):
		y.trusted = y.trust
		return true
	case y.trust:
		o.group.Add(p)
		return false
	case y.prove(int(at[1]), shape, o.base, order):
		o.group.Add(p)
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
	rename := func(x symbol) symbol {
		if !y.store.IsVariable(x) {
			return x
		}
		return p[x-constants] + constants
	}
	// The orders have the same symbols, so a renaming of one to the other is a bijection.
	return p, slices.Equal(each(from, rename), to) && y.store.Within(each(shape.Slots(), rename), shape)
}

// prove reports whether the second machine does the very same, silences included,
// with its registers in either order.
func (y *symmetries) prove(location int, shape equality.Shape, from, to []symbol) bool {
	c := y.c
	if c.states.Len() < statesBeforeProofs || y.failures == maxFailedProofs {
		return false
	}
	if y.prover == nil {
		y.prover = newComparison(c.meter, c.second, c.second)
		y.prover.mustSpeak = true
		y.prover.symmetries.trust = true
	}
	prover := y.prover
	prover.store.Load(shape)
	start := prover.newState(location, location)
	for i, x := range slices.Concat(from, to) {
		start.hold(x, c.second.registerPlaces[location]+int32(i%len(from)))
	}
	prover.reach(start)
	if err := prover.run(prover.step); err == nil && prover.goal == nil {
		return true
	}
	y.prover = nil
	y.failures++
	return false
}
