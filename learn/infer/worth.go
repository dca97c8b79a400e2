package infer

import (
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/infer/internal/induce"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
	"github.com/barsat/barsat/nf"
)

const (
	heldOutOneIn = 5
	// A model is poor if it fails one in so many events or held-out traces.
	poorOneIn = 10
	// An acceptor is lax if it allows this share of its actions at an average step.
	laxShare     = 0.9
	maxConflicts = 5 // that get a warning
)

// holdOut infers another model without some traces, and tries it on those. If ctx has ended it returns its error.
func holdOut(ctx context.Context, c *corpus.Corpus, noise float64, bounds score.Options, maxStates int) (Trial, error) {
	held, rest := c.Split(func(t int) bool { return t%heldOutOneIn == heldOutOneIn-1 })
	if len(held.Traces) == 0 || rest.Steps() == 0 || ctx.Err() != nil {
		return Trial{}, ctx.Err()
	}
	model, err := ra.New(induce.Infer(ctx, rest, noise, bounds).Definition)
	if err != nil {
		return Trial{}, err
	}
	trial := Trial{Traces: len(held.Traces)}
	for t := range held.Traces {
		run, err := model.Run(ctx, held.Spell(t), maxStates)
		if ctx.Err() != nil {
			return Trial{}, ctx.Err()
		}
		if err != nil {
			return Trial{}, err
		}
		switch run.Verdict {
		case ra.Rejected:
			trial.FalseAlarms++
		case ra.Unchecked:
			trial.Unchecked++
		case ra.Accepted:
		}
	}
	return trial, nil
}

// isPoor reports whether a model falls short in some way, or could not be tried.
func (r *LogResult) isPoor() bool {
	failed := r.HeldOut.FalseAlarms + r.HeldOut.Unchecked
	return len(r.Caps) > 0 || r.Unchecked*poorOneIn >= r.Events || failed*poorOneIn >= r.HeldOut.Traces || r.isLax()
}

// isLax reports whether an acceptor of several actions allows nearly all at nearly every step, with any values.
func (r *LogResult) isLax() bool {
	const several = 3
	d := r.Automaton.Definition()
	if d.Kind != ra.Acceptor || r.Unordered || len(d.Inputs) < several {
		return false
	}
	allowed, visits := make([]int, len(d.Locations)), make([]int, len(d.Locations))
	for _, l := range d.Lines {
		visits[l.From] += l.Taken
		if !slices.ContainsFunc(l.Guard, func(c ra.Condition) bool { return c.Relation == ra.Equal }) {
			allowed[l.From]++
		}
	}
	choices := 0.0
	for q := range d.Locations {
		choices += float64(visits[q]) * float64(min(allowed[q], len(d.Inputs)))
	}
	return choices >= laxShare*float64(r.Covered)*float64(len(d.Inputs))
}

func (r *LogResult) warn(w nf.Warning) {
	r.Diagnostics = append(r.Diagnostics, w)
	r.Warnings = append(r.Warnings, w.String())
}

func (r *LogResult) diagnose(inferred induce.Result, bounds score.Options) {
	r.warnOfConflicts(inferred.Conflicts)
	r.warnOfCaps(inferred.Caps, bounds)
	if 2*r.Unchecked > r.Events {
		r.warn(nf.Warning{Cause: "the model says nothing of most of these logs, so it will miss most faults; many short traces give a better one than a few long ones"})
	}
	if r.isLax() {
		r.warn(nf.Warning{Cause: "the model allows the actions in nearly any order, so it will miss most faults; these logs may mix several traces under one key"})
	}
}

func (r *LogResult) warnOfCaps(met score.Caps, bounds score.Options) {
	past := "values are forgotten"
	if r.Automaton.Kind() == ra.Machine {
		past = "it says nothing"
	}
	for _, c := range []struct {
		met    bool
		option nf.Option
		cause  string
	}{
		{met.Names, "MaxNames", fmt.Sprintf("the model has met the cap of %d on registers, past which %s", bounds.MaxNames, past)},
		{met.Locations, "MaxModelStates", fmt.Sprintf("the model has met the cap of %d on locations", bounds.MaxLocations)},
		{met.Effort, "Effort", "the search has met the cap on its work, and a longer one may find a better model"},
	} {
		if c.met {
			r.Caps = append(r.Caps, c.option)
			r.warn(nf.Warning{Cause: c.cause, Option: c.option})
		}
	}
}

func (r *LogResult) warnOfConflicts(conflicts []score.Conflict) {
	for _, c := range conflicts[:min(len(conflicts), maxConflicts)] {
		w := nf.Warning{Option: "Noise", Cause: fmt.Sprintf("%s:%d: other traces have another output here, so the model says nothing of this input; "+
			"if this trace is faulty, set it aside", c.Step.File, c.Step.Line)}
		if c.Other != nil {
			w = nf.Warning{Option: "Event", Cause: fmt.Sprintf("%s:%d and %s:%d have different outputs after the same steps, so the model says nothing there; "+
				"for such a system, infer an acceptor by making the output a part of the action, as in {op}_{result}({key})",
				c.Other.File, c.Other.Line, c.Step.File, c.Step.Line)}
		}
		r.warn(w)
	}
	if len(conflicts) > maxConflicts {
		r.warn(nf.Warning{Cause: fmt.Sprintf("in all, %d steps are like these", len(conflicts))})
	}
}
