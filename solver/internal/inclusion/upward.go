package inclusion

import (
	"container/heap"
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/nf"
)

// An upwardSearch builds trees from the leaves up. It keeps, for each left-hand
// state, the trees whose sets of configurations are least. Small trees go first, for
// a small witness; in a long search small sets do, as they supersede the most.
type upwardSearch struct {
	forest
	right    climber
	meter    *quota.Meter
	sets     *sets
	setOf    []int32 // for each tree
	waiting  queue
	kept     [][]int32        // for each state
	smallest map[uint64]int32 // by state and set, the size of the smallest tree met
	steps    *tuple.Table     // a letter and the children's sets
	results  []int32          // for each step, the set at the parent
	root     []bool

	longAfter int64 // the work after which small sets go first
	long      bool
	key, buf  []int32
}

// A climber gives each tree a set of configurations, as a [closure.Climber] does.
type climber interface {
	Post(out []int32, l closure.Letter, children [][]int32) []int32
	Accepting(config int32) bool
	Len() int
}

func newUpwardSearch(left *closure.Machine, right climber, meter *quota.Meter, longAfter int64) *upwardSearch {
	s := &upwardSearch{
		forest: forest{left: left}, right: right, meter: meter, longAfter: longAfter,
		kept: make([][]int32, left.States()), smallest: map[uint64]int32{}, steps: tuple.NewTable(meter),
		root: make([]bool, left.States()),
	}
	s.sets = newSets(meter, s.right.Accepting)
	for _, q := range left.Start {
		s.root[q] = true
	}
	for rule := range int32(len(left.Rules)) {
		if len(left.To(rule)) == 0 {
			s.offer(rule, nil)
		}
	}
	return s
}

func (s *upwardSearch) step() (found *run, done bool) {
	if len(s.waiting) == 0 {
		return nil, true
	}
	if !s.long && s.meter.Spent() > s.longAfter {
		s.long = true
		for i, waiting := range s.waiting {
			s.waiting[i] = s.queued(waiting.tree)
		}
		heap.Init(&s.waiting)
	}
	id := heap.Pop(&s.waiting).(queued).tree
	if s.isWitness(id) {
		return s.unfold(id), true
	}
	state, set := s.stateOf(id), s.setOf[id]
	if !s.covered(state, set) {
		s.kept[state] = slices.DeleteFunc(s.kept[state], func(old int32) bool { return s.sets.within(set, s.setOf[old]) })
		s.kept[state] = append(s.kept[state], id)
		s.offerParents(id)
	}
	return nil, false
}

func (s *upwardSearch) stateOf(id int32) int32 { return s.left.Rules[s.trees[id].rule].From }

func (s *upwardSearch) isWitness(id int32) bool {
	return s.root[s.stateOf(id)] && !s.sets.accepting[s.setOf[id]]
}

// queued gives a tree its priority. A witness goes first.
func (s *upwardSearch) queued(id int32) queued {
	size := s.trees[id].size
	switch {
	case s.isWitness(id) && size <= nf.MaxPlaces:
		return queued{0, id}
	case s.long:
		return queued{1 + int32(len(s.sets.At(s.setOf[id]))), id}
	}
	return queued{size, id}
}

func (s *upwardSearch) progress() progress {
	return progress{text: fmt.Sprintf("the search had built %d trees, and looked at %d", len(s.trees), len(s.trees)-len(s.waiting))}
}

func (s *upwardSearch) covered(state, set int32) bool {
	s.meter.Work(len(s.kept[state]))
	return slices.ContainsFunc(s.kept[state], func(old int32) bool { return s.sets.within(s.setOf[old], set) })
}

// offerParents offers each tree that has the newest kept tree as a child.
func (s *upwardSearch) offerParents(newest int32) {
	state := s.stateOf(newest)
	into := s.left.Into(state)
	for i, rule := range into {
		to := s.left.To(rule)
		repeated := i > 0 && rule == into[i-1]
		if repeated || slices.ContainsFunc(to, func(q int32) bool { return len(s.kept[q]) == 0 }) {
			continue
		}
		for place, q := range to {
			if q != state {
				continue
			}
			s.combine(rule, place, newest)
			if len(s.kept[state]) == 1 {
				break // no older tree could stand at this place
			}
		}
	}
}

// combine offers each tree by a rule in which the newest kept tree is first used
// at this place.
func (s *upwardSearch) combine(rule int32, place int, newest int32) {
	to := s.left.To(rule)
	choices := make([][]int32, len(to))
	for i, q := range to {
		choices[i] = s.kept[q]
		switch {
		case i == place:
			choices[i] = []int32{newest}
		case i < place && q == to[place]:
			choices[i] = choices[i][:len(choices[i])-1]
		}
	}
	chosen := make([]int, len(to))
	children := make([]int32, len(to))
	for more := true; more && s.meter.OK(); more = nextChoice(chosen, choices) {
		for i := range children {
			children[i] = choices[i][chosen[i]]
		}
		s.offer(rule, children)
	}
}

// nextChoice counts like an odometer, and reports false after the last choice.
func nextChoice(chosen []int, choices [][]int32) bool {
	for i := range chosen {
		chosen[i]++
		if chosen[i] < len(choices[i]) {
			return true
		}
		chosen[i] = 0
	}
	return false
}

func (s *upwardSearch) offer(rule int32, children []int32) {
	state, set := s.left.Rules[rule].From, s.post(rule, children)
	size := s.sizeAbove(children)
	if smallest, met := s.smallest[tuple.Pair(state, set)]; met && smallest <= size {
		return
	}
	s.smallest[tuple.Pair(state, set)] = size
	s.meter.Alloc(quota.MapEntry)
	if s.covered(state, set) {
		return
	}
	id := s.add(rule, children, s.meter)
	s.setOf = append(s.setOf, set)
	heap.Push(&s.waiting, s.queued(id))
	s.meter.States(max(len(s.trees), s.right.Len()))
}

// post returns the set at a node with the letter of a rule, and these children.
func (s *upwardSearch) post(rule int32, children []int32) int32 {
	l := s.left.Rules[rule].Letter
	s.key = append(s.key[:0], l.Shape, l.Name)
	for _, child := range children {
		s.key = append(s.key, s.setOf[child])
	}
	step, added := s.steps.Add(s.key)
	if added {
		below := make([][]int32, len(children))
		for i, child := range children {
			below[i] = s.sets.At(s.setOf[child])
		}
		s.buf = s.right.Post(s.buf[:0], l, below)
		s.results = append(s.results, s.sets.number(s.buf))
	}
	return s.results[step]
}

// A queue is a heap of trees, with the least priority and then the oldest on top.
type queue []queued

type queued struct{ priority, tree int32 }

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)   { *q = append(*q, x.(queued)) }

func (q queue) Less(i, j int) bool {
	return tuple.Pair(q[i].priority, q[i].tree) < tuple.Pair(q[j].priority, q[j].tree)
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
