package solver

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/step2/prune"
)

// The rounds that formulas get before the product search joins in: on a small
// lasso, and where SAT is the engine asked for.
const smallRounds, satRounds = 3, 5

// A lasso is decided by the product search, which is complete, or by finite problems.
// Each round has an unrolling, which can prove it accepted, and a prefix and some late
// turns, which can prove it rejected. Each try returns [quota.ErrGaveUp] if it proves nothing.
type lasso struct {
	attempt
	outlined
}

// An outlined lasso has been pruned, if it is to be.
type outlined struct {
	*problem.Question
	outline *prune.Outline
}

func (o outlined) withOwnSets() outlined {
	question, outline := *o.Question, *o.outline
	outline.Problem = outline.WithOwnSets()
	question.Sets = outline.Sets
	return outlined{&question, &outline}
}

func (a attempt) newLasso(m *quota.Meter, q *problem.Question, p *problem.Problem) (l lasso, err error) {
	l = lasso{a, outlined{q, prune.Unpruned(p)}}
	if a.prunes {
		defer m.Time(&a.stats.Encoding)()
		l.outline, err = prune.Lasso(m, p)
	}
	return l, err
}

func (a attempt) decideLasso(m *quota.Meter, q *problem.Question, p *problem.Problem) (decision, error) {
	var l lasso
	d, err := a.searchWhile(m, p, func(m *quota.Meter) (err error) {
		l, err = a.newLasso(m, q, p)
		return err
	})
	switch {
	case quota.IsLimit(err) && !a.searches:
		return a.search(m, p)
	case !errors.Is(err, errPrepared):
		return d, err
	case l.outline.Refuted != "":
		return a.refuted(), nil
	}
	return a.methods.lassos.race(a, m, l.outlined)
}

// firstRounds makes the tries of so many rounds, one after the other.
func (l lasso) firstRounds(m *quota.Meter, rounds int) (decision, error) {
	if l.outline.Refuted != "" {
		return l.refuted(), nil
	}
	for round := range rounds {
		d, err := l.tryUnrolling(m, round)
		if errors.Is(err, quota.ErrGaveUp) {
			d, err = l.tryPrefix(m, round)
		}
		if errors.Is(err, quota.ErrGaveUp) && l.prunes {
			d, err = l.tryAcceptingTurn(m, round)
		}
		if !errors.Is(err, quota.ErrGaveUp) {
			return d, err
		}
	}
	return decision{}, quota.ErrGaveUp
}

// inRounds returns the method that makes one kind of try in each round from the first on.
func inRounds(first int, try func(l lasso, m *quota.Meter, round int) (decision, error)) func(attempt, *quota.Meter, outlined) (decision, error) {
	return func(a attempt, m *quota.Meter, o outlined) (decision, error) {
		round := first
		if !a.searches {
			round = satRounds // those before have been made
		}
		for ; ; round++ {
			if d, err := try(lasso{a, o}, m, round); !errors.Is(err, quota.ErrGaveUp) {
				return d, err
			}
		}
	}
}

// stepsPerTry is the cost of setting up a finite problem, however small.
const stepsPerTry = 1 << 13

// pay counts the steps to state a problem of the stem and so many turns.
func (l lasso) pay(m *quota.Meter, turns int) error {
	const copies = 3 // the places are stated, and get domains and phases
	return m.Spend(stepsPerTry + copies*stepsPerPlace*(l.X.Stem()+turns*l.Turn()))
}

// inherit returns p within the domains that hold on all turns.
func (l lasso) inherit(p *problem.Problem) *problem.Problem {
	if !l.prunes {
		return p
	}
	return l.Inherit(p, l.outline.Problem)
}

// tryUnrolling looks for a renaming and a run that repeat with an unrolled loop.
func (l lasso) tryUnrolling(m *quota.Meter, round int) (decision, error) {
	u := l.outline.Unrolling(round)
	if err := l.pay(m, u.Stem+u.Loop); err != nil {
		return decision{}, err
	}
	p, err := l.Unrolled(u)
	if err != nil {
		return decision{}, err
	}
	p = l.inherit(p)
	if l.searches && l.prunes {
		p = p.WithPhases(0, problem.Window{From: p.X.Stem(), To: p.Stop})
	}
	d, err := l.decidePruned(m, p)
	if err == nil && d.path == nil && !l.outline.TurnsAreAlike() {
		err = quota.ErrGaveUp
	}
	return d, err
}

func (l lasso) decidePruned(m *quota.Meter, p *problem.Problem) (decision, error) {
	p, err := l.narrow(m, p)
	if err != nil {
		return decision{}, err
	}
	return l.decideNarrowed(m, p)
}

// prefix returns the open problem of the stem, so many turns and so many more places.
func (l lasso) prefix(m *quota.Meter, turns, more int) (*problem.Problem, error) {
	if err := l.pay(m, turns+1); err != nil {
		return nil, err
	}
	p, err := l.Prefix(l.X.Stem() + turns*l.Turn() + more)
	if err != nil {
		return nil, err
	}
	return l.inherit(p), nil
}

// tryPrefix rejects the lasso if no run reads its first turns.
func (l lasso) tryPrefix(m *quota.Meter, round int) (decision, error) {
	p, err := l.prefix(m, round+2, 0)
	if err != nil {
		return decision{}, err
	}
	return l.tryToRefute(m, p)
}

func (l lasso) tryToRefute(m *quota.Meter, p *problem.Problem) (decision, error) {
	d, err := l.decidePruned(m, p)
	if err == nil && d.path != nil {
		err = quota.ErrGaveUp
	}
	return d, err
}

// tryAcceptingTurn rejects the lasso if no turn can pass a final state, with so many
// turns before and after it as the round's number. These may start with any names and
// any recurrent state. From the second on all turns are alike, so they start there.
func (l lasso) tryAcceptingTurn(m *quota.Meter, round int) (decision, error) {
	p, err := l.prefix(m, 2*round+2, 1)
	if err != nil {
		return decision{}, err
	}
	second := l.X.Len()
	for place := second; place < p.Stop; place += l.Turn() {
		p.States[place] = l.outline.Recurrent
	}
	from := second + round*l.Turn()
	return l.tryToRefute(m, p.WithPhases(second, problem.Window{From: from, To: from + l.Turn()}))
}
