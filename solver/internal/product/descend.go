package product

import (
	"errors"

	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// errMemoFull says that a word is better swept.
var errMemoFull = errors.New("the memo is full")

// leastMemo is the entries that a memo may hold before it is first emptied. Tests lower it.
var leastMemo = 1 << 17

const (
	// A search has stalled if it made more than so many entries for each place gained.
	entriesPerPlace = 64
	// A stalled word is swept if its entries are spread over about so many places, or more.
	manyPlaces = 32
	// A larger memo than this misses the cache.
	cachedEntries, stepsPerMiss = 1 << 17, 24
	// stepsPerChild is the cost of a config for one child in a tree, and of its verdict.
	stepsPerChild = 8
	// What a memo starts with, for each two places.
	wordEntries, treeEntries = 8, 3
)

// A frame is a node whose edges are being tried.
type frame struct {
	config      config
	below       config // its names after the edge being tried
	place       int32
	edge, end   int32 // that edge, and the end of the choices
	rank, child int32 // how many children have succeeded under it, and the next one's place
}

// A descent searches a word or tree depth first, on a stack of its own. A node
// succeeds if, for some edge, all its children do.
type descent struct {
	*search
	linear bool // no place has two children, so the stack is the run
	memo   memo
	stack  []frame
	guide  *Extender // nil in a complete search

	rewarded int // the places that it has been rewarded for
	capacity int // of the memo
	mark     int // how far it had reached when the memo was last full
}

func (s *search) newDescent() *descent {
	d := &descent{search: s, capacity: leastMemo}
	if s.X.Kind() == nf.Tree {
		d.memo = newMemo(s.Stop, treeEntries*s.Stop/2)
		return d
	}
	d.linear = true
	d.memo = newMemo(s.Stop, min(wordEntries*s.Stop/2, leastMemo))
	d.stack = make([]frame, 0, s.Stop)
	return d
}

func (s *search) descend() (*problem.Path, error) {
	d := s.newDescent()
	for _, q := range s.H.Start {
		root := s.start(q)
		found, err := d.decide(0, root)
		if err != nil {
			return nil, err
		}
		if found {
			path := make([]int32, s.Stop)
			for _, f := range d.stack {
				path[f.place] = f.edge
			}
			return s.PathOf(path), d.replay(path, problem.Window{To: s.Stop}, root, nil)
		}
	}
	return nil, nil
}

func (d *descent) verdict(place int, c config) verdict {
	q := d.configs.state(c)
	d.Reached = max(d.Reached, min(place, d.Stop))
	switch {
	case d.guide != nil && d.X.Kind() == nf.Lasso:
		return d.guide.lassoVerdict(place, c)
	case !d.MayBeIn(place, q):
		return fails
	case place < d.Stop:
		return d.memo.get(place, c)
	}
	return succeeds
}

// decide reports whether the rest of the word, or the subtree at a place, can be read from a config.
func (d *descent) decide(place int, root config) (bool, error) {
	d.stack = d.stack[:0]
	known := d.verdict(place, root)
	if known != unknown {
		return known >= succeeds, nil
	}
	err := d.push(int32(place), root)
	for len(d.stack) > 0 && err == nil {
		f := &d.stack[len(d.stack)-1]
		switch {
		case f.edge == f.end:
			known = fails
			err = d.pop(known)
		case f.rank > 0 && d.linear:
			return true, nil
		case f.rank == d.Places[f.place].Arity:
			known = succeeds + verdict(f.edge)
			err = d.pop(known)
		default:
			err = d.tryChild(f)
		}
	}
	return err == nil && known >= succeeds, err
}

func (d *descent) tryChild(f *frame) error {
	c := d.child(f.edge, int(f.rank), int(f.child), f.below)
	if !d.linear {
		d.configs.work += stepsPerChild
	}
	switch d.verdict(int(f.child), c) {
	case unknown:
		return d.push(f.child, c)
	case fails:
		f.edge++
		d.seek(f)
		if d.guide != nil {
			d.guide.unchanged = min(d.guide.unchanged, len(d.stack)-1)
		}
	default:
		f.rank++
		f.child = int32(d.X.End(int(f.child)))
	}
	return nil
}

func (d *descent) push(place int32, c config) error {
	if d.guide != nil {
		if err := d.guide.enter(int(place), c); err != nil {
			return err
		}
	}
	d.stack = append(d.stack, frame{config: c, below: c, place: place})
	f := &d.stack[len(d.stack)-1]
	f.edge, f.end = d.choices(d.site(int(place)), c)
	d.configs.work += int(f.end - f.edge)
	if len(d.memo.entries) > cachedEntries {
		d.configs.work += stepsPerMiss
	}
	d.seek(f)
	d.Nodes++
	if d.Nodes%nodesPerCheck != 0 {
		return nil
	}
	d.meter.Reward(descentStepsPerPlace*int64(d.Reached-d.rewarded), reserve(d.Reached))
	d.rewarded = d.Reached
	return d.check(int(place))
}

// seek moves to the next edge whose name the place may have.
func (d *descent) seek(f *frame) {
	f.rank = 0
	f.child = f.place + 1
	at := d.site(int(f.place))
	for ; f.edge < f.end; f.edge++ {
		name := d.H.Edges[f.edge].Name
		if d.guide != nil && at.Binds && !d.guide.bind(int(f.place), at, name) {
			continue
		}
		if below, ok := d.after(at, f.config, name); ok {
			f.below = below
			return
		}
	}
}

func (d *descent) pop(v verdict) error {
	if len(d.memo.entries) > d.capacity {
		if err := d.makeRoom(); err != nil {
			return err
		}
	}
	f := &d.stack[len(d.stack)-1]
	place := int(f.place)
	d.memo.put(place, f.config, v)
	d.stack = d.stack[:len(d.stack)-1]
	if d.guide != nil {
		d.guide.unchanged = min(d.guide.unchanged, len(d.stack))
	}
	if int(d.memo.tables[place].used) > d.MaxStates {
		return d.tooMany(place, "")
	}
	return nil
}

// makeRoom deals with a full memo. Where a search has stalled in a few places, it
// seldom meets a node twice. So it forgets them all, and may keep a quarter more
// the next time, in case it does need them.
func (d *descent) makeRoom() error {
	size := len(d.memo.entries)
	stalled := size > entriesPerPlace*(d.Reached-d.mark)
	tooLarge := size > nodesPerState*d.MaxStates+2*d.Stop+slack
	d.mark = d.Reached
	switch {
	case d.linear && d.guide == nil && stalled && (tooLarge || manyPlaces*d.memo.widest <= size):
		return errMemoFull
	case tooLarge:
		return d.tooMany(int(d.stack[len(d.stack)-1].place), memoryFull)
	case stalled || !d.linear:
		d.capacity += d.capacity/4 + 1
	}
	if d.linear {
		d.memo.forget()
		d.configs.keepOnly(d.stack)
	} else if d.guide == nil && size > entriesPerPlace*d.Reached { // a tree needs its verdicts again, to replay
		d.memo.forget()
	}
	return nil
}

// child returns the config that an edge hands to one of its children.
func (d *descent) child(edge int32, rank, place int, below config) config {
	if place < d.Stop {
		for _, e := range d.Left(place) {
			below = d.configs.with(below, d.Entities[e].Slot, problem.None)
		}
	}
	return d.configs.inState(below, d.H.Target(&d.H.Edges[edge], rank))
}

// replay writes the edge at each node of a window of a tree, which starts at a root. It
// takes them from the verdicts, which it works out again if they are forgotten; but the
// open nodes, which have none, have their edges already. So has each letter of a word.
func (d *descent) replay(path []int32, w problem.Window, root config, open []int32) error {
	if d.linear {
		return nil
	}
	configs := append(make([]config, 0, w.Len()+1), root)[:w.Len()]
	for place := w.From; place < w.To; place++ {
		c := configs[place-w.From]
		edge := path[place]
		if len(open) > 0 && int(open[0]) == place {
			open = open[1:]
		} else {
			if _, err := d.decide(place, c); err != nil {
				return err
			}
			edge = int32(d.memo.get(place, c) - succeeds)
		}
		below, _ := d.after(d.site(place), c, d.H.Edges[edge].Name)
		for rank, next := range d.Next(place) {
			if next < w.To {
				configs[next-w.From] = d.child(edge, rank, next, below)
			}
		}
		path[place] = edge
	}
	return nil
}
