package ra

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/traces/pattern"
)

// Find returns a shortest trace of a that contains a pattern, or nil if there is
// none. A trace of an acceptor is one that it accepts. The trace has been
// replayed on a and on the pattern.
//
// If the pattern names an input that a lacks, the error is an [*nf.SyntaxError].
// Past maxStates, or 5 million if that is 0, it is an [*nf.LimitError].
func (a *Automaton) Find(ctx context.Context, p *Pattern, maxStates int) (Trace, error) {
	if err := a.checkNil(ctx); err != nil {
		return nil, err
	}
	if p == nil || len(p.parts().Stages()) == 0 {
		return nil, errors.New("there is no pattern to find")
	}
	if err := p.checkInputs(a); err != nil {
		return nil, fault.Locate(err, p.parts().Text())
	}
	v := newVocabulary()
	f := finder{model: v.add(a), pattern: p.parts(), namePlaces: v.places.Add(p.parts().Names())}
	f.joinPlaces(v)
	f.search = newSearch(quota.New(ctx, maxStates), v)
	start := f.model.frame(nil, nil)
	for _, to := range a.def.Initial {
		f.enter(to, &start, 0, slices.Repeat([]symbol{equality.None}, p.parts().Names()))
	}
	if err := f.run(f.step); err != nil || f.goal == nil {
		return nil, err
	}
	return a.confirm(ctx, p, f.witness(), maxStates)
}

// A finder searches the runs of a model beside the stages of a pattern. A state
// holds the model's registers, and then a slot for each name.
type finder struct {
	*search
	model      *symbolic
	pattern    *pattern.Pattern
	namePlaces int32 // the place of the first name
}

// joinPlaces tells the vocabulary what the pattern compares.
func (f *finder) joinPlaces(v *vocabulary) {
	join := func(h pattern.Hole, place int32) {
		switch h.Name {
		case pattern.AnyValue:
		case pattern.FixedValue:
			constant := v.addConstant(h.Value)
			v.places.Join(place, v.constantPlaces[constant])
		default:
			v.places.Join(place, f.namePlaces+int32(h.Name))
		}
	}
	for _, b := range f.pattern.Probes() {
		for i, h := range b.Input.Holes {
			join(h, v.argumentPlaces[v.input[b.Input.Signature()]]+int32(i))
		}
		for i := 0; b.Output != nil && i < len(f.model.def.Lines); i++ {
			if l := &f.model.def.Lines[i]; b.Output.Fits(l.Output.signature()) {
				for j, h := range b.Output.Holes {
					join(h, f.model.place(l, l.Output.Terms[j]))
				}
			}
		}
	}
}

// A symbolicStep is an input and an output, with symbols for values.
type symbolicStep struct {
	input, output     signature
	arguments, values []symbol
}

func (f *finder) step(at control, slots []symbol) {
	location, i := int(at[0]), int(at[1])
	width := f.model.width(location)
	terms, names := f.model.frame(slots[:width], f.arguments), slots[width:]
	st := &f.pattern.Stages()[i]
	f.model.choose(f.search, f.model.lines(location, f.input), &terms, func(line int) {
		if line == noLine {
			return
		}
		l, before := &f.model.def.Lines[line], f.store.Mark()
		terms[MadeUp] = f.makeUp(l.Output.madeUp())
		step := symbolicStep{f.inputs[f.input].signature(), l.Output.signature(), f.arguments, each(l.Output.Terms, terms.symbol)}
		if st.Wanted != nil {
			bound := slices.Clone(names)
			if tests, ok := f.tests(st.Wanted, step, bound); ok {
				f.store.Split(tests, func() { f.enter(l.To, &terms, i+1, bound) }, nil)
			}
		}
		f.avoid(st.Forbidden, step, names, func() { f.stay(l.To, &terms, i, names) })
		f.store.Undo(before)
	})
}

// tests returns what must hold for a step to match a probe, and binds the names
// that have no symbol yet.
func (f *finder) tests(b *pattern.Probe, step symbolicStep, names []symbol) (tests []equality.Test, fits bool) {
	if !b.Input.Fits(step.input) || b.Output != nil && !b.Output.Fits(step.output) {
		return nil, false
	}
	values := slices.Concat(step.arguments[:len(b.Input.Holes)], step.values)
	for i, h := range b.Holes() {
		switch h.Name {
		case pattern.AnyValue:
		case pattern.FixedValue:
			tests = append(tests, equality.Test{X: values[i], Y: f.constant[h.Value], Equal: true})
		default:
			if names[h.Name] == equality.None {
				names[h.Name] = values[i]
			}
			tests = append(tests, equality.Test{X: values[i], Y: names[h.Name], Equal: true})
		}
	}
	return tests, true
}

// avoid calls then for each case in which the step is none of the forbidden ones.
func (f *finder) avoid(forbidden []pattern.Probe, step symbolicStep, names []symbol, then func()) {
	if !f.goesOn(1) {
		return
	}
	if len(forbidden) == 0 {
		then()
		return
	}
	rest := func() { f.avoid(forbidden[1:], step, names, then) }
	if tests, ok := f.tests(&forbidden[0], step, slices.Clone(names)); ok {
		f.store.Split(tests, func() {}, rest)
	} else {
		rest()
	}
}

// enter goes to a new stage, with the names that it holds and guesses.
func (f *finder) enter(to Target, terms *frame, i int, bound []symbol) {
	st, before := &f.pattern.Stages()[i], f.store.Mark()
	names := slices.Repeat([]symbol{equality.None}, len(bound))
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
	mayEnd := d.Kind == Machine || to.Location != Nowhere && d.Locations[to.Location].Final
	if mayEnd && f.pattern.Stages()[i].Wanted == nil {
		f.finish()
		return
	}
	next := f.newState(to.Location, i)
	f.model.enter(next, to, terms)
	for name, x := range names {
		next.hold(x, f.namePlaces+int32(name))
	}
	f.reach(next)
}

// confirm returns the trace of a witness, and fails unless a has it and it contains the pattern.
func (a *Automaton) confirm(ctx context.Context, p *Pattern, steps []witnessStep, maxStates int) (Trace, error) {
	var trace Trace
	at, m, matched := a.Initial()[0], p.parts().NewMatcher(), false
	for _, w := range steps {
		step := Step{Input: w.input}
		if a.def.Kind == Machine {
			move, _ := a.Step(at, w.input, w.maker())
			at = move.Next
			step.Output = &move.Output
		}
		matched = m.Step((*pattern.Action)(&step.Input), (*pattern.Action)(step.Output)) || matched
		trace = append(trace, step)
	}
	run, err := a.Run(ctx, trace, maxStates)
	if err != nil {
		return nil, err
	}
	if run.Verdict != Accepted || !matched && !m.End() {
		return nil, fmt.Errorf("internal error: the trace that was found fails its check: %v", trace)
	}
	return trace, nil
}
