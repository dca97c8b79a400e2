package ra

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/lex"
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

	start    int     // an index of Definition.Initial
	expected *Action // a machine's own output at the step that it rejects
}

// Run follows a trace. A machine accepts if it gives the same outputs, and each
// made-up value is new to the trace; a step with no output agrees with any. An
// acceptor accepts if some run reads the inputs and ends in a final location.
//
// If an acceptor can be in over maxStates configurations at once, or 5 million if
// that is 0, the error is an [*nf.LimitError].
func (a *Automaton) Run(ctx context.Context, trace Trace, maxStates int) (Run, error) {
	if err := a.checkNil(ctx); err != nil {
		return Run{}, err
	}
	meter := quota.New(ctx, maxStates)
	follow := a.runMachine
	if a.def.Kind == Acceptor {
		follow = a.runAcceptor
	}
	run := follow(meter, trace)
	if err := meter.Err(); err != nil {
		return Run{}, quota.Explain(err, fmt.Sprintf("the run was at step %d of %d", len(run.Lines)+1, len(trace)))
	}
	run.Reason = a.explain(run, trace)
	return run, nil
}

func (a *Automaton) explain(run Run, trace Trace) string {
	switch {
	case run.Verdict == Accepted:
		return ""
	case len(run.Lines) == len(trace) && run.Verdict == Rejected:
		return "the trace ends, and no run is in a final location"
	case a.def.Kind == Acceptor && run.Verdict == Unchecked:
		return "no run accepts, but one goes where the model says nothing"
	}
	step := trace[len(run.Lines)]
	cause := "no run can take it"
	lacks := a.CheckInput(step.Input)
	switch {
	case lacks != nil:
		cause = lacks.Error()
	case run.expected != nil:
		cause = "the model answers " + run.expected.String()
	case a.def.Kind == Machine:
		cause = "the model says nothing there"
	case step.Output != nil:
		cause = "an acceptor has no outputs"
	}
	return fmt.Sprintf("step %d is %v, but %s", len(run.Lines)+1, step, cause)
}

func (a *Automaton) runMachine(meter *quota.Meter, trace Trace) Run {
	seen, anywhere := map[string]bool{}, map[string]bool{}
	for _, c := range a.def.Constants {
		seen[c] = true
	}
	for _, step := range trace {
		for _, value := range step.values() {
			anywhere[value] = true
		}
	}
	made := 0
	unused := func() string {
		for {
			made++
			if value := madePrefix + strconv.Itoa(made); !anywhere[value] && !seen[value] {
				return value
			}
		}
	}

	run, at := Run{Verdict: Accepted}, a.Initial()[0]
	for _, step := range trace {
		for _, value := range step.Input.Values {
			seen[value] = true
		}
		move, ok := a.Step(at, step.Input, func(position int) string {
			if step.Output == nil || position >= len(step.Output.Values) {
				return unused()
			}
			value := step.Output.Values[position]
			if seen[value] || value == Empty {
				return unused()
			}
			seen[value] = true
			return value
		})
		switch {
		case !ok || !meter.Work(1):
			return Run{Verdict: Unchecked, Lines: run.Lines}
		case step.Output != nil && !step.Output.Equal(move.Output):
			return Run{Verdict: Rejected, Lines: run.Lines, expected: &move.Output}
		}
		run.Lines = append(run.Lines, move.Line)
		at = move.Next
	}
	return run
}

func (s Step) values() []string {
	if s.Output == nil {
		return s.Input.Values
	}
	return slices.Concat(s.Input.Values, s.Output.Values)
}

// A history is the lines of a run, last first. Runs share what they have in common.
type history struct {
	before *history
	choice int // a line or, at the start, an initial configuration
}

func (h *history) run(v Verdict) Run {
	run := Run{Verdict: v}
	for ; h.before != nil; h = h.before {
		run.Lines = append(run.Lines, h.choice)
	}
	run.start = h.choice
	slices.Reverse(run.Lines)
	return run
}

// A thread is one of the runs that an acceptor follows at once.
type thread struct {
	Config
	history *history
}

func (a *Automaton) runAcceptor(meter *quota.Meter, trace Trace) Run {
	var threads []thread
	for i, c := range a.Initial() {
		threads = append(threads, thread{c, &history{choice: i}})
	}
	live := a.def.liveRegisters()
	failure := Rejected
	for _, step := range trace {
		if step.Output != nil {
			return threads[0].history.run(Rejected)
		}
		next := a.advance(meter, threads, step.Input, live)
		if slices.ContainsFunc(next, func(t thread) bool { return t.Location == Nowhere }) {
			failure = Unchecked
		}
		if len(next) == 0 || !meter.OK() {
			return threads[0].history.run(failure)
		}
		threads = next
	}
	for _, t := range threads {
		if t.Location != Nowhere && a.def.Locations[t.Location].Final {
			return t.history.run(Accepted)
		}
	}
	return threads[0].history.run(failure)
}

// advance returns the threads after an input, one for each choice of the live values.
func (a *Automaton) advance(meter *quota.Meter, threads []thread, input Action, live [][]bool) []thread {
	const bytesPerThread, bytesPerRegister = 192, 32
	var next []thread
	seen, bytes := map[string]bool{}, 0
	for _, t := range threads {
		for move := range a.Moves(t.Config, input) {
			key := lex.AppendSized(nil, strconv.Itoa(move.Next.Location))
			for i, value := range move.Next.Registers {
				if live[move.Next.Location][i] {
					key = lex.AppendSized(key, value)
				}
			}
			if !seen[string(key)] {
				seen[string(key)] = true
				next = append(next, thread{move.Next, &history{t.history, move.Line}})
				bytes += bytesPerThread + bytesPerRegister*len(move.Next.Registers) + len(key)
			}
		}
		meter.States(len(next))
		if !meter.Work(bytesPerRegister) || !meter.Fits(bytes) {
			break
		}
	}
	return next
}
