// Package problem states step 2 in small integers: a hypothesis indexed for
// lookup, an input with its live ranges, and the domains that are left to choose
// from. All engines take a [Problem], or a [Part] of one. It holds no search and
// no pruning.
package problem

import (
	"iter"

	"github.com/barsat/barsat/nf"
)

// None stands for no name, state, slot or symbol.
const None = -1

// A Problem asks for a renaming of X that H accepts.
type Problem struct {
	H        *Hypothesis
	X        nf.Input
	Places   []Place
	Entities []Entity
	// Stop is the number of places that a run must read. If Open is set, that is
	// all it must do: the question is whether any run gets that far.
	Stop  int
	Open  bool
	Slots int // enough for the entities that are live at one place
	Domains
	// Refuted says why there is no witness, if pruning has shown it.
	Refuted string

	left      []int32 // for trees: see Left
	leftStart []int32
	ranges    func() *liveRanges
}

// A Place is a letter or a node.
type Place struct {
	Entity int32
	Symbol int32 // None if the hypothesis lacks it
	Arity  int32 // 1 in words and lassos
	Bar    bool
	Binds  bool // it is a binder, whose name must differ from the live ones
	Last   bool // the entity is not live after this place
	// Carried marks an entity that a loop binds again, and hands to the next turn.
	// In a renaming that repeats only after several turns, it has several names.
	Carried bool
}

// An Entity is a binder or a free name, with its uses.
type Entity struct {
	Fixed int32 // a free name's index in H.Names, or None
	// Slot differs between entities that are live together. It is None for a
	// binder that is never used, and for a free name that no binder could take.
	Slot int32
}

// Next yields the places that follow place i, with their ranks: the next
// letter, or the children. After the last letter of a lasso comes the first of
// its loop; after that of a word, the number of places.
func (p *Problem) Next(i int) iter.Seq2[int, int] {
	return func(yield func(rank, place int) bool) {
		next := i + 1
		if next == len(p.Places) && p.X.Kind() == nf.Lasso {
			next = p.X.Stem()
		}
		for rank := range int(p.Places[i].Arity) {
			if rank > 0 {
				next = p.X.End(next)
			}
			if !yield(rank, next) {
				return
			}
		}
	}
}

// Left returns the entities with a slot that are live below the parent of a
// node, but only in its siblings.
func (p *Problem) Left(node int) []int32 {
	if p.left == nil {
		return nil
	}
	return p.left[p.leftStart[node]:p.leftStart[node+1]]
}

// PlaceNoun returns "letter" or "node", for messages.
func (p *Problem) PlaceNoun() string {
	if p.X.Kind() == nf.Tree {
		return "node"
	}
	return "letter"
}
