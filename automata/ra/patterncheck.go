package ra

import (
	"errors"
	"slices"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/nf"
)

// suits returns an error unless a search of a for the pattern would mean something.
func (p *Pattern) suits(a *Automaton) error {
	if p == nil || len(p.parts().Stages()) == 0 {
		return errors.New("there is no pattern to find")
	}
	for _, st := range p.parts().Written() {
		if st.Within > 0 {
			return p.errorAt(st.WithinAt, "a model has no times, so within is for logs only")
		}
		for b := range pattern.Probes(st) {
			if b.Output != nil && a.def.Kind == Acceptor {
				return p.errorAt(b.Output.At, "an acceptor has no outputs")
			}
			if err := a.CheckInput(Action{b.Input.Name, make([]string, len(b.Input.Holes))}); err != nil && b.Input.Plain() {
				return p.errorAt(b.Input.At, a.explainInput(b.Input.Name, err))
			}
		}
	}
	return nil
}

func (p *Pattern) errorAt(at int, cause string) error {
	return fault.Locate(faultf(at, "%s", cause), p.parts().Source().Text)
}

// explainInput words why a name is no input. In get / ok or none, it is an output.
func (a *Automaton) explainInput(name string, err error) string {
	isInput := slices.ContainsFunc(a.def.Inputs, func(in Input) bool { return in.Name == name })
	if !isInput && slices.ContainsFunc(a.def.Lines, func(l Line) bool { return l.Output.Name == name }) {
		return spell(name) + " is an output of the model; write a whole step, as in _ / " + spell(name)
	}
	return err.Error()
}

// Warnings returns the outputs that a pattern names and a never gives, and the regular
// expressions that match none of a's names. They may be misspelt, and then not finding
// the pattern would mean nothing.
func (p *Pattern) Warnings(a *Automaton) []*nf.SyntaxError {
	if p == nil || a == nil {
		return nil
	}
	inputs, outputs := each(a.def.Inputs, Input.signature), a.outputs()
	var warnings fault.Warnings
	for b := range pattern.Probes(p.parts().Written()...) {
		if b.Input.Regexp != nil {
			warnOfCall(&warnings, &b.Input, "input", inputs)
		}
		if b.Output != nil && !b.Output.Any && a.def.Kind == Machine {
			warnOfCall(&warnings, b.Output, "output", outputs)
		}
	}
	return warnings.Locate(p.parts().Source().Text)
}

// outputs returns the signatures of the outputs, each once.
func (a *Automaton) outputs() []signature {
	var outputs []signature
	seen := map[signature]bool{}
	for _, l := range a.def.Lines {
		if s := l.Output.signature(); !seen[s] {
			seen[s] = true
			outputs = append(outputs, s)
		}
	}
	return outputs
}

// warnOfCall warns if a call names none of a model's inputs or outputs.
func warnOfCall(warnings *fault.Warnings, c *pattern.Call, kind string, known []signature) {
	if slices.ContainsFunc(known, c.Names) {
		return
	}
	names := slices.Compact(each(known, func(s signature) string { return s.Name }))
	choices := "its " + kind + "s are " + listSome(names)
	switch i := slices.IndexFunc(known, func(s signature) bool { return s.Name == c.Name }); {
	case c.Regexp != nil:
		warnings.Addf(c.At, "no %s of the model matches this; %s", kind, choices)
	case i >= 0:
		warnings.Addf(c.At, "the model's %s %v has %s; write _ for any value", kind, named(c.Name), plural(known[i].Arity, "value"))
	default:
		warnings.Addf(c.At, "the model has no %s %v; %s", kind, named(c.Name), suggest(c.Name, names, choices))
	}
}
