package solver

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
)

// The constants of the choice come from the benchmarks in docs/reference/performance.md.
const (
	// smallFormula bounds places × rules for a formula that gini solves in a millisecond
	// or two. A lasso may need several, which are lassoFormulas times as large.
	smallFormula  = 2500
	lassoFormulas = 8
	// smallBudget is the steps that gini has to itself on such a problem.
	smallBudget = 1 << 21
	// The search of a short input, as a learner has, is mostly over before a race could be set up.
	shortInput, shortBudget = 1 << 8, 1 << 16
	// Once a problem is pruned, its windows get windowsShare of the turns, and the whole wholeShare.
	windowsShare, wholeShare = 14, 2
	// The product search gets likelyShare up to fewConfigs states and namings at a place,
	// fairShare up to fewSlots live names, and else one.
	likelyShare, fewConfigs = 24, 1 << 20
	fairShare, fewSlots     = 8, 16
	// Beside branching, gini gets likelyShare up to fewNames for each entity, on average.
	fewNames = 3
)

// tuning has the numbers that decide when a technique starts. Tests change them, to
// force each on small cases.
type tuning struct {
	headStart                       int64 // of the product search, before pruning
	patience, radius, placesPerName int   // see windows.Options
	smallAlphabet                   int   // the letters up to which step 1 takes an alphabet whole
	only                            technique
}

// A technique can be forced: it then goes first, and alone for as long as it can.
type technique int

const (
	allTechniques technique = iota
	onlySearch
	onlyWindows
	onlyPropagation
	onlyBacktracking
)

var tuned = tuning{headStart: 1 << 17, patience: 1 << 12, radius: 24, placesPerName: 64, smallAlphabet: 256}

// An attempt is the work on one input, and says what may take part in it.
type attempt struct {
	*Solver
	formulas bool // SAT solvers
	searches bool // the product search and branching
	prunes   bool
	// smallToGini gives gini the first go at a small problem.
	smallToGini bool
	command     string
	stats       *Stats
}

func (s *Solver) newAttempt() attempt {
	o := s.options
	a := attempt{Solver: s, prunes: !o.NoPruning, command: o.Command, stats: &Stats{}}
	a.formulas = o.Engine != Product
	a.searches = o.Engine == Product || o.Engine == Auto && o.Command == ""
	a.smallToGini = a.formulas && a.searches && s.tuning.only == allTechniques
	return a
}

// A decision is an answer to step 2.
type decision struct {
	path   *problem.Path // nil for rejected
	engine Engine
	method Method
	// reached is the most places that a run was seen to read. It is exact if the
	// product search rejected a word or a tree before pruning.
	reached      int
	reachedExact bool
}

type worker = quota.Worker[decision]

// decide answers step 2.
func (a attempt) decide(m *quota.Meter, q *problem.Question) (decision, error) {
	if err := m.Spend(stepsPerPlace * q.X.Len()); err != nil {
		return decision{}, err
	}
	p := q.Whole()
	if a.smallToGini && a.isSmall(q.X) {
		d, err := quota.Within(m, smallBudget, func() (decision, error) { return a.decideSmall(m, q, p) })
		if !isInconclusive(err) {
			return d, err
		}
	}
	if q.X.Kind() == nf.Lasso {
		return a.decideLasso(m, q, p)
	}
	return a.decideFinite(m, p)
}

func (a attempt) isSmall(x nf.Input) bool {
	size := x.Len() * len(a.h.Table().Rules)
	if x.Kind() == nf.Lasso {
		size *= lassoFormulas
	}
	return size <= smallFormula
}

func (a attempt) decideSmall(m *quota.Meter, q *problem.Question, p *problem.Problem) (decision, error) {
	a.searches = false
	if q.X.Kind() != nf.Lasso {
		return a.decideFinite(m, p)
	}
	l, err := a.outline(m, q, p)
	if err != nil {
		return decision{}, err
	}
	return l.firstRounds(m, smallRounds)
}

// isInconclusive reports whether an error leaves other methods worth trying.
func isInconclusive(err error) bool {
	return errors.Is(err, quota.ErrEffort) || errors.Is(err, quota.ErrGaveUp) || quota.IsLimit(err)
}

// decideFinite decides a word, a tree or a prefix. The product search goes first, as
// it often goes straight to a witness. If it stalls, the problem is pruned, and all
// methods then take turns.
func (a attempt) decideFinite(m *quota.Meter, p *problem.Problem) (decision, error) {
	var narrowed *problem.Problem
	first, err := a.searchWhile(m, p, func(m *quota.Meter) (err error) {
		narrowed, err = a.narrow(m, p)
		return err
	})
	if !errors.Is(err, errPrepared) {
		return first, err
	}
	d, err := a.decideNarrowed(m, narrowed)
	d.reached = first.reached
	return d, err
}

// errPrepared says that a problem was ready for all methods before the product search had decided it.
var errPrepared = errors.New("the problem is pruned")

// searchWhile lets the product search take turns with the preparation of a problem.
func (a attempt) searchWhile(m *quota.Meter, p *problem.Problem, prepare func(*quota.Meter) error) (decision, error) {
	preparing := func(m *quota.Meter) (decision, error) {
		if err := prepare(m); err != nil {
			return decision{}, err
		}
		return decision{}, errPrepared
	}
	if !a.searches || !a.prunes || a.tuning.only != allTechniques {
		return preparing(m)
	}
	reached := 0
	searching := func(m *quota.Meter) (decision, error) {
		d, err := a.search(m, p)
		reached = d.reached
		d.reachedExact = true
		return d, err
	}
	if p.Stop <= shortInput {
		d, err := quota.Within(m, shortBudget, func() (decision, error) { return searching(m) })
		if !isInconclusive(err) {
			return d, err
		}
	}
	d, err := quota.Race(m, worker{Run: searching, HeadStart: a.tuning.headStart}, worker{Run: preparing})
	d.reached = reached
	return d, err
}

// decideNarrowed decides a problem that is pruned, if it is to be. A lasso's run and
// renaming must repeat with its loop.
func (a attempt) decideNarrowed(m *quota.Meter, p *problem.Problem) (decision, error) {
	if p.Refuted != "" {
		return a.refuted(), nil
	}
	whole := func(m *quota.Meter) (decision, error) { return a.solveWhole(m, p) }
	if !a.searches {
		return whole(m)
	}
	var workers []worker
	if p.X.Kind() != nf.Lasso && a.allows(onlySearch) {
		workers = append(workers, a.searcher(p))
	}
	if a.prunes && p.Stop > 0 && a.allows(onlyWindows) {
		windows := func(m *quota.Meter) (decision, error) { return a.solveByWindows(m, p) }
		if a.tuning.only == onlyWindows {
			if d, err := windows(m); !isInconclusive(err) {
				return d, err
			}
		}
		workers = append(workers, worker{Run: windows, Share: windowsShare})
	}
	isForcedOut := a.tuning.only == onlySearch && len(workers) > 0
	if (a.formulas || a.prunes) && !isForcedOut {
		workers = append(workers, worker{Run: whole, Share: wholeShare})
	}
	return quota.Race(m, workers...)
}

// allows reports whether a technique may take part.
func (a attempt) allows(t technique) bool {
	return a.tuning.only == allTechniques || a.tuning.only == t
}

// searcher returns the product search as a worker. Where it is the engine asked
// for, its limit on states is that of the whole attempt.
func (a attempt) searcher(p *problem.Problem) worker {
	run := func(m *quota.Meter) (decision, error) { return a.search(m, p) }
	w := worker{Run: run, Essential: !a.formulas}
	configs := p.H.States
	for slot := 0; slot < p.Slots && configs <= fewConfigs; slot++ {
		configs *= max(int(p.H.Bindable)-slot, 1)
	}
	switch {
	case configs <= fewConfigs:
		w.Share = likelyShare
	case p.Slots <= fewSlots:
		w.Share = fairShare
	}
	return w
}

// giniShare returns gini's share of the turns beside branching. Where each entity has
// few names left, what gini learns carries far; among many, matching and pruning count for more.
func giniShare(s *problem.Space) int {
	names := 0
	for _, member := range s.Members {
		names += len(member.Names)
	}
	if names <= fewNames*len(s.Members) {
		return likelyShare
	}
	return 1
}
