// Package jsonwalk reads JSON in one pass, and knows where each value stands.
// Package jsontext checks the grammar. The errors are [*source.Error], or an
// [*nf.LimitError] for nesting that is too deep.
package jsonwalk

import (
	"errors"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// maxDepth is jsontext's limit on nesting.
const maxDepth = 10_000

// maxCopied is the size of the largest text that the decoder may hold a copy of.
const maxCopied = 1 << 20

// lenient leaves repeated names and bad characters to the caller, which knows
// whether they matter.
var lenient = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// A Value is a piece of the text, and the offset at which it starts. It may share
// the text's memory.
type Value struct {
	Text   string
	Offset int
}

// A Walker reads the values of a text in order.
type Walker struct {
	text    string
	start   int // the offset at which the decoder started
	end     int // of the last token
	next    int // the offset of the token after it
	rest    strings.Reader
	decoder jsontext.Decoder
}

// New returns a walker at the start of text.
func New(text string) *Walker {
	w := &Walker{}
	w.Reset(text, 0)
	return w
}

// Reset starts again at an offset of a text, and reuses the walker's memory.
func (w *Walker) Reset(text string, offset int) {
	w.text = text
	w.start = offset
	w.rest.Reset(text[offset:])
	w.decoder.Reset(&w.rest, lenient...)
	w.advance()
}

// advance finds the next token. The decoder checks the punctuation before it.
func (w *Walker) advance() {
	text := w.text
	at := w.start + int(w.decoder.InputOffset())
	w.end = at
	at = skipSpace(text, at)
	if at < len(text) && (text[at] == ',' || text[at] == ':') {
		at = skipSpace(text, at+1)
	}
	w.next = at
}

func skipSpace(text string, at int) int {
	for at < len(text) && text[at] <= ' ' && isSpace(text[at]) {
		at++
	}
	return at
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// Offset returns where the next value starts.
func (w *Walker) Offset() int { return w.next }

// Peek returns the first byte of the next value or bracket, or 0 at the end.
func (w *Walker) Peek() byte {
	if w.next == len(w.text) {
		return 0
	}
	return w.text[w.next]
}

// Raw reads any value, as it is spelled.
func (w *Walker) Raw() (Value, error) {
	start := w.next
	var err error
	switch c := w.Peek(); {
	case c == '"':
		_, err = w.decoder.ReadToken() // the quickest way
	case len(w.text) > maxCopied && (c == '{' || c == '['):
		err = w.decoder.SkipValue()
	default:
		_, err = w.decoder.ReadValue() // quicker than SkipValue, but it copies the whole value
	}
	if err != nil {
		return Value{}, explain(err, w.text, w.start)
	}
	w.advance()
	return Value{w.text[start:w.end], start}, nil
}

// Skip moves past any value.
func (w *Walker) Skip() error {
	_, err := w.Raw()
	return err
}

// String reads a string, and returns its content. Here and below, the argument what
// describes the expected value, for the error.
func (w *Walker) String(what string) (Value, error) {
	if w.Peek() != '"' {
		return Value{}, w.Expected(what)
	}
	v, err := w.Raw()
	if err != nil {
		return v, err
	}
	var ok bool
	if v.Text, ok = Unquote(v.Text); !ok {
		return v, source.Errorf(v.Offset, "this string has half of a surrogate pair, or a byte that is not UTF-8")
	}
	return v, nil
}

// Unquote returns the content of a string that [Walker.Raw] has read. If an escape
// in it is no character, it returns false and the content as it is spelled.
func Unquote(raw string) (string, bool) {
	spelled := raw[1 : len(raw)-1]
	if strings.IndexByte(spelled, '\\') < 0 {
		return spelled, true
	}
	content, err := jsontext.AppendUnquote(nil, raw)
	if err != nil {
		return spelled, false
	}
	return string(content), true
}

// Bracket reads one of [ ] { }.
func (w *Walker) Bracket(bracket byte, what string) error {
	if w.Peek() != bracket {
		return w.Expected(what)
	}
	if _, err := w.decoder.ReadToken(); err != nil {
		return explain(err, w.text, w.start)
	}
	w.advance()
	return nil
}

// Array reads an array. It calls item to read each value.
func (w *Walker) Array(what string, item func() error) error {
	err := w.Bracket('[', what)
	for err == nil && w.Peek() != ']' {
		err = item()
	}
	if err != nil {
		return err
	}
	return w.Bracket(']', "")
}

// Object reads an object. It calls field with each name, to read its value. A name
// may come twice.
func (w *Walker) Object(what string, field func(name Value) error) error {
	if err := w.Bracket('{', what); err != nil {
		return err
	}
	for w.Peek() != '}' {
		name, err := w.Raw() // only a string can stand here
		if err != nil {
			return err
		}
		name.Text, _ = Unquote(name.Text)
		if err := field(name); err != nil {
			return err
		}
	}
	return w.Bracket('}', "")
}

// Consumed returns the offset after all that has been read.
func (w *Walker) Consumed() int { return w.end }

// End checks that only white space is left.
func (w *Walker) End(what string) error {
	w.next = skipSpace(w.text, w.end)
	if w.next < len(w.text) {
		return w.Expected(what)
	}
	return nil
}

// Expected reports that what should come next, and says what does.
func (w *Walker) Expected(what string) error {
	if err := usualMistake(w.text, w.next); err != nil {
		return err
	}
	s := lex.Scanner{Text: w.text, Pos: w.next}
	return s.Expected(what)
}

// Drain reads from r until one value has ended, or cannot be JSON.
func Drain(r io.Reader) { _, _ = jsontext.NewDecoder(r, lenient...).ReadValue() }

// explain words an error of a decoder that started at an offset of text.
func explain(err error, text string, start int) error {
	syntax, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok || errors.Is(err, io.ErrUnexpectedEOF) {
		lastLine := text[strings.LastIndexByte(text, '\n')+1:]
		return source.Foundf(len(text), lastLine, "the JSON is cut short; a string or a bracket is not closed")
	}
	if strings.Count(string(syntax.JSONPointer), "/") >= maxDepth {
		return &nf.LimitError{Resource: nf.Depth, Max: maxDepth, Detail: "the JSON is too deep"}
	}
	at := start + int(syntax.ByteOffset)
	if err := usualMistake(text, at); err != nil {
		return err
	}
	return source.Errorf(at, "the JSON is broken: %v", syntax.Err)
}

// usualMistake names the fix for what people type in JSON, if that is at an offset.
func usualMistake(text string, at int) error {
	rest := text[at:]
	afterComma, hasComma := strings.CutPrefix(rest, ",")
	afterComma = strings.TrimSpace(afterComma)
	switch {
	case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*") || strings.HasPrefix(rest, "#"):
		return source.Errorf(at, "JSON allows no comments; remove this one")
	case hasComma && strings.IndexAny(afterComma, "]}") == 0:
		return source.Errorf(at, "JSON allows no comma before %c; remove it", afterComma[0])
	case strings.HasPrefix(rest, "\t"):
		return source.Errorf(at, `a tab in a JSON string must be written \t`)
	case strings.HasPrefix(rest, "\n"):
		line := text[strings.LastIndexByte(text[:at], '\n')+1 : at]
		return source.Foundf(at, line, `a string is not closed on this line; end it with "`)
	}
	return nil
}
