package problem

import (
	"cmp"
	"slices"
)

// Büchi acceptance asks for a final state somewhere in a loop, which no single
// place can check. Three copies of each state, its phases, make that local: a run
// is in phase knot at the loop's first place, then unseen until it has left a final
// state, and then seen. Only a run that has left a final state can enter phase knot.
// The places before are read in phase seen.
//
// Two more states let a run start in the middle of the input: it reads anything in
// the first, and from the second it takes any state's edge.
type phase int32

const (
	seen phase = iota
	unseen
	knot
	phases
)

// HasPhases reports whether the states of h keep track of Büchi acceptance.
func (h *Hypothesis) HasPhases() bool { return h.base != nil }

func (h *Hypothesis) inPhase(q int32, p phase) int32 { return q + int32(p)*int32(h.States) }

func (h *Hypothesis) skipping() int32 { return h.inPhase(0, phases) }
func (h *Hypothesis) joining() int32  { return h.skipping() + 1 }

func (h *Hypothesis) addPhases() *Hypothesis {
	with := &Hypothesis{
		Automaton: h.Automaton, States: int(h.joining()) + 1, Final: make([]bool, h.joining()+1),
		Names: h.Names, Bindable: h.Bindable, name: h.name, symbols: 1, first: []int32{0}, base: h,
	}
	for _, p := range [...]phase{seen, knot} { // the stem may be empty
		for _, q := range h.Start {
			with.Start = append(with.Start, h.inPhase(q, p))
		}
	}
	for p := range phases {
		for q := range int32(h.States) {
			next := []phase{unseen}
			if p == seen || h.Final[q] {
				next = []phase{seen, knot}
			}
			for _, bar := range [...]bool{false, true} {
				for i, end := h.Reading(q, &Place{Bar: bar}, None); i < end; i++ {
					for _, to := range next {
						e := h.Edges[i]
						with.Edges = append(with.Edges, Edge{From: h.inPhase(q, p), Name: e.Name, To: h.inPhase(e.To, to)})
						with.origin = append(with.origin, i)
					}
				}
				with.first = append(with.first, int32(len(with.Edges)))
			}
		}
	}
	with.addEntrance()
	with.densify()
	return with
}

// addEntrance adds the rows of the states skipping and joining.
func (h *Hypothesis) addEntrance() {
	skipping, joining := h.base.skipping(), h.base.joining()
	h.Start = append(h.Start, skipping, joining)
	for _, names := range [...]int32{int32(len(h.Names)), h.Bindable} {
		for name := range names {
			h.Edges = append(h.Edges, Edge{From: skipping, Name: name, To: skipping}, Edge{From: skipping, Name: name, To: joining})
		}
		h.first = append(h.first, int32(len(h.Edges)))
	}
	for _, bar := range [...]bool{false, true} {
		var row []Edge
		for q := range int32(h.base.States) {
			from, to := h.base.Reading(q, &Place{Bar: bar}, None)
			for _, e := range h.base.Edges[from:to] {
				for _, p := range [...]phase{seen, knot} {
					row = append(row, Edge{From: joining, Name: e.Name, To: h.base.inPhase(e.To, p)})
				}
			}
		}
		slices.SortFunc(row, func(e, f Edge) int { return int(cmp.Or(e.Name-f.Name, e.To-f.To)) })
		h.Edges = append(h.Edges, slices.Compact(row)...)
		h.first = append(h.first, int32(len(h.Edges)))
	}
}

// WithPhases returns the problem in which a run must pass a final state in the
// places of a window. It starts at a place, in any state, if that is not 0. p must have
// domains for the states of all places.
func (p *Problem) WithPhases(start int, accepting Window) *Problem {
	with := p.WithOwnDomains()
	with.H = p.H.phased()
	type copies struct {
		states   Set
		from, to phase
	}
	known := map[copies]Set{}
	for place, states := range p.States {
		key := copies{states, seen, seen}
		switch {
		case place == accepting.From || place == accepting.To:
			key = copies{states, knot, knot}
		case place > accepting.From:
			key = copies{states, seen, unseen}
		}
		if _, ok := known[key]; !ok {
			var members []int32
			for ph := key.from; ph <= key.to; ph++ {
				for _, q := range p.Sets.Members(states) {
					members = append(members, p.H.inPhase(q, ph))
				}
			}
			known[key] = p.Sets.Add(members)
		}
		with.States[place] = known[key]
	}
	if start > 0 {
		skipping := p.Sets.Add([]int32{p.H.skipping()})
		for place := range start {
			with.States[place] = skipping
		}
		with.States[start-1] = p.Sets.Add([]int32{p.H.joining()})
	}
	return with
}

// StateName returns the name of a state, whatever its phase.
func (h *Hypothesis) StateName(q int32) string {
	return h.Automaton.StateName(int(q) % h.Automaton.States())
}
