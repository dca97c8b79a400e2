package record

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/text/lex"
)

// Activity is the attribute of XES that names an event or a trace.
const Activity = "concept:name"

// casePrefix marks an attribute of the trace, as in the CSV of process mining.
const casePrefix = "case:"

// An xesParser reads the events of an XES log (IEEE 1849). Their fields are their
// own attributes and those of their trace, but not the nested ones.
type xesParser struct {
	fields  []Field
	in      *xmlBytes
	decoder *xml.Decoder

	depth      int // of the open elements
	traceDepth int // that of the open trace, or 0
	eventDepth int // likewise

	traces      int
	caseName    string
	traceValues []string
	traceKeys   []string
	eventKeys   []string
}

func newXESParser(in *bufio.Reader, o Options) *xesParser {
	p := &xesParser{fields: o.Fields, in: &xmlBytes{in: in, maxBytes: o.MaxBytes}}
	p.traceValues = make([]string, len(p.fields))
	p.decoder = xml.NewDecoder(p.in)
	p.decoder.Strict = false // exporters leave a bare & in values
	p.decoder.CharsetReader = func(charset string, in io.Reader) (io.Reader, error) {
		switch strings.ToLower(charset) {
		case "utf8", "utf-16", "us-ascii", "iso-8859-1", "latin1", "windows-1252":
			return in, nil
		}
		return nil, fmt.Errorf("%s is not read; save the file as UTF-8", charset)
	}
	return p
}

func (p *xesParser) next(r *Record) error {
	for {
		line, _ := p.decoder.InputPos()
		p.in.size = 0
		token, err := p.decoder.RawToken()
		if err != nil {
			return p.stop(line, err)
		}
		switch element := token.(type) {
		case xml.StartElement:
			if p.depth == 0 && element.Name.Local != "log" {
				return stopAt(line, fmt.Errorf("this XML is no XES log: it starts with <%s>, not <log>", element.Name.Local))
			}
			p.start(element, r, line)
		case xml.EndElement:
			if p.end(r, line) {
				return nil
			}
		}
	}
}

func (p *xesParser) stop(line int, err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return stopAt(syntax.Line, errors.New("bad XML: "+syntax.Msg))
	}
	if errors.Is(err, io.EOF) && p.depth > 0 {
		return stopAt(line, errors.New("the XES log is cut short"))
	}
	return stopAt(line, err)
}

func (p *xesParser) start(element xml.StartElement, r *Record, line int) {
	parent := p.depth
	p.depth++
	switch {
	case element.Name.Local == "trace":
		p.traceDepth = p.depth
		p.traces++
		p.caseName = fmt.Sprint("#", p.traces)
		p.traceKeys = p.traceKeys[:0]
		clear(p.traceValues)
	case element.Name.Local == "event":
		p.eventDepth = p.depth
		p.eventKeys = p.eventKeys[:0]
		r.Line = line
		copy(r.Values, p.traceValues)
	case parent == 0:
	case parent == p.eventDepth:
		key, value := attribute(element)
		p.eventKeys = p.store(r.Values, p.eventKeys, key, value)
	case parent == p.traceDepth:
		key, value := attribute(element)
		p.traceKeys = p.store(p.traceValues, p.traceKeys, casePrefix+key, value)
		if key == Activity && value != "" {
			p.caseName = value
		}
	}
}

func (p *xesParser) store(values, keys []string, key, value string) []string {
	if i := indexOf(p.fields, key); i >= 0 {
		values[i] = value
	}
	if len(keys) == surveyFields {
		return keys
	}
	return append(keys, key)
}

// end closes an element, and reports whether that completes a record.
func (p *xesParser) end(r *Record, line int) bool {
	closed := p.depth
	p.depth = max(p.depth-1, 0)
	r.Case = p.caseName
	switch closed {
	case 0:
		return false
	case p.eventDepth:
		p.eventDepth = 0
		return true
	case p.traceDepth:
		p.traceDepth = 0
		p.caseName = ""
		clear(p.traceValues)
		r.Line = line
		r.End = true
		return true
	}
	return false
}

func attribute(element xml.StartElement) (key, value string) {
	for _, a := range element.Attr {
		switch a.Name.Local {
		case "key":
			key = lex.Canonical(a.Value)
		case "value":
			value = a.Value
		}
	}
	return key, value
}

func (p *xesParser) names() []string { return append(p.eventKeys, p.traceKeys...) }

// xmlBytes feeds the decoder with UTF-8, and bounds the size of a token.
type xmlBytes struct {
	in       *bufio.Reader
	maxBytes int
	size     int    // of the token so far
	pending  string // the rest of a character
}

func (x *xmlBytes) ReadByte() (byte, error) {
	x.size++
	if x.size > x.maxBytes {
		return 0, tooLong("element", x.maxBytes)
	}
	if x.pending == "" {
		b, err := x.in.ReadByte()
		if b < utf8.RuneSelf {
			return b, err
		}
		_ = x.in.UnreadByte() // it cannot fail after ReadByte
		ahead, _ := x.in.Peek(utf8.UTFMax)
		_, size := utf8.DecodeRune(ahead)
		x.pending = Clean(string(ahead[:size]))
		x.in.Discard(size) //nolint:errcheck // it is buffered
	}
	b := x.pending[0]
	x.pending = x.pending[1:]
	return b, nil
}

// Read makes x an io.Reader. The decoder calls only ReadByte.
func (x *xmlBytes) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	b, err := x.ReadByte()
	if err != nil {
		return 0, err
	}
	p[0] = b
	return 1, nil
}
