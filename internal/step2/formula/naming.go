package formula

import (
	"slices"

	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/problem"
)

// Conflicts are direct if at most directSlots entities are live at once, or if
// they take at most about directClauses.
const directSlots, directClauses = 32, 100_000

func fewConflicts(s *problem.Space) bool {
	names := 0
	for _, member := range s.Members {
		names += len(member.Names)
	}
	slots := min(s.P.Slots, len(s.Members))
	return slots <= directSlots || names*slots/2 <= directClauses
}

// writeNaming writes the constraints of the normal form, the same for all kinds:
// each entity has one name, and a binder takes no name that is live.
func (f *Formula) writeNaming(b *cnf.Builder) {
	var lits []cnf.Lit
	for i := 0; i < len(f.Members) && b.Err() == nil; i++ {
		lits = f.names.all(lits[:0], i)
		b.ExactlyOne(lits...)
	}
	if f.direct {
		f.writeDirectConflicts(b)
	} else {
		f.writeTakenChains(b)
	}
}

// writeDirectConflicts forbids each name to each pair of entities that are live
// together. That propagates best, but is cubic in the number of live names.
func (f *Formula) writeDirectConflicts(b *cnf.Builder) {
	f.Conflicts(func(member, other int32) bool {
		f.writeDifferent(b, member, other)
		return b.Err() == nil
	})
}

func (f *Formula) writeDifferent(b *cnf.Builder, member, other int32) {
	mine, theirs := f.Members[member].Names, f.Members[other].Names
	for i, j := 0, 0; i < len(mine) && j < len(theirs); {
		switch {
		case mine[i] < theirs[j]:
			i++
		case mine[i] > theirs[j]:
			j++
		default:
			b.Clause(-(f.names.first[member] + cnf.Lit(i)), -(f.names.first[other] + cnf.Lit(j)))
			i++
		}
	}
}

// A holding says whether a name is taken at some place.
type holding struct {
	taken      cnf.Lit // true if a live entity has the name
	candidates int32   // how many live entities could
}

// writeTakenChains has one literal say that a name is taken. It is handed from place
// to place, and changes only where an entity that could have the name starts or ends.
func (f *Formula) writeTakenChains(b *cnf.Builder) {
	held := problem.Ledger[holding]{Values: slices.Repeat([]holding{{taken: cnf.False}}, len(f.P.H.Names))}
	lastAsked := f.lastAsked()
	var lits []cnf.Lit
	bind := func(place int, e int32, used bool) bool {
		member := f.MemberOf(e)
		lits = f.names.all(lits[:0], int(member))
		atEntry := !f.P.Places[place].Binds || f.P.Places[place].Entity != e
		for i, name := range f.Members[member].Names {
			h := held.Values[name]
			b.Clause(-lits[i], -h.taken)
			if used && (atEntry || place < lastAsked[name]) {
				held.Set(name, holding{b.Or(h.taken, lits[i]), h.candidates + 1})
			}
		}
		return b.Err() == nil
	}
	release := func(place int, e int32) {
		member := f.MemberOf(e)
		lits = f.names.all(lits[:0], int(member))
		for i, name := range f.Members[member].Names {
			if place > lastAsked[name] {
				continue
			}
			h, still := held.Values[name], cnf.False
			if h.candidates > 1 {
				still = b.And(h.taken, -lits[i])
			}
			held.Set(name, holding{still, h.candidates - 1})
		}
	}
	held.Walk(f.P, f.Part, problem.Visitor{Bind: bind, Release: release})
}

// lastAsked returns for each name the last binder that could take it. Past that,
// nobody asks whether it is taken.
func (f *Formula) lastAsked() []int {
	last := make([]int, len(f.P.H.Names))
	for _, n := range f.Nodes {
		if f.P.Places[n.Place].Binds {
			for _, name := range f.Members[n.Member].Names {
				last[name] = n.Place
			}
		}
	}
	return last
}
