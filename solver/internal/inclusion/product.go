package inclusion

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

const none = closure.None

// A product runs the closure of one machine beside another, for words and lassos.
type product struct {
	left  *closure.Machine
	right *closure.Closure
	meter *quota.Meter
	sets  *sets
	moves []int32          // for each left-hand rule, its move or, until that is needed, none
	posts map[uint64]int32 // by set and move
	won   map[uint64]bool  // the states and configurations that simulate them
	buf   []int32
}

func newProduct(left, right *closure.Machine, meter *quota.Meter) *product {
	p := &product{
		left: left, right: closure.NewClosure(right, meter), meter: meter,
		moves: slices.Repeat([]int32{none}, len(left.Rules)), posts: map[uint64]int32{},
	}
	p.sets = newSets(meter, p.right.Accepting)
	return p
}

// start returns the set that stands beside an initial state.
func (p *product) start(state int32) int32 { return p.sets.number(p.right.Start(p.left.Live(state))) }

func (p *product) move(rule int32) int32 {
	if p.moves[rule] == none {
		p.moves[rule] = p.right.Move(p.left.Rules[rule].Letter, p.left.Live(p.left.Next(rule)))
	}
	return p.moves[rule]
}

// post returns the set after the left-hand machine takes a rule.
func (p *product) post(set, rule int32) int32 {
	if set == empty {
		return empty
	}
	move := p.move(rule)
	p.meter.Work(quota.Lookup)
	next, ok := p.posts[tuple.Pair(set, move)]
	if !ok {
		p.buf = p.right.Post(p.buf[:0], p.sets.At(set), move)
		next = p.sets.number(p.buf)
		p.posts[tuple.Pair(set, move)] = next
		p.meter.Alloc(quota.MapEntry)
	}
	return next
}

// proved reports whether the game has shown that a set accepts all that a state does.
func (p *product) proved(state, set int32) bool {
	return len(p.won) > 0 && slices.ContainsFunc(p.sets.At(set), func(c int32) bool { return p.won[tuple.Pair(state, c)] })
}

// stems returns a walk from the initial states. One for the least sets leaves out
// what is proved.
func (p *product) stems(keep order) *walk {
	w := newWalk(p, keep, func(from []int32, rule int32, to []int32) bool {
		to[0] = p.post(from[0], rule)
		return keep == greatest || !p.proved(p.left.Next(rule), to[0])
	})
	for _, state := range p.left.Start {
		if set := p.start(state); keep == greatest || !p.proved(state, set) {
			w.offer(node{state: state, parent: none}, []int32{set})
		}
	}
	return w
}
