package inclusion

import (
	"math/bits"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// An order says which of two comparable values a walk keeps.
type order bool

const (
	least    order = false
	greatest order = true
)

// A walk goes breadth first through the left-hand machine. Each node has a value,
// a fixed number of sets, and is dropped if another at its state has a value that
// is as good in every set. The nodes of a level are lo up to len(nodes).
type walk struct {
	*product
	keep   order
	follow func(from []int32, rule int32, to []int32) bool // sets the next value, unless the rule is of no interest
	nodes  []node
	values []int32 // end to end
	width  int     // the sets in a value
	lo     int32
	depth  int
	bytes  int
	lists  [][]entry
	listOf map[uint64]int32  // by state and a member of the first set, or none
	listed map[int32]listing // by state
}

type node struct {
	state, parent, rule int32
	superseded          bool
}

type entry struct {
	signature signature
	node      int32
}

// A listing sums up the lists of one state.
type listing struct {
	members signature // those that have lists
	newest  int32     // the last node in any
}

// These are about the bytes that each takes.
const (
	nodeBytes  = 16
	entryBytes = 20
	listBytes  = 24 + quota.MapEntry
)

func newWalk(p *product, keep order, follow func(from []int32, rule int32, to []int32) bool) *walk {
	return &walk{product: p, keep: keep, follow: follow, listOf: map[uint64]int32{}, listed: map[int32]listing{}}
}

func (w *walk) value(n int32) []int32 { return w.values[int(n)*w.width:][:w.width] }

// level returns the nodes that the last call of advance added, or else the roots.
func (w *walk) level() (lo, hi int32) { return w.lo, int32(len(w.nodes)) }

func (w *walk) done() bool { return int(w.lo) == len(w.nodes) }

// advance replaces the level by the next one.
func (w *walk) advance() {
	lo, hi := w.level()
	// A later node of a level may be better than an earlier one. One of a later
	// level must not count, or the first witness might not be a shortest one.
	for n := lo; n < hi-1 && w.meter.OK(); n++ {
		if v := w.value(n); w.width > 1 || w.keep == greatest || len(w.sets.At(v[0])) > 1 {
			w.nodes[n].superseded = w.covered(w.nodes[n].state, v, n+1)
		}
	}
	to := make([]int32, w.width)
	for n := lo; n < hi; n++ {
		if w.nodes[n].superseded {
			continue
		}
		for rule, end := w.left.From(w.nodes[n].state); rule < end && w.meter.Work(quota.Step); rule++ {
			if w.follow(w.value(n), rule, to) {
				w.offer(node{state: w.left.Next(rule), parent: n, rule: rule}, to)
			}
		}
	}
	w.lo = hi
	w.depth++
}

// offer adds a node, unless one as good is there.
func (w *walk) offer(n node, value []int32) {
	if w.covered(n.state, value, 0) {
		return
	}
	e := entry{w.signatureOf(value), int32(len(w.nodes))}
	w.push(n, value)
	// If one set is within another, its last member is in both. So the smaller
	// set is listed or looked up under that one, and the larger under them all.
	members := w.sets.At(value[0])
	if w.keep == least {
		w.list(n.state, lastOf(members), e)
		return
	}
	w.meter.Work(quota.Lookup * len(members))
	w.list(n.state, none, e)
	for _, c := range members {
		w.list(n.state, c, e)
	}
}

// push adds a node that no other is compared with.
func (w *walk) push(n node, value []int32) {
	w.nodes = append(w.nodes, n)
	w.values = append(w.values, value...)
	w.width = len(value)
	w.meter.States(len(w.nodes))
	w.alloc(nodeBytes + numberBytes*len(value))
}

func (w *walk) list(state, member int32, e entry) {
	i, ok := w.listOf[tuple.Pair(state, member)]
	if !ok {
		i = int32(len(w.lists))
		w.listOf[tuple.Pair(state, member)] = i
		w.lists = append(w.lists, nil)
		w.alloc(listBytes)
	}
	w.lists[i] = append(w.lists[i], e)
	w.listed[state] = listing{w.listed[state].members | signatureOf(member), e.node}
	w.alloc(entryBytes)
}

// covered reports whether some node at a state, from the given one on, is as good as a value.
func (w *walk) covered(state int32, value []int32, from int32) bool {
	listed, ok := w.listed[state]
	if !ok || listed.newest < from {
		return false
	}
	members := w.sets.At(value[0])
	all := w.signatureOf(value)
	w.meter.Work(quota.Lookup + len(members) + len(value))
	scan := func(member int32) bool {
		if !signatureOf(member).within(listed.members) {
			return false
		}
		i, ok := w.listOf[tuple.Pair(state, member)]
		return ok && w.scan(w.lists[i], value, all, from)
	}
	if w.keep == greatest {
		return scan(lastOf(members))
	}
	for _, c := range slices.Backward(members) {
		if scan(c) {
			return true
		}
	}
	return scan(none)
}

// scan is covered for one list. The value has the signature s.
func (w *walk) scan(list []entry, value []int32, s signature, from int32) bool {
	for i := len(list) - 1; i >= 0 && list[i].node >= from; i-- {
		e := list[i]
		var asGood bool
		if w.keep == least {
			asGood = e.signature.within(s) && w.allWithin(w.value(e.node), value)
		} else {
			asGood = s.within(e.signature) && w.allWithin(value, w.value(e.node))
		}
		if asGood {
			w.meter.Work(len(list) - i)
			return true
		}
	}
	w.meter.Work(len(list))
	return false
}

func (w *walk) allWithin(small, large []int32) bool {
	w.meter.Work(quota.Step)
	for i, a := range small {
		if !w.sets.signature[a].within(w.sets.signature[large[i]]) {
			return false
		}
	}
	for i, a := range small {
		if !w.sets.within(a, large[i]) {
			return false
		}
	}
	return true
}

func (w *walk) signatureOf(value []int32) (all signature) {
	const rotation = 23 // odd, so that each of 64 sets gets its own
	for i, set := range value {
		all |= signature(bits.RotateLeft64(uint64(w.sets.signature[set]), rotation*i))
	}
	return all
}

// path returns the rules that lead to a node.
func (w *walk) path(n int32) []int32 {
	var rules []int32
	for ; w.nodes[n].parent != none; n = w.nodes[n].parent {
		rules = append(rules, w.nodes[n].rule)
	}
	slices.Reverse(rules)
	return rules
}

func (w *walk) alloc(n int) {
	w.bytes += n
	w.meter.Alloc(n)
}

// release tells the meter that the walk is no longer held.
func (w *walk) release() { w.alloc(-w.bytes) }

func lastOf(members []int32) int32 {
	if len(members) == 0 {
		return none
	}
	return members[len(members)-1]
}
