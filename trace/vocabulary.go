package trace

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/nf"
)

// maxSignatures is how many different inputs of the logs, and outputs, are kept for
// suggestions. More than that are values that have strayed into names.
const maxSignatures = 10_000

// A vocabulary compares the actions of some patterns with those of the logs, as a slip
// in a pattern would otherwise look like a pass.
type vocabulary struct {
	inputs, outputs lexicon
	arities         arities         // of the inputs that the patterns name
	answered        []*pattern.Call // the inputs whose outputs they look at
	unanswered      string          // the first such input that came with none
}

// A lexicon is about the inputs, or about the outputs.
type lexicon struct {
	calls  []*pattern.Call
	unmet  []*pattern.Call // those that no action of the logs has fitted
	needed []*pattern.Call // those without which the rest of a pattern is never tried
	met    map[pattern.Signature]bool
	order  []pattern.Signature // of met
}

func newVocabulary(patterns []*ra.Pattern) *vocabulary {
	v := &vocabulary{arities: arities{}}
	for _, p := range patterns {
		stages := partsOf(p).Written()
		for b := range pattern.Probes(stages...) {
			if !b.Input.Any || b.Output != nil { // a bare _ does not make every action known
				v.inputs.add(&b.Input)
			}
			v.outputs.add(b.Output)
			if !b.Input.Any && b.Output != nil {
				v.answered = append(v.answered, &b.Input)
			}
			if b.Input.Plain() {
				v.arities.add(b.Input.Name, len(b.Input.Holes))
			}
		}
		for _, st := range stages {
			if len(st.Wanted) == 1 && !partsOf(p).IsStep() {
				v.inputs.needed = append(v.inputs.needed, &st.Wanted[0].Input)
			}
		}
	}
	return v
}

func (l *lexicon) add(c *pattern.Call) {
	if c != nil {
		l.calls = append(l.calls, c)
		l.unmet = append(l.unmet, c)
	}
}

func (v *vocabulary) classify(s ra.Step) class {
	class := actions{inputs: v.arities}.classify(s)
	if class == unknown && v.inputs.has(pattern.Signature{Name: s.Input.Name, Arity: len(s.Input.Values)}) {
		return known
	}
	return class
}

// has reports whether a regular expression, or _, names an action.
func (l *lexicon) has(s pattern.Signature) bool {
	return slices.ContainsFunc(l.calls, func(c *pattern.Call) bool { return !c.Plain() && c.Names(s) })
}

func (v *vocabulary) note(s ra.Step) {
	v.inputs.note(&s.Input)
	if s.Output != nil {
		v.outputs.note(s.Output)
		return
	}
	input := pattern.Signature{Name: s.Input.Name, Arity: len(s.Input.Values)}
	if v.unanswered == "" && slices.ContainsFunc(v.answered, func(c *pattern.Call) bool { return c.Names(input) }) {
		v.unanswered = s.String()
	}
}

func (l *lexicon) note(a *ra.Action) {
	s := pattern.Signature{Name: a.Name, Arity: len(a.Values)}
	if len(l.unmet) == 0 || l.met[s] {
		return
	}
	l.unmet = slices.DeleteFunc(l.unmet, func(c *pattern.Call) bool { return c.Names(s) })
	if len(l.order) == maxSignatures {
		return
	}
	if l.met == nil {
		l.met = map[pattern.Signature]bool{}
	}
	s.Name = strings.Clone(s.Name)
	l.met[s] = true
	l.order = append(l.order, s)
}

// warnings names each action that never occurs while a similar one does, and those for
// lack of which a pattern was never put to the test. The subject is what has them.
func (v *vocabulary) warnings(subject string) []nf.Warning {
	var causes, lacking []string
	add := func(list *[]string, text string) {
		if !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
	for _, l := range []*lexicon{&v.inputs, &v.outputs} {
		for _, c := range l.unmet {
			if similar, ok := l.similar(c); ok {
				add(&causes, fmt.Sprintf("%s has %v, which never occurs; the log has %v", subject, c, similar))
			} else if slices.Contains(l.needed, c) && len(l.order) > 0 {
				add(&lacking, c.String())
			}
		}
	}
	if len(lacking) > 0 {
		causes = append(causes, fmt.Sprintf("the log has no %s, so a pattern that needs it cannot occur", strings.Join(lacking, " and no ")))
	}
	if len(v.outputs.calls) > 0 && len(v.outputs.order) == 0 && len(v.inputs.unmet) < len(v.inputs.calls) {
		causes = append(causes, subject+" has an output, and no step of the log has one")
	} else if v.unanswered != "" {
		causes = append(causes, fmt.Sprintf("%s looks at the output of %s, and the log gives it none", subject, v.unanswered))
	}
	var warnings []nf.Warning
	for _, cause := range causes {
		warnings = append(warnings, nf.Warning{Cause: cause})
	}
	return warnings
}

// similar returns an action of the logs that a call may have been meant for.
func (l *lexicon) similar(c *pattern.Call) (pattern.Signature, bool) {
	for _, s := range l.order {
		named := func(other *pattern.Call) bool { return other.Name == s.Name }
		if c.Plain() && (s.Name == c.Name || isSlip(c.Name, s.Name) && !slices.ContainsFunc(l.calls, named)) {
			return s, true
		}
	}
	return pattern.Signature{}, false
}

// isSlip reports whether one name may be a misspelling of another. Numbers that
// differ, such as 200 and 500, are meant to.
func isSlip(typed, name string) bool {
	if strings.TrimFunc(typed, unicode.IsDigit) == strings.TrimFunc(name, unicode.IsDigit) {
		return false
	}
	return resembles(typed, name) || resembles(name, typed) || swapsNeighbours(typed, name)
}

func swapsNeighbours(a, b string) bool {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}
