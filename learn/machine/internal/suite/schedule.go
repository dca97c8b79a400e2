package suite

import (
	"iter"
	"slices"
)

const (
	// partialTests is how many tests a hypothesis gets that will not be the last. They
	// need only show the registers of its deepest locations.
	partialTests = 250
	// shuffleEvery is how many random tests there are to one with shuffled values. The
	// others keep their values in order, which makes a trace easier to read.
	shuffleEvery = 4
	// A generator that draws so many known tests in a row has little else left.
	maxKnownInARow = 100
	// headStart is how many inputs the others get, for each unit of share, before a late
	// generator starts. Most wrong hypotheses fail within those two thousand or so.
	headStart = 100
)

// A schedule has the generators of a round take turns.
type schedule struct {
	*Round
	turns         []turn
	listed, drawn cost
}

// A turn is a generator's part in a round.
type turn struct {
	generator
	next  func() (*walk, bool)
	spent int // inputs
	known int // tests in a row that had been asked before
	done  bool
}

// A cost is of tests that the system had not answered before.
type cost struct{ tests, inputs int }

func (c *cost) add(t Test) {
	c.tests++
	c.inputs += len(t.Steps)
}

func (s *schedule) inputs() int { return s.listed.inputs + s.drawn.inputs }

// Tests yields the tests. Some of them may have been asked before, and cost nothing.
func (r *Round) Tests(yield func(Test) bool) {
	s := schedule{Round: r}
	for _, g := range generators {
		t := turn{generator: g}
		if g.draw != nil {
			t.next = func() (*walk, bool) {
				w := g.draw(r)
				return w, w != nil
			}
		} else {
			var stop func()
			t.next, stop = iter.Pull(func(yield func(*walk) bool) { g.list(r, yield) })
			defer stop()
		}
		s.turns = append(s.turns, t)
	}
	for t := s.furthestBehind(); t != nil; t = s.furthestBehind() {
		w, ok := t.next()
		t.done = !ok
		if ok && !yield(s.charge(t, w)) {
			return
		}
	}
}

// furthestBehind returns the turn that has had least of its share, or nil if the round is over.
func (s *schedule) furthestBehind() *turn {
	if s.Budget > 0 && s.inputs() >= s.Budget || s.machine.Partial && s.listed.tests+s.drawn.tests >= partialTests {
		return nil
	}
	var least *turn
	for i := range s.turns {
		if t := &s.turns[i]; s.goesOn(t) && (least == nil || s.had(t) < s.had(least)) {
			least = t
		}
	}
	return least
}

// had returns a turn's inputs for each unit of its share, with those of one more short test.
func (s *schedule) had(t *turn) float64 {
	had := float64(t.spent+s.size+1) / t.share
	if t.late {
		had += headStart
	}
	return had
}

func (s *schedule) goesOn(t *turn) bool {
	switch {
	case t.done || t.whole:
		return !t.done
	case t.list != nil:
		return s.listed.inputs < s.effort
	case s.Random > 0:
		return s.drawn.tests < s.Random
	}
	return s.drawn.inputs < s.effort
}

// charge makes a test of a walk, and counts what it costs.
func (s *schedule) charge(t *turn, w *walk) Test {
	test := Test{Steps: w.steps}
	if w.asked() {
		t.known++
		t.done = t.draw != nil && t.known == maxKnownInARow
	} else {
		if s.Budget > 0 {
			test.Steps = w.steps[:min(len(w.steps), s.Budget-s.inputs())]
		}
		t.known = 0
		t.spent += len(test.Steps)
		if t.draw == nil {
			s.listed.add(test)
		} else {
			s.drawn.add(test)
			test.Shuffled = s.drawn.tests%shuffleEvery == 0
		}
	}
	test.Left = s.inputsLeft()
	return test
}

// inputsLeft takes the lists that are not done to use up the effort.
func (s *schedule) inputsLeft() int {
	left := s.effort - s.drawn.inputs
	if s.Random > 0 {
		left = (s.Random - s.drawn.tests) * (s.drawn.inputs / max(1, s.drawn.tests))
	}
	left = max(0, left)
	if slices.ContainsFunc(s.turns, func(t turn) bool { return t.list != nil && !t.done }) {
		left += max(0, s.effort-s.listed.inputs)
	}
	if s.Budget > 0 {
		left = min(left, s.Budget-s.inputs())
	}
	return left
}
