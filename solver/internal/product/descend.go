package product

import (
	"errors"

	"github.com/barsat/barsat/internal/problem"
	"github.com/barsat/barsat/nf"
)

// errMemoFull says that a word is better swept.
var errMemoFull = errors.New("the memo is full")

// A word's memo holds so many entries. When it is full it is emptied, if the
// search has gained a place for each entriesPerPlace of them since the last time.
var wordMemo = 1 << 17

const entriesPerPlace = 64

// A frame is a node whose edges are being tried.
type frame struct {
	config
	place       int32
	edge, end   int32  // the edge being tried, and the end of the choices
	below       naming // the naming after that edge
	rank, child int32  // how many children have succeeded under it, and the next one's place
}

// A descent searches a word or tree depth first, on a stack of its own. A node
// succeeds if, for some edge, all its children do.
type descent struct {
	*search
	memo  memo
	stack []frame
	mark  int // how far it had reached when the memo was last emptied
}

func (s *search) descend() (*problem.Witness, error) {
	d := descent{search: s}
	if s.X.Kind() == nf.Word {
		d.memo, d.stack = newMemo(s.Stop, min(16*s.Stop, wordMemo)), make([]frame, 0, s.Stop)
	} else {
		d.memo = newMemo(s.Stop, 3*s.Stop/2)
	}
	for _, q := range s.H.Start {
		root := config{state: q}
		if d.verdict(0, root) == unknown {
			if err := d.decide(root); err != nil {
				return nil, err
			}
		}
		if len(d.stack) > 0 || d.verdict(0, root) >= succeeds {
			return s.Witness(d.replay(root), 0)
		}
	}
	return nil, nil
}

func (d *descent) verdict(place int, c config) verdict {
	switch d.Reached = max(d.Reached, min(place, d.Stop)); {
	case place < d.Stop:
		return d.memo.get(place, c)
	case d.Ends(c.state):
		return succeeds
	}
	return fails
}

func (d *descent) decide(root config) error {
	err := d.push(0, root)
	for len(d.stack) > 0 && err == nil {
		f := &d.stack[len(d.stack)-1]
		switch {
		case f.edge == f.end:
			err = d.pop(fails)
		case f.rank > 0 && d.X.Kind() == nf.Word:
			return nil // the stack is the run
		case f.rank == d.Places[f.place].Arity:
			err = d.pop(succeeds + verdict(f.edge))
		default:
			c := d.child(f.edge, int(f.rank), int(f.child), f.below)
			switch d.verdict(int(f.child), c) {
			case unknown:
				err = d.push(f.child, c)
			case fails:
				f.edge++
				d.seek(f)
			default:
				f.rank, f.child = f.rank+1, int32(d.X.End(int(f.child)))
			}
		}
	}
	return err
}

func (d *descent) push(place int32, c config) error {
	f := frame{config: c, place: place}
	f.edge, f.end = d.choices(d.move(int(place)), c)
	d.seek(&f)
	d.stack = append(d.stack, f)
	if d.Nodes++; d.Nodes%64 != 0 {
		return nil
	}
	return d.check(int(place))
}

// seek moves to the next edge that captures no name.
func (d *descent) seek(f *frame) {
	f.rank, f.child = 0, f.place+1
	for ok := false; f.edge < f.end; f.edge++ {
		if f.below, ok = d.after(d.move(int(f.place)), f.naming, d.H.Edges[f.edge].Name); ok {
			return
		}
	}
}

func (d *descent) pop(v verdict) error {
	f := &d.stack[len(d.stack)-1]
	place := int(f.place)
	d.memo.put(place, f.config, v)
	d.stack = d.stack[:len(d.stack)-1]
	switch size := len(d.memo.entries); {
	case int(d.memo.tables[place].used) > d.MaxStates:
		return d.tooMany(place, "")
	case d.X.Kind() == nf.Word && size > wordMemo:
		if size > entriesPerPlace*(d.Reached-d.mark) {
			return errMemoFull
		}
		d.mark = d.Reached
		d.memo.forget()
	case size > 4*d.MaxStates+2*d.Stop+wordMemo:
		return d.tooMany(place, "the states at all places fill the memory allowed")
	}
	return nil
}

// child returns the config that an edge hands to one of its children.
func (d *descent) child(edge int32, rank, place int, n naming) config {
	if place < d.Stop {
		for _, e := range d.Left(place) {
			n = d.namings.with(n, d.Entities[e].Slot, problem.None)
		}
	}
	return config{d.H.Target(&d.H.Edges[edge], rank), n}
}

// replay returns the edge at each place, from the stack or the verdicts.
func (d *descent) replay(root config) []int32 {
	path := make([]int32, d.Stop)
	if d.X.Kind() == nf.Word {
		for place, f := range d.stack {
			path[place] = f.edge
		}
		return path
	}
	configs := make([]config, d.Stop)
	configs[0] = root
	for place := range path {
		c := configs[place]
		edge := int32(d.memo.get(place, c) - succeeds)
		below, _ := d.after(d.move(place), c.naming, d.H.Edges[edge].Name)
		for rank, next := range d.Next(place) {
			if next < d.Stop {
				configs[next] = d.child(edge, rank, next, below)
			}
		}
		path[place] = edge
	}
	return path
}
