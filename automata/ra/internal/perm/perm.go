// Package perm decides membership in a group of permutations that is given by
// generators, without listing its up to n! elements. It follows Knuth,
// "Efficient representation of perm groups".
package perm

import "github.com/barsat/barsat/internal/limits/quota"

// A Perm sends i to p[i].
type Perm []int32

// then returns the permutation that applies p and then q.
func (p Perm) then(q Perm) Perm {
	r := make(Perm, len(p))
	for i, j := range p {
		r[i] = q[j]
	}
	return r
}

func (p Perm) inverse() Perm {
	r := make(Perm, len(p))
	for i, j := range p {
		r[j] = int32(i)
	}
	return r
}

// A Group is a chain of stabilisers: level k holds the elements that fix every
// point after k.
type Group struct {
	meter  *quota.Meter
	levels []level
}

type level struct {
	generators []Perm
	orbit      []Perm         // an element for each point, other than k, that k is sent to
	back       map[int32]Perm // their inverses, by that point
}

// NewGroup returns the group of the identity on n points. Once the meter has
// failed, the group may lack elements.
func NewGroup(m *quota.Meter, n int) *Group { return &Group{meter: m, levels: make([]level, n)} }

// Has reports whether p is in the group.
func (g *Group) Has(p Perm) bool { return g.has(len(g.levels)-1, p) }

// Add makes p a generator. The group keeps it.
func (g *Group) Add(p Perm) { g.add(len(g.levels)-1, p) }

func (g *Group) has(k int, p Perm) bool {
	for ; k >= 0; k-- {
		if int(p[k]) == k {
			continue
		}
		back, ok := g.levels[k].back[p[k]]
		if !ok {
			return false
		}
		g.meter.Work(len(p))
		p = p.then(back)
	}
	return true
}

func (g *Group) add(k int, p Perm) {
	if g.has(k, p) {
		return
	}
	l := &g.levels[k]
	l.generators = append(l.generators, p)
	known := l.orbit
	g.extend(k, p)
	for _, t := range known {
		g.extend(k, t.then(p))
	}
}

// extend takes in an element of level k: it reaches a new point, or else its
// remainder belongs to the level below.
func (g *Group) extend(k int, p Perm) {
	if !g.meter.Work(len(p)) {
		return
	}
	l := &g.levels[k]
	if int(p[k]) == k {
		g.add(k-1, p)
		return
	}
	if back, ok := l.back[p[k]]; ok {
		g.add(k-1, p.then(back))
		return
	}
	if l.back == nil {
		l.back = map[int32]Perm{}
	}
	const bytesPerPoint, overhead = 8, 80
	g.meter.Alloc(overhead + bytesPerPoint*len(p))
	l.orbit = append(l.orbit, p)
	l.back[p[k]] = p.inverse()
	for _, generator := range l.generators {
		g.extend(k, p.then(generator))
	}
}
