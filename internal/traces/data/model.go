// Package data decides whether an input with no bars is in a data language:
// whether bars can be put on it so that it is in an automaton's bar language.
//
// It never tries the placements. Each run picks its own as it goes, by reading a
// name with a bar rule or with a plain one, so one pass follows them all.
package data

import (
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/nf"
)

const none = closure.None

// symmetryEffort bounds the search for symmetric names to about a second.
const symmetryEffort = 1 << 27

// A Freshness says where a bar may be put.
type Freshness uint8

// The kinds of freshness.
const (
	Never  Freshness = iota // nowhere: the input is read literally
	Local                   // anywhere; the binder shadows the name
	Global                  // only so that the input is clean
)

// A Model is an automaton, prepared to read data. It is immutable.
type Model struct {
	machine    *closure.Machine
	vocabulary *closure.Vocabulary
	freshness  Freshness
	maxStates  int
}

// NewModel prepares h. No more than maxStates configurations will be followed at once.
func NewModel(ctx context.Context, h *automata.Automaton, f Freshness, maxStates int) (*Model, error) {
	if !Binds(h) {
		f = Never
	}
	v := closure.NewVocabulary()
	if f != Never {
		// A binder can take any name of the input, and so shadow even a constant.
		for _, l := range h.Labels() {
			v.Track(l.Name)
		}
	}
	m, err := closure.Compile(h, h.Table().Start, v, quota.New(ctx, maxStates))
	if err != nil {
		return nil, quota.Explain(err, "the automaton has too many states and names")
	}
	meter := quota.New(ctx, maxStates)
	meter.Allow(symmetryEffort)
	return &Model{m.BreakSymmetry(meter), v, f, maxStates}, nil
}

// Binds reports whether h has a bar label. If not, all its languages are one.
func Binds(h *automata.Automaton) bool {
	return slices.ContainsFunc(h.Labels(), func(l nf.Label) bool { return l.Bar })
}

// CheckWords returns an error unless a [Reader] can say at each name whether h accepts.
func CheckWords(h *automata.Automaton) error {
	if h.Kind() != nf.Word {
		return fmt.Errorf("only a word automaton can read names one at a time, and this is a %v automaton", h.Kind())
	}
	return nil
}

// Accepts reports whether x, which has no bars, is in the data language. The
// freshness must be Local or Global.
func (m *Model) Accepts(ctx context.Context, x nf.Input) (bool, error) {
	if x.Kind() == nf.Tree {
		return m.acceptsTree(x, quota.New(ctx, m.maxStates))
	}
	r := m.NewReader(ctx)
	// Under global freshness only a name's first place can bind, so later turns do not.
	prefix := x.Len()
	if x.Kind() == nf.Lasso && m.freshness == Local {
		prefix = x.Stem()
	}
	last := LastPlaces(x)
	for p := range prefix {
		name := x.At(p).Name
		if alive, err := r.Step(name); !alive {
			return false, err
		}
		if last[p] {
			r.Forget(name)
		}
	}
	if x.Kind() == nf.Lasso {
		return r.acceptsLoop(x)
	}
	return r.Accepting(), stoppedAt(r.meter.Err(), prefix)
}

// LastPlaces marks the places of a word or lasso whose names never come again.
func LastPlaces(x nf.Input) []bool {
	last := make([]bool, x.Len())
	later := map[string]bool{}
	for p := x.Len() - 1; p >= 0; p-- {
		name := x.At(p).Name
		if !later[name] {
			later[name] = true
			last[p] = x.Kind() == nf.Word || p < x.Stem()
		}
	}
	return last
}

// letters returns the ways to read a value at a place with this label: plain and,
// if it may be, bound.
func (m *Model) letters(buf []closure.Letter, l nf.Label, value int32, mayBind bool) []closure.Letter {
	buf = append(buf[:0], closure.Letter{Shape: m.vocabulary.Shape(l, true), Name: value})
	if mayBind {
		l.Bar = true
		buf = append(buf, closure.Letter{Shape: m.vocabulary.Shape(l, true), Name: value, Bar: true})
	}
	return buf
}

func stoppedAt(err error, place int) error {
	return quota.Explain(err, fmt.Sprintf("the runs had been followed for %d places", place))
}
