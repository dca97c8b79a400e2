package formula

import (
	"context"
	"errors"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/learn/infer/internal/labelled"
	"github.com/barsat/barsat/learn/infer/internal/merge"
	"github.com/barsat/barsat/solver"
)

// Effort is counted in the steps of package merge.
const (
	propagationCost = 6
	clauseCost      = 12
	commandCost     = 1 << 19 // for a run of an outside solver, whose work is unknown
)

const (
	prefixCount = 150 // how many prefixes the consistency graph has
	batch       = 5   // how many mistakes of a candidate join the formula
)

// A Series asks about one sample, for one size after another. The words that one size
// needed start the next.
type Series struct {
	sample   *labelled.Sample
	options  sat.Options
	names    []name
	prefixes []merge.Prefix
	mistakes []labelled.Mistake

	// The question at hand.
	solver  *sat.Solver
	clauses *renamings
	paused  bool
	effort  int64 // of earlier questions, and of judging candidates
}

// NewSeries prepares the questions about a sample. The series must be closed.
func NewSeries(s *labelled.Sample, o sat.Options) *Series {
	// A word with several renamings makes no prefixes apart: the DFA may accept another.
	var certain []labelled.Word
	for _, c := range s.Classes {
		if c.Fixed {
			certain = append(certain, c.Word)
		}
	}
	tree := merge.NewTree(certain, false)
	prefixes := tree.Prefixes(prefixCount)
	return &Series{sample: s, options: o, names: namesWithTwins(s), prefixes: prefixes, effort: tree.Effort()}
}

// Close ends the question at hand.
func (s *Series) Close() {
	if s.solver != nil {
		s.effort = s.Effort()
		s.solver.Close()
		s.solver = nil
		s.paused = false
	}
}

// Effort returns what all questions have cost so far.
func (s *Series) Effort() int64 {
	if s.solver == nil {
		return s.effort
	}
	_, clauses := s.clauses.b.Size()
	return s.effort + clauseCost*int64(clauses) + propagationCost*s.solver.Steps()
}

// StartCost returns about what it costs to start on a size, which is 0 for that at hand.
func (s *Series) StartCost(states int) int64 {
	if s.asks(states) {
		return 0
	}
	const linksPerLetter = 4 // what the transitions and their numbering cost
	links := len(s.prefixes) + linksPerLetter*s.sample.Alphabet.Len()
	for _, m := range s.mistakes {
		links += len(m.Word.Letters)
	}
	return clauseCost * int64(links) * int64(states) * int64(states)
}

func (s *Series) asks(states int) bool { return s.solver != nil && s.clauses.states == states }

// Run works on whether a complete DFA of so many states is right on the sample, for about
// so many steps; an outside solver is never paused. It returns such a DFA, or reports that
// there is none, or does neither and can be run again, with the same context.
func (s *Series) Run(ctx context.Context, states int, steps int64) (found *automata.Table, refuted bool, err error) {
	limit := s.Effort() + steps
	if !s.asks(states) {
		s.start(ctx, states)
	}
	for s.clauses.b.Err() == nil && s.Effort() < limit {
		model, err := s.solve(ctx, (limit-s.Effort())/propagationCost+1)
		if s.paused {
			return nil, false, nil
		}
		if err != nil || model == nil {
			return nil, err == nil, err
		}
		candidate := s.clauses.decode(model)
		right, err := s.addMistakes(ctx, candidate)
		if err != nil {
			return nil, false, err
		}
		if right {
			return &candidate, false, nil
		}
	}
	return nil, false, s.clauses.b.Err()
}

func (s *Series) start(ctx context.Context, states int) {
	s.Close()
	s.solver = sat.New(s.options)
	d := newDFA(cnf.NewBuilder(ctx, s.solver, s.options.MaxClauses), states, s.sample.Alphabet.Len())
	d.numberBreadthFirst()
	s.clauses = newRenamings(newRuns(d), s.names)
	s.clauses.addPrefixes(s.prefixes)
	for _, m := range s.mistakes {
		s.add(m)
	}
}

func (s *Series) add(m labelled.Mistake) {
	if m.Class.Yes && !m.Class.Fixed {
		s.clauses.addClass(m.Class)
	} else {
		s.clauses.addWord(m.Word)
	}
}

func (s *Series) solve(ctx context.Context, propagations int64) (model cnf.Model, err error) {
	if s.paused {
		model, err = s.solver.Resume(ctx, propagations)
	} else {
		model, err = s.solver.Start(ctx, propagations)
	}
	s.paused = errors.Is(err, sat.ErrPaused)
	if s.options.Command == "" {
		return model, err
	}
	s.effort += commandCost
	if err != nil && ctx.Err() == nil {
		err = &solver.CommandError{Command: s.options.Command, Err: err}
	}
	return model, err
}

// addMistakes adds the shortest words that a candidate gets wrong, or reports that it is right.
func (s *Series) addMistakes(ctx context.Context, candidate automata.Table) (right bool, err error) {
	judge, err := s.sample.Judge(candidate)
	if err != nil {
		return false, err
	}
	wanted := batch
	if s.options.Command != "" {
		wanted += len(s.mistakes) // it starts anew each time, so let there be few times
	}
	mistakes, err := judge.Mistakes(ctx, wanted)
	s.effort += judge.Effort
	if err != nil {
		return false, err
	}
	for _, m := range mistakes {
		s.add(m)
	}
	s.mistakes = append(s.mistakes, mistakes...)
	return len(mistakes) == 0, nil
}
