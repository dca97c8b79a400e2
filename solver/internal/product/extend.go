package product

import (
	"errors"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// A node that takes longer than this counts as several.
const stepsPerCostlyNode = 128

var errStalled = errors.New("the search has stalled")

// An Extender lengthens a run over the easy stretches of an input. It searches
// depth first from the places that are settled, never takes those back, and stops
// where it stalls; so its failure proves nothing.
//
// A lasso's hypothesis must have phases, and its run repeats with the loop.
type Extender struct {
	// Edges has the edge at each settled place.
	Edges []int32
	// Pins has for each entity the name that it must take, or None.
	Pins []int32
	// KnotPin is the state in which a lasso's loop must start, or None.
	KnotPin int32
	// Patience is the most nodes that it visits with no progress.
	Patience int

	descent *descent
	names   []int32 // for each entity that is settled or carried
	states  []int32 // for each place whose parent is settled
	parents []int32 // for each such place, and else None
	knot    int32   // the state in which this run starts the loop

	allowance int   // the nodes that are left of its patience
	spent     int64 // the steps at the last node
	furthest  int
	open      []int32 // the places of the stack on the way to the furthest, whose edges are in Edges
	unchanged int     // how many of its frames the stack still has
}

// NewExtender returns an extender with no settled places.
func NewExtender(m *quota.Meter, p *problem.Problem, o Options) *Extender {
	none := func(n int) []int32 { return slices.Repeat([]int32{problem.None}, n) }
	x := &Extender{
		Edges: make([]int32, p.Stop), Pins: none(len(p.Entities)), KnotPin: problem.None,
		descent: newSearch(m, p, o).newDescent(),
		names:   make([]int32, len(p.Entities)), states: make([]int32, p.Stop), parents: none(p.Stop),
	}
	x.descent.guide = x
	for e, entity := range p.Entities {
		x.names[e] = entity.Fixed
	}
	return x
}

// Nodes returns how many nodes all its searches have visited.
func (x *Extender) Nodes() int { return x.descent.Nodes }

// Extend keeps the places before one as they are, and settles as many more as it
// can. It returns how many are then settled; if all are, Edges is a witness.
func (x *Extender) Extend(from int) (settled int, err error) {
	d := x.descent
	d.memo.forget()
	d.configs.keepOnly(nil)
	d.Reached, d.rewarded, d.mark = from, from, from
	for root := from; root < d.Stop; root = d.X.End(root) {
		settled, err = x.extendBelow(root)
		if err != nil || settled < min(d.X.End(root), d.Stop) {
			return settled, err
		}
	}
	return d.Stop, nil
}

// extendBelow settles the places of one subtree.
func (x *Extender) extendBelow(root int) (settled int, err error) {
	d := x.descent
	states := x.states[root : root+1]
	if root == 0 {
		states = d.H.Start
	}
	live := d.LiveAt(root)
	x.furthest = root
	x.allowance = x.Patience
	x.spent = d.meter.Spent() + int64(d.configs.work)
	x.open = x.open[:0]
	var bestStart config
	for _, q := range states {
		start := d.configs.of(q, live, func(e int32) int32 { return x.names[e] })
		before := x.furthest
		x.unchanged = 0
		found, err := d.decide(root, start)
		if found {
			x.keepStack()
			return x.settle(problem.Window{From: root, To: min(d.X.End(root), d.Stop)}, start, x.open)
		}
		if x.furthest > before {
			bestStart = start
		}
		if errors.Is(err, errStalled) {
			break
		}
		if err != nil {
			return 0, err
		}
	}
	return x.settle(problem.Window{From: root, To: x.furthest}, bestStart, x.open)
}

func (x *Extender) settle(w problem.Window, start config, open []int32) (settled int, err error) {
	if err := x.descent.replay(x.Edges, w, start, open); err != nil {
		return 0, err
	}
	x.Settle(w.From, x.Edges[w.From:w.To])
	return w.To, nil
}

// Settle takes edges for the places from one on. The places before must be settled.
func (x *Extender) Settle(from int, edges []int32) {
	p := x.descent.Problem
	copy(x.Edges[from:], edges)
	for place := from; place < from+len(edges); place++ {
		e := &p.H.Edges[x.Edges[place]]
		x.names[p.Places[place].Entity] = e.Name
		x.states[place] = e.From
		if place == p.X.Stem() {
			x.knot = e.From
		}
		for rank, next := range p.Next(place) {
			if place < next && next < p.Stop {
				x.states[next] = p.H.Target(e, rank)
				x.parents[next] = int32(place)
			}
		}
	}
}

// Boundary returns what the places before one, which are settled, and the pins fix for the rest.
func (x *Extender) Boundary(from int) problem.Boundary { return boundary{x, from} }

type boundary struct {
	*Extender
	from int
}

func (b boundary) Name(e int32) int32 {
	if b.descent.First(e) < b.from {
		return b.names[e]
	}
	return b.Pins[e]
}

func (b boundary) State(place int) int32 {
	p := b.descent.Problem
	switch {
	case place >= p.Stop:
		return problem.None
	case place < b.from || b.parents[place] != problem.None && int(b.parents[place]) < b.from:
		return b.states[place]
	case p.X.Kind() == nf.Lasso && place == p.X.Stem():
		return b.KnotPin
	}
	return problem.None
}

// enter notes that the descent has come to a place, and says whether it has stalled.
func (x *Extender) enter(place int, c config) error {
	d := x.descent
	if place == d.X.Stem() {
		x.knot = d.configs.state(c)
	}
	spent := d.meter.Spent() + int64(d.configs.work)
	cost := max(1, int(spent-x.spent)/stepsPerCostlyNode)
	x.spent = spent
	if place > x.furthest {
		x.allowance = min(x.allowance+entriesPerPlace*(place-x.furthest), x.Patience)
		x.furthest = place
		x.keepStack()
		return nil
	}
	x.allowance -= cost
	if x.allowance < 0 {
		return errStalled
	}
	return nil
}

// keepStack writes down the frames that have changed since the last time.
func (x *Extender) keepStack() {
	x.open = x.open[:x.unchanged]
	for _, f := range x.descent.stack[x.unchanged:] {
		x.open = append(x.open, f.place)
		x.Edges[f.place] = f.edge
	}
	x.unchanged = len(x.open)
}

// bind reports whether a binder may take a name. A carried entity keeps the one of its first place.
func (x *Extender) bind(place int, at site, name int32) bool {
	if at.Carried {
		if x.descent.First(at.Entity) < place {
			return name == x.names[at.Entity]
		}
		x.names[at.Entity] = name
	}
	pin := x.Pins[at.Entity]
	return pin == problem.None || pin == name
}

// lassoVerdict makes the run end its loop in the state in which it started it.
func (x *Extender) lassoVerdict(place int, c config) verdict {
	d := x.descent
	q := d.configs.state(c)
	switch {
	case place == d.Stop && q == x.knot:
		return succeeds
	case place == d.Stop || !d.MayBeIn(place, q):
		return fails
	case place == d.X.Stem() && x.KnotPin != problem.None && q != x.KnotPin:
		return fails
	}
	return d.memo.get(place, c)
}
