package inclusion

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/nf"
)

// Each other method gets the upward search's work divided by one of these.
const (
	shareWithRegisters    = 2
	shareWithoutRegisters = 32
)

// decideTrees runs the upward search, which finds small witnesses and is the best
// for ordinary tree automata. But a subtree with k free names can have k!
// configurations, so it pauses now and then for the other methods.
func (d *decider) decideTrees(effort int64) (*Witness, error) {
	for {
		var w *Witness
		var err error
		settled := false
		othersFail := func(upward *quota.Meter, work int64) bool {
			sides := len(d.open)
			w, err = d.tryOtherMethods(upward, work)
			settled = len(d.open) < sides
			return w == nil && err == nil && !settled
		}
		meter := d.newMeter()
		meter.PauseAfter(effort, func() (resume bool) { return othersFail(meter, meter.Spent()) })
		upward, upwardErr := d.alternate(meter, func(side int) search {
			return newUpwardSearch(d.machines[side], d.machines[1-side], meter, effort)
		})
		if isLimit(meter.Err()) && w == nil { // the others may need fewer states
			othersFail(d.newMeter(), growth*max(effort, meter.Spent()))
		}
		switch {
		case w != nil || err != nil:
			return w, err
		case !settled:
			return upward, upwardErr
		}
		// The upward search starts again, without the side that is settled.
	}
}

// tryOtherMethods tries the literal languages, and then the downward search.
func (d *decider) tryOtherMethods(upward *quota.Meter, work int64) (*Witness, error) {
	for _, side := range d.open {
		effort := work / shareWithoutRegisters
		if d.machines[1-side].HasRegisters() {
			effort = work / shareWithRegisters
		}
		meter := upward.Beside(effort)
		guess, included := d.literal.try(side, meter, func(left, right *closure.Machine) search {
			return newUpwardSearch(left, right, meter, 0)
		})
		if w := d.confirmed(guess, side); w != nil {
			return w, nil
		}
		if !included {
			meter = upward.Beside(effort)
			found, finished := finish(newDownwardSearch(d.machines[side], d.machines[1-side], meter), meter)
			if found != nil {
				return found.witness(side)
			}
			included = finished
		}
		if included {
			d.settle(side)
		}
	}
	return nil, nil
}

// confirmed returns the witness of a guess, if it is one.
func (d *decider) confirmed(guess *run, side int) *Witness {
	if guess == nil || d.Confirm == nil {
		return nil
	}
	w, err := guess.witness(side)
	if err != nil || !d.Confirm(*w) {
		return nil
	}
	return w
}

// A forest holds runs of a left-hand machine on trees. They share their subtrees.
type forest struct {
	left     *closure.Machine
	trees    []tree
	children []int32
}

type tree struct {
	rule     int32
	size     int32 // at most nf.MaxPlaces+1
	children int32 // where they start in forest.children
}

// sizeAbove returns the size of a tree with these children.
func (f *forest) sizeAbove(children []int32) int32 {
	size := int32(1)
	for _, child := range children {
		size = min(size+f.trees[child].size, nf.MaxPlaces+1)
	}
	return size
}

func (f *forest) add(rule int32, children []int32, meter *quota.Meter) int32 {
	const treeBytes = 32 // with its place in a search's own tables
	meter.Alloc(treeBytes + numberBytes*len(children))
	f.trees = append(f.trees, tree{rule, f.sizeAbove(children), int32(len(f.children))})
	f.children = append(f.children, children...)
	return int32(len(f.trees) - 1)
}

// unfold lists a tree's rules in preorder. There may be very many; it stops once
// they are too many for an input.
func (f *forest) unfold(id int32) *run {
	var rules []int32
	stack := []int32{id}
	for len(stack) > 0 && len(rules) <= nf.MaxPlaces {
		t := f.trees[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		rules = append(rules, t.rule)
		arity := len(f.left.To(t.rule))
		for _, child := range slices.Backward(f.children[t.children:][:arity]) {
			stack = append(stack, child)
		}
	}
	return &run{of: f.left, rules: rules}
}
