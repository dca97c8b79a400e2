package ra

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/barsat/barsat/automata/internal/minimal"
	"github.com/barsat/barsat/internal/limits/quota"
)

// Minimize trims a machine, and merges the locations that behave the same. The result answers
// as a does, and says nothing where a says nothing.
//
// A machine with no registers and no arguments becomes minimal. Any other may not, since
// locations whose transitions are written differently are merged only if a bounded search
// finds how their registers correspond.
//
// Past maxStates, or 5 million if that is 0, the error is an [*nf.LimitError].
func (a *Automaton) Minimize(ctx context.Context, maxStates int) (*Automaton, error) {
	if err := a.checkNil(ctx); err != nil {
		return nil, err
	}
	if a.def.Kind != Machine {
		return nil, errors.New("only a machine can be minimised: an acceptor can be trimmed")
	}
	m := &merger{meter: quota.New(ctx, maxStates), maxStates: maxStates, effort: mergeEffort}
	if !m.meter.Fits(bytesPerMerged * len(a.def.Lines)) {
		return nil, quota.Explain(m.meter.Err(), "the machine is too large to minimise")
	}
	for {
		trimmed, err := a.Trim(ctx, maxStates)
		if err != nil {
			return nil, err
		}
		if a, err = m.mergeIdentical(trimmed); err != nil {
			return nil, err
		}
		if a, err = m.mergeEquivalent(a); err != nil {
			return nil, err
		}
		if len(a.def.Locations) == len(trimmed.def.Locations) {
			return trimmed, nil
		}
	}
}

const (
	// mergeEffort bounds the transitions of all the machines that are tried, to about a second.
	mergeEffort = 500_000
	// bytesPerMerged is what a transition takes in the four machines that are held at once.
	bytesPerMerged = 640
	// maxOrders is how many orders of a location's registers are tried: all, for up to five.
	maxOrders = 120
)

type merger struct {
	meter     *quota.Meter
	maxStates int
	effort    int // what is left of mergeEffort
}

// mergeIdentical merges the locations whose transitions are the same once their targets are merged.
func (m *merger) mergeIdentical(a *Automaton) (*Automaton, error) {
	labels := numbering{}
	var transitions []minimal.Transition
	for group := range a.groups() {
		for rank, line := range group {
			l := &a.def.Lines[line]
			label := labels.of(len(a.def.Locations[l.From].Registers), l.Input, rank, l.Guard, l.Output.Terms, l.To.Terms, l.Output.Name)
			transitions = append(transitions, a.transition(l, label))
		}
	}
	merges := map[int]Target{}
	for _, class := range a.classes(m.meter, transitions) {
		for _, q := range class[1:] {
			merges[q] = Target{class[0], a.def.registersOf(q)}
		}
	}
	return a.redirect(merges), m.meter.Err()
}

// mergeEquivalent merges each location into an earlier one, if the whole machine then does the same.
// So it can use what holds of the registers there, such as that they all differ.
func (m *merger) mergeEquivalent(a *Automaton) (*Automaton, error) {
	merges := map[int]Target{}
	for _, class := range a.classes(m.meter, a.outline()) {
		var kept []int
		for _, q := range class {
			merged, err := m.tryMerging(a, merges, q, kept)
			if err != nil {
				return nil, err
			}
			if !merged {
				kept = append(kept, q)
			}
		}
	}
	return a.redirect(merges), m.meter.Err()
}

// tryMerging adds q to the merges, if one of the others can stand for it.
func (m *merger) tryMerging(a *Automaton, merges map[int]Target, q int, others []int) (bool, error) {
	for _, other := range others {
		for registers := range orders(a.def.registersOf(q), maxOrders) {
			if m.effort <= 0 {
				delete(merges, q)
				return false, nil
			}
			m.effort -= len(a.def.Lines)
			merges[q] = Target{other, registers}
			d, err := Equiv(m.meter.Context(), a, a.redirect(merges), EquivOptions{MustSpeak: true, MaxStates: m.maxStates})
			if d == nil {
				return true, err
			}
		}
	}
	delete(merges, q)
	return false, nil
}

// outline returns a's transitions without their values. Where the name of an output does not
// always tell the target, the target is left out. Only locations of one outline are worth comparing.
func (a *Automaton) outline() []minimal.Transition {
	labels := numbering{}
	transitions := each(a.def.Lines, func(l Line) minimal.Transition {
		return a.transition(&l, labels.of(len(a.def.Locations[l.From].Registers), l.Input, l.Output.Name))
	})
	targets, ambiguous := map[[2]int32]int32{}, map[int32]bool{}
	for _, t := range transitions {
		if to, ok := targets[[2]int32{t.From, t.Label}]; ok && to != t.To {
			ambiguous[t.Label] = true
		}
		targets[[2]int32{t.From, t.Label}] = t.To
	}
	for i, t := range transitions {
		if ambiguous[t.Label] {
			transitions[i].To = int32(len(a.def.Locations))
		}
	}
	return transitions
}

// transition returns l as package minimal has it. Nowhere is the state after the last location.
func (a *Automaton) transition(l *Line, label int32) minimal.Transition {
	to := l.To.Location
	if to == Nowhere {
		to = len(a.def.Locations)
	}
	return minimal.Transition{From: int32(l.From), Label: label, To: int32(to)}
}

// classes groups the locations that the transitions do not tell apart, in their order.
func (a *Automaton) classes(meter *quota.Meter, transitions []minimal.Transition) [][]int {
	classOf := minimal.Classes(meter, len(a.def.Locations)+1, transitions)
	if !meter.OK() {
		return nil
	}
	classes := make([][]int, len(classOf))
	for q := range a.def.Locations {
		classes[classOf[q]] = append(classes[classOf[q]], q)
	}
	return slices.DeleteFunc(classes, func(class []int) bool { return len(class) < 2 })
}

// A numbering gives equal lists of plain values one number.
type numbering map[string]int32

func (n numbering) of(values ...any) int32 {
	key := fmt.Sprintln(values...)
	if _, ok := n[key]; !ok {
		n[key] = int32(len(n))
	}
	return n[key]
}

// orders yields at most n orders of some terms, the given one first. Each is valid until the next.
func orders(terms []Term, n int) iter.Seq[[]Term] {
	return func(yield func([]Term) bool) {
		var permute func(from int) bool
		permute = func(from int) bool {
			if from == len(terms) {
				n--
				return yield(terms) && n > 0
			}
			for i := from; i < len(terms); i++ {
				terms[from], terms[i] = terms[i], terms[from]
				if !permute(from + 1) {
					return false
				}
				terms[from], terms[i] = terms[i], terms[from]
			}
			return true
		}
		permute(0)
	}
}

// redirect returns a without the locations in merges. A transition that led to one of them leads
// to its target there, whose terms are the registers of the removed location. The counts of the
// transitions no longer hold, and are dropped.
func (a *Automaton) redirect(merges map[int]Target) *Automaton {
	if len(merges) == 0 {
		return a
	}
	follow := func(to Target) Target {
		merge, ok := merges[to.Location]
		if !ok {
			return to
		}
		return Target{merge.Location, each(merge.Terms, func(t Term) Term { return to.Terms[t.Index] })}
	}
	d := a.def
	d.Initial = each(d.Initial, follow)
	d.Lines = each(d.Lines, func(l Line) Line {
		l.To = follow(l.To)
		l.Taken = 0
		return l
	})
	d.Lines = slices.DeleteFunc(d.Lines, func(l Line) bool {
		_, merged := merges[l.From]
		return merged
	})
	d.dropUnusedLocations()
	return index(d)
}
