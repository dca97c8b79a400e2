package nf

import "slices"

// none stands for no place.
const none = -1

// A Binding says which places of an input must carry the same name, and for
// how long that name is live.
//
// An entity is a variable, as a compiler sees one: a binder with its uses, or a
// free name with its uses. It is live from its first place for as long as a use
// is still to come (in a tree: in the subtree). In a lasso, a use at the start of
// the loop may belong to a binder of the stem on the first turn and to one of the
// loop after that; those binders are one entity.
//
// A renaming is α-equivalent to the input if each entity has one name, free
// names stay, and each binder's name differs from those of the other entities
// that are live at its place.
type Binding struct {
	entity []int32 // for each place
	next   []int32 // for each place
	first  []int32 // for each entity
}

// Bind returns the binding of x, in linear time.
func Bind(x Input) *Binding {
	b := &Binding{entity: make([]int32, x.Len()), next: make([]int32, x.Len())}
	binder := x.binders()
	carried := x.carried()
	free := filled[int32](len(x.names), none) // for each name, its entity where it is free
	entities := len(x.names)                  // at most: the free names, and the binders
	for _, c := range x.letters {
		if c.bar() {
			entities++
		}
	}
	entities = min(entities, x.Len())
	b.first = make([]int32, 0, entities)
	last := make([]int32, 0, entities) // for each entity, its latest place
	for p, c := range x.letters {
		e := int32(none)
		switch {
		case binder[p] == none:
			e = free[c.name()]
		case !c.bar():
			e = b.entity[binder[p]]
		case carried != nil && carried[c.name()].binder == int32(p):
			e = b.entity[carried[c.name()].use]
		}
		if e == none {
			e = int32(len(b.first))
			b.first = append(b.first, int32(p))
			last = append(last, none)
			if binder[p] == none {
				free[c.name()] = e
			}
		}
		if !c.bar() && last[e] != none {
			b.next[last[e]] = int32(p)
		}
		b.entity[p] = e
		b.next[p] = none
		last[e] = int32(p)
	}
	for _, c := range carried {
		if c.use != none {
			b.next[last[b.entity[c.use]]] = c.use
		}
	}
	return b
}

// Len returns the number of entities. They are numbered from 0 by their first places.
func (b *Binding) Len() int { return len(b.first) }

// Entity returns the entity at place p.
func (b *Binding) Entity(p int) int { return int(b.entity[p]) }

// First returns the first place of entity e. The letter there is plain exactly
// if e is a free name.
func (b *Binding) First(e int) int { return int(b.first[e]) }

// NextUse returns the next place that uses the name at p, or -1 if its live
// range ends at p. In a lasso that place may be on the next turn, at or before p.
func (b *Binding) NextUse(p int) int { return int(b.next[p]) }

// binders returns for each place the place of its binder, or none for a free
// name. It reads a lasso's loop once.
func (x Input) binders() []int32 {
	type shadow struct{ name, binder, end int32 }
	var shadowed []shadow
	scope := filled[int32](len(x.names), none)
	binder := make([]int32, x.Len())
	for p, c := range x.letters {
		for len(shadowed) > 0 && top(shadowed).end == int32(p) {
			s := pop(&shadowed)
			scope[s.name] = s.binder
		}
		if c.bar() {
			if end := x.End(p); end < x.Len() {
				shadowed = append(shadowed, shadow{c.name(), scope[c.name()], int32(end)})
			}
			scope[c.name()] = int32(p)
		}
		binder[p] = scope[c.name()]
	}
	return binder
}

// A carry describes a name that is live from one turn of a loop to the next:
// its first use in the loop, and its last binder there, if it has one.
type carry struct{ use, binder int32 }

// carried returns the carry of each name of a lasso; use is none if it has none.
func (x Input) carried() []carry {
	if x.kind != Lasso {
		return nil
	}
	carries := filled(len(x.names), carry{none, none})
	rebound := make([]bool, len(x.names))
	for p := x.stem; p < x.Len(); p++ {
		c := x.letters[p]
		k := &carries[c.name()]
		switch {
		case c.bar() && k.use != none:
			k.binder = int32(p)
		case c.bar():
			rebound[c.name()] = true
		case k.use == none && !rebound[c.name()]:
			k.use = int32(p)
		}
	}
	return carries
}

// Free returns the free names of x, in order of first use. An input with none is closed.
func (x Input) Free() []string {
	var names []string
	seen := make([]bool, len(x.names))
	for p, binder := range x.binders() {
		if a := x.letters[p].name(); binder == none && !seen[a] {
			seen[a] = true
			names = append(names, x.names[a])
		}
	}
	return names
}

// Clean reports whether no name of x is bound twice, or both bound and free. A
// binder in a loop binds its name many times.
func (x Input) Clean() bool {
	type role struct{ bound, free bool }
	roles := make([]role, len(x.names))
	for p, binder := range x.binders() {
		c := x.letters[p]
		r := &roles[c.name()]
		if c.bar() && (r.bound || x.kind == Lasso && p >= x.stem) {
			return false
		}
		r.bound = r.bound || c.bar()
		r.free = r.free || binder == none
		if r.bound && r.free {
			return false
		}
	}
	return true
}

func filled[T any](n int, v T) []T { return slices.Repeat([]T{v}, n) }

func top[T any](stack []T) T { return stack[len(stack)-1] }

func pop[T any](stack *[]T) T {
	last := top(*stack)
	*stack = (*stack)[:len(*stack)-1]
	return last
}
