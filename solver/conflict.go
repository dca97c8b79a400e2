package solver

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// A conflictSearch looks for few binders that cannot be named together. Each test is
// step 2 again, with the other binders ignored.
type conflictSearch struct {
	attempt
	meter      *quota.Meter
	question   problem.Question
	binding    *nf.Binding
	testBudget int64
	all        []int // the first place of each bound entity
}

func newConflictSearch(a attempt, m *quota.Meter, q problem.Question, testBudget int64) *conflictSearch {
	s := &conflictSearch{attempt: a, meter: m, question: q, binding: nf.Bind(q.X), testBudget: testBudget}
	for e := range s.binding.Len() {
		if q.X.At(s.binding.First(e)).Bar {
			s.all = append(s.all, s.binding.First(e))
		}
	}
	s.question.Ignored = make([]bool, q.X.Len())
	return s
}

// run starts from the binders that are used where runs end, and drops ever smaller
// blocks of them. It returns nil if it could neither drop one nor show that none can go.
func (s *conflictSearch) run(reached int) *Conflict {
	c := &Conflict{Binders: s.suspects(reached), Minimal: true}
	for block := len(c.Binders); block > 0; block = smallerBlock(block, len(c.Binders)) {
		for from := 0; from < len(c.Binders); {
			if s.meter.Spend(stepsPerTry) != nil {
				return s.unfinished(c)
			}
			rest := slices.Concat(c.Binders[:from], c.Binders[min(from+block, len(c.Binders)):])
			rejected, err := s.isRejected(rest)
			if rejected {
				c.Binders = rest
				continue
			}
			from += block
			c.Minimal = c.Minimal && (err == nil || block > 1)
		}
	}
	if !c.Minimal {
		return s.unfinished(c)
	}
	return c
}

// suspects returns the binders of the last places before one, if those alone are
// rejected, and else all. Among few binders it saves nothing to guess.
func (s *conflictSearch) suspects(reached int) []int {
	const fewBinders, growth = 16, 8
	x := s.question.X
	for span := growth; len(s.all) > fewBinders && span < x.Len(); span *= growth {
		var binders []int
		for place := max(reached+1-span, 0); place <= reached && (place < x.Len() || x.Kind() == nf.Lasso); place++ {
			first := s.binding.First(s.binding.Entity(s.question.Original(place)))
			if x.At(first).Bar {
				binders = append(binders, first)
			}
		}
		slices.Sort(binders)
		binders = slices.Compact(binders)
		if rejected, _ := s.isRejected(binders); rejected {
			return binders
		}
	}
	return s.all
}

func (s *conflictSearch) isRejected(kept []int) (bool, error) {
	ignored := make([]bool, s.binding.Len())
	for _, place := range s.all {
		ignored[s.binding.Entity(place)] = true
	}
	for _, place := range kept {
		ignored[s.binding.Entity(place)] = false
	}
	for place := range s.question.Ignored {
		s.question.Ignored[place] = ignored[s.binding.Entity(place)]
	}
	d, err := quota.Within(s.meter, s.testBudget, func() (decision, error) { return s.decide(s.meter, &s.question) })
	return err == nil && d.path == nil, err
}

// smallerBlock returns the next size of block, or 0 after single binders.
func smallerBlock(block, binders int) int {
	if block == 1 {
		return 0
	}
	return (min(block, binders) + 1) / 2
}

func (s *conflictSearch) unfinished(c *Conflict) *Conflict {
	if len(c.Binders) == len(s.all) {
		return nil
	}
	c.Minimal = false
	return c
}
