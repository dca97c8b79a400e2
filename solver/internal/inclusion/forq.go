package inclusion

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// A forqSearch is the FORQ method of Doveri, Ganty and Mazzocchi (CAV 2022).
//
// If there is a witness, there is one whose stem reaches a least set at a final
// state, and whose loop has a least context. The context of a loop says
// where each member of a greatest set at that state can go, and where it can go
// through a final state.
type forqSearch struct {
	*product
	stems, bounds *walk             // for the least sets, and for the greatest
	finals        []int32           // the final states that stems reach, nearest first
	at            map[int32][]int32 // for each of those, its nodes in stems
	boundsAt      map[int32][]int32 // and in bounds
	settled       []bool            // the final states that no witness visits for ever
	searched      int               // how many final states are settled
	unions        map[uint64]int32
	probed        int64 // the work that went to probes
}

// Probes may take freeProbing, and the work so far divided by probingShare.
const (
	freeProbing  = 1 << 12
	probingShare = 4
)

func newFORQSearch(p *product) search {
	return &forqSearch{
		product: p, stems: p.stems(least), at: map[int32][]int32{}, boundsAt: map[int32][]int32{},
		settled: make([]bool, p.left.States()), unions: map[uint64]int32{},
	}
}

func (s *forqSearch) step() (found *run, done bool) {
	switch {
	case !s.stems.done():
		return s.extendStems(), false
	case s.searched == len(s.finals):
		return nil, true
	case s.bounds == nil:
		s.bounds = s.product.stems(greatest)
	case !s.bounds.done():
		for n, hi := s.bounds.level(); n < hi; n++ {
			if state := s.bounds.nodes[n].state; s.at[state] != nil {
				s.boundsAt[state] = append(s.boundsAt[state], n)
			}
		}
		s.bounds.advance()
	default:
		return s.settle(s.finals[s.searched]), false
	}
	return nil, false
}

func (s *forqSearch) progress() progress {
	if !s.stems.done() {
		return progress{1, fmt.Sprintf("the search had reached %d states, by stems of up to %d letters", len(s.stems.nodes), s.stems.depth)}
	}
	return progress{2 + s.searched, fmt.Sprintf("the search had been through the loops at %d of %d final states", s.searched, len(s.finals))}
}

// extendStems takes the stems one letter further. A witness often has the
// shortest loop at its final state, so a share of the work goes to probing that.
func (s *forqSearch) extendStems() *run {
	for n, hi := s.stems.level(); n < hi && s.meter.OK(); n++ {
		final := s.stems.nodes[n].state
		if !s.left.Accept[final] {
			continue
		}
		if s.at[final] == nil {
			s.finals = append(s.finals, final)
		}
		s.at[final] = append(s.at[final], n)
		set := s.stems.value(n)[0]
		before := s.meter.Spent()
		if s.probed <= freeProbing+before/probingShare || set == empty {
			if found := s.refute([]int32{n}, set, s.shortestLoop(final)); found != nil {
				return found
			}
			s.probed += s.meter.Spent() - before
		}
	}
	s.stems.advance()
	return nil
}

// shortestLoop returns the rules of a shortest cycle through a state, if it has one.
func (s *forqSearch) shortestLoop(final int32) []int32 {
	w := newWalk(s.product, least, func([]int32, int32, []int32) bool { return true })
	defer w.release()
	w.push(node{state: final, parent: none}, []int32{empty})
	for !w.done() {
		w.advance()
		for n, hi := w.level(); n < hi; n++ {
			if w.nodes[n].state == final {
				return w.path(n)
			}
		}
	}
	return nil
}

// settle looks at all loops through a final state. Later loops can then avoid it.
func (s *forqSearch) settle(final int32) *run {
	returns := s.returning(final)
	for _, bound := range s.extremes(s.bounds, s.boundsAt[final]) {
		set := s.bounds.value(bound)[0]
		stems := s.extremes(s.stems, slices.DeleteFunc(slices.Clone(s.at[final]), func(n int32) bool {
			return !s.sets.within(s.stems.value(n)[0], set)
		}))
		if len(stems) > 0 && s.meter.OK() {
			if found := s.searchLoops(final, set, stems, returns); found != nil {
				return found
			}
		}
	}
	if s.meter.OK() {
		s.settled[final] = true
		s.searched++
	}
	return nil
}

// extremes returns those nodes at one state that no later node has superseded.
func (s *forqSearch) extremes(w *walk, nodes []int32) []int32 {
	return slices.DeleteFunc(nodes, func(n int32) bool { return s.meter.OK() && w.covered(w.nodes[n].state, w.value(n), n+1) })
}

// returning reports for each state whether it reaches a final one past no settled state.
func (s *forqSearch) returning(final int32) []bool {
	returns := make([]bool, s.left.States())
	for todo := []int32{final}; len(todo) > 0; todo = todo[1:] {
		for _, rule := range s.left.Into(todo[0]) {
			if from := s.left.Rules[rule].From; !returns[from] && !s.settled[from] {
				returns[from] = true
				todo = append(todo, from)
			}
		}
		s.meter.Work(quota.Step)
	}
	return returns
}

// searchLoops walks through the least contexts of a set. A context is two sets
// for each member: what it reaches, and what it reaches through a final state.
func (s *forqSearch) searchLoops(final, set int32, stems []int32, returns []bool) *run {
	w := newWalk(s.product, least, func(from []int32, rule int32, to []int32) bool {
		if !returns[s.left.Next(rule)] {
			return false
		}
		for i := 0; i < len(from); i += 2 {
			to[i], to[i+1] = s.read(from[i], from[i+1], rule)
		}
		return true
	})
	defer w.release()
	var context []int32
	for _, c := range s.sets.At(set) {
		context = append(context, s.sets.number([]int32{c}), empty)
	}
	if set == empty {
		context = []int32{empty, empty}
	}
	w.push(node{state: final, parent: none}, context)
	for !w.done() {
		w.advance()
		for n, hi := w.level(); n < hi && s.meter.OK(); n++ {
			if w.nodes[n].state == final && s.stays(w.value(n), set) {
				if found := s.refute(stems, set, w.path(n)); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

func (s *forqSearch) stays(context []int32, set int32) bool {
	return !slices.ContainsFunc(context, func(reached int32) bool { return !s.sets.within(reached, set) })
}

// read takes one member's part of a context over a rule.
func (s *forqSearch) read(reached, through, rule int32) (int32, int32) {
	reached, through = s.post(reached, rule), s.post(through, rule)
	if reached == through || !s.sets.accepting[reached] {
		return reached, through
	}
	union, ok := s.unions[tuple.Pair(reached, through)]
	if !ok {
		s.buf = append(s.buf[:0], s.sets.At(through)...)
		for _, c := range s.sets.At(reached) {
			if s.right.Accepting(c) {
				s.buf = append(s.buf, c)
			}
		}
		union = s.sets.number(s.buf)
		s.unions[tuple.Pair(reached, through)] = union
		s.meter.Alloc(quota.MapEntry)
	}
	return reached, union
}

// refute returns a witness with this loop and one of these stems, whose sets lie
// within the given one, if there is such a witness.
func (s *forqSearch) refute(stems []int32, set int32, loop []int32) *run {
	if len(loop) == 0 {
		return nil
	}
	accepts := s.acceptsLoop(set, loop)
	for _, n := range stems {
		if !slices.ContainsFunc(s.sets.At(s.stems.value(n)[0]), accepts) {
			stem := s.stems.path(n)
			return &run{s.left, append(stem, loop...), len(stem)}
		}
	}
	return nil
}

// acceptsLoop tells which members of a set accept a loop, repeated for ever. It
// works on the graph whose edges are whole turns.
func (s *forqSearch) acceptsLoop(set int32, loop []int32) func(config int32) bool {
	var configs []int32
	vertex := map[int32]int{}
	vertices := func(set int32) (vs []int) {
		for _, c := range s.sets.At(set) {
			v, ok := vertex[c]
			if !ok {
				v = len(configs)
				vertex[c] = v
				configs = append(configs, c)
			}
			vs = append(vs, v)
		}
		s.meter.Work(quota.Lookup * len(vs))
		return vs
	}
	vertices(set)
	const turnBytes = 16
	var next, throughFinal [][]int
	turns := 0
	defer func() { s.meter.Alloc(-turnBytes * turns) }()
	for v := 0; v < len(configs); v++ {
		reached, through := s.sets.number([]int32{configs[v]}), int32(empty)
		for _, rule := range loop {
			reached, through = s.read(reached, through, rule)
		}
		next = append(next, vertices(reached))
		throughFinal = append(throughFinal, vertices(through))
		turns += len(next[v])
		s.meter.Alloc(turnBytes * len(next[v]))
		if !s.meter.OK() {
			return func(int32) bool { return true }
		}
	}
	component := graph.Components(next)
	order := make([]int, len(next))
	for v := range order {
		order[v] = v
	}
	slices.SortFunc(order, func(v, w int) int { return component[v] - component[w] })
	accepts := make([]bool, len(next)) // for each component; those below it come first
	for _, v := range order {
		accepts[component[v]] = accepts[component[v]] ||
			slices.ContainsFunc(throughFinal[v], func(w int) bool { return component[w] == component[v] }) ||
			slices.ContainsFunc(next[v], func(w int) bool { return accepts[component[w]] })
	}
	return func(config int32) bool { return accepts[component[vertex[config]]] }
}
