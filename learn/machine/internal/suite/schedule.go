package suite

import "iter"

const (
	// partialTests is how many tests a hypothesis gets that will not be the last.
	partialTests = 250
	// shuffleEvery is how many random tests there are to one with shuffled values.
	shuffleEvery = 4
	// A generator that draws so many known tests in a row has little else left.
	maxKnownInARow = 100
)

// A schedule has the generators of a round take turns.
type schedule struct {
	*Round
	turns      []turn
	all, drawn cost
}

// A turn is a generator's part in a round.
type turn struct {
	generator int
	isDrawn   bool
	share     float64
	next      func() (*walk, bool)
	spent     int // inputs
	known     int // tests in a row that had been asked before
	done      bool
}

// A cost is of tests that the system had not answered before.
type cost struct{ tests, inputs int }

func (c *cost) add(t Test) {
	c.tests++
	c.inputs += len(t.Steps)
}

// Tests yields the tests. Some of them may have been asked before, and cost nothing.
func (r *Round) Tests(yield func(Test) bool) {
	s := schedule{Round: r}
	for i, g := range generators {
		t := turn{generator: i, isDrawn: g.draw != nil, share: g.share + r.credit[i]}
		if t.isDrawn {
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
	if s.Budget > 0 && s.all.inputs >= s.Budget || s.machine.Partial && s.all.tests >= partialTests {
		return nil
	}
	had := func(t *turn) float64 { return float64(t.spent+s.size+1) / t.share }
	var least *turn
	for i := range s.turns {
		if t := &s.turns[i]; s.goesOn(t) && (least == nil || had(t) < had(least)) {
			least = t
		}
	}
	return least
}

func (s *schedule) goesOn(t *turn) bool {
	switch {
	case t.done || !t.isDrawn:
		return !t.done
	case s.Random > 0:
		return s.drawn.tests < s.Random
	}
	return s.drawn.inputs < s.effort
}

// charge makes a test of a walk, and counts what it costs.
func (s *schedule) charge(t *turn, w *walk) Test {
	test := Test{Steps: w.steps, generator: t.generator}
	if w.asked() {
		t.known++
		t.done = t.isDrawn && t.known == maxKnownInARow
	} else {
		if s.Budget > 0 {
			test.Steps = w.steps[:min(len(w.steps), s.Budget-s.all.inputs)]
		}
		t.known = 0
		t.spent += len(test.Steps)
		s.all.add(test)
		if t.isDrawn {
			s.drawn.add(test)
			test.Shuffled = s.drawn.tests%shuffleEvery == 0
		}
	}
	test.spent = s.all.inputs
	test.Left = s.inputsLeft()
	return test
}

// inputsLeft takes the lists that are not done to last as long as the random tests do.
func (s *schedule) inputsLeft() int {
	var shares, drawnShares float64
	for _, t := range s.turns {
		if t.done {
			continue
		}
		shares += t.share
		if t.isDrawn {
			drawnShares += t.share
		}
	}
	left := float64(s.effort - s.drawn.inputs)
	if s.Random > 0 {
		left = float64(s.Random-s.drawn.tests) * float64(s.drawn.inputs) / float64(max(1, s.drawn.tests))
	}
	if drawnShares == 0 || left < 0 {
		return 0
	}
	left *= shares / drawnShares
	if s.Budget > 0 {
		left = min(left, float64(s.Budget-s.all.inputs))
	}
	return int(left)
}
