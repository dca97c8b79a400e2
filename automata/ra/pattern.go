package ra

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/nf"
)

// maxPatternSize bounds the steps of a pattern, and its names.
const maxPatternSize = 1000

// A Pattern is steps that occur in a trace in some order, with any others between
// them. [Automaton.Find] looks for one in a model, and package trace in logs. It is
// immutable and safe for concurrent use.
type Pattern pattern.Pattern

func (p *Pattern) parts() *pattern.Pattern { return (*pattern.Pattern)(p) }

// ParsePattern reads a pattern, such as
//
//	del(k); not set(k, _); get(k) / value(_)
//
// A name is one value throughout, and _ is any value or any action. A value
// stands for itself if it is in quotes, starts with a digit, or is among the
// constants, which should be those of the model. A step with no output matches any output. A step after "not" must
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
func (p *Pattern) String() string { return strings.TrimSpace(p.parts().Text()) }

type patternReader struct {
	*scanner
	constants []string
	names     []string
}

func (r *patternReader) read() (*Pattern, error) {
	stages := []pattern.Stage{{}}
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
			last.Forbidden = append(last.Forbidden, step)
		} else {
			last.Wanted = &step
			stages = append(stages, pattern.Stage{})
		}
		if r.More() && !r.Eat(";") {
			return nil, r.Expected("; between steps, as in logout(t); use(t) / ok")
		}
	}
	if len(stages) == 1 {
		return nil, faultf(fault.WholeText, "a pattern needs a step that is not after not")
	}
	p, err := pattern.New(r.Text, r.names, stages)
	return (*Pattern)(p), err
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

func (r *patternReader) probe() (pattern.Probe, error) {
	input, err := r.actionPattern()
	if err != nil || !r.Eat("/") {
		return pattern.Probe{Input: input}, err
	}
	output, err := r.actionPattern()
	return pattern.Probe{Input: input, Output: &output}, err
}

func (r *patternReader) actionPattern() (pattern.Call, error) {
	c, err := r.call("an action, such as use(t)")
	if err != nil {
		return pattern.Call{}, err
	}
	if c.name.blank() && len(c.args) > 0 {
		return pattern.Call{}, faultf(c.name.at, "_ is any action with any values, so it takes no arguments")
	}
	a := pattern.Call{Name: c.name.text, Any: c.name.blank(), At: c.name.at}
	for _, w := range c.args {
		h := pattern.Hole{Name: slices.Index(r.names, w.text), At: w.at}
		switch {
		case w.bar:
			return a, faultf(w.at, "a pattern takes no bars; write the name alone")
		case w.blank():
			h.Name = pattern.AnyValue
		case w.quoted || '0' <= w.text[0] && w.text[0] <= '9' || slices.Contains(r.constants, w.text):
			h.Name = pattern.FixedValue
			h.Value = w.text
		case len(r.names) == maxPatternSize:
			return a, faultf(w.at, "the pattern has over %d names", maxPatternSize)
		case h.Name < 0:
			h.Name = len(r.names)
			r.names = append(r.names, w.text)
		}
		a.Holes = append(a.Holes, h)
	}
	return a, nil
}

func (p *Pattern) checkInputs(a *Automaton) error {
	for _, b := range p.parts().Probes() {
		if b.Output != nil && a.def.Kind == Acceptor {
			return faultf(b.Output.At, "an acceptor has no outputs")
		}
		if err := a.CheckInput(Action{b.Input.Name, make([]string, len(b.Input.Holes))}); err != nil && !b.Input.Any {
			return faultf(b.Input.At, "%v", err)
		}
	}
	return nil
}

// Warnings returns the outputs that a pattern names and a never gives. They may
// be misspelt, and then not finding the pattern would mean nothing.
func (p *Pattern) Warnings(a *Automaton) []*nf.SyntaxError {
	if p == nil || a == nil || a.def.Kind == Acceptor {
		return nil
	}
	arities := map[string][]int{}
	var names []string
	for _, l := range a.def.Lines {
		known := arities[l.Output.Name]
		if len(known) == 0 {
			names = append(names, l.Output.Name)
		}
		if !slices.Contains(known, len(l.Output.Terms)) {
			arities[l.Output.Name] = append(known, len(l.Output.Terms))
		}
	}
	var warnings fault.Warnings
	for _, b := range p.parts().Probes() {
		out := b.Output
		if out == nil || out.Any {
			continue
		}
		if known := arities[out.Name]; len(known) == 0 {
			warnings.Addf(out.At, "the model has no output %v; %s", named(out.Name), suggest(out.Name, names, "its outputs are "+listSome(names)))
		} else if !slices.Contains(known, len(out.Holes)) {
			warnings.Addf(out.At, "the model's output %v has %s; write _ for any value", named(out.Name), plural(known[0], "value"))
		}
	}
	return warnings.Locate(p.parts().Text())
}
