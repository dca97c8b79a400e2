package problem

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// A Question is step 2 for one input. Its methods state it as a problem: whole, or
// for a prefix or an unrolling.
type Question struct {
	H    *Hypothesis
	X    nf.Input
	Sets *Sets // shared by all its problems
	// Ignored, if not nil, marks the places of X at which any bound name may be
	// read. It has all the places of an entity, or none.
	Ignored []bool
	// Restrictions narrow the names of some binders. In a lasso these lie in the
	// stem, and are not carried.
	Restrictions []Restriction
}

// A Restriction gives the names that the binder at a place may take.
type Restriction struct {
	Place int
	Names Set
}

// Admit refuses a question that cannot be worked on.
func Admit(ctx context.Context, h *automata.Automaton, x nf.Input) error {
	switch {
	case ctx == nil:
		return errors.New("the context is nil")
	case h == nil:
		return errors.New("the automaton is nil")
	case x.Kind() != h.Kind():
		return fmt.Errorf("a %v automaton cannot read a %v", h.Kind(), x.Kind())
	}
	return ctx.Err()
}

// Whole returns the problem of the input as it stands.
func (q *Question) Whole() *Problem { return q.state(q.X, q.X.Len()) }

// Prefix returns the open problem of reading so many places. A lasso's places go
// on round its loop.
func (q *Question) Prefix(places int) (*Problem, error) {
	x := q.X
	if x.Kind() == nf.Lasso {
		var err error // one more turn shows what is live at the end of the prefix
		x, err = x.Cut(max(places, x.Stem())+q.Turn(), 0)
		if err != nil {
			return nil, err
		}
	}
	p := q.state(x, min(places, x.Len()))
	p.Open = true
	return p, nil
}

// Turn returns the length of a lasso's loop.
func (q *Question) Turn() int { return q.X.Len() - q.X.Stem() }

// An Unrolling says how many turns of a loop go into the stem, and how many make the new loop.
type Unrolling struct{ Stem, Loop int }

// Unrolled returns the problem of an unrolled lasso.
func (q *Question) Unrolled(u Unrolling) (*Problem, error) {
	x, err := q.X.Cut(q.X.Stem()+u.Stem*q.Turn(), u.Loop*q.Turn())
	if err != nil {
		return nil, err
	}
	return q.state(x, x.Len()), nil
}

// Inherit returns p, a prefix or an unrolling of a lasso, within the domains that
// hold on all turns of that lasso.
func (q *Question) Inherit(p, lasso *Problem) *Problem {
	p = p.WithOwnDomains()
	for place, at := range p.Places[:p.Stop] {
		original := q.Original(place)
		p.States[place] = lasso.States[original]
		p.Names[at.Entity] = q.Sets.Intersect(p.Names[at.Entity], lasso.Names[lasso.Places[original].Entity])
	}
	return p
}

// Original returns the place of X that a place of an unrolling repeats.
func (q *Question) Original(place int) int {
	if place < q.X.Len() {
		return place
	}
	return q.X.Stem() + (place-q.X.Stem())%q.Turn()
}

// state returns the problem of reading so many places of x, which is X or is cut from it.
func (q *Question) state(x nf.Input, stop int) *Problem {
	h, b := q.H, nf.Bind(x)
	p := &Problem{H: h, X: x, Stop: stop, Places: make([]Place, x.Len()), Entities: make([]Entity, b.Len())}
	p.Sets = q.Sets
	p.ranges = sync.OnceValue(p.findLiveRanges)
	for i, l := range x.All() {
		e, next := b.Entity(i), b.NextUse(i)
		at := Place{Entity: int32(e), Arity: 1, Bar: l.Bar, Binds: l.Bar, Last: next < 0 || next >= x.End(i)}
		if x.Kind() == nf.Tree {
			at.Symbol = lookup(h.symbol, symbol{l.Symbol, l.Arity}, None)
			at.Arity = int32(l.Arity)
		}
		p.Places[i] = at
		if b.First(e) == i {
			p.Entities[e] = Entity{Fixed: None, Slot: None}
			if !l.Bar {
				p.Entities[e].Fixed = lookup(h.name, l.Name, int32(len(h.Names)-1))
			}
		}
	}
	if x.Kind() == nf.Lasso {
		p.markCarried(b)
	}
	if q.Ignored != nil || q.Restrictions != nil {
		q.narrow(p)
	}
	p.assignSlots(b)
	return p
}

func (p *Problem) markCarried(b *nf.Binding) {
	carried := make([]bool, len(p.Entities))
	for i, at := range p.Places {
		if at.Bar && b.First(int(at.Entity)) != i {
			carried[at.Entity] = true
		}
	}
	for i, at := range p.Places {
		p.Places[i].Carried = carried[at.Entity]
	}
}

// narrow applies the restrictions, and makes each ignored place an entity of its own.
func (q *Question) narrow(p *Problem) {
	p.Names = make([]Set, len(p.Entities))
	for _, r := range q.Restrictions {
		p.Names[p.Places[r.Place].Entity] = r.Names
	}
	if q.Ignored == nil {
		return
	}
	bindable := q.Sets.Below(q.H.Bindable)
	for i, at := range p.Places {
		if q.Ignored[q.Original(i)] {
			p.Places[i] = Place{Entity: int32(len(p.Entities)), Symbol: at.Symbol, Arity: at.Arity, Bar: at.Bar, Last: true}
			p.Entities = append(p.Entities, Entity{Fixed: None, Slot: None})
			p.Names = append(p.Names, bindable)
		}
	}
}

func lookup[K comparable](m map[K]int32, k K, otherwise int32) int32 {
	if v, ok := m[k]; ok {
		return v
	}
	return otherwise
}
