package record

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"

	"github.com/go-logfmt/logfmt"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// A logfmtParser hands the decoder one line at a time, as a decoder stops for good
// at its first error.
type logfmtParser struct {
	lines  *lines
	fields []Field

	line    source.Line
	decoder *logfmt.Decoder
	room    int // the longest line that it takes
	feed    feed
}

// hasKey reports whether a line has a wanted key, with its =.
func hasKey(text string, fields []Field) bool {
	for word := range strings.FieldsSeq(text) {
		if key, _, ok := strings.Cut(word, "="); ok && indexOf(fields, lex.Canonical(key)) >= 0 {
			return true
		}
	}
	return false
}

func (p *logfmtParser) next(r *Record) error {
	var err error
	p.line, err = p.lines.entry()
	if err != nil {
		return err
	}
	r.Line = p.line.Number
	pick := func(key, value []byte) {
		if i := indexOf(p.fields, lex.Canonical(string(key))); i >= 0 {
			r.Values[i] = string(value)
		}
	}
	syntax, ok := errors.AsType[*logfmt.SyntaxError](p.decode(p.line.Text, pick))
	if !ok {
		return nil
	}
	clear(r.Values)
	if !hasKey(p.line.Text, p.fields) || p.decode(lenient(p.line.Text), pick) == nil {
		return nil
	}
	return malformed(r.Line, columnOf(p.line.Text, syntax.Pos-1), "bad logfmt: %s", syntax.Msg)
}

func (p *logfmtParser) decode(text string, pair func(key, value []byte)) error {
	if p.decoder == nil || len(text) >= p.room {
		p.room = max(2*len(text), surveyBytes)
		p.decoder = logfmt.NewDecoderSize(&p.feed, p.room)
	}
	p.feed = feed{rest: text}
	p.decoder.ScanRecord()
	for p.decoder.ScanKeyval() {
		pair(p.decoder.Key(), p.decoder.Value())
	}
	err := p.decoder.Err()
	if err != nil {
		p.decoder = nil
	}
	return err
}

// A feed is a reader of one line and its end.
type feed struct {
	rest  string
	ended bool
}

func (f *feed) Read(p []byte) (int, error) {
	if f.ended {
		return 0, io.EOF
	}
	n := copy(p, f.rest)
	f.rest = f.rest[n:]
	if n < len(p) {
		p[n] = '\n'
		f.ended = true
		n++
	}
	return n, nil
}

var quotedOrBare = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[^\s"]+`) })

// lenient quotes the bare values that hold an =, as many programs leave URLs and
// base64, and mends the bytes that are not UTF-8.
func lenient(text string) string {
	return quotedOrBare().ReplaceAllStringFunc(Clean(text), func(word string) string {
		key, value, _ := strings.Cut(word, "=")
		if word[0] == '"' || !strings.Contains(value, "=") {
			return word
		}
		return key + "=" + lex.Quote(value)
	})
}

func (p *logfmtParser) names() []string { return logfmtKeys(p.line.Text) }

// logfmtKeys returns the keys that have values, up to any fault.
func logfmtKeys(text string) []string {
	var keys []string
	_ = new(logfmtParser).decode(text[:min(len(text), surveyBytes)], func(key, value []byte) {
		if len(value) > 0 {
			keys = append(keys, string(key))
		}
	})
	return keys
}
