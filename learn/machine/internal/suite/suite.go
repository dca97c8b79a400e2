// Package suite makes the tests that stand in for an equivalence query.
//
// The systematic tests come first, the cheapest and likeliest to fail at the
// front, with random ones among them. The rest of the random tests follow.
package suite

import (
	"iter"
	"math/rand/v2"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A Sort numbers a kind of value. Values of different sorts are kept apart.
type Sort int

// AnySort is the sort of a value that may be any argument.
const AnySort Sort = -1

// A Suite knows the system's inputs, and how hard to try.
type Suite struct {
	Sorts    [][]Sort // of each argument of each input
	MadeSort func(s tree.Step, position int) Sort
	Asked    *tree.Tree // what the system has answered
	Seed     uint64
	// Random is the number of random tests. If 0, it grows with the hypothesis.
	Random int
	// Depth is how many more steps, in every way, follow each step before every
	// identifier does.
	Depth int

	separations map[*tree.Node]*separation // by access trace
}

// A Test is steps from the start, with the outputs that the hypothesis gives.
type Test struct {
	Steps []tree.Step
	// Shuffled asks for values that are not in ascending order, to show up a
	// system that compares them by size.
	Shuffled bool
}

const (
	// The default number of random tests.
	leastRandom   = 1000
	randomPerLine = 15
	// sequencesPerRandom bounds the sequences of one length, as a multiple of the random tests.
	sequencesPerRandom = 2
	// randomEvery is how many new systematic tests there are to one random test.
	randomEvery = 4
	// partialTests is how many new systematic tests a hypothesis gets that will not be the last.
	partialTests = 200
	// shuffleEvery is how many random tests there are to one with shuffled values.
	shuffleEvery = 4
)

// A Round is the tests of one hypothesis.
type Round struct {
	*Suite
	// Steps is the greatest number such that each sequence of so many steps from each
	// location has been yielded.
	Steps int

	machine     *hypothesis.Machine
	random      *rand.Rand
	identifiers [][]*tree.Node // of each location; nil until they are needed
	size        int            // the most registers of a location, or steps of an access trace
}

// Round returns the tests of a hypothesis. Each number gives other random choices.
func (s *Suite) Round(m *hypothesis.Machine, number int) *Round {
	if s.separations == nil {
		s.separations = map[*tree.Node]*separation{}
	}
	r := &Round{
		Suite:       s,
		machine:     m,
		random:      rand.New(rand.NewPCG(s.Seed, uint64(number))),
		identifiers: make([][]*tree.Node, len(m.Locations)),
	}
	for _, q := range m.Locations {
		r.size = max(r.size, len(q.Registers), int(q.Access.Depth))
	}
	return r
}

// Tests yields the tests. Some of them may have been asked before.
func (r *Round) Tests(yield func(Test) bool) {
	random := r.Random
	if random == 0 {
		random = max(leastRandom, randomPerLine*r.machine.Lines())
	}
	if r.machine.Partial {
		random = min(random, partialTests/randomEvery)
	}
	systematic := []iter.Seq[*walk]{
		firstLooks(r.guesses),
		identified(r.lines),
		identified(r.guesses),
		probed(r.lines),
		probed(r.guesses),
		evicted(r.lines),
		evicted(r.guesses),
		identified(r.repeatedUses),
		probed(r.repeatedUses),
		evicted(r.repeatedUses),
		firstLooks(r.shortSequences(sequencesPerRandom * random)),
		r.detours(random),
		identified(r.deepSequences),
	}
	yieldRandom := func() bool {
		random--
		return yield(Test{r.randomWalk().steps, random%shuffleEvery == 0})
	}
	unasked := 0
	for _, part := range systematic {
		for w := range part {
			asked := w.asked()
			if !yield(Test{Steps: w.steps}) {
				return
			}
			if asked {
				continue
			}
			unasked++
			if r.machine.Partial && unasked == partialTests {
				return
			}
			if unasked%randomEvery == 0 && random > 0 && !yieldRandom() {
				return
			}
		}
	}
	for random > 0 {
		if !yieldRandom() {
			return
		}
	}
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

func (r *Round) chance(p float64) bool { return r.random.Float64() < p }
