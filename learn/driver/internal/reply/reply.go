// Package reply turns the text that a system replies into an output: it finds the
// values in it, and names the rest.
package reply

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
)

// A Reply is what a system answered.
type Reply struct {
	Status string // of a command or of HTTP; it is never a value
	Text   string
}

// String returns the status, a space and the text, trimmed.
func (r Reply) String() string {
	if r.Status == "" {
		return r.Text
	}
	return strings.TrimSpace(r.Status + " " + r.Text)
}

// A Pattern describes the values of a sort that the system makes up.
type Pattern struct {
	Sort   string
	Regexp *regexp.Regexp // it must prefer the longest match
}

// Patterns are tried in order.
type Patterns []Pattern

// SortOf returns the sort of the first pattern that all of a value matches, or "".
func (ps Patterns) SortOf(value string) string {
	for _, p := range ps {
		if match := p.Regexp.FindStringIndex(value); match != nil && match[1]-match[0] == len(value) {
			return p.Sort
		}
	}
	return ""
}

// Rules are what a driver says about replies.
type Rules struct {
	Constants []string
	Made      Patterns
	Ignore    []*regexp.Regexp
	Forms     []Form // tried in order
}

// A Reader reads the replies of one copy of a system.
type Reader struct {
	rules   Rules
	regexps []*regexp.Regexp // of rules.Made
	known   Set              // the constants, and the values sent since the reset
	sent    map[sortedValue]bool
}

type sortedValue struct{ sort, value string }

// NewReader returns a reader that has just been reset.
func NewReader(rules Rules) *Reader {
	r := &Reader{rules: rules, sent: map[sortedValue]bool{}}
	for _, p := range rules.Made {
		r.regexps = append(r.regexps, p.Regexp)
	}
	r.Reset()
	return r
}

// Reset forgets the values that have been sent.
func (r *Reader) Reset() {
	clear(r.sent)
	r.known.Clear()
	for _, c := range r.rules.Constants {
		r.known.Add(c)
	}
}

// Sent notes a value that the system has been given as one of a sort.
func (r *Reader) Sent(sort, value string) {
	r.known.Add(value)
	r.sent[sortedValue{sort, value}] = true
}

// Read returns the output of a reply: that of the first form that it has, or the
// action that it spells, or its text with a placeholder for each value.
func (r *Reader) Read(reply Reply) ra.Action {
	for _, ignored := range r.rules.Ignore {
		reply.Text = ignored.ReplaceAllLiteralString(reply.Text, "")
	}
	written := strings.TrimSpace(reply.Text)
	reply.Text = unescapeJSON(written)
	text := reply.String()
	spans := r.known.Find(reply.Text, r.regexps...)
	for i := range spans {
		spans[i].Start += len(text) - len(reply.Text)
		spans[i].End += len(text) - len(reply.Text)
	}

	for _, form := range r.rules.Forms {
		if values, ok := form.match(text, spans, r.hasSort); ok {
			return ra.Action{Name: form.Name, Values: values}
		}
	}
	if reply.Status == "" {
		if action, ok := r.action(written); ok {
			return action
		}
	}
	name, values := Abstract(text, spans)
	return ra.Action{Name: name, Values: values}
}

func (r *Reader) hasSort(value, sort string) bool {
	return r.sent[sortedValue{sort, value}] || slices.Contains(r.rules.Constants, value) || r.rules.Made.SortOf(value) == sort
}

// action returns the action that a text spells, if its arguments are values and its
// name holds none. So size(3) and key1 are no actions.
func (r *Reader) action(text string) (ra.Action, bool) {
	action, err := ra.ParseAction(text)
	if err != nil || len(r.known.Find(action.Name, r.regexps...)) > 0 {
		return ra.Action{}, false
	}
	isText := func(value string) bool { return !r.known.Has(value) && r.rules.Made.SortOf(value) == "" }
	return action, !slices.ContainsFunc(action.Values, isText)
}

// unescapeJSON undoes the escapes in a JSON text, which would hide values: encoders
// write a/b as a\/b, and a&b as a\u0026b. Any other text stays as it is.
func unescapeJSON(text string) string {
	if !strings.Contains(text, `\`) || !json.Valid([]byte(text)) {
		return text
	}
	var b strings.Builder
	for {
		start := strings.IndexByte(text, '"')
		if start < 0 {
			return b.String() + text
		}
		end := start + 1
		for ; text[end] != '"'; end++ {
			if text[end] == '\\' {
				end++
			}
		}
		var unescaped string
		_ = json.Unmarshal([]byte(text[start:end+1]), &unescaped) // it is part of a valid text
		b.WriteString(text[:start] + `"` + unescaped + `"`)
		text = text[end+1:]
	}
}
