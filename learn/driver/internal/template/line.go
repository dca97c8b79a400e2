package template

import (
	"fmt"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
)

// Line returns the template of what a program reads as a line. Values are escaped
// in JSON, and quoted where they would break an action such as put({key}).
// Elsewhere the program's syntax is unknown, so they go as they are.
func Line(t Text) Template {
	if isJSON(t) {
		return JSON(t)
	}
	if isAction(t) {
		return uniform(t, asArgument)
	}
	return uniform(t, inLine)
}

// isAction reports whether the text is an action whose holes are its arguments.
func isAction(t Text) bool {
	action, err := ra.ParseAction(t.With(`"hole"`))
	return err == nil && len(action.Values) >= len(t.Holes)
}

func asArgument(value string) (string, error) {
	if value == "" || strings.ContainsAny(value, ` ,()"\#`) || strings.ContainsFunc(value, isControl) {
		return lex.Quote(value), nil
	}
	return value, nil
}

func inLine(value string) (string, error) {
	if strings.ContainsFunc(value, isControl) {
		return "", fmt.Errorf("the value %.80q holds a line break or a control character, and cannot go in a line", value)
	}
	return value, nil
}

// isControl reports whether some reader of lines takes r for a break or a key.
func isControl(r rune) bool {
	return r < ' ' && r != '\t' || r == '\x7f' || r == '\u0085' || r == '\u2028' || r == '\u2029'
}
