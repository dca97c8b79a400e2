// Package known reads the files of --known: the JSON that an earlier diff printed.
package known

import (
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

const example = `a line of diff --json, such as {"inputs":["del(a)"],"first":"no","second":"gone"}`

// Parse returns the kind of each difference in a text. The objects may take several lines or
// stand in an array, as jq leaves them, and # starts a comment outside them. The error is an
// [*nf.SyntaxError].
func Parse(text string) ([]ra.DifferenceKind, error) {
	text, err := source.Decode(text)
	r := reader{Walker: jsonwalk.New(text)}
	for at := skipComments(text, 0); err == nil && at < len(text); at = skipComments(text, r.Consumed()) {
		r.Reset(text, at)
		if r.Peek() == '[' {
			err = r.Array(example, r.difference)
		} else {
			err = r.difference()
		}
	}
	if err != nil {
		return nil, fault.Locate(err, text)
	}
	return r.kinds, nil
}

// skipComments returns the offset of the next text that is neither space nor a comment.
func skipComments(text string, at int) int {
	rest := strings.TrimLeft(text[at:], " \t\n")
	for strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeft(rest, " \t\n")
	}
	return len(text) - len(rest)
}

type reader struct {
	*jsonwalk.Walker
	kinds []ra.DifferenceKind
}

// difference reads an object. One that says yes or unknown has no kind.
func (r *reader) difference() error {
	at := r.Offset()
	names := map[string]string{} // of the last action in each field
	isOtherAnswer := false
	err := r.Object(example, func(field jsonwalk.Value) error {
		action := func() (err error) {
			names[field.Text], err = r.actionName()
			return err
		}
		switch field.Text {
		case "inputs":
			return r.Array(`an array of inputs, such as ["put(a)","get"]`, action)
		case "first", "second":
			return action()
		case "result":
			isOtherAnswer = r.Peek() != 'f'
		}
		return r.Skip()
	})
	if err != nil || isOtherAnswer && len(names) == 0 {
		return err
	}
	for _, field := range []string{"inputs", "first", "second"} {
		if _, ok := names[field]; !ok {
			return source.Errorf(at, "this has no %q; expected %s", field, example)
		}
	}
	r.kinds = append(r.kinds, ra.DifferenceKind{Input: names["inputs"], First: names["first"], Second: names["second"]})
	return nil
}

func (r *reader) actionName() (string, error) {
	v, err := r.String(`an action in a string, such as "put(a)"`)
	if err != nil {
		return "", err
	}
	action, err := ra.ParseAction(v.Text)
	if err != nil {
		return "", source.Errorf(v.Offset, `%s is no action; a name with spaces or punctuation goes in inner quotes, as in "\"not found\""`, lex.Excerpt(v.Text))
	}
	return action.Name, nil
}
