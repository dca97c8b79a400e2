package suite

import (
	"math/bits"
	"slices"

	"github.com/barsat/barsat/automata"
)

// A nameSet has a bit for each of the first 64 names that an automaton can bind.
type nameSet uint64

func (s nameSet) len() int { return bits.OnesCount64(uint64(s)) }

// maxUsePaths bounds the search of findUses, which could meet each set of names in each state.
const maxUsePaths = 1 << 18

// uses holds, for each state, the paths from there that use the most names before
// they bind them. A random path seldom does: one use often ends other values.
type uses struct {
	paths []usePath
	best  [][]int // for each state, indices into paths, the shortest first
}

// A usePath is a step and then another path, or is empty.
type usePath struct {
	state int
	names nameSet // those that it uses before it binds them
	first step
	rest  int // an index into paths
}

// findUses searches backwards and breadth first, over pairs of a state and a set of names.
func findUses(h *automata.Automaton) *uses {
	bindable, _ := h.Alphabet().Bindable()
	nameOf := make([]nameSet, len(h.Labels()))
	for i, l := range h.Labels() {
		if n := slices.Index(bindable, l.Name); n >= 0 {
			nameOf[i] = 1 << n
		}
	}
	u := &uses{best: make([][]int, h.States())}
	seen := make([]map[nameSet]bool, h.States())
	for q := range h.States() {
		seen[q] = map[nameSet]bool{0: true}
		u.add(usePath{state: q})
	}
	extend := func(first step, rest int, names nameSet) {
		r := first.rule
		if h.Labels()[r.Label].Bar {
			names &^= nameOf[r.Label]
		} else {
			names |= nameOf[r.Label]
		}
		if !seen[r.From][names] {
			seen[r.From][names] = true
			u.add(usePath{r.From, names, first, rest})
		}
	}

	into := make([][]step, h.States())
	rules := h.Table().Rules
	for i, r := range rules {
		if len(r.To) == 0 {
			extend(step{rule: &rules[i]}, r.From, 0) // the first paths are the empty ones
		}
		for child, q := range r.To {
			into[q] = append(into[q], step{&rules[i], child})
		}
	}
	for i := 0; i < len(u.paths) && len(u.paths) < h.States()+maxUsePaths; i++ {
		for _, s := range into[u.paths[i].state] {
			extend(s, i, u.paths[i].names)
		}
	}
	return u
}

func (u *uses) add(p usePath) {
	best := u.best[p.state]
	if len(best) > 0 && p.names.len() > u.most(p.state) {
		best = nil
	}
	if len(best) == 0 || p.names.len() == u.most(p.state) {
		u.best[p.state] = append(best, len(u.paths))
	}
	u.paths = append(u.paths, p)
}

// most returns the most names that a path from q uses.
func (u *uses) most(q int) int { return u.paths[u.best[q][0]].names.len() }

// steps returns those of the path with this index.
func (u *uses) steps(i int) []step {
	var steps []step
	for p := u.paths[i]; p.first.rule != nil; p = u.paths[p.rest] {
		steps = append(steps, p.first)
	}
	return steps
}
