package inclusion

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
)

// A literalCheck compares the literal languages, which takes no configurations.
// If one lies within the other, so does its bar language. A literal witness proves
// nothing, but is a good guess.
type literalCheck struct {
	machines  [2]*closure.Machine // as they were given: reductions change the literal language
	literal   [2]*closure.Machine
	abandoned [2]bool // for each side, whether it has a witness or has passed a limit
}

// undecided reports whether more effort could settle a side.
func (c *literalCheck) undecided(side int) bool {
	// Where the right-hand side has no registers, the main search is no harder.
	return !c.abandoned[side] && c.machines[1-side].HasRegisters()
}

// try runs a search on the literal machines, for as long as its meter allows.
func (c *literalCheck) try(side int, meter *quota.Meter, start func(left, right *closure.Machine) search) (guess *run, included bool) {
	if !c.undecided(side) {
		return nil, false
	}
	if c.literal[0] == nil {
		c.literal[0], c.literal[1] = closure.Literally(c.machines[0], c.machines[1], meter)
	}
	guess, finished := finish(start(c.literal[side], c.literal[1-side]), meter)
	c.abandoned[side] = guess != nil || meter.Exceeded()
	return guess, finished && guess == nil
}
