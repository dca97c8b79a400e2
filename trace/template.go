package trace

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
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
	texts  []string // a buffer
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

func parseTemplate(text string, by []string) (*template, error) {
	p := templateParser{text: text, template: &template{}}
	if err := p.parse(); err != nil {
		_, column := source.Position(text, p.at)
		return nil, &nf.SyntaxError{File: "<event>", Line: 1, Column: column, Cause: err.Error(), Option: "Event"}
	}
	t := p.template
	for _, name := range by {
		t.by = append(t.by, t.field(strings.Trim(name, "{} ")))
	}
	for _, field := range slices.Concat(t.input.name.fields(), t.output.name.fields(), t.by) {
		t.fields[field].Required = true
	}
	if fields := t.input.name.fields(); len(fields) > 0 {
		t.fields[fields[0]].Key = true
	}
	return t, nil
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

// fill returns the part's text, which is "" if it has fields and all are missing.
func (p part) fill(values []string) string {
	if len(p) == 1 && p[0].field != noField {
		return record.Clean(values[p[0].field])
	}
	var text strings.Builder
	var hasFields, hasValues bool
	for _, piece := range p {
		text.WriteString(piece.text)
		if piece.field != noField {
			text.WriteString(values[piece.field])
			hasFields = true
			hasValues = hasValues || values[piece.field] != ""
		}
	}
	if hasFields && !hasValues {
		return ""
	}
	return record.Clean(text.String())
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
	if inputs == 0 || !slices.ContainsFunc(values, func(v string) bool { return v != "" }) {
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

// key returns false for a record that lacks one of the fields.
func (t *template) key(values []string) (string, bool) {
	if len(t.by) == 1 {
		key := record.Clean(values[t.by[0]])
		return key, key != ""
	}
	var parts []string
	for _, field := range t.by {
		if values[field] == "" {
			return "", false
		}
		parts = append(parts, lex.Spell(record.Clean(values[field]), false))
	}
	return strings.Join(parts, " "), true
}
