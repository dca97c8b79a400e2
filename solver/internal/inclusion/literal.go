package inclusion

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/nf"
)

// literalMayHelp reports whether comparing the literal languages could settle a side. Where
// the right-hand side has no registers, the main search is no harder.
func (d *decider) literalMayHelp(side int) bool {
	return !d.literalFailed[side] && d.given[1-side].HasRegisters()
}

// compareLiterally compares the literal languages, which takes no configurations. If one
// lies within the other, so does its bar language. A literal witness proves nothing, but
// for trees, whose witnesses need not be the smallest, it is a good guess.
func (d *decider) compareLiterally(m *quota.Meter, side int) (*Witness, error) {
	guess, err := finish(d.literalSearch(m, side), m)
	d.literalFailed[side] = guess != nil || quota.IsLimit(err)
	switch {
	case err != nil:
		return nil, err
	case guess == nil:
		d.settle(side)
		return nil, errSimpler
	case d.kind() == nf.Tree:
		return d.confirm(guess, side)
	}
	return nil, quota.ErrGaveUp
}

func (d *decider) literalSearch(m *quota.Meter, side int) search {
	var literal [2]*closure.Machine
	literal[0], literal[1] = closure.Literally(d.given[0], d.given[1], m)
	if d.kind() == nf.Tree {
		return newUpwardSearch(literal[side], closure.NewClimber(literal[1-side], m), m, 0)
	}
	p := newProduct(literal[side], literal[1-side], m)
	p.play()
	return linearMethods[d.kind()][0](p)
}

// confirm returns the witness of a guess, or gives up if it is none.
func (d *decider) confirm(guess *run, side int) (*Witness, error) {
	w, err := guess.witness(side)
	if err != nil || d.Confirm == nil || !d.Confirm(*w) {
		return nil, quota.ErrGaveUp
	}
	return w, nil
}
