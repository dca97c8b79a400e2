package batch

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/lines"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/internal/text/typo"
	"github.com/barsat/barsat/nf"
)

// A batchLine is one problem, as JSON.
type batchLine struct {
	ID         json.RawMessage `json:"id"`
	Input      *string         `json:"input"`
	Expect     json.RawMessage `json:"expect,omitempty"`
	Hypothesis json.RawMessage `json:"hypothesis,omitempty"`

	misspelt []misspelling
}

// A misspelling is an unknown field that was likely meant as a known one.
type misspelling struct{ field, meant string }

func (f *batchLine) hasHypothesis() bool {
	return len(f.Hypothesis) > 0 && string(f.Hypothesis) != "null"
}

// decodeLine returns what fields it can, also beside an error.
func decodeLine(l lines.Line) (fields batchLine, err error) {
	fault := func(offset int, cause string) error {
		column := 1 + utf8.RuneCountInString(l.Text[:max(0, min(offset, len(l.Text)))])
		return &nf.SyntaxError{File: l.File, Line: l.Number, Column: column, Cause: cause}
	}
	const shape = `a line is one object, such as {"id":1,"input":"|x x"}`
	if l.Err != nil {
		return fields, l.Err
	}
	if !utf8.ValidString(l.Text) {
		return fields, fault(strings.IndexRune(l.Text, utf8.RuneError), "this is not UTF-8; save the text as UTF-8")
	}
	text := []byte(l.Text)
	err = json.Unmarshal(text, &fields)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset := max(int(syntax.Offset)-1, 0)
		if alike, ok := source.FindLookAlike(l.Text[offset:]); ok && alike.Offset == 0 {
			return fields, fault(offset, alike.String())
		}
		return fields, fault(offset, "this is not JSON ("+syntax.Error()+"); "+shape)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mistyped.Field != "" {
		return fields, fault(int(mistyped.Offset)-1, `"input" must be a string, such as "|x x"`)
	}
	if err != nil {
		return fields, fault(0, shape)
	}
	fields.findMisspelt(text)
	switch {
	case fields.Input == nil:
		return fields, fault(0, `the line has no "input"; the empty word is ""`)
	case lex.LosesHalfPair(l.Text, *fields.Input):
		return fields, fault(0, `"input" has `+lex.HalfPair)
	}
	return fields, nil
}

// findMisspelt looks among the unknown fields of a line for those that it lacks.
func (f *batchLine) findMisspelt(text []byte) {
	var lacking []string
	known := 0
	for _, field := range []struct {
		name  string
		given bool
	}{{"id", f.ID != nil}, {"input", f.Input != nil}, {"expect", f.Expect != nil}, {"hypothesis", f.Hypothesis != nil}} {
		if field.given {
			known++
		} else {
			lacking = append(lacking, field.name)
		}
	}
	// Each field has a colon, so most lines need no second reading.
	colon := []byte(":")
	var all map[string]json.RawMessage
	if bytes.Count(text, colon)-bytes.Count(f.Hypothesis, colon) == known || json.Unmarshal(text, &all) != nil {
		return
	}
	for _, field := range slices.Sorted(maps.Keys(all)) {
		meant := typo.Nearest(strings.ToLower(strings.TrimSpace(field)), lacking)
		if f.Hypothesis == nil && bytes.HasPrefix(all[field], []byte("{")) && bytes.Contains(all[field], []byte(`"transitions"`)) {
			meant = "hypothesis"
		}
		if meant != "" {
			f.misspelt = append(f.misspelt, misspelling{field, meant})
		}
	}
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
	return json.Marshal(batchLine{ID: id, Input: new(x.String()), Expect: expect, Hypothesis: text.Bytes()})
}
