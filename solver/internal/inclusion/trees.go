package inclusion

import (
	"container/heap"
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/closure"
	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/internal/tuple"
	"github.com/barsat/barsat/nf"
)

// A treeSearch builds trees from the leaves up. It keeps, for each left-hand state,
// the trees whose sets of configurations are least. Small trees go first, for a
// small witness; in a long search small sets do, as they supersede the most.
type treeSearch struct {
	left     *closure.Machine
	right    *closure.Climber
	meter    *quota.Meter
	sets     *sets
	trees    []tree
	children []int32
	waiting  queue
	kept     [][]int32        // for each state
	smallest map[uint64]int32 // by state and set, the size of the smallest tree met
	steps    *tuple.Table     // a label and the children's sets
	results  []int32          // for each step, the set at the parent
	root     []bool
	patience int64 // the work after which it is hurried
	hurried  bool
	key, buf []int32
}

type tree struct {
	rule, set int32
	size      int32 // at most nf.MaxPlaces+1
	children  int32 // where they start in treeSearch.children
}

func newTreeSearch(left, right *closure.Machine, meter *quota.Meter, patience int64) *treeSearch {
	s := &treeSearch{
		left: left, right: closure.NewClimber(right, meter), meter: meter, patience: patience,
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

func (s *treeSearch) step() (found *trace, done bool) {
	if len(s.waiting) == 0 {
		return nil, true
	}
	if !s.hurried && s.meter.Spent() > s.patience {
		s.hurried = true
		for i, ticket := range s.waiting {
			s.waiting[i] = s.ticket(int32(ticket))
		}
		heap.Init(&s.waiting)
	}
	id := int32(heap.Pop(&s.waiting).(uint64))
	t := s.trees[id]
	state := s.left.Rules[t.rule].From
	if s.root[state] && !s.sets.accepting[t.set] {
		return s.unfold(id), true
	}
	if s.covered(state, t.set) {
		return nil, false
	}
	s.kept[state] = append(slices.DeleteFunc(s.kept[state], func(old int32) bool { return s.sets.within(t.set, s.trees[old].set) }), id)
	into := s.left.Into(state)
	for i, rule := range into {
		if i > 0 && rule == into[i-1] {
			continue
		}
		if slices.ContainsFunc(s.left.To(rule), func(q int32) bool { return len(s.kept[q]) == 0 }) {
			continue
		}
		for place, q := range s.left.To(rule) {
			if q == state && !s.combine(rule, place, id) {
				break
			}
		}
	}
	return nil, false
}

// ticket returns a tree's place in the queue. A witness goes first.
func (s *treeSearch) ticket(id int32) uint64 {
	switch t := s.trees[id]; {
	case s.root[s.left.Rules[t.rule].From] && !s.sets.accepting[t.set] && t.size <= nf.MaxPlaces:
		return tuple.Pair(0, id)
	case s.hurried:
		return tuple.Pair(1+int32(len(s.sets.At(t.set))), id)
	default:
		return tuple.Pair(t.size, id)
	}
}

func (s *treeSearch) progress() progress {
	return progress{text: fmt.Sprintf("the search had built %d trees, and looked at %d", len(s.trees), len(s.trees)-len(s.waiting))}
}

func (s *treeSearch) covered(state, set int32) bool {
	s.meter.Work(len(s.kept[state]))
	return slices.ContainsFunc(s.kept[state], func(old int32) bool { return s.sets.within(s.trees[old].set, set) })
}

// combine offers each tree by a rule in which the newest kept tree is first used
// at this place. It reports whether there was any.
func (s *treeSearch) combine(rule int32, place int, newest int32) bool {
	to := s.left.To(rule)
	choices, at, children := make([][]int32, len(to)), make([]int, len(to)), make([]int32, len(to))
	for i, q := range to {
		switch choices[i] = s.kept[q]; {
		case i == place:
			choices[i] = []int32{newest}
		case i < place && q == to[place]:
			if choices[i] = choices[i][:len(choices[i])-1]; len(choices[i]) == 0 {
				return false
			}
		}
	}
	for i := 0; i < len(to) && s.meter.OK(); {
		for j := range children {
			children[j] = choices[j][at[j]]
		}
		s.offer(rule, children)
		for i = 0; i < len(to) && at[i] == len(choices[i])-1; i++ {
			at[i] = 0
		}
		if i < len(to) {
			at[i]++
		}
	}
	return true
}

func (s *treeSearch) offer(rule int32, children []int32) {
	t := tree{rule: rule, set: s.post(rule, children), size: 1, children: int32(len(s.children))}
	for _, child := range children {
		t.size = min(t.size+s.trees[child].size, nf.MaxPlaces+1)
	}
	state := s.left.Rules[rule].From
	size, met := s.smallest[tuple.Pair(state, t.set)]
	if met && size <= t.size {
		return
	}
	s.smallest[tuple.Pair(state, t.set)] = t.size
	if s.meter.Alloc(mapEntry); s.covered(state, t.set) {
		return
	}
	s.trees, s.children = append(s.trees, t), append(s.children, children...)
	heap.Push(&s.waiting, s.ticket(int32(len(s.trees)-1)))
	s.meter.Alloc(32 + 4*len(children))
	s.meter.States(max(len(s.trees), s.right.Len()))
}

// post returns the set at a node with the label of a rule, and these children.
func (s *treeSearch) post(rule int32, children []int32) int32 {
	r := s.left.Rules[rule]
	s.key = append(s.key[:0], r.Label)
	for _, child := range children {
		s.key = append(s.key, s.trees[child].set)
	}
	step, added := s.steps.Add(s.key)
	if added {
		below := make([][]int32, len(children))
		for i, set := range s.key[1:] {
			below[i] = s.sets.At(set)
		}
		s.buf = s.right.Post(s.buf[:0], r.Letter, below)
		s.results = append(s.results, s.sets.number(s.buf))
	}
	return s.results[step]
}

// unfold lists a tree's rules in preorder. Subtrees are shared, so there may be
// very many; it stops once they are too many for an input.
func (s *treeSearch) unfold(id int32) *trace {
	var rules []int32
	for todo := []int32{id}; len(todo) > 0 && len(rules) <= nf.MaxPlaces; {
		t := s.trees[todo[len(todo)-1]]
		rules, todo = append(rules, t.rule), todo[:len(todo)-1]
		for _, child := range slices.Backward(s.children[t.children:][:len(s.left.To(t.rule))]) {
			todo = append(todo, child)
		}
	}
	return &trace{of: s.left, rules: rules}
}

// A queue is a heap of pairs: a priority, and a tree.
type queue []uint64

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i] < q[j] }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(uint64)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
