// Package suite makes the tests that stand in for an equivalence query.
//
// A test goes to a location, takes steps that the hypothesis may be wrong about, and
// checks where they have led. Each generator aims at one way to be wrong:
//
//	analogies    a loop changes something, as the same input does elsewhere
//	transitions  a transition has the wrong target, or a guard is missing
//	guards       a missing guard shows only in one of the checks
//	sequences    anything that shows within a few steps
//	depth        likewise, as far as the user asks
//	pairs        a transition has another target after a certain step
//	sinks        a sink hides a way on
//	loops        a loop is counted
//	tour         a location stands for two, which the way there tells apart
//	collision    it takes several equal values at once
//	repeat       a long count, or one of a cycle
//
// The last three draw their tests at random, and the others list them. They take turns,
// each with a share of the round's inputs. The shares and chances were chosen on
// bench/corpus; docs/theory/learning-machines.md has more.
//
// As in package ra, a transition is called a line here.
package suite

import (
	"math/rand/v2"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A Suite knows the system's inputs, how hard to try, and what earlier rounds did.
type Suite struct {
	tree.Signature
	Asked *tree.Tree // what the system has answered
	Seed  uint64
	// Budget is the inputs of a round. If 0, they grow with the hypothesis.
	Budget int
	// Random is the number of random tests of a round. If 0, the inputs decide.
	Random int
	// Depth is how many more steps, in every way, follow each step before every
	// identifier does.
	Depth int

	rounds      int
	separations map[*tree.Node]*separation // by access trace
	paths       pathCounts
}

// A Test is steps from the start, with the outputs that the hypothesis gives.
type Test struct {
	Steps []tree.Step
	// Shuffled asks for values that are not in ascending order, to show up a
	// system that compares them by size.
	Shuffled bool
	// Left estimates the inputs of the round's later tests.
	Left int
}

// A generator either lists its tests, or draws any number of them.
type generator struct {
	list  func(*Round, func(*walk) bool)
	draw  func(*Round) *walk // it returns nil if the system leaves it nothing to do
	share float64            // of the inputs
	whole bool               // only a budget cuts its list short
	late  bool               // it is for rare faults, and lets the others go first
}

var generators = []generator{
	{list: (*Round).analogies, share: 6},
	{list: (*Round).transitions, share: 5, whole: true},
	{list: (*Round).guards, share: 4},
	{list: (*Round).sequences, share: 3, whole: true},
	{list: (*Round).depth, share: 1, whole: true},
	{list: (*Round).pairs, share: 2, late: true},
	{list: (*Round).sinks, share: 3, late: true},
	{list: (*Round).loops, share: 1, late: true},
	{draw: (*Round).tour, share: 7},
	{draw: (*Round).collision, share: 8},
	{draw: (*Round).repeat, share: 2, late: true},
}

// A Round is the tests of one hypothesis.
type Round struct {
	*Suite
	// Steps is the greatest number such that each sequence of so many steps from each
	// location has been yielded.
	Steps int

	machine *hypothesis.Machine
	random  *rand.Rand
	facts   []facts // of each location
	size    int     // the most registers of a location, or steps of an access trace
	effort  int     // the inputs that the random tests get, and that the lists get
}

// By default the effort would try each line after each step a few times, within bounds that
// keep a small model from being trusted too soon, and a large one from taking hours.
const (
	triesOfEachPair         = 5
	leastEffort, mostEffort = 8000, 80_000
)

// Round returns the tests of the next hypothesis.
func (s *Suite) Round(m *hypothesis.Machine) *Round {
	if s.rounds == 0 {
		s.separations = map[*tree.Node]*separation{}
		s.paths = pathCounts{}
	}
	s.rounds++
	r := &Round{Suite: s, machine: m, random: rand.New(rand.NewPCG(s.Seed, uint64(s.rounds)))}
	r.survey()
	switch {
	case s.Budget > 0:
		r.effort = s.Budget
	case s.Random > 0:
		r.effort = min(s.Random, mostEffort) * (r.size + shortTour)
	default:
		r.effort = min(max(triesOfEachPair*r.costOfPairs(), leastEffort), mostEffort)
	}
	return r
}

// costOfPairs estimates the inputs that it takes to follow each step from each location by each line.
func (r *Round) costOfPairs() int {
	const pairAndCheck = 3
	inputs := 0
	for location, q := range r.machine.Locations {
		steps := 0
		for name := range r.Inputs {
			steps += len(r.walkTo(location).firstPatterns(name, maxPairedPatterns))
		}
		if !r.facts[location].sink {
			inputs += steps * len(r.facts[location].exits) * (int(q.Access.Depth) + pairAndCheck)
		}
	}
	return inputs
}
