package ra

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/nf"
)

// suits returns an error if the pattern needs what a lacks: an input, outputs or times.
func (p *Pattern) suits(a *Automaton) error {
	if p.isEmpty() {
		return errNoPattern
	}
	for _, st := range p.parts().Written() {
		if st.Within > 0 {
			return p.errorAt(st.WithinAt, "a model has no times, so within is for logs only")
		}
		for b := range pattern.Probes(st) {
			if b.Output != nil && a.def.Kind == Acceptor {
				return p.errorAt(b.Output.At, "an acceptor has no outputs")
			}
			if !b.Input.Plain() {
				continue
			}
			if err := a.CheckInput(Action{b.Input.Name, make([]string, len(b.Input.Holes))}); err != nil {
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

// Warnings returns what may be misspelt in the pattern. A misspelt pattern is never found,
// which looks like a pass. There is a warning for:
//
//   - an output that a never gives;
//   - a regular expression that matches none of a's inputs or outputs;
//   - a name for a value that occurs only once, and is much like another name or a constant.
//
// For a pattern about logs, a is nil, and only the third kind is looked for.
func (p *Pattern) Warnings(a *Automaton) []*nf.SyntaxError {
	if p == nil {
		return nil
	}
	var warnings fault.Warnings
	var constants []string
	if a != nil {
		p.warnOfActions(&warnings, a)
		constants = a.def.Constants
	}
	p.warnOfLoneNames(&warnings, constants)
	return warnings.Locate(p.parts().Source().Text)
}

func (p *Pattern) warnOfActions(warnings *fault.Warnings, a *Automaton) {
	inputs, outputs := each(a.def.Inputs, Input.signature), a.outputs()
	for b := range pattern.Probes(p.parts().Written()...) {
		if b.Input.Regexp != nil && !warnings.Full() {
			warnOfCall(warnings, &b.Input, "input", inputs)
		}
		if b.Output != nil && !b.Output.Any && a.def.Kind == Machine && !warnings.Full() {
			warnOfCall(warnings, b.Output, "output", outputs)
		}
	}
}

// warnOfLoneNames finds slips such as open(file); not close(flie), where flie is any value.
func (p *Pattern) warnOfLoneNames(warnings *fault.Warnings, constants []string) {
	names := p.parts().WrittenNames()
	uses, at := make([]int, len(names)), make([]int, len(names))
	for b := range pattern.Probes(p.parts().Written()...) {
		for _, h := range b.Holes() {
			if h.Name >= 0 {
				uses[h.Name]++
				at[h.Name] = h.At
			}
		}
	}
	stem := func(name string) string { return strings.TrimRight(name, "0123456789'") } // key1 and key2 differ on purpose
	for i, name := range names {
		if uses[i] > 1 || warnings.Full() {
			continue
		}
		others := slices.Concat(names[:i], constants)
		for j := i + 1; j < len(names); j++ {
			if uses[j] > 1 { // of two lone names, only the later gets the warning
				others = append(others, names[j])
			}
		}
		others = slices.DeleteFunc(others, func(other string) bool { return stem(other) == stem(name) })
		if question := suggest(name, others, ""); question != "" {
			warnings.Addf(at[i], "%v occurs only once, so it is any value, as _ is; %s", named(name), question)
		}
	}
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
		warnings.Addf(c.At, "no %s of the model matches ~%s; %s", kind, lex.Excerpt(c.Regexp.String()), choices)
	case i >= 0:
		warnings.Addf(c.At, "the model's %s %v has %s; write _ for any value", kind, named(c.Name), plural(known[i].Arity, "value"))
	default:
		warnings.Addf(c.At, "the model has no %s %v; %s", kind, named(c.Name), suggest(c.Name, names, choices))
	}
}
