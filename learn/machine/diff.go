package machine

import (
	"cmp"
	"context"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// A DiffReport lists the kinds of difference between a model, the first, and a system.
type DiffReport struct {
	// The system has given each trace of a difference twice. Beside an error they are
	// those found until then.
	ra.DiffResult
	// Learned is the system's own model, with how far it was tested.
	Learned Result
}

// Diff is [Test] for every kind of difference but the known ones, as [ra.Diff] has them.
// To see past a difference it learns the system, starting from the model. Unless the options
// say otherwise, it follows the system for one step more than the model holds values.
func Diff(ctx context.Context, model *ra.Automaton, s Subject, known []ra.DifferenceKind, o Options) (DiffReport, error) {
	s, untried, err := restrictTo(model, s)
	if err != nil {
		return DiffReport{}, err
	}
	var r DiffReport
	o.FromModel = model
	o.MaxNames = cmp.Or(o.MaxNames, model.Definition().MaxNames, namesAfterOneMoreStep(model.Definition()))
	o.Inspect = func(ctx context.Context, hypothesis *ra.Automaton, system Player) error {
		found, err := ra.Diff(ctx, model, hypothesis, ra.DiffOptions{Known: known, MaxStates: o.MaxStates})
		if err != nil {
			return err
		}
		r.Uncompared, r.Partial = found.Uncompared, found.Uncompared != nil
		for _, d := range found.Differences {
			confirmed, err := confirm(ctx, d, hypothesis, system)
			if err != nil {
				return err
			}
			if confirmed {
				r.add(d)
			}
		}
		return nil
	}
	r.Learned, err = Learn(ctx, s, o)
	r.Learned.Warnings = append(r.Learned.Warnings, untried...)
	return r, err
}

func namesAfterOneMoreStep(d ra.Definition) int {
	registers, arguments := 0, 1
	for _, q := range d.Locations {
		registers = max(registers, len(q.Registers))
	}
	for _, input := range d.Inputs {
		arguments = max(arguments, len(input.Sorts))
	}
	return registers + arguments
}

// confirm reports whether the system answers the inputs of a difference as a hypothesis does.
func confirm(ctx context.Context, d *ra.Difference, hypothesis *ra.Automaton, system Player) (bool, error) {
	trace := append(slices.Clip(d.Trace), ra.Step{Input: d.Input, Output: d.Second})
	played, err := system.Confirm(ctx, trace)
	if err != nil || len(played) < len(trace) {
		return false, err
	}
	run, err := hypothesis.Run(ctx, played, 0)
	return run.Verdict == ra.Accepted, err
}

// add keeps the shortest difference of each kind, the shortest first.
func (r *DiffReport) add(d *ra.Difference) {
	r.Differences = append(r.Differences, d)
	slices.SortStableFunc(r.Differences, func(a, b *ra.Difference) int { return len(a.Trace) - len(b.Trace) })
	listed := map[ra.DifferenceKind]bool{}
	r.Differences = slices.DeleteFunc(r.Differences, func(d *ra.Difference) bool {
		again := listed[d.Kind()]
		listed[d.Kind()] = true
		return again
	})
}
