package sat

import (
	"cmp"
	"slices"

	"github.com/go-air/gini/z"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/sat/simplify"
)

// The steps of gini's work, fitted to its time on the benchmark families.
const (
	stepsPerClause, stepsPerVariable      = 40, 80 // to load them
	stepsPerPropagation, stepsPerConflict = 20, 2000
)

// LoadingSteps returns the cost of giving a formula to gini.
func LoadingSteps(f cnf.Formula) int {
	variables, clauses := f.Size()
	return stepsPerVariable*variables + stepsPerClause*clauses
}

const (
	// The variables' activities decay at each conflict. A stable search takes MiniSat's rate. A focused
	// one forgets far sooner, as CaDiCaL's does; at MiniSat's rate the benchmarks take 40% longer.
	stableDecay, focusedDecay = 0.95, 0.8
	// Learned clauses are sifted after firstSifting conflicts, and each time siftingGrowth later.
	// Those that span at most keptGlue levels always stay. That is as in Glucose, but its
	// growth of 300 made gini a third slower.
	firstSifting, siftingGrowth, keptGlue = 2000, 30, 2
)

// Search returns a model of f, from gini. It is for hard formulas: it simplifies f first, and
// restarts far more often than [Solve]. Its work counts on m, and it runs in the caller's goroutine.
func Search(m *quota.Meter, f cnf.Formula, o Options) (cnf.Model, error) {
	return simplifyAndSearch(m, f, o, nil)
}

func simplifyAndSearch(m *quota.Meter, f cnf.Formula, o Options, proof *proofWriter) (cnf.Model, error) {
	variables, clauses := f.Size()
	if err := checkMemory(variables, clauses, o.MaxClauses); err != nil {
		return nil, err
	}
	simpler, err := simplify.Run(m, f, proof)
	if err != nil {
		return nil, err
	}
	variables, _ = simpler.Size()
	if err := m.Spend(LoadingSteps(simpler)); err != nil {
		return nil, err
	}
	loaded, err := Load(m.Context(), simpler, o)
	if err != nil || loaded.gini.refuted {
		return nil, err
	}
	s := &search{
		parts: partsOf(loaded.gini.gini), restarts: newRestarts(), formula: simpler, proof: proof,
		seenAt: make([]int, variables+1), nextSifting: firstSifting,
	}
	if err := s.choosePhases(m); err != nil {
		return nil, err
	}
	if found, err := s.run(m); !found {
		return nil, err
	}
	return simpler.Extend(loaded.gini.model()), nil
}

// A search drives gini's parts in place of gini's own loop. That one restarts seldom, logs no
// proof, and can be paused only at moments that depend on the scheduler.
type search struct {
	parts
	restarts restarts
	phases   phases
	formula  *simplify.Result
	proof    *proofWriter

	lemmas                []lemma // in the order of learned
	siftings, nextSifting int
	seenAt                []int // for each level, the last conflict whose clause spanned it

	line, renamed []cnf.Lit
}

// A lemma is what is known of a learned clause.
type lemma struct {
	glue  int32  // the number of levels that it spanned
	stamp uint32 // at the last sifting
}

// choosePhases lets each variable start with the sign that short clauses favour, as gini does.
func (s *search) choosePhases(m *quota.Meter) error {
	variables, _ := s.formula.Size()
	w := make(weights, 2*(variables+1))
	if err := s.formula.Emit(m.Context(), w); err != nil {
		return err
	}
	for v := cnf.Lit(1); int(v) <= variables; v++ {
		phase := -v
		if w[v.Index()] > w[(-v).Index()] {
			phase = v
		}
		s.order.Push(z.Dimacs2Lit(int(phase)))
	}
	s.phases = newPhases(s.savedPhases)
	return nil
}

// run reports whether there is a model, which gini then holds.
func (s *search) run(m *quota.Meter) (found bool, err error) {
	for *s.empty == noClause {
		before := *s.propagations
		conflict := s.trail.Prop()
		if err := m.Spend(stepsPerPropagation * int(*s.propagations-before)); err != nil {
			return false, err
		}
		switch {
		case conflict != noClause && *s.level == 0:
			return false, nil
		case conflict != noClause:
			m.Work(stepsPerConflict)
			err = s.learn(conflict)
		case s.restarts.due():
			s.trail.Back(0)
			s.phases.rephaseIfDue(s.restarts.conflicts)
		case s.restarts.conflicts >= s.nextSifting:
			err = s.sift()
		case !s.decide():
			return true, nil
		}
		if err != nil {
			return false, err
		}
	}
	return false, nil
}

// decide gives a variable a value, unless all have one.
func (s *search) decide() bool {
	l := s.order.Guess(s.values)
	if l == z.LitNull {
		return false
	}
	if s.restarts.stable {
		l = s.phases.towardsTarget(l)
	}
	s.trail.Assign(l, noClause)
	return true
}

// learn goes back to where the clause of a conflict is a unit, and assigns that.
func (s *search) learn(conflict z.C) error {
	s.phases.note(s.earlierLevels(), s.restarts.stable)
	c, lits, level := s.analyze(conflict)
	glue := int32(0)
	for _, l := range lits {
		if seen := &s.seenAt[s.levels[l.Var()]]; *seen <= s.restarts.conflicts {
			*seen = s.restarts.conflicts + 1
			glue++
		}
	}
	s.restarts.note(glue)
	s.lemmas = append(s.lemmas, lemma{glue, s.stamp(c)})
	s.trail.Back(level)
	s.trail.Assign(lits[0], c)
	if s.restarts.stable {
		*s.bump /= stableDecay
	} else {
		*s.bump /= focusedDecay
	}
	if s.proof == nil {
		return nil
	}
	return s.proof.Add(s.original(lits))
}

// sift drops the worse half of the learned clauses: those unused since the last time, and
// then those of the most glue.
func (s *search) sift() error {
	s.siftings++
	s.nextSifting = s.restarts.conflicts + firstSifting + siftingGrowth*s.siftings
	learned := *s.learned
	var candidates []int
	badness := make([]int32, len(learned))
	for i, c := range learned {
		l := &s.lemmas[i]
		badness[i] = l.glue
		if l.stamp == s.stamp(c) {
			badness[i] += int32(len(s.seenAt)) // more than any glue
		}
		l.stamp = s.stamp(c)
		if l.glue > keptGlue && !s.store.InUse(c) {
			candidates = append(candidates, i)
		}
	}
	slices.SortStableFunc(candidates, func(i, j int) int { return cmp.Compare(badness[j], badness[i]) })
	var dropped []z.C
	for _, i := range candidates[:len(candidates)/2] {
		if s.proof != nil {
			if err := s.proof.forget(s.original(s.store.Lits(learned[i], nil))); err != nil {
				return err
			}
		}
		dropped = append(dropped, learned[i])
		learned[i], s.lemmas[i] = noClause, lemma{}
	}
	*s.learned = slices.DeleteFunc(learned, func(c z.C) bool { return c == noClause })
	s.lemmas = slices.DeleteFunc(s.lemmas, func(l lemma) bool { return l.glue == 0 })
	s.store.Remove(dropped...)
	return nil
}

// original returns a clause in the variables that it had before the formula was simplified.
func (s *search) original(lits []z.Lit) []cnf.Lit {
	s.line = s.line[:0]
	for _, l := range lits {
		s.line = append(s.line, cnf.Lit(l.Dimacs()))
	}
	s.renamed = s.formula.Original(s.renamed[:0], s.line)
	return s.renamed
}
