package ra

import (
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra/internal/recent"
	"github.com/barsat/barsat/internal/limits/quota"
)

// A Verdict says whether a trace is one of an automaton's.
type Verdict uint8

// The verdicts.
const (
	Accepted Verdict = iota + 1
	Rejected
	Unchecked // the trace goes where the model says nothing
)

// A Run is what an automaton makes of a trace.
type Run struct {
	Verdict Verdict
	// Lines has an index of Definition.Lines for each step that was taken. They show
	// an accepting run if there is one, and else a longest.
	Lines []int
	// Reason says in words why the trace is not accepted.
	Reason string

	start int // an index of Definition.Initial
}

// Run follows a whole trace, as a [Runner] does. A machine accepts if it gives the same
// outputs, and each fresh value is new to the trace; a step with no output agrees with
// any. An acceptor accepts if some run reads the inputs and ends in a final location.
//
// If an acceptor can be in over maxStates configurations at once, or 5 million if
// that is 0, the error is an [*nf.LimitError].
func (a *Automaton) Run(ctx context.Context, trace Trace, maxStates int) (Run, error) {
	if err := a.checkNil(ctx); err != nil {
		return Run{}, err
	}
	r := newRunners(ctx, a, maxStates).start()
	if a.def.Kind == Machine {
		r.seen = &recent.Set{Unbounded: true}
	}
	for i := range r.threads {
		r.threads[i].history = &history{choice: i}
	}
	for i, step := range trace {
		if a.def.Kind == Acceptor && step.Output != nil {
			return r.threads[0].history.run(Rejected, fmt.Sprintf("step %d is %v, but an acceptor has no outputs", i+1, step)), nil
		}
		verdict, err := r.Step(step)
		if err != nil {
			return Run{}, quota.Explain(err, fmt.Sprintf("the run was at step %d of %d", i+1, len(trace)))
		}
		if verdict != Accepted {
			return r.threads[0].history.run(verdict, fmt.Sprintf("step %d is %v, but %s", i+1, step, r.explain(verdict, step))), nil
		}
	}
	last := r.threads[max(0, slices.IndexFunc(r.threads, r.shared.isFinal))]
	switch r.End() {
	case Rejected:
		return last.history.run(Rejected, "the trace ends, and no run is in a final location"), nil
	case Unchecked:
		return last.history.run(Unchecked, "no run accepts, but one goes where the model says nothing"), nil
	}
	return last.history.run(Accepted, ""), nil
}

// explain says why a step was not accepted.
func (r *Runner) explain(verdict Verdict, step Step) string {
	a := r.shared.Automaton
	answer, answers := a.spellAnswer(r.threads[0].Config, step.Input)
	switch lacks := a.CheckInput(step.Input); {
	case lacks != nil:
		return lacks.Error()
	case a.def.Kind == Acceptor && verdict == Unchecked:
		return "the only runs that may take it go where the model says nothing"
	case a.def.Kind == Acceptor:
		return "no run can take it"
	case verdict == Rejected:
		return "the model answers " + answer
	case answers:
		return "it depends on fresh values that the trace does not show"
	}
	return "the model says nothing there"
}

// A history is the transitions of a run, last first. Runs share what they have in common.
type history struct {
	before *history
	choice int // a transition or, at the start, an initial configuration
}

func (h *history) run(v Verdict, reason string) Run {
	run := Run{Verdict: v, Reason: reason}
	for ; h.before != nil; h = h.before {
		run.Lines = append(run.Lines, h.choice)
	}
	run.start = h.choice
	slices.Reverse(run.Lines)
	return run
}
