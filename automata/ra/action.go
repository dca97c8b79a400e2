package ra

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/traces/pattern"
)

// Empty is what an empty register holds. No guard finds it equal to anything,
// not even to itself. It is not UTF-8, so no text is mistaken for it, and it
// is spelled _.
const Empty = pattern.Empty

// An Action is an input or an output with its values, such as put(7).
type Action struct {
	Name   string
	Values []string // any text
}

// Equal reports whether two actions have the same name and values.
func (a Action) Equal(b Action) bool { return a.Name == b.Name && slices.Equal(a.Values, b.Values) }

// String returns the action as [ParseAction] reads it.
func (a Action) String() string { return lex.Call(spell(a.Name), each(a.Values, spellValue)) }

// A Step is an input and the output that answered it.
type Step struct {
	Input  Action
	Output *Action // nil if there is none, as in the traces of an acceptor
}

// String returns the step as [ParseStep] reads it: get / value(7).
func (s Step) String() string {
	if s.Output == nil {
		return s.Input.String()
	}
	return s.Input.String() + " / " + s.Output.String()
}

// A Trace is a sequence of steps.
type Trace []Step

// String returns the trace as [ParseTrace] reads it: put(7) / ok; get / value(7).
// The empty trace is ε.
func (t Trace) String() string {
	if len(t) == 0 {
		return lex.Epsilon
	}
	return strings.Join(each(t, Step.String), "; ")
}

// ParseAction reads an action. A name or a value that is not a run of letters,
// digits, _ and ' goes in double quotes. The error is an [*nf.SyntaxError].
func ParseAction(text string) (Action, error) { return scanAll(text, (*scanner).action) }

// ParseStep reads an input, and perhaps a slash and an output. The error is an
// [*nf.SyntaxError].
func ParseStep(text string) (Step, error) { return scanAll(text, (*scanner).step) }

// ParseTrace reads steps with semicolons between them. The error is an
// [*nf.SyntaxError].
func ParseTrace(text string) (Trace, error) { return scanAll(text, (*scanner).trace) }

func (s *scanner) action() (Action, error) {
	c, err := s.call("an action, such as put(7)")
	if err != nil {
		return Action{}, err
	}
	action := Action{Name: c.name.text}
	for _, value := range c.args {
		switch {
		case value.bar:
			return Action{}, faultf(value.at, "a value takes no bar here; write the value itself")
		case value.blank():
			action.Values = append(action.Values, Empty)
		default:
			action.Values = append(action.Values, value.text)
		}
	}
	return action, nil
}

func (s *scanner) step() (Step, error) {
	input, err := s.action()
	if err != nil || !s.Eat("/") {
		return Step{Input: input}, err
	}
	output, err := s.action()
	return Step{Input: input, Output: &output}, err
}

func (s *scanner) trace() (Trace, error) {
	var t Trace
	if s.EatEpsilon() {
		return t, nil
	}
	for s.More() {
		step, err := s.step()
		if err != nil {
			return nil, err
		}
		t = append(t, step)
		if s.More() && !s.Eat(";") {
			return nil, s.Expected("; between steps, as in put(7) / ok; get / value(7)")
		}
	}
	return t, nil
}
