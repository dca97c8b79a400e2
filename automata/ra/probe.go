package ra

import (
	"slices"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/internal/traces/pattern"
)

// A prober says under which equalities a symbolic step of a model matches a step of a pattern.
//
// A fixed value of the pattern is a constant, unless the model could make it up, as
// in login / token(7). Such a literal is a guess, which a state holds like a name.
type prober struct {
	model      *symbolic
	pattern    *pattern.Pattern
	names      []symbol       // at the start: none for the pattern's names, and then the literals
	namePlaces []int32        // of each of those
	literal    map[string]int // an index of names
	values     []string       // of the literals, in order
}

// newProber brings a model and a pattern into a vocabulary.
func newProber(v *vocabulary, a *Automaton, p *pattern.Pattern) *prober {
	b := &prober{model: v.add(a), pattern: p, literal: map[string]int{}}
	for range p.Names() {
		b.names = append(b.names, equality.None)
		b.namePlaces = append(b.namePlaces, v.places.Add(1))
	}
	fixed, places := b.joinPlaces(v)
	madeUp := map[int32]bool{} // the groups that have fresh values
	for i := range a.def.Lines {
		l := &a.def.Lines[i]
		for k := range l.Output.madeUp() {
			madeUp[v.places.Find(b.model.place(l, Term{MadeUp, k}))] = true
		}
	}
	for _, value := range fixed {
		if madeUp[v.places.Find(places[value])] {
			b.literal[value] = len(b.namePlaces)
			b.values = append(b.values, value)
			b.namePlaces = append(b.namePlaces, places[value])
		} else {
			constant := v.addConstant(value)
			v.places.Join(v.constantPlaces[constant], places[value])
		}
	}
	return b
}

// joinPlaces tells the vocabulary what the pattern compares. It returns the fixed
// values, and the place of each.
func (b *prober) joinPlaces(v *vocabulary) (fixed []string, places map[string]int32) {
	places = map[string]int32{}
	for value, constant := range v.constant {
		places[value] = v.constantPlaces[constant]
	}
	placeOf := func(h pattern.Hole) int32 {
		if h.Name != pattern.FixedValue {
			return b.namePlaces[h.Name]
		}
		if _, ok := places[h.Value]; !ok {
			fixed = append(fixed, h.Value)
			places[h.Value] = v.places.Add(1)
		}
		return places[h.Value]
	}
	join := func(c *pattern.Call, s signature, place func(position int) int32) {
		for i, h := range c.Holes {
			if h.Name != pattern.AnyValue && c.Fits(s) {
				v.places.Join(place(i), placeOf(h))
			}
		}
	}
	for probe := range pattern.Probes(b.pattern.Stages()...) {
		for i, in := range v.inputs {
			join(&probe.Input, in.signature(), func(j int) int32 { return v.argumentPlaces[i] + int32(j) })
		}
		for i := 0; probe.Output != nil && i < len(b.model.def.Lines); i++ {
			l := &b.model.def.Lines[i]
			join(probe.Output, l.Output.signature(), func(j int) int32 { return b.model.place(l, l.Output.Terms[j]) })
		}
		for _, c := range probe.Conditions {
			v.places.Join(placeOf(c.Left), placeOf(c.Right))
		}
	}
	return fixed, places
}

// guessLiterals makes the literals the first variables of a store, each different
// from the constants and from the others, and returns their values.
func (b *prober) guessLiterals(store *equality.Store) []string {
	for range b.values {
		b.names = append(b.names, store.AddApart(equality.Guess))
	}
	return b.values
}

// A symbolicStep is an input and an output, with symbols for values.
type symbolicStep struct {
	input, output     signature
	arguments, values []symbol
}

func (b *prober) stepOf(l *Line, terms *frame) symbolicStep {
	return symbolicStep{b.model.def.Inputs[l.Input].signature(), l.Output.signature(), terms[Argument], each(l.Output.Terms, terms.symbol)}
}

// tests returns what must hold for a step to match a probe, and the names with those
// that it binds.
func (b *prober) tests(probe *pattern.Probe, step symbolicStep, names []symbol) (tests []equality.Test, bound []symbol, fits bool) {
	if !probe.Input.Fits(step.input) || probe.Output != nil && !probe.Output.Fits(step.output) {
		return nil, nil, false
	}
	bound = slices.Clone(names)
	fill := func(holes []pattern.Hole, values []symbol) {
		for i, h := range holes {
			if h.Name >= 0 && bound[h.Name] == equality.None {
				bound[h.Name] = values[i]
			}
			if h.Name != pattern.AnyValue && !b.pattern.Hidden(h.Name) {
				tests = append(tests, equality.Test{X: values[i], Y: b.symbolOf(h, bound), Equal: true})
			}
		}
	}
	fill(probe.Input.Holes, step.arguments)
	if probe.Output != nil {
		fill(probe.Output.Holes, step.values)
	}
	for _, c := range probe.Conditions {
		tests = append(tests, equality.Test{X: b.symbolOf(c.Left, bound), Y: b.symbolOf(c.Right, bound), Equal: c.Equal})
	}
	return tests, bound, true
}

func (b *prober) symbolOf(h pattern.Hole, names []symbol) symbol {
	if h.Name != pattern.FixedValue {
		return names[h.Name]
	}
	if i, ok := b.literal[h.Value]; ok {
		return names[i]
	}
	return b.model.vocabulary.constant[h.Value]
}

// avoid calls then for each case in which a step matches none of some probes.
func (b *prober) avoid(s *search, probes []pattern.Probe, step symbolicStep, names []symbol, then func()) {
	if !s.goesOn(1) {
		return
	}
	if len(probes) == 0 {
		then()
		return
	}
	rest := func() { b.avoid(s, probes[1:], step, names, then) }
	if tests, _, ok := b.tests(&probes[0], step, names); ok {
		s.store.Split(tests, func() {}, rest)
	} else {
		rest()
	}
}
