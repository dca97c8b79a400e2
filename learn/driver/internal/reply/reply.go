// Package reply turns the text that a system replies into an output: it finds the
// values in it, and names the rest.
package reply

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/barsat/barsat/automata/ra"
)

// A Reply is what a system answered.
type Reply struct {
	Status string // of a command or of HTTP; it is never a value
	Text   string

	// Fields are read from these.
	Body   string
	Header map[string][]string // by canonical names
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
	// Foreign matches the values of any query. Those that this one was not sent are dropped.
	Foreign []*regexp.Regexp
	// Binary says that replies are packets: they have no words, and are named in hex.
	Binary bool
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

// Forget undoes [Reader.Sent].
func (r *Reader) Forget(sort, value string) {
	if !slices.Contains(r.rules.Constants, value) {
		r.known.Remove(value)
	}
	delete(r.sent, sortedValue{sort, value})
}

// Read returns the output of a reply: that of the first form that it has, or the
// action that it spells, or its text with a placeholder for each value.
func (r *Reader) Read(reply Reply) ra.Action {
	found := r.search(reply)
	if action, ok := r.byForm(found); ok {
		return action
	}
	abstract := Abstract
	if r.rules.Binary {
		abstract = abstractBytes
	} else if reply.Status == "" {
		if action, ok := r.action(found.written); ok {
			return action
		}
	}
	name, values := abstract(found.text, found.spans)
	return ra.Action{Name: name, Values: values}
}

// Named returns the output of the first form that a reply has, if there is one.
func (r *Reader) Named(reply Reply) (ra.Action, bool) {
	if len(r.rules.Forms) == 0 {
		return ra.Action{}, false
	}
	return r.byForm(r.search(reply))
}

// Abstract returns a part of a reply with a placeholder for each value, and the values.
func (r *Reader) Abstract(part string) (name string, values []string) {
	found := r.search(Reply{Text: part})
	return Abstract(found.text, found.spans)
}

// Values returns where a text has a constant, a value that has been sent, or a match of a pattern.
func (r *Reader) Values(text string) []Span { return r.known.Find(text, r.regexps...) }

// A finding is a reply without what is ignored, and the values in it.
type finding struct {
	written string // with no status, and with the escapes of JSON
	text    string
	spans   []Span // of text
}

func (r *Reader) search(reply Reply) finding {
	if r.rules.Binary {
		packet := cutFromBytes(reply.Text, r.rules.Ignore)
		return finding{text: packet, spans: r.known.findInBytes(packet, r.regexps...)}
	}
	written := strings.TrimSpace(r.withoutForeign(r.cut(reply.Text)))
	reply.Text = unescapeJSON(written)
	text := reply.String()
	spans := r.Values(reply.Text)
	for i := range spans {
		spans[i].Start += len(text) - len(reply.Text)
		spans[i].End += len(text) - len(reply.Text)
	}
	return finding{written, text, spans}
}

// cut returns a text without what is ignored.
func (r *Reader) cut(text string) string {
	for _, ignored := range r.rules.Ignore {
		text = ignored.ReplaceAllLiteralString(text, "")
	}
	return text
}

// cutFromBytes drops the bytes whose digits a pattern matches, in a packet's hex.
func cutFromBytes(packet string, patterns []*regexp.Regexp) string {
	const perByte = len("00 ")
	for _, pattern := range patterns {
		var spans []Span
		for _, match := range pattern.FindAllStringIndex(inHex(packet), -1) {
			spans = append(spans, Span{(match[0] + 1) / perByte, (match[1] + 2) / perByte})
		}
		kept, _ := split(packet, apart(spans))
		packet = strings.Join(kept, "")
	}
	return packet
}

func (r *Reader) byForm(found finding) (ra.Action, bool) {
	for _, form := range r.rules.Forms {
		if values, ok := form.match(found.text, found.spans, r.hasSort); ok {
			return ra.Action{Name: form.Name, Values: values}, true
		}
	}
	return ra.Action{}, false
}

func (r *Reader) hasSort(value, sort string) bool {
	return r.sent[sortedValue{sort, value}] || slices.Contains(r.rules.Constants, value) || r.rules.Made.SortOf(value) == sort
}

// action returns the action that a text spells, if its arguments are values and its
// name holds none. So size(3) and key1 are no actions.
func (r *Reader) action(text string) (ra.Action, bool) {
	action, err := ra.ParseAction(text)
	if err != nil || len(r.Values(action.Name)) > 0 {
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
		if strings.ContainsRune(unescaped, utf8.RuneError) {      // as for any bad byte, or half a surrogate pair
			unescaped = text[start+1 : end]
		}
		b.WriteString(text[:start] + `"` + unescaped + `"`)
		text = text[end+1:]
	}
}
