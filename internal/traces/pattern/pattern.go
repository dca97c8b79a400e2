// Package pattern holds the patterns of package ra once they are read, and looks for
// them in traces.
package pattern

import (
	"slices"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// Empty is ra.Empty, which no name matches.
const Empty = "\xff\x00empty"

// A Pattern is steps that occur in a trace in some order, with any others between them.
type Pattern struct {
	text   string
	names  []string
	stages []Stage
}

// A Stage is a part of a pattern: some forbidden steps, and the step that ends it.
type Stage struct {
	Forbidden []Probe
	Wanted    *Probe // nil in the last stage
	Held      []int  // the names that earlier stages bind and that this or a later one uses
	Guessed   []int  // the names that a forbidden step uses before Wanted binds them
	plan      plan
}

// A Probe is one step of a pattern.
type Probe struct {
	Input  Call
	Output *Call // nil matches any output, or none
}

// A Call matches an action.
type Call struct {
	Name  string
	Any   bool // it matches any action, and has no holes
	Holes []Hole
	At    int // its offset in the text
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

// A Signature tells actions apart.
type Signature struct {
	Name  string
	Arity int
}

// String spells the signature as a pattern that matches it: put(_, _).
func (s Signature) String() string {
	return lex.Call(lex.Spell(s.Name, false), slices.Repeat([]string{lex.Blank}, s.Arity))
}

// New returns the pattern that was read from a text. It takes the stages, of which
// only Forbidden and Wanted are set. The error is a [*source.Error].
func New(text string, names []string, stages []Stage) (*Pattern, error) {
	p := &Pattern{text, names, stages}
	if err := p.scopeNames(); err != nil {
		return nil, err
	}
	return p, nil
}

// Text returns the text that offsets refer to.
func (p *Pattern) Text() string { return p.text }

// Names returns the number of names.
func (p *Pattern) Names() int { return len(p.names) }

// Stages returns one stage before each wanted step, and one after the last.
func (p *Pattern) Stages() []Stage { return p.stages }

// Probes returns all the steps, in order.
func (p *Pattern) Probes() []Probe {
	var probes []Probe
	for i := range p.stages {
		probes = append(probes, p.stages[i].probes()...)
	}
	return probes
}

// Signature returns that of the actions that c matches, unless it matches any.
func (c *Call) Signature() Signature { return Signature{c.Name, len(c.Holes)} }

// Fits reports whether c is about the actions with a signature.
func (c *Call) Fits(s Signature) bool { return c.Any || s == c.Signature() }

// Holes returns those of the input, and then those of the output.
func (b *Probe) Holes() []Hole {
	if b.Output == nil {
		return b.Input.Holes
	}
	return slices.Concat(b.Input.Holes, b.Output.Holes)
}

// among returns those of some names that the probe uses.
func (b *Probe) among(names []int) []int {
	holes := b.Holes()
	return slices.DeleteFunc(slices.Clone(names), func(name int) bool {
		return !slices.ContainsFunc(holes, func(h Hole) bool { return h.Name == name })
	})
}

// probes returns the forbidden steps, and then the wanted one.
func (st *Stage) probes() []Probe {
	if st.Wanted == nil {
		return st.Forbidden
	}
	return append(slices.Clip(st.Forbidden), *st.Wanted)
}

// scopeNames works out which names each stage holds and guesses. A name that no
// wanted step binds belongs to its forbidden step alone.
func (p *Pattern) scopeNames() error {
	unbound := len(p.stages)
	boundAt := slices.Repeat([]int{unbound}, len(p.names))
	lastUse := make([]int, len(p.names))
	for i, st := range p.stages {
		for j, b := range st.probes() {
			for _, h := range b.Holes() {
				if h.Name < 0 {
					continue
				}
				lastUse[h.Name] = i
				if j == len(st.Forbidden) {
					boundAt[h.Name] = min(boundAt[h.Name], i)
				}
			}
		}
	}
	for i := range p.stages {
		st := &p.stages[i]
		for name := range p.names {
			if boundAt[name] < i && i <= lastUse[name] {
				st.Held = append(st.Held, name)
			}
		}
		for _, b := range st.Forbidden {
			for _, h := range b.Holes() {
				switch {
				case h.Name < 0 || boundAt[h.Name] < i || boundAt[h.Name] == unbound:
				case boundAt[h.Name] > i:
					return source.Errorf(h.At, "%s gets its value too late for this not; use it in an earlier step, or in the next one", lex.Spell(p.names[h.Name], false))
				case !slices.Contains(st.Guessed, h.Name):
					st.Guessed = append(st.Guessed, h.Name)
				}
			}
		}
		st.plan = st.makePlan()
	}
	return nil
}
