package tree

import "slices"

// A Side is one of the two traces that a renaming relates.
type Side int

// The sides.
const (
	Left Side = iota
	Right
)

// Other returns the opposite side.
func (s Side) Other() Side { return Right - s }

// A Pair is a value of each side.
type Pair [2]Value

// NewPair returns the pair of a value of one side and its partner.
func NewPair(side Side, v, partner Value) Pair {
	var p Pair
	p[side] = v
	p[side.Other()] = partner
	return p
}

// A Renaming is a partial bijection between the values of two traces. It pairs
// each constant with itself.
type Renaming struct {
	partner [2][]Value
	pairs   []Pair // in the order in which they were added
}

// NewRenaming returns the renaming of the constants alone.
func (t *Tree) NewRenaming() *Renaming {
	r := &Renaming{}
	for c := range t.Root.Count {
		r.Add(Pair{c, c})
	}
	return r
}

// Clone returns a copy of r.
func (r *Renaming) Clone() *Renaming {
	return &Renaming{[2][]Value{slices.Clone(r.partner[Left]), slices.Clone(r.partner[Right])}, slices.Clone(r.pairs)}
}

// Partner returns the partner of a value of one side, or None.
func (r *Renaming) Partner(side Side, v Value) Value {
	if int(v) >= len(r.partner[side]) {
		return None
	}
	return r.partner[side][v]
}

// From returns Partner as a function of the values of one side.
func (r *Renaming) From(side Side) func(Value) Value {
	return func(v Value) Value { return r.Partner(side, v) }
}

// Unpaired reports whether neither value of p has a partner.
func (r *Renaming) Unpaired(p Pair) bool {
	return r.Partner(Left, p[Left]) == None && r.Partner(Right, p[Right]) == None
}

// Add pairs two unpaired values.
func (r *Renaming) Add(p Pair) {
	for side, v := range p {
		for int(v) >= len(r.partner[side]) {
			r.partner[side] = append(r.partner[side], None)
		}
		r.partner[side][v] = p[Side(side).Other()]
	}
	r.pairs = append(r.pairs, p)
}

// Len returns the number of pairs.
func (r *Renaming) Len() int { return len(r.pairs) }

// Truncate keeps the first n pairs that were added.
func (r *Renaming) Truncate(n int) {
	for _, p := range r.pairs[n:] {
		r.partner[Left][p[Left]] = None
		r.partner[Right][p[Right]] = None
	}
	r.pairs = r.pairs[:n]
}

// Unpaired values are treated in one of two ways when an action is renamed.
type Unpaired int

const (
	// Skip leaves out an action with an unpaired old value: its partner is unknown.
	Skip Unpaired = iota
	// Forget takes an unpaired old value not to matter, and sends a new one in its place.
	Forget
)

// Rename returns an action of one side as the other side has it, after traces
// with these counts of values. New values become partners of new values. The
// result's values are appended to buffer.
func (r *Renaming) Rename(side Side, a Action, counts Pair, unpaired Unpaired, buffer []Value) (Action, bool) {
	next := counts[side.Other()]
	for _, v := range a.Values {
		partner := r.Partner(side, v)
		if partner == None {
			if v < counts[side] && unpaired == Skip {
				return Action{}, false
			}
			partner = next
			next++
			r.Add(NewPair(side, v, partner))
		}
		buffer = append(buffer, partner)
	}
	return Action{a.Name, buffer}, true
}

// Pairs returns the pairs, in the order in which they were added.
func (r *Renaming) Pairs() []Pair { return r.pairs }
