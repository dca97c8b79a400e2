// Package pattern holds the patterns of package ra once they are read, and looks for
// them in traces.
//
// A pattern is cut into stages, one before each wanted step and one after the last.
// scope.go works out where each name gets its value, and matcher.go follows a trace
// through the stages. The search of package ra follows a model through the same stages.
package pattern

import (
	"iter"
	"regexp"
	"slices"
	"time"

	"github.com/barsat/barsat/internal/text/lex"
)

// Empty is ra.Empty, which no name matches.
const Empty = "\xff\x00empty"

// A Pattern is steps that occur in a trace in some order, with any others between them.
type Pattern struct {
	source  Source
	names   []string
	hidden  int     // how many more names stand for the values of negated outputs
	written []Stage // as they were read
	stages  []Stage
}

// A Source is where a pattern was read.
type Source struct {
	Text  string // what offsets refer to; it ends with the pattern
	Start int
}

// A Stage is a part of a pattern: some forbidden steps, and the step that ends it.
type Stage struct {
	Forbidden []Probe
	Wanted    []Probe       // the alternatives; none in the last stage
	Within    time.Duration // if not 0, how long the stage lasts after the wanted step before it
	WithinAt  int

	Held    []int // the names that earlier stages bind and that this or a later one uses
	Guessed []int // the names that a forbidden step uses before Wanted binds them
}

// A Probe matches one step.
type Probe struct {
	Input      Call
	Output     *Call // nil matches any output, or none
	Conditions []Condition
}

// A Call matches an action.
type Call struct {
	Name      string
	Regexp    *regexp.Regexp // if not nil, it stands in for Name
	Any       bool           // it matches any name
	AnyValues bool           // it matches any number of values, and has no holes
	Negated   bool           // it matches the actions that it otherwise would not
	Holes     []Hole
	At        int // its offset in the text
}

// A Hole matches one value: any, a fixed one, or that of a name.
type Hole struct {
	Name  int // or AnyValue, or FixedValue
	Value string
	At    int
}

// The holes with no name.
const (
	AnyValue = -1 - iota
	FixedValue
)

// A Condition compares two names or fixed values. Empty equals nothing.
type Condition struct {
	Left, Right Hole
	Equal       bool
}

// A Signature tells actions apart.
type Signature struct {
	Name  string
	Arity int
}

// String spells the signature as a pattern that matches it: put(_, _).
func (s Signature) String() string {
	return lex.Call(lex.Spell(s.Name, false), slices.Repeat([]string{lex.Blank}, s.Arity))
}

// New returns the pattern of some stages, in which Held and Guessed are not yet set.
// The error is a [*source.Error].
func New(from Source, names []string, stages []Stage) (*Pattern, error) {
	p := &Pattern{source: from, names: names, written: stages, stages: slices.Clone(stages)}
	if err := p.scopeNames(); err != nil {
		return nil, err
	}
	return p, nil
}

// Source returns where the pattern was read.
func (p *Pattern) Source() Source { return p.source }

// Names returns the number of names, with the hidden ones.
func (p *Pattern) Names() int { return len(p.names) + p.hidden }

// WrittenNames returns the names that are not hidden, by their numbers.
func (p *Pattern) WrittenNames() []string { return p.names }

// Hidden reports whether a name is not the user's. Such a name can hold Empty.
func (p *Pattern) Hidden(name int) bool { return name >= len(p.names) }

// Stages returns one stage before each wanted step, and one after the last. In them
// a negated call has only holes for any value, so its signature decides.
func (p *Pattern) Stages() []Stage { return p.stages }

// Written returns the stages as they were read, for messages.
func (p *Pattern) Written() []Stage { return p.written }

// IsStep reports whether the pattern is one wanted step, and nothing else.
func (p *Pattern) IsStep() bool {
	return len(p.stages) == 2 && len(p.stages[0].Forbidden) == 0 && len(p.stages[1].Forbidden) == 0
}

// Probes yields the forbidden and the wanted steps of some stages, in order.
func Probes(stages ...Stage) iter.Seq[*Probe] {
	return func(yield func(*Probe) bool) {
		for _, st := range stages {
			for _, probes := range [][]Probe{st.Forbidden, st.Wanted} {
				for i := range probes {
					if !yield(&probes[i]) {
						return
					}
				}
			}
		}
	}
}

// Plain reports whether c names just one signature.
func (c *Call) Plain() bool { return !c.Any && c.Regexp == nil }

// Signature returns the one that a plain call names.
func (c *Call) Signature() Signature { return Signature{c.Name, len(c.Holes)} }

// String spells the actions that c is about: put(_, _).
func (c *Call) String() string {
	switch {
	case c.Any:
		return lex.Blank
	case c.Regexp != nil:
		return "~" + lex.Call(lex.Quote(c.Regexp.String()), slices.Repeat([]string{lex.Blank}, len(c.Holes)))
	}
	return c.Signature().String()
}

// Names reports whether c is about the actions with a signature, negated or not.
func (c *Call) Names(s Signature) bool {
	switch {
	case !c.AnyValues && s.Arity != len(c.Holes):
		return false
	case c.Regexp != nil:
		return c.Regexp.MatchString(s.Name)
	}
	return c.Any || s.Name == c.Name
}

// Fits reports whether an action with a signature can match a call of [Pattern.Stages].
func (c *Call) Fits(s Signature) bool { return c.Names(s) != c.Negated }

// Holes returns all those of the probe: in its calls, and in its conditions.
func (b *Probe) Holes() []Hole { return slices.Concat(b.binders(), b.negated(), b.compared()) }

// binders returns the holes that can give a name its value.
func (b *Probe) binders() []Hole {
	if b.Output == nil || b.Output.Negated {
		return b.Input.Holes
	}
	return slices.Concat(b.Input.Holes, b.Output.Holes)
}

// compared returns the sides of the conditions.
func (b *Probe) compared() []Hole {
	var holes []Hole
	for _, c := range b.Conditions {
		holes = append(holes, c.Left, c.Right)
	}
	return holes
}

// negated returns the holes of a negated output.
func (b *Probe) negated() []Hole {
	if b.Output == nil || !b.Output.Negated {
		return nil
	}
	return b.Output.Holes
}

// namesOf returns the names in some holes, sorted, and each once.
func namesOf(holes ...[]Hole) []int {
	var names []int
	for _, h := range slices.Concat(holes...) {
		if h.Name >= 0 {
			names = append(names, h.Name)
		}
	}
	return union(names)
}

// union returns the names that are in any of some lists, sorted.
func union(lists ...[]int) []int {
	names := slices.Concat(lists...)
	slices.Sort(names)
	return slices.Compact(names)
}

// has reports whether a sorted list has a name.
func has(names []int, name int) bool {
	_, found := slices.BinarySearch(names, name)
	return found
}

// common returns the names that two sorted lists share.
func common(a, b []int) []int {
	return slices.DeleteFunc(slices.Clone(a), func(name int) bool { return !has(b, name) })
}

// covers reports whether a sorted list has all of some names.
func covers(list, names []int) bool { return len(common(names, list)) == len(names) }
