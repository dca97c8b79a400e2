package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace/internal/record"
)

// A template turns the fields of a record into a step, and the key of its trace.
type template struct {
	fields []record.Field
	input  callTemplate
	output callTemplate // with no name if there is none
	by     []int
	time   part

	stepFields  int      // how many of the first fields are of the step or the key
	afterAction []part   // the input's arguments, and any name of an output
	texts       []string // a buffer
}

type callTemplate struct {
	name      part
	arguments []part
}

// A part is a name or an argument: fields, and perhaps text around them.
type part []piece

type piece struct {
	text  string
	field int // or noField
}

const noField = -1

func parseTemplate(text string, by []string, time string) (*template, error) {
	p := templateParser{text: text, template: &template{}}
	if err := p.parse(); err != nil {
		return nil, fault.LocateIn(&source.Error{Offset: p.at, Cause: err.Error(), Option: "Event"}, text, "<event>", 1)
	}
	t := p.template
	for _, name := range by {
		field := t.field(strings.Trim(name, "{} "))
		t.fields[field].Split = true
		t.by = append(t.by, field)
	}
	t.stepFields = len(t.fields)
	if err := t.parseTime(time); err != nil {
		return nil, err
	}
	t.afterAction = append(slices.Clip(t.input.arguments), t.output.name)
	for _, field := range slices.Concat(t.input.name.fields(), t.output.name.fields(), t.by) {
		t.fields[field].Required = true
	}
	if fields := t.input.name.fields(); len(fields) > 0 {
		t.fields[fields[0]].Key = true
	}
	return t, nil
}

// parseTime reads a field's name, or fields in braces with any text between them.
func (t *template) parseTime(text string) error {
	if text != "" && !strings.Contains(text, "{") {
		text = "{" + text + "}"
	}
	for text != "" {
		before, rest, opens := strings.Cut(text, "{")
		if before != "" {
			t.time = append(t.time, piece{before, noField})
		}
		var name string
		var closes bool
		if name, text, closes = strings.Cut(rest, "}"); opens && (!closes || strings.TrimSpace(name) == "") {
			return &nf.OptionError{Option: "Time", Cause: "give a field's name, or several in braces, as in {date} {time}"}
		}
		if opens {
			t.time = append(t.time, piece{field: t.field(strings.TrimSpace(name))})
		}
	}
	return nil
}

// field returns the index of a field, and adds it if it is new.
func (t *template) field(name string) int {
	name = lex.Canonical(name)
	i := slices.IndexFunc(t.fields, func(f record.Field) bool { return f.Name == name })
	if i < 0 {
		i = len(t.fields)
		t.fields = append(t.fields, record.Field{Name: name})
	}
	return i
}

func (p part) fields() []int {
	var fields []int
	for _, piece := range p {
		if piece.field != noField {
			fields = append(fields, piece.field)
		}
	}
	return fields
}

// isMissing reports whether the part has fields, and all are missing.
func (p part) isMissing(values []string) bool {
	hasFields := false
	for _, piece := range p {
		if piece.field != noField {
			if values[piece.field] != "" {
				return false
			}
			hasFields = true
		}
	}
	return hasFields
}

// fill returns the part's text, or "" if it is missing.
func (p part) fill(values []string) string {
	if len(p) == 1 && p[0].field != noField {
		return values[p[0].field]
	}
	if p.isMissing(values) {
		return ""
	}
	var text strings.Builder
	for _, piece := range p {
		text.WriteString(piece.text)
		if piece.field != noField {
			text.WriteString(values[piece.field])
		}
	}
	return canonical(text.String())
}

// appendTo appends the name and the arguments that are not missing, or nothing if the name is.
func (c callTemplate) appendTo(texts, values []string) []string {
	name := strings.TrimSpace(c.name.fill(values))
	if name == "" {
		return texts
	}
	texts = append(texts, name)
	for _, argument := range c.arguments {
		if value := argument.fill(values); value != "" {
			texts = append(texts, value)
		}
	}
	return texts
}

// step returns false for a record with no action, or none of the fields.
func (t *template) step(values []string) (ra.Step, bool) {
	t.texts = t.input.appendTo(t.texts[:0], values)
	inputs := len(t.texts)
	if inputs == 0 || !slices.ContainsFunc(values[:t.stepFields], func(v string) bool { return v != "" }) {
		return ra.Step{}, false
	}
	t.texts = t.output.appendTo(t.texts, values)
	return stepOf(compact(t.texts), inputs), true
}

// stepOf makes a step of its names in order, of which so many are the input's.
func stepOf(names []string, inputs int) ra.Step {
	step := ra.Step{Input: ra.Action{Name: names[0], Values: names[1:inputs:inputs]}}
	if len(names) > inputs {
		step.Output = &ra.Action{Name: names[inputs], Values: names[inputs+1:]}
	}
	return step
}

// compact copies texts into one string, so that a value that is kept does not keep
// its whole record.
func compact(texts []string) []string {
	if len(texts) == 1 {
		return []string{strings.Clone(texts[0])}
	}
	joined := strings.Join(texts, "")
	copies := make([]string, len(texts))
	for i, text := range texts {
		copies[i] = joined[:len(text)]
		joined = joined[len(text):]
	}
	return copies
}

// maxKeys is the most traces that one record may belong to. Lists in several
// fields multiply.
const maxKeys = 100_000

// appendKeys appends the keys of a record's traces, each once. A record that lacks
// one of the fields has none.
func (t *template) appendKeys(keys []string, r *record.Record) ([]string, error) {
	if field := t.by[0]; len(t.by) == 1 && r.Items[field] == nil && r.Values[field] != "" {
		return append(keys, r.Values[field]), nil
	}
	prefixes := []string{""}
	for i, field := range t.by {
		items := distinct(r.Items[field])
		if r.Items[field] == nil && r.Values[field] != "" {
			items = r.Values[field : field+1]
		}
		if len(prefixes)*len(items) > maxKeys {
			return keys, &nf.SyntaxError{Line: r.Line, Cause: fmt.Sprintf("this record belongs to over %d traces", maxKeys)}
		}
		var longer []string
		for _, prefix := range prefixes {
			for _, item := range items {
				longer = append(longer, t.extendKey(prefix, i, item))
			}
		}
		prefixes = longer
	}
	return append(keys, prefixes...), nil
}

// extendKey adds the value of the key's ith field. One alone needs no quotes.
func (t *template) extendKey(prefix string, i int, value string) string {
	switch {
	case len(t.by) == 1:
		return value
	case i == 0:
		return lex.Spell(value, false)
	}
	return prefix + " " + lex.Spell(value, false)
}

func distinct(items []string) []string {
	if len(items) <= 1 {
		return items
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(items, func(item string) bool {
		again := seen[item]
		seen[item] = true
		return again
	})
}
