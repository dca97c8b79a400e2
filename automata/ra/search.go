package ra

import (
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// maxCovers is how many states of one control are tried as a cover for a new
// one. Early states know least, so they are the likely ones.
const maxCovers = 16

// noState is the parent of a state in which a search starts.
const noState = -1

// A control is the part of a state that holds no values: two locations, or a
// location and the progress of a pattern.
type control [2]int32

// A state is a control, and a symbol for each register that goes with it.
type state struct {
	control control
	slots   []symbol
	places  []int32 // of the slots
}

func (st *state) hold(x symbol, place int32) {
	st.slots = append(st.slots, x)
	st.places = append(st.places, place)
}

// A search goes breadth first through symbolic states, so that the first goal it
// meets has a shortest trace. Its caller says what a step does.
type search struct {
	*vocabulary
	meter *quota.Meter
	store *equality.Store
	// located has the automata whose locations a control holds, in its order.
	located []*symbolic
	// skip, if it is not nil, may rule out a state that is new. The tuple is its
	// control and its shape.
	skip func(tuple []int32) bool
	// literals are the values that a witness gives to the first variables at the start.
	literals []string

	states   *tuple.Table
	skipped  []bool
	covers   map[control][]int32
	edges    []edge // into each state
	expanded int
	stopped  bool
	goal     *edge

	// The step that is being taken.
	from      int32
	input     int
	arguments []symbol
	madeUp    []symbol

	// Buffers.
	next           state
	inputsToTry    []int
	encoded        []int32
	kept           []symbol
	groups         []int32
	constantGroups []int32
}

// newSearch returns a search over a vocabulary that is complete.
func newSearch(meter *quota.Meter, v *vocabulary) *search {
	return &search{
		vocabulary: v, located: v.automata, meter: meter, store: equality.NewStore(meter, len(v.constants)),
		states: tuple.NewTable(meter), covers: map[control][]int32{}, from: noState,
		constantGroups: each(v.constantPlaces, v.places.Find),
	}
}

// goesOn counts some work, and reports whether there is still something to look for.
func (s *search) goesOn(work int) bool { return s.meter.Work(work) && !s.stopped }

// run calls step for each input that matters from each state, until none is left or the search
// stops. Step calls reach for each successor, or finish.
func (s *search) run(step func(at control, slots []symbol)) error {
	s.expandAll(step)
	return quota.Explain(s.meter.Err(), s.progress())
}

// expandAll is [search.run] for a caller that asks the meter itself.
func (s *search) expandAll(step func(at control, slots []symbol)) {
	for more := true; more; {
		more = s.expandNext(step)
	}
	s.from = noState
}

// progress says how far a search that a limit has stopped had come.
func (s *search) progress() string {
	return "the search had tried all traces of up to " + plural(s.depth(), "step")
}

// expandNext is [search.run] for one state. It reports whether there was one to take.
func (s *search) expandNext(step func(at control, slots []symbol)) bool {
	if s.expanded == s.states.Len() || !s.goesOn(1) {
		return false
	}
	s.from = int32(s.expanded)
	s.expanded++
	if s.skipped[s.from] {
		return true
	}
	at, shape := splitTuple(s.states.At(s.from))
	s.store.Load(shape)
	loaded := s.store.Mark()
	for _, input := range s.inputsAt(at) {
		s.input = input
		if !s.goesOn(1) {
			break
		}
		s.arguments = each(s.inputs[s.input].Sorts, func(string) symbol { return s.store.Add(equality.Met) })
		step(at, shape.Slots())
		s.store.Undo(loaded)
	}
	return true
}

// inputsAt returns, in order, the inputs that have a transition at a control. It adds the first
// input that has none, since all those lead to the same result. The slice is valid until the next call.
func (s *search) inputsAt(at control) []int {
	inputs := s.inputsToTry[:0]
	for i, m := range s.located {
		for _, line := range m.linesFrom(int(at[i])) {
			if input := m.inputs[m.def.Lines[line].Input]; len(inputs) == 0 || inputs[len(inputs)-1] != input {
				inputs = append(inputs, input)
			}
		}
	}
	slices.Sort(inputs)
	inputs = slices.Compact(inputs)
	silent := 0
	for silent < len(inputs) && inputs[silent] == silent {
		silent++
	}
	if silent < len(s.inputs) {
		inputs = slices.Insert(inputs, silent, silent)
	}
	s.inputsToTry = inputs
	return inputs
}

func splitTuple(t []int32) (control, equality.Shape) { return control(t), t[len(control{}):] }

// makeUp adds the values that the step's output makes up, and returns them.
// They last until the store goes back to an earlier mark.
func (s *search) makeUp(n int) []symbol {
	s.madeUp = s.madeUp[:0]
	for range n {
		s.madeUp = append(s.madeUp, s.store.AddUnseen())
	}
	return s.madeUp
}

// newState returns a state with no slots, which is valid until the next call.
func (s *search) newState(first, second int) *state {
	s.next = state{control{int32(first), int32(second)}, s.next.slots[:0], s.next.places[:0]}
	return &s.next
}

// reach adds a successor, unless a known state allows all that it does.
func (s *search) reach(next *state) {
	if !s.goesOn(len(next.slots)) || s.covered(next) {
		return
	}
	s.groups = s.groups[:0]
	for _, place := range next.places {
		s.groups = append(s.groups, s.places.Find(place))
	}
	s.encoded = append(s.encoded[:0], next.control[:]...)
	s.encoded, s.kept = s.store.Encode(s.encoded, s.kept[:0], next.slots, s.groups, s.constantGroups)
	id, added := s.states.Add(s.encoded)
	if !added {
		return
	}
	s.meter.States(s.states.Len())
	if len(next.slots) > 0 && len(s.covers[next.control]) < maxCovers {
		s.covers[next.control] = append(s.covers[next.control], id)
	}
	skipped := s.skip != nil && s.skip(s.states.At(id))
	s.skipped = append(s.skipped, skipped)
	s.edges = append(s.edges, s.newEdge(s.kept))
}

func (s *search) covered(next *state) bool {
	covers := func(id int32) bool {
		t := s.states.At(id)
		at, shape := splitTuple(t)
		s.meter.Work(len(t))
		return at == next.control && s.store.Within(next.slots, shape)
	}
	if s.from != noState && covers(s.from) {
		return true
	}
	for _, id := range s.covers[next.control] {
		if covers(id) {
			return true
		}
	}
	return false
}

// finish stops the search at the step that is being taken.
func (s *search) finish() {
	if !s.stopped {
		last := s.newEdge(nil)
		s.goal = &last
		s.stopped = true
	}
}
