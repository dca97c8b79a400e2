package inclusion

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/graph"
	"github.com/barsat/barsat/internal/tuple"
)

// A forqSearch is the FORQ method of Doveri, Ganty and Mazzocchi (CAV 2022).
//
// If there is a witness, there is one whose stem reaches a least set at a final
// state, the knot, and whose loop has a least context. The context of a loop says
// where each member of a greatest set at the knot can go, and where it can go
// through a final state.
type forqSearch struct {
	*product
	stems, bounds *walk             // for the least sets, and for the greatest
	knots         []int32           // the final states that stems reach, nearest first
	at            map[int32][]int32 // for each knot, its nodes in stems
	boundsAt      map[int32][]int32 // and in bounds
	settled       []bool            // the knots that no witness visits for ever
	searched      int               // how many knots are settled
	unions        map[uint64]int32
	probed        int64 // the work that went to probes
}

func newFORQSearch(p *product) search {
	return &forqSearch{
		product: p, stems: p.stems(least), at: map[int32][]int32{}, boundsAt: map[int32][]int32{},
		settled: make([]bool, p.left.States()), unions: map[uint64]int32{},
	}
}

func (s *forqSearch) step() (found *trace, done bool) {
	switch {
	case !s.stems.done():
		return s.extendStems(), false
	case s.searched == len(s.knots):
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
		return s.settle(s.knots[s.searched]), false
	}
	return nil, false
}

func (s *forqSearch) progress() progress {
	if !s.stems.done() {
		return progress{1, fmt.Sprintf("the search had reached %d states, by stems of up to %d letters", len(s.stems.nodes), s.stems.depth)}
	}
	return progress{2 + s.searched, fmt.Sprintf("the search had been through the loops at %d of %d final states", s.searched, len(s.knots))}
}

// extendStems takes the stems one letter further. A witness often has the
// shortest loop at its knot, so a share of the work goes to probing that.
func (s *forqSearch) extendStems() *trace {
	for n, hi := s.stems.level(); n < hi && s.meter.OK(); n++ {
		knot := s.stems.nodes[n].state
		if !s.left.Accept[knot] {
			continue
		}
		if s.at[knot] == nil {
			s.knots = append(s.knots, knot)
		}
		s.at[knot] = append(s.at[knot], n)
		if before := s.meter.Spent(); s.probed <= 1<<12+before/4 || s.stems.value(n)[0] == empty {
			if found := s.refute([]int32{n}, s.stems.value(n)[0], s.shortestLoop(knot)); found != nil {
				return found
			}
			s.probed += s.meter.Spent() - before
		}
	}
	s.stems.advance()
	return nil
}

// shortestLoop returns the rules of a shortest cycle through a state, if it has one.
func (s *forqSearch) shortestLoop(knot int32) []int32 {
	w := newWalk(s.product, least, func([]int32, int32, []int32) bool { return true })
	defer w.release()
	w.push(node{state: knot, parent: none}, []int32{empty})
	for !w.done() {
		w.advance()
		for n, hi := w.level(); n < hi; n++ {
			if w.nodes[n].state == knot {
				return w.path(n)
			}
		}
	}
	return nil
}

// settle looks at all loops through a knot. Later loops can then avoid it.
func (s *forqSearch) settle(knot int32) *trace {
	returns := s.returning(knot)
	for _, bound := range s.extremes(s.bounds, s.boundsAt[knot]) {
		set := s.bounds.value(bound)[0]
		stems := s.extremes(s.stems, slices.DeleteFunc(slices.Clone(s.at[knot]), func(n int32) bool {
			return !s.sets.within(s.stems.value(n)[0], set)
		}))
		if len(stems) > 0 && s.meter.OK() {
			if found := s.searchLoops(knot, set, stems, returns); found != nil {
				return found
			}
		}
	}
	if s.meter.OK() {
		s.settled[knot] = true
		s.searched++
	}
	return nil
}

// extremes returns those nodes at one state that no later node has superseded.
func (s *forqSearch) extremes(w *walk, nodes []int32) []int32 {
	return slices.DeleteFunc(nodes, func(n int32) bool { return s.meter.OK() && w.covered(w.nodes[n].state, w.value(n), n+1) })
}

// returning reports for each state whether it reaches the knot past no settled state.
func (s *forqSearch) returning(knot int32) []bool {
	returns, todo := make([]bool, s.left.States()), []int32{knot}
	for ; len(todo) > 0; todo = todo[1:] {
		for _, rule := range s.left.Into(todo[0]) {
			if from := s.left.Rules[rule].From; !returns[from] && !s.settled[from] {
				returns[from], todo = true, append(todo, from)
			}
		}
		s.meter.Work(4)
	}
	return returns
}

// searchLoops walks through the least contexts of a set. A context is two sets
// for each member: what it reaches, and what it reaches through a final state.
func (s *forqSearch) searchLoops(knot, set int32, stems []int32, returns []bool) *trace {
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
	w.push(node{state: knot, parent: none}, context)
	for !w.done() {
		w.advance()
		for n, hi := w.level(); n < hi && s.meter.OK(); n++ {
			if w.nodes[n].state == knot && s.stays(w.value(n), set) {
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
		s.meter.Alloc(mapEntry)
	}
	return reached, union
}

// refute returns a witness with this loop and one of these stems, whose sets lie
// within the given one, if there is such a witness.
func (s *forqSearch) refute(stems []int32, set int32, loop []int32) *trace {
	if len(loop) == 0 {
		return nil
	}
	accepts := s.acceptsLoop(set, loop)
	for _, n := range stems {
		if !slices.ContainsFunc(s.sets.At(s.stems.value(n)[0]), accepts) {
			stem := s.stems.path(n)
			return &trace{s.left, append(stem, loop...), len(stem)}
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
				v, vertex[c], configs = len(configs), len(configs), append(configs, c)
			}
			vs = append(vs, v)
		}
		s.meter.Work(8 * len(vs))
		return vs
	}
	vertices(set)
	var next, good [][]int
	edges := 0
	defer func() { s.meter.Alloc(-16 * edges) }()
	for v := 0; v < len(configs); v++ {
		reached, through := s.sets.number([]int32{configs[v]}), int32(empty)
		for _, rule := range loop {
			reached, through = s.read(reached, through, rule)
		}
		next, good = append(next, vertices(reached)), append(good, vertices(through))
		edges += len(next[v])
		if s.meter.Alloc(16 * len(next[v])); !s.meter.OK() {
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
			slices.ContainsFunc(good[v], func(w int) bool { return component[w] == component[v] }) ||
			slices.ContainsFunc(next[v], func(w int) bool { return accepts[component[w]] })
	}
	return func(config int32) bool { return accepts[component[vertex[config]]] }
}
