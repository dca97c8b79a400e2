package inclusion

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
)

// mayBeCrowded reports whether a side may have a tree with more names live at some node than
// the other machine has registers for.
func (d *decider) mayBeCrowded(side int) bool {
	return !d.notCrowded[side] && d.machines[side].MostLive() > d.machines[1-side].MostLive()
}

// searchCrowded looks for such a tree. It is a witness whatever else the other machine
// does, so the search follows sets of names, and not their k! places in registers.
func (d *decider) searchCrowded(m *quota.Meter, side int) (*Witness, error) {
	left := d.machines[side]
	counter := nameCounter{names: int32(left.Names()), most: d.machines[1-side].MostLive()}
	found, err := finish(newUpwardSearch(left, counter, m, 0), m)
	d.notCrowded[side] = err == nil || quota.IsLimit(err)
	switch {
	case err != nil:
		return nil, err
	case found == nil:
		return nil, quota.ErrGaveUp
	}
	return found.witness(side)
}

// A nameCounter accepts the trees in which no subtree has more than so many free names. The
// set of a subtree has the names that are not free in it and, as a mark that it is still
// accepted, the number of all names. So a smaller set is nearer to a witness.
type nameCounter struct {
	names int32
	most  int
}

func (c nameCounter) Accepting(member int32) bool { return member == c.names }

func (c nameCounter) Len() int { return int(c.names) }

func (c nameCounter) Post(out []int32, l closure.Letter, children [][]int32) []int32 {
	if slices.ContainsFunc(children, func(set []int32) bool { return len(set) == 0 }) {
		return out
	}
	start := len(out)
	for name := range c.names {
		isFree := slices.ContainsFunc(children, func(set []int32) bool {
			_, absent := slices.BinarySearch(set, name)
			return !absent
		})
		if name == l.Name {
			isFree = !l.Bar
		}
		if !isFree {
			out = append(out, name)
		}
	}
	if free := int(c.names) - (len(out) - start); free > c.most {
		return out[:start]
	}
	return append(out, c.names)
}
