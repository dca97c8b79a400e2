package branch

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
)

// A clique is some name variables that must all differ.
type clique struct {
	scope   []int32
	matched []int32 // for each, its value in the last matching, or None
}

// addCliques adds the members that are live at each binder, unless the next binder only adds to them.
func (n *network) addCliques(m *quota.Meter) error {
	s := n.space
	n.matcher = matcher{holders: make([]holder, len(s.P.H.Names))}
	var open []int32 // the variables at the last binder
	var latest int32 // the entity of that binder
	var err error
	closeClique := func() {
		err = m.Spend(stepsPerCell * len(open))
		if len(open) > 1 {
			for _, v := range open {
				n.variables[v].cliques = append(n.variables[v].cliques, int32(len(n.cliques)))
			}
			n.stale.listed = append(n.stale.listed, false)
			n.stale.add(int32(len(n.cliques)))
			n.cliques = append(n.cliques, clique{slices.Clone(open), slices.Repeat([]int32{problem.None}, len(open))})
		}
	}
	// The ledger has the variable in each slot, then how many are live, then the last one bound.
	count, last := int32(s.P.Slots), int32(s.P.Slots)+1
	live := problem.Ledger[int32]{Values: slices.Repeat([]int32{problem.None}, s.P.Slots+2)}
	live.Values[count] = 0
	live.Walk(s.P, s.Part, problem.Visitor{
		Bind: func(_ int, e int32, used bool) bool {
			if int(live.Values[count]) != len(open) || live.Values[last] != latest {
				closeClique()
				open = slices.DeleteFunc(append(open[:0], live.Values[:count]...), func(v int32) bool { return v == problem.None })
			}
			v := n.firstName + s.MemberOf(e)
			open = append(open, v)
			latest = e
			if used {
				live.Set(s.P.Entities[e].Slot, v)
				live.Set(count, live.Values[count]+1)
				live.Set(last, e)
			}
			return err == nil
		},
		Release: func(_ int, e int32) {
			live.Set(s.P.Entities[e].Slot, problem.None)
			live.Set(count, live.Values[count]-1)
		},
	})
	if err == nil {
		closeClique()
	}
	return err
}

// reserve takes the only name of a variable from the others of its cliques.
func (n *network) reserve(v int32) {
	name := n.meaning[n.domain(v)[0]]
	for _, c := range n.variables[v].cliques {
		scope := n.cliques[c].scope
		n.work += len(scope)
		for _, other := range scope {
			if other == v {
				continue
			}
			value := n.valueOf(other, name)
			if value != problem.None {
				n.remove(value)
			}
			if n.wipedOut {
				n.variables[v].weight++
				return
			}
		}
	}
}

// A worklist holds small numbers, each at most once.
type worklist struct {
	items  []int32
	listed []bool
}

func (w *worklist) add(i int32) {
	if !w.listed[i] {
		w.listed[i] = true
		w.items = append(w.items, i)
	}
}

func (w *worklist) isEmpty() bool { return len(w.items) == 0 }

func (w *worklist) take() int32 {
	i := w.items[len(w.items)-1]
	w.items = w.items[:len(w.items)-1]
	w.listed[i] = false
	return i
}

// A matcher has the scratch space of matchings.
type matcher struct {
	holders          []holder // for each name
	matching, search int64    // count the calls of match, and its searches for a path
}

// A holder is what a matching knows of a name.
type holder struct {
	index             int   // in the scope
	matching, visited int64 // when it was set, and when a search last passed it
	takers            int32 // how many variables could have the name
	counted           int64
}

// match fails unless the variables of a clique can have different names (Hall's theorem).
func (n *network) match(c *clique) {
	n.matching++
	n.work += stepsPerClique + 2*len(c.scope)
	for i, value := range c.matched {
		if value != problem.None && n.has(value) {
			n.give(c, i, value)
		} else {
			c.matched[i] = problem.None
		}
	}
	for i := range c.scope {
		n.search++
		if c.matched[i] == problem.None && !n.augment(c, i) {
			n.wipedOut = true
			n.refunded = refundedSteps
			return
		}
	}
	n.placeNeededNames(c)
}

func (n *network) give(c *clique, i int, value int32) {
	c.matched[i] = value
	o := &n.holders[n.meaning[value]]
	o.index = i
	o.matching = n.matching
}

// augment finds a name for one variable, and others for those that it displaces.
func (n *network) augment(c *clique, i int) bool {
	values := n.domain(c.scope[i])
	n.work += len(values)
	for _, value := range values {
		if n.holders[n.meaning[value]].matching != n.matching {
			n.give(c, i, value)
			return true
		}
	}
	for _, value := range values {
		o := &n.holders[n.meaning[value]]
		if o.visited == n.search {
			continue
		}
		o.visited = n.search
		if n.augment(c, o.index) {
			n.give(c, i, value)
			return true
		}
	}
	return false
}

// placeNeededNames looks at a clique with no name to spare. There, a name that only
// one variable can have is that variable's.
func (n *network) placeNeededNames(c *clique) {
	for _, v := range c.scope {
		values := n.domain(v)
		n.work += len(values) / 2
		for _, value := range values {
			o := &n.holders[n.meaning[value]]
			if o.matching != n.matching {
				return
			}
			if o.counted != n.matching {
				o.counted = n.matching
				o.takers = 0
			}
			o.takers++
		}
	}
	for _, value := range c.matched {
		if n.holders[n.meaning[value]].takers == 1 && n.variables[n.owner[value]].size > 1 {
			n.assign(value)
			n.refunded = refundedSteps
		}
	}
}
