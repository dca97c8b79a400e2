package batch

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/lines"
	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/internal/text/typo"
	"github.com/barsat/barsat/nf"
)

// A batchLine is one problem. A field that it lacks has no text.
type batchLine struct {
	id, input, expect, hypothesis jsonwalk.Value // as they are spelled
	unknown                       []unknownField
}

type unknownField struct{ name, value string }

var fieldNames = []string{"id", "input", "expect", "hypothesis"}

// field returns a known field by its name in any case, or nil.
func (b *batchLine) field(name string) *jsonwalk.Value {
	switch strings.ToLower(name) {
	case "id":
		return &b.id
	case "input":
		return &b.input
	case "expect":
		return &b.expect
	case "hypothesis":
		return &b.hypothesis
	}
	return nil
}

func (b *batchLine) hasHypothesis() bool {
	return b.hypothesis.Text != "" && b.hypothesis.Text != "null"
}

// decodeLine returns the fields of a line and its input. Beside an error, it returns
// the fields if the line is JSON.
func decodeLine(l lines.Line) (fields batchLine, input string, err error) {
	if l.Err != nil {
		return fields, "", l.Err
	}
	fields, err = readFields(l.Text)
	if err == nil {
		input, err = fields.readInput()
	}
	return fields, input, fault.LocateIn(err, l.Text, l.File, l.Number)
}

func readFields(text string) (fields batchLine, err error) {
	if err := source.Check(text); err != nil {
		return fields, err
	}
	w := jsonwalk.New(text)
	err = w.Object(`one object, such as {"id":1,"input":"|x x"}`, func(name jsonwalk.Value) error {
		value, err := w.Raw()
		if known := fields.field(name.Text); known != nil {
			*known = value
		} else {
			fields.unknown = append(fields.unknown, unknownField{name.Text, value.Text})
		}
		return err
	})
	if err == nil {
		err = w.End("the end of the line, as it holds one object")
	}
	if err != nil {
		return batchLine{}, err
	}
	return fields, nil
}

func (b *batchLine) readInput() (string, error) {
	switch {
	case b.input.Text == "" || b.input.Text == "null":
		return "", source.Errorf(0, `the line has no "input"; the empty word is ""`)
	case b.input.Text[0] != '"':
		return "", source.Errorf(b.input.Offset, `"input" must be a string, such as "|x x"`)
	}
	input, ok := jsonwalk.Unquote(b.input.Text)
	if !ok {
		return "", source.Errorf(b.input.Offset, `"input" has half of a surrogate pair, which is no character`)
	}
	return input, nil
}

// A misspelling is an unknown field that was likely meant as a known one.
type misspelling struct{ field, meant string }

// misspellings looks among the unknown fields of a line for those that it lacks.
func (b *batchLine) misspellings() (found []misspelling) {
	if b.unknown == nil {
		return nil
	}
	lacking := slices.DeleteFunc(slices.Clone(fieldNames), func(name string) bool { return b.field(name).Text != "" })
	for _, f := range b.unknown {
		meant := typo.Nearest(strings.ToLower(strings.TrimSpace(f.name)), lacking)
		if b.hypothesis.Text == "" && gjson.Get(f.value, "transitions").Exists() {
			meant = "hypothesis"
		}
		if meant != "" {
			found = append(found, misspelling{f.name, meant})
		}
	}
	return found
}

func (m misspelling) String() string {
	text := fmt.Sprintf("the field %s is unknown, and ignored; did you mean %q?", lex.Quote(m.field), m.meant)
	if m.meant == "hypothesis" {
		text += " Without it, the last hypothesis stands"
	}
	return text
}

// Encode returns a batch line; h and expect may be nil.
func Encode(id json.RawMessage, x nf.Input, h *automata.Automaton, expect json.RawMessage) ([]byte, error) {
	var text bytes.Buffer
	if h != nil {
		if err := format.Write(&text, format.File{Automaton: h}, format.JSON); err != nil {
			return nil, err
		}
	}
	return json.Marshal(struct {
		ID         json.RawMessage `json:"id"`
		Input      string          `json:"input"`
		Expect     json.RawMessage `json:"expect,omitempty"`
		Hypothesis json.RawMessage `json:"hypothesis,omitempty"`
	}{id, x.String(), expect, text.Bytes()})
}
