package problem

import "github.com/barsat/barsat/nf"

// assignSlots allocates slots as a compiler allocates registers, and records
// which entities each subtree leaves behind.
func (p *Problem) assignSlots(b *nf.Binding) {
	a := allocator{p: p, nextUse: make([]int32, len(p.Entities))}
	for e, entity := range p.Entities {
		if entity.Fixed == None {
			continue
		}
		first := b.First(e)
		a.nextUse[e] = int32(first)
		if entity.Fixed < p.H.Bindable || p.Places[first].Carried {
			a.take(int32(e))
		}
	}
	if p.X.Kind() == nf.Tree {
		p.leftStart = make([]int32, len(p.Places)+1)
	}
	for i, at := range p.Places {
		if p.leftStart != nil {
			a.enter(i)
			p.leftStart[i+1] = int32(len(p.left))
		}
		slot := p.Entities[at.Entity].Slot
		switch {
		case at.Binds && !at.Last && slot == None:
			a.take(at.Entity)
		case at.Last && slot != None && !at.Carried: // a carried entity keeps its slot, to find it free each turn
			a.holder[slot] = None
			a.spare = append(a.spare, slot)
		}
		a.nextUse[at.Entity] = int32(b.NextUse(i))
		if at.Arity > 1 {
			a.forks = append(a.forks, fork{next: i + 1, end: p.X.End(i), saved: len(a.saved)})
			a.saved = append(a.saved, a.holder...)
		}
	}
}

type allocator struct {
	p       *Problem
	holder  []int32 // for each slot, its entity or None
	spare   []int32
	nextUse []int32 // for each entity, in preorder
	forks   []fork
	saved   []int32 // the holders at each fork
}

// A fork is a node with several children, of which the one at next is to come.
// What each child starts from is kept on a stack, from saved on.
type fork struct{ next, end, saved int }

func (a *allocator) take(e int32) {
	if len(a.spare) == 0 {
		a.spare = append(a.spare, int32(len(a.holder)))
		a.holder = append(a.holder, None)
		a.p.Slots = max(a.p.Slots, len(a.holder))
	}
	slot := a.spare[len(a.spare)-1]
	a.spare = a.spare[:len(a.spare)-1]
	a.holder[slot] = e
	a.p.Entities[e].Slot = slot
}

// enter frees the slots of the entities that a child of a fork does not use.
func (a *allocator) enter(node int) {
	if len(a.forks) == 0 || a.forks[len(a.forks)-1].next != node {
		return
	}
	f := &a.forks[len(a.forks)-1]
	end := a.p.X.End(node)
	a.holder = append(a.holder[:0], a.saved[f.saved:]...)
	a.spare = a.spare[:0]
	f.next = end
	if f.next == f.end {
		a.saved = a.saved[:f.saved]
		a.forks = a.forks[:len(a.forks)-1]
	}
	for slot := len(a.holder) - 1; slot >= 0; slot-- {
		e := a.holder[slot]
		if e != None && (a.nextUse[e] == None || int(a.nextUse[e]) >= end) {
			a.holder[slot] = None
			a.p.left = append(a.p.left, e)
		}
		if a.holder[slot] == None {
			a.spare = append(a.spare, int32(slot))
		}
	}
}
