package ra

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra/internal/fault"
)

// maxPatternSize bounds the steps of a pattern, and its names.
const maxPatternSize = 1000

// A Pattern is steps that occur in a trace in some order, with any others between
// them. It is immutable and safe for concurrent use.
type Pattern struct {
	text   string
	names  []string
	stages []stage // one before each wanted step, and one after the last
}

// A stage is a part of a pattern: some forbidden steps, and the step that ends it.
type stage struct {
	forbidden []probe
	wanted    *probe // nil in the last stage
	held      []int  // the names that earlier stages bind and that this or a later one uses
	guessed   []int  // the names that a forbidden step uses before wanted binds them
	plan      plan
}

// A probe is one step of a pattern.
type probe struct {
	input  actionPattern
	output *actionPattern // nil matches any output, or none
}

type actionPattern struct {
	name  word // _ matches any action
	holes []hole
}

// A hole matches one value: any, a fixed one, or that of a name.
type hole struct {
	name  int // or anyValue, or fixedValue
	value string
	at    int
}

const (
	anyValue = -1 - iota
	fixedValue
)

// ParsePattern reads a pattern, such as
//
//	del(k); not set(k, _); get(k) / value(_)
//
// A name is one value throughout, and _ is any value or any action. A value
// stands for itself if it is in quotes, starts with a digit, or is among the
// constants. A step with no output matches any output. A step after "not" must
// not occur between its neighbours, which may be the ends of the trace.
//
// The error is an [*nf.SyntaxError].
func ParsePattern(text string, constants ...string) (*Pattern, error) {
	return scanAll(text, func(s *scanner) (*Pattern, error) {
		r := patternReader{scanner: s, constants: constants}
		return r.read()
	})
}

// String returns the text that the pattern was read from.
func (p *Pattern) String() string { return strings.TrimSpace(p.text) }

type patternReader struct {
	*scanner
	constants []string
	names     []string
}

func (r *patternReader) read() (*Pattern, error) {
	stages := []stage{{}}
	for steps := 0; steps == 0 || r.More(); steps++ {
		if steps == maxPatternSize {
			return nil, r.Errorf("the pattern has over %d steps", maxPatternSize)
		}
		forbidden := r.eatNot()
		step, err := r.probe()
		if err != nil {
			return nil, err
		}
		last := &stages[len(stages)-1]
		if forbidden {
			last.forbidden = append(last.forbidden, step)
		} else {
			last.wanted = &step
			stages = append(stages, stage{})
		}
		if r.More() && !r.Eat(";") {
			return nil, r.Expected("; between steps, as in logout(t); use(t) / ok")
		}
	}
	if len(stages) == 1 {
		return nil, faultf(fault.WholeText, "a pattern needs a step that is not after not")
	}
	p := &Pattern{text: r.Text, names: r.names, stages: stages}
	return p, p.scopeNames()
}

// eatNot moves past the word "not", unless it is the name of an action.
func (r *patternReader) eatNot() bool {
	ahead := *r.scanner
	if !ahead.eatWord("not") || !ahead.AtLetter() {
		return false
	}
	*r.scanner = ahead
	return true
}

func (r *patternReader) probe() (probe, error) {
	input, err := r.actionPattern()
	if err != nil || !r.Eat("/") {
		return probe{input: input}, err
	}
	output, err := r.actionPattern()
	return probe{input, &output}, err
}

func (r *patternReader) actionPattern() (actionPattern, error) {
	c, err := r.call("an action, such as use(t)")
	if err != nil {
		return actionPattern{}, err
	}
	if c.name.blank() && len(c.args) > 0 {
		return actionPattern{}, faultf(c.name.at, "_ is any action with any values, so it takes no arguments")
	}
	a := actionPattern{name: c.name}
	for _, w := range c.args {
		h := hole{name: slices.Index(r.names, w.text), at: w.at}
		switch {
		case w.bar:
			return a, faultf(w.at, "a pattern takes no bars; write the name alone")
		case w.blank():
			h.name = anyValue
		case w.quoted || '0' <= w.text[0] && w.text[0] <= '9' || slices.Contains(r.constants, w.text):
			h.name = fixedValue
			h.value = w.text
		case len(r.names) == maxPatternSize:
			return a, faultf(w.at, "the pattern has over %d names", maxPatternSize)
		case h.name < 0:
			h.name = len(r.names)
			r.names = append(r.names, w.text)
		}
		a.holes = append(a.holes, h)
	}
	return a, nil
}

// holes returns those of the input, and then those of the output.
func (b *probe) holes() []hole {
	if b.output == nil {
		return b.input.holes
	}
	return slices.Concat(b.input.holes, b.output.holes)
}

// among returns those of some names that the probe uses.
func (b *probe) among(names []int) []int {
	holes := b.holes()
	return slices.DeleteFunc(slices.Clone(names), func(name int) bool {
		return !slices.ContainsFunc(holes, func(h hole) bool { return h.name == name })
	})
}

// probes returns the forbidden steps, and then the wanted one.
func (st *stage) probes() []probe {
	if st.wanted == nil {
		return st.forbidden
	}
	return append(slices.Clip(st.forbidden), *st.wanted)
}

func (a *actionPattern) fits(action signature) bool {
	return a.name.blank() || action == signature{a.name.text, len(a.holes)}
}

// fits reports whether the probe is about these actions. The output may be nil.
func (b *probe) fits(input signature, output *signature) bool {
	return b.input.fits(input) && (b.output == nil || output != nil && b.output.fits(*output))
}

// scopeNames works out which names each stage holds and guesses. A name that no
// wanted step binds belongs to its forbidden step alone.
func (p *Pattern) scopeNames() error {
	unbound := len(p.stages)
	boundAt := slices.Repeat([]int{unbound}, len(p.names))
	lastUse := make([]int, len(p.names))
	for i, st := range p.stages {
		for j, b := range st.probes() {
			for _, h := range b.holes() {
				if h.name < 0 {
					continue
				}
				lastUse[h.name] = i
				if j == len(st.forbidden) {
					boundAt[h.name] = min(boundAt[h.name], i)
				}
			}
		}
	}
	for i := range p.stages {
		st := &p.stages[i]
		for name := range p.names {
			if boundAt[name] < i && i <= lastUse[name] {
				st.held = append(st.held, name)
			}
		}
		for _, b := range st.forbidden {
			for _, h := range b.holes() {
				switch {
				case h.name < 0 || boundAt[h.name] < i || boundAt[h.name] == unbound:
				case boundAt[h.name] > i:
					return faultf(h.at, "%s gets its value too late for this not; use it in an earlier step, or in the next one", spell(p.names[h.name]))
				case !slices.Contains(st.guessed, h.name):
					st.guessed = append(st.guessed, h.name)
				}
			}
		}
		st.plan = st.makePlan()
	}
	return nil
}
