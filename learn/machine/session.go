package machine

import (
	"context"
	"io"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A play is a query from the root, on its way to a system.
type play struct {
	steps    []tree.Step
	known    []tree.Step // the start of it that the system has answered before
	purpose  purpose
	shuffled bool
	afresh   bool // it must start with a reset
}

// A run is what a system has done since a reset.
type run struct {
	steps    []tree.Step
	trace    ra.Trace // the same, as it was spelled
	shuffled bool
	outvoted ra.Trace // of another run of the same play, up to where it differed; may be nil
	from     int      // the steps before it belong to an earlier play
}

func (r run) upTo(steps int) run {
	return run{steps: r.steps[:steps], trace: r.trace[:steps], shuffled: r.shuffled}
}

// A session is one copy of a system, with the run that it is in.
type session struct {
	system     System
	vocabulary *vocabulary
	budget     *budget
	spelling   *spelling // nil if it needs a reset
	run        run
}

func (s *session) close() error {
	if closer, ok := s.system.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// play goes on until an output is unexpected. A play that extends the present run
// needs no reset. Beside an error, it returns the run so far.
func (s *session) play(ctx context.Context, p play) (run, error) {
	if p.afresh || !s.leadsTo(p) {
		if err := s.reset(ctx, p); err != nil {
			return run{}, err
		}
	}
	s.run.from = len(s.run.steps)
	binder := s.newBinder()
	for i, step := range p.steps {
		input := binder.Input(step.In)
		if i == len(s.run.steps) {
			if err := s.send(ctx, input, p.purpose); err != nil {
				s.forget()
				return s.run, err
			}
		}
		output := s.run.steps[i].Out
		if !binder.Output(step.Out, output) || output.Name == tree.Silence {
			break
		}
	}
	return s.run, nil
}

// forget has the next play start with a reset.
func (s *session) forget() { s.spelling = nil }

func (s *session) newBinder() *tree.Binder {
	return tree.NewBinder(tree.Value(len(s.vocabulary.Constants)))
}

// leadsTo reports whether the present run is how a play starts.
func (s *session) leadsTo(p play) bool {
	if s.spelling == nil || s.run.shuffled != p.shuffled || len(s.run.steps) >= len(p.steps) {
		return false
	}
	binder := s.newBinder()
	for i, step := range s.run.steps {
		if !binder.Input(p.steps[i].In).Equal(step.In) || !binder.Output(p.steps[i].Out, step.Out) {
			return false
		}
	}
	return true
}

func (s *session) reset(ctx context.Context, p play) error {
	s.forget()
	if err := s.budget.spendQuery(p.purpose); err != nil {
		return err
	}
	if err := s.system.Reset(ctx); err != nil {
		return systemError(ctx, nil, err)
	}
	s.spelling = s.vocabulary.newSpelling(p.shuffled)
	s.run = run{shuffled: p.shuffled}
	return nil
}

func (s *session) send(ctx context.Context, input tree.Action, why purpose) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	action, err := s.spelling.spellInput(input)
	if err != nil {
		return err
	}
	if err := s.budget.spendInput(why); err != nil {
		return err
	}
	output, err := s.system.Step(ctx, action)
	if err != nil {
		return systemError(ctx, append(s.run.trace, ra.Step{Input: action}), err)
	}
	s.run.steps = append(s.run.steps, tree.Step{In: input, Out: s.spelling.readOutput(input, output)})
	s.run.trace = append(s.run.trace, ra.Step{Input: action, Output: &output})
	return nil
}

func systemError(ctx context.Context, trace ra.Trace, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return &SystemError{Trace: trace, Err: err}
}
