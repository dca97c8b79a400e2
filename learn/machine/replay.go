package machine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/message"
)

// Replay is [Test] with given traces, whose values are sent as they are spelled.
// Their outputs may be left out. One that is given must be the model's, and names
// the values that the system makes up there, for later inputs. One copy of the
// system plays each trace once, up to where the model says nothing.
func Replay(ctx context.Context, model *ra.Automaton, s Subject, traces []ra.Trace) (report Report, err error) {
	s, _, err = restrictTo(model, s)
	if err != nil {
		return Report{}, err
	}
	system, err := s.Start(ctx, 0)
	if err != nil {
		return Report{}, err
	}
	if closer, ok := system.(io.Closer); ok {
		defer func() { err = errors.Join(err, closer.Close()) }()
	}
	for i, trace := range traces {
		if err := system.Reset(ctx); err != nil {
			return report, systemError(ctx, nil, err)
		}
		report.TestQueries++
		r := replayer{model: model, system: system, config: model.Initial()[0], real: map[string]string{}, seen: slices.Clone(s.Constants)}
		report.Failure, err = r.play(ctx, trace)
		report.TestInputs += len(r.played)
		if err != nil {
			return report, message.Errorf("trace %d: %w", i+1, err)
		}
		if report.Failure != nil {
			return report, nil
		}
		if len(r.played) < len(trace) {
			report.Warnings = append(report.Warnings,
				fmt.Sprintf("trace %d: the model says nothing from step %d on, so that was not tried", i+1, len(r.played)+1))
		}
		report.Coverage.Tests++
		report.Coverage.Longest = max(report.Coverage.Longest, len(r.played))
	}
	if len(traces) > 0 && report.TestInputs == 0 {
		return report, errors.New("the traces have no step that the model says anything about, so there is nothing to test")
	}
	return report, nil
}

// A replayer runs a model and a system side by side.
type replayer struct {
	model  *ra.Automaton
	system System
	config ra.Config
	real   map[string]string // what the system made up, by the trace's name for it
	seen   []string          // the values so far
	played ra.Trace
}

func (r *replayer) play(ctx context.Context, trace ra.Trace) (*Failure, error) {
	for _, step := range trace {
		input := r.realAction(step.Input)
		if _, ok := r.model.Input(input); !ok {
			return nil, fmt.Errorf("the model has no input like %v", step.Input)
		}
		if _, speaks := r.model.Step(r.config, input, nil); !speaks {
			break
		}
		output, err := r.system.Step(ctx, input)
		if err != nil {
			return nil, systemError(ctx, append(r.played, ra.Step{Input: input}), err)
		}
		r.played = append(r.played, ra.Step{Input: input, Output: &output})
		r.seen = append(r.seen, input.Values...)
		move, _ := r.model.Step(r.config, input, func(position int) string { return r.madeUp(position, output, step.Output) })
		if !sameAction(move.Output, output) {
			return &Failure{r.played, move.Output}, nil
		}
		if step.Output != nil && !sameAction(move.Output, r.realAction(*step.Output)) {
			return nil, fmt.Errorf("it has %v, where the model and the system both answer %v", step, move.Output)
		}
		r.config = move.Next
	}
	return nil, nil
}

// madeUp returns the value that an output made up at a position, or one that it does not have.
func (r *replayer) madeUp(position int, output ra.Action, given *ra.Action) string {
	if position >= len(output.Values) || slices.Contains(r.seen, output.Values[position]) {
		return "a new value"
	}
	value := output.Values[position]
	r.seen = append(r.seen, value)
	if given != nil && position < len(given.Values) {
		r.real[given.Values[position]] = value
	}
	return value
}

func (r *replayer) realAction(a ra.Action) ra.Action {
	a.Values = slices.Clone(a.Values)
	for i, name := range a.Values {
		if value, ok := r.real[name]; ok {
			a.Values[i] = value
		}
	}
	return a
}

func sameAction(a, b ra.Action) bool {
	same := func(s, t string) bool { return lex.Canonical(s) == lex.Canonical(t) }
	return same(a.Name, b.Name) && slices.EqualFunc(a.Values, b.Values, same)
}
