package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A walk is a test under construction. It runs the hypothesis as it grows.
type walk struct {
	*Round
	steps   []tree.Step // from the root
	config  hypothesis.Config
	sorts   []tree.Sort  // of each value so far
	dropped []tree.Value // the values that the hypothesis has let go, the latest last
	latest  int          // where those of the last step start
	path    path
	doubts  bool              // it goes on in a sink, which may be none
	line    *hypothesis.Line  // of the last step
	from    hypothesis.Config // before it
}

// asked reports whether the system has answered the walk.
func (w *walk) asked() bool {
	_, known := tree.Query{From: w.Asked.Root, Steps: w.steps}.Lookup()
	return known
}

// ended reports whether the hypothesis says nothing more.
func (w *walk) ended() bool { return w.config.Location == hypothesis.End }

// stuck reports whether the walk has ended, or is in a sink.
func (w *walk) stuck() bool { return w.ended() || w.here().sink && !w.doubts }

// shut reports whether the walk has ended, or is in a sink that shows itself.
func (w *walk) shut() bool { return w.ended() || w.here().closed }

func (w *walk) here() *facts { return &w.facts[w.config.Location] }

func (w *walk) count() tree.Value { return tree.Value(len(w.sorts)) }

func (w *walk) justDropped() []tree.Value { return w.dropped[w.latest:] }

func (w *walk) clone() *walk {
	c := *w
	c.steps = slices.Clip(w.steps)
	c.sorts = slices.Clip(w.sorts)
	c.dropped = slices.Clip(w.dropped)
	return &c
}

// then returns a copy of the walk with one more step.
func (w *walk) then(input tree.Action) *walk {
	c := w.clone()
	c.send(input)
	return c
}

// fits reports whether an old value may be an argument of an input.
func (w *walk) fits(v tree.Value, input, argument int) bool {
	return w.sorts[v].Fits(w.Inputs[input][argument])
}

func (w *walk) isOld(v tree.Value) bool { return v != tree.None && v < w.count() }

// normal returns an input in normal form. Equal values from count on stand for one
// new value. Each None stands for one of its own, and so does a value of the wrong sort.
func (w *walk) normal(input tree.Action) tree.Action {
	next := w.count()
	sorts := w.Inputs[input.Name]
	values := slices.Clone(input.Values)
	for i, v := range input.Values {
		first := slices.Index(input.Values, v)
		switch {
		case w.isOld(v) && w.fits(v, input.Name, i):
		case v >= w.count() && first < i && sorts[first] == sorts[i]:
			values[i] = values[first]
		default:
			values[i] = next
			next++
		}
	}
	return tree.Action{Name: input.Name, Values: values}
}

// send adds a step, unless the hypothesis has ended.
func (w *walk) send(input tree.Action) {
	if w.ended() {
		return
	}
	count := w.count()
	input = w.normal(input)
	for i, v := range input.Values {
		if v == w.count() {
			w.sorts = append(w.sorts, w.Inputs[input.Name][i])
		}
	}
	output, next := w.machine.Step(w.config, input, count)
	for i, v := range output.Values {
		if v == w.count() {
			w.sorts = append(w.sorts, w.MadeUp(tree.Step{In: input, Out: output}, i))
		}
	}
	w.latest = len(w.dropped)
	for _, v := range w.config.Values {
		w.dropUnlessHeld(v, next)
	}
	for v := count; v < w.count(); v++ {
		w.dropUnlessHeld(v, next)
	}
	w.line = w.machine.Match(w.config, input)
	w.path.add(w.line, !next.Equal(w.config))
	w.steps = append(w.steps, tree.Step{In: input, Out: output})
	w.from = w.config
	w.config = next
}

func (w *walk) dropUnlessHeld(v tree.Value, c hypothesis.Config) {
	if !slices.Contains(c.Values, v) {
		w.dropped = append(w.dropped, v)
	}
}

// inputFor returns an input that meets a line's guard at c, and has no other equality.
func (w *walk) inputFor(line *hypothesis.Line, c hypothesis.Config) tree.Action {
	input := tree.Action{Name: line.Trace.In.Name, Values: make([]tree.Value, len(line.Arguments))}
	for i, t := range line.Arguments {
		input.Values[i] = w.count() + tree.Value(i)
		input.Values[i] = w.machine.Value(t, c, input.Values, tree.None)
	}
	return input
}

// replay adds the inputs of some steps of another trace. Bound has the walk's value for
// some of theirs; each other is new, or is what the system makes up in its place.
func (w *walk) replay(steps []tree.Step, bound map[tree.Value]tree.Value) {
	for _, s := range steps {
		if w.ended() {
			return
		}
		w.send(s.In.Map(func(v tree.Value) tree.Value {
			if int(v) < w.machine.Constants() {
				return v
			}
			if mine, ok := bound[v]; ok {
				return mine
			}
			return w.count() + v
		}))
		sent := w.steps[len(w.steps)-1]
		bind(bound, s.In.Values, sent.In.Values)
		bind(bound, s.Out.Values, sent.Out.Values)
	}
}

// unchanged binds the first values to themselves.
func unchanged(count tree.Value) map[tree.Value]tree.Value {
	bound := map[tree.Value]tree.Value{}
	for v := range count {
		bound[v] = v
	}
	return bound
}

// bind pairs values by their position, but for those that are bound already.
func bind(bound map[tree.Value]tree.Value, theirs, mine []tree.Value) {
	for i, v := range theirs[:min(len(theirs), len(mine))] {
		if _, known := bound[v]; !known {
			bound[v] = mine[i]
		}
	}
}
