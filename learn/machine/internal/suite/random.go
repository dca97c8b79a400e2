package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// The chances in a random test.
const (
	anotherPart     = 0.8
	avoidLoop       = 0.5
	anotherEquality = 0.4
	probeRepeats    = 0.5
	admitRepeats    = 0.75
	longRepeat      = 0.05
	// longRepeatFactor lets a repeat reach well past what the hypothesis has seen.
	longRepeatFactor = 4
	// lately is how many of the dropped values count as recent.
	lately = 2
)

// parts are what a random test is made of, each with its share.
var parts = [...]struct {
	share int
	add   func(*walk)
}{
	{12, (*walk).takeLine},
	{4, (*walk).sendOldValue},
	{3, (*walk).echo},
	{3, (*walk).repeat},
	{2, (*walk).identifyOnce},
	{1, (*walk).useEach},
}

// randomWalk goes to a location, adds some random parts, and identifies where they end.
func (r *Round) randomWalk() *walk {
	w := r.walkTo(pick(r.random, r.machine.Locations).Access)
	for !w.ended() {
		w.addPart()
		if !r.chance(anotherPart) {
			break
		}
	}
	w.identifyOnce()
	return w
}

func (w *walk) addPart() {
	total := 0
	for _, part := range parts {
		total += part.share
	}
	roll := w.random.IntN(total)
	for _, part := range parts {
		if roll < part.share {
			part.add(w)
			return
		}
		roll -= part.share
	}
}

func (w *walk) latelyDropped() []tree.Value { return w.dropped[max(0, len(w.dropped)-lately):] }

func (w *walk) anyInput() int { return w.random.IntN(len(w.Sorts)) }

// takeLine takes a line of the hypothesis. Of two, it prefers one that goes somewhere.
func (w *walk) takeLine() {
	lines := w.machine.Locations[w.config.Location].Lines
	line := pick(w.random, pick(w.random, lines))
	if line.Target == hypothesis.End || line.Target == w.config.Location && w.chance(avoidLoop) {
		line = pick(w.random, pick(w.random, lines))
	}
	w.send(w.inputFor(line))
}

// sendOldValue takes a line's input, with equalities that its guard does not ask for.
func (w *walk) sendOldValue() {
	input := w.inputFor(pick(w.random, pick(w.random, w.machine.Locations[w.config.Location].Lines)))
	for more := len(input.Values) > 0; more; more = w.chance(anotherEquality) {
		argument := w.random.IntN(len(input.Values))
		if choices := w.oldValues(input, argument); len(choices) > 0 {
			input.Values[argument] = pick(w.random, choices)
		}
	}
	w.send(input)
}

// oldValues returns the values of one kind that an argument may equal.
func (w *walk) oldValues(input tree.Action, argument int) []tree.Value {
	var kinds [][]tree.Value
	for _, values := range [][]tree.Value{
		valuesBelow(w.machine.Constants()),
		w.config.Values,
		w.latelyDropped(),
		w.dropped,
	} {
		if fitting := w.fitting(values, input.Name, argument); len(fitting) > 0 {
			kinds = append(kinds, fitting)
		}
	}
	for i, v := range input.Values {
		if i != argument && w.Sorts[input.Name][i] == w.Sorts[input.Name][argument] {
			kinds = append(kinds, []tree.Value{v})
		}
	}
	if len(kinds) == 0 {
		return nil
	}
	return pick(w.random, kinds)
}

// echo sends the values of an earlier step again, in their order, as a login
// repeats a registration. Recent steps are likelier.
func (w *walk) echo() {
	if len(w.steps) == 0 {
		return
	}
	back := w.random.IntN(1 + w.random.IntN(len(w.steps)))
	earlier := w.steps[len(w.steps)-1-back]
	w.send(w.withValues(w.newValues(w.anyInput()), slices.Concat(earlier.In.Values, earlier.Out.Values)))
}

// repeat sends one input with new values several times, which fills or drains a
// container, or runs a count up. It may ask after each for what was just dropped.
func (w *walk) repeat() {
	input, probe := w.anyInput(), w.anyInput()
	probes := len(w.Sorts[probe]) > 0 && w.chance(probeRepeats)
	times := 2 + w.random.IntN(w.size+1)
	if w.chance(longRepeat) {
		times *= longRepeatFactor
	}
	form := w.newValues(input)
	if w.chance(admitRepeats) {
		form = w.admitted(input)
	}
	for range times {
		dropped := len(w.dropped)
		w.send(form)
		if probes {
			w.probe(probe, w.dropped[dropped:])
		}
	}
}

// useEach sends one input for each value that is held or was lately dropped.
func (w *walk) useEach() {
	input := w.anyInput()
	values := slices.Concat(w.config.Values, w.latelyDropped())
	w.random.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	for _, v := range values {
		w.probe(input, []tree.Value{v})
	}
}
