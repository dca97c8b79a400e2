package ra

import (
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/traces/pattern"
)

// A SearchResult says whether some trace of a model contains a pattern.
type SearchResult struct {
	// Trace is a shortest trace that does, or nil. It has been replayed on the model and
	// on the pattern.
	Trace Trace
	// Steps has the indexes in Trace of the steps that match the pattern's, apart from those after "not".
	Steps []int
	// Partial says that no trace of the model contains the pattern, but one of its system may.
	// Either the pattern might be completed where the model says nothing, or the model is
	// unfinished, or it is an acceptor that was learned with a bound on names.
	Partial bool
	// Gap is a shortest trace that goes where the model says nothing, if that makes the result partial.
	// For a machine, its last step is the input that gets no answer.
	Gap Trace
}

// Search looks for a pattern in all the traces of a. Those of an acceptor are the ones
// that it accepts.
//
// If the pattern names an input that a lacks, or is [Pattern.Timed], the error is an
// [*nf.SyntaxError]. Past maxStates, or 5 million if that is 0, it is an [*nf.LimitError].
func (a *Automaton) Search(ctx context.Context, p *Pattern, maxStates int) (SearchResult, error) {
	if err := a.checkNil(ctx); err != nil {
		return SearchResult{}, err
	}
	if err := p.suits(a); err != nil {
		return SearchResult{}, err
	}
	f := newFinder(quota.New(ctx, maxStates), a, p.parts())
	start := f.model.frame(nil, nil)
	for _, to := range a.def.Initial {
		f.enter(to, &start, 0, f.names)
	}
	err := f.run(f.step)
	switch {
	case err != nil:
		return SearchResult{}, err
	case f.goal != nil:
		return a.confirm(ctx, p, a.replay(f.witness()), maxStates)
	case f.gap != nil:
		return SearchResult{Partial: true, Gap: a.replay(f.witnessTo(*f.gap))}, nil
	}
	// A machine shows its bound as transitions to Nowhere, and an acceptor only rejects.
	return SearchResult{Partial: a.def.Unfinished || a.def.Kind == Acceptor && a.def.MaxNames > 0}, nil
}

// Find returns the trace that [Automaton.Search] finds, or nil if there is none.
func (a *Automaton) Find(ctx context.Context, p *Pattern, maxStates int) (Trace, error) {
	r, err := a.Search(ctx, p, maxStates)
	return r.Trace, err
}

// A finder searches the runs of a model beside the stages of a pattern. A state
// holds the model's registers, and then a slot for each name.
type finder struct {
	*search
	*prober
	gap *edge // the first step at which the model says nothing
}

func newFinder(meter *quota.Meter, a *Automaton, p *pattern.Pattern) *finder {
	v := newVocabulary()
	f := &finder{prober: newProber(v, a, p)}
	f.search = newSearch(meter, v)
	f.literals = f.guessLiterals(f.store)
	return f
}

func (f *finder) step(at control, slots []symbol) {
	location, i := int(at[0]), int(at[1])
	width := f.model.width(location)
	terms, names := f.model.frame(slots[:width], f.arguments), slots[width:]
	st := &f.pattern.Stages()[i]
	f.model.choose(f.search, f.model.lines(location, f.input), &terms, func(line int) {
		if line == noLine {
			f.noteGap()
			return
		}
		l := &f.model.def.Lines[line]
		before := f.store.Mark()
		terms[MadeUp] = f.makeUp(l.Output.madeUp())
		step := f.stepOf(l, &terms)
		for j := range st.Wanted {
			if tests, bound, ok := f.tests(&st.Wanted[j], step, names); ok {
				f.store.Split(tests, func() { f.enter(l.To, &terms, i+1, bound) }, nil)
			}
		}
		f.avoid(f.search, st.Forbidden, step, names, func() { f.stay(l.To, &terms, i, names) })
		f.store.Undo(before)
	})
}

func (f *finder) noteGap() {
	if f.gap == nil {
		f.madeUp = nil
		f.gap = new(f.newEdge(nil))
	}
}

// enter goes to a new stage, with the names that it holds and guesses.
func (f *finder) enter(to Target, terms *frame, i int, bound []symbol) {
	st := &f.pattern.Stages()[i]
	before := f.store.Mark()
	names := slices.Repeat([]symbol{equality.None}, f.pattern.Names())
	names = append(names, bound[len(names):]...) // the literals
	for _, name := range st.Held {
		names[name] = bound[name]
	}
	for _, name := range st.Guessed {
		names[name] = f.store.Add(equality.Guess)
	}
	f.stay(to, terms, i, names)
	f.store.Undo(before)
}

// stay takes the model to a target, with the pattern at stage i.
func (f *finder) stay(to Target, terms *frame, i int, names []symbol) {
	d := &f.model.def
	if d.Kind == Acceptor && to.Location == Nowhere {
		f.noteGap()
		return
	}
	mayEnd := d.Kind == Machine || d.Locations[to.Location].Final
	if mayEnd && f.pattern.Stages()[i].Wanted == nil {
		f.finish()
		return
	}
	next := f.newState(to.Location, i)
	f.model.enter(next, to, terms)
	for name, x := range names {
		next.hold(x, f.namePlaces[name])
	}
	f.reach(next)
}

// replay returns the trace of a witness, with a machine's outputs where it has any.
func (a *Automaton) replay(steps []witnessStep) Trace {
	var trace Trace
	at := a.Initial()[0]
	for _, w := range steps {
		step := Step{Input: w.input}
		if move, ok := a.Step(at, w.input, w.maker()); ok && a.def.Kind == Machine {
			at = move.Next
			step.Output = &move.Output
		}
		trace = append(trace, step)
	}
	return trace
}

// confirm fails unless a has a trace, and the trace contains the pattern.
func (a *Automaton) confirm(ctx context.Context, p *Pattern, trace Trace, maxStates int) (SearchResult, error) {
	run, err := a.Run(ctx, trace, maxStates)
	if err != nil {
		return SearchResult{}, err
	}
	meter := quota.New(ctx, maxStates)
	steps := p.stepsIn(meter, trace)
	switch {
	case !meter.OK():
		return SearchResult{}, quota.Explain(meter.Err(), "a trace of "+plural(len(trace), "step")+" was found, but not yet replayed on the pattern")
	case run.Verdict != Accepted || steps == nil:
		return SearchResult{}, fmt.Errorf("internal error: the trace that was found fails its check: %v", trace)
	}
	return SearchResult{Trace: trace, Steps: steps}, nil
}
