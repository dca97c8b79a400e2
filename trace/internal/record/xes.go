package record

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Activity is the attribute of XES that names an event or a trace.
const Activity = "concept:name"

// casePrefix marks an attribute of the trace, as in the CSV of process mining.
const casePrefix = "case:"

// maxXESDepth bounds the memory for open elements. Real logs have about five.
const maxXESDepth = 1000

// A role is what an open element is to the parser.
type role uint8

const (
	ignored role = iota
	theLog
	aTrace
	anEvent
	eventGlobals // the defaults for the attributes of events
	traceGlobals
	aList // of a field that is to be split
)

// An xesParser reads the events of an XES log (IEEE 1849). Their fields are their
// own attributes and those of their trace, but not the nested ones.
//
// A trace may have attributes after its events. So its events wait until it has
// shown its name and all that is wanted of it, or has ended.
type xesParser struct {
	fields  []Field
	in      *xmlBytes
	decoder *xml.Decoder
	doubts  *doubts
	open    []role
	err     error // it comes after the events that wait

	globals, event Record
	trace          xesTrace
	traces         int
	list           struct {
		owner *Record
		field int
	}
	keys []string // some that the log has

	waiting      []Record
	waitingBytes int
}

type xesTrace struct {
	Record            // its attributes, and its name in Case
	lacks    []string // the keys that it may yet have, and that matter
	released bool     // its events wait no longer
}

func newXESParser(in *bufio.Reader, decoded bool, o Options, d *doubts) (*xesParser, error) {
	bytes, err := newXMLBytes(in, decoded, o.MaxBytes)
	if err != nil {
		return nil, err
	}
	n := len(o.Fields)
	p := &xesParser{fields: o.Fields, in: bytes, decoder: xml.NewDecoder(bytes), doubts: d, globals: newRecord(n)}
	p.trace = xesTrace{Record: newRecord(n), released: true}                                     // for the events of no trace
	p.decoder.Strict = false                                                                     // exporters leave a bare & in values
	p.decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // for a joined file
	return p, nil
}

func (p *xesParser) next(r *Record) error {
	for len(p.waiting) == 0 || !p.trace.released {
		if p.err != nil {
			return p.err
		}
		p.err = p.readToken()
		p.trace.released = p.trace.released || p.err != nil
	}
	*r, p.waiting = p.waiting[0], p.waiting[1:]
	r.Case = p.trace.Case
	for i, f := range p.fields {
		if strings.HasPrefix(f.Name, casePrefix) && r.Values[i] == "" && !r.End {
			r.Values[i], r.Items[i] = p.trace.Values[i], p.trace.Items[i]
		}
	}
	if r.End {
		p.trace = xesTrace{Record: newRecord(len(p.fields)), released: true}
	}
	return nil
}

func (p *xesParser) readToken() error {
	line, _ := p.decoder.InputPos()
	p.in.size = 0
	token, err := p.decoder.RawToken()
	if p.in.escaped {
		p.doubts.notUTF8(line)
	}
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return stopAt(syntax.Line, errors.New("bad XML: "+syntax.Msg))
	}
	if errors.Is(err, io.EOF) && len(p.open) > 0 {
		err = errors.New("the XES log is cut short")
	}
	switch element := token.(type) {
	case xml.StartElement:
		err = p.start(element, line)
	case xml.EndElement:
		p.end(line)
	case xml.Directive:
		if strings.Contains(string(element), "<!ENTITY") {
			p.doubts.add(nf.Warning{Line: line, Cause: "the entities that this defines are left as they are spelled; xmllint --noent writes them out"})
		}
	}
	if err != nil {
		return stopAt(line, err)
	}
	return nil
}

func (p *xesParser) start(element xml.StartElement, line int) error {
	name := element.Name.Local
	switch {
	case len(p.open) == 0 && name != "log":
		return fmt.Errorf("this XML is no XES log: it starts with <%s>, not <log>", name)
	case len(p.open) == 0:
		p.open = append(p.open, theLog)
		return nil
	case len(p.open) == maxXESDepth:
		return &nf.LimitError{Resource: nf.Depth, Max: maxXESDepth, Detail: "the XML is too deep"}
	}
	var err error
	r := ignored
	switch parent := p.open[len(p.open)-1]; {
	case name == "trace" && parent == theLog:
		r = aTrace
		p.startTrace()
	case name == "event" && (parent == theLog || parent == aTrace):
		r = anEvent
		p.event = p.defaults(false)
		p.event.Line = line
	case name == "trace" || name == "event":
		err = fmt.Errorf("this <%s> is within another element; is an end tag missing before it?", name)
	case name == "global" && parent == theLog:
		r = eventGlobals
		if attribute(element, "scope") == "trace" {
			r = traceGlobals
		}
	case name == "values" && parent == aList:
		r = aList
	case parent == aList:
		p.list.owner.addItem(p.list.field, p.valueOf(element, line))
	case parent == anEvent:
		r = p.store(&p.event, "", element, line)
	case parent == eventGlobals:
		r = p.store(&p.globals, "", element, line)
	case parent == traceGlobals:
		r = p.store(&p.globals, casePrefix, element, line)
	case parent == aTrace:
		r = p.store(&p.trace.Record, casePrefix, element, line)
		err = p.noteTraceAttribute(element)
	}
	p.open = append(p.open, r)
	return err
}

// defaults returns a record with the global values, of a trace or else of an event.
func (p *xesParser) defaults(ofTrace bool) Record {
	r := newRecord(len(p.fields))
	for i, f := range p.fields {
		if strings.HasPrefix(f.Name, casePrefix) == ofTrace {
			r.Values[i] = p.globals.Values[i]
		}
	}
	return r
}

func (p *xesParser) startTrace() {
	p.traces++
	p.trace = xesTrace{Record: p.defaults(true), lacks: []string{Activity}}
	p.trace.Case = fmt.Sprint("#", p.traces)
	p.waitingBytes = 0
	for _, f := range p.fields {
		if key, ok := strings.CutPrefix(f.Name, casePrefix); ok {
			p.trace.lacks = append(p.trace.lacks, key)
		}
	}
}

func (p *xesParser) noteTraceAttribute(element xml.StartElement) error {
	t, key := &p.trace, lex.Canonical(attribute(element, "key"))
	switch {
	case !slices.Contains(t.lacks, key):
	case t.released && indexOf(p.fields, casePrefix+key) >= 0:
		return tooLong("part of the trace before its attribute "+key, p.in.maxBytes)
	case key == Activity && !t.released:
		t.Case = cmp.Or(clean(attribute(element, "value")), t.Case)
	}
	t.lacks = slices.DeleteFunc(t.lacks, func(lacked string) bool { return lacked == key })
	return nil
}

// store notes an attribute, if it is wanted, and returns its role.
func (p *xesParser) store(owner *Record, prefix string, element xml.StartElement, line int) role {
	key := prefix + lex.Canonical(attribute(element, "key"))
	if len(p.keys) < surveyFields && !slices.Contains(p.keys, key) {
		p.keys = append(p.keys, key)
	}
	field := indexOf(p.fields, key)
	switch {
	case field < 0:
	case element.Name.Local == "list" && p.fields[field].Split:
		owner.addItem(field, "")
		p.list.owner, p.list.field = owner, field
		return aList
	default:
		owner.Values[field] = p.valueOf(element, line)
	}
	return ignored
}

// valueOf returns "" for what stands for no value. pm4py writes the gaps in a table
// as pandas prints them, and OpenXES gives globals the value __INVALID__.
func (p *xesParser) valueOf(element xml.StartElement, line int) string {
	value := attribute(element, "value")
	switch {
	case value == "NaT" || value == "<NA>" || value == "__INVALID__":
		return ""
	case strings.EqualFold(value, "nan") && element.Name.Local != "string":
		return ""
	case value == "nan":
		p.doubts.add(nf.Warning{Line: line, Cause: `the string "nan" is read as a value, though pm4py also writes it for a missing one; if it is that, remove these attributes`})
	}
	return value
}

func (p *xesParser) end(line int) {
	if len(p.open) == 0 {
		return
	}
	closed := p.open[len(p.open)-1]
	p.open = p.open[:len(p.open)-1]
	switch closed {
	case anEvent:
		p.waiting = append(p.waiting, p.event)
		p.waitingBytes += p.event.bytes()
		p.trace.released = p.trace.released || len(p.trace.lacks) == 0 || p.waitingBytes > p.in.maxBytes
	case aTrace:
		end := newRecord(len(p.fields))
		end.Line, end.End = line, true
		p.waiting = append(p.waiting, end)
		p.trace.released = true
	}
}

// bytes is about what a record takes in memory.
func (r *Record) bytes() int {
	const perRecord, perText = 80, 40
	n := perRecord
	for i, value := range r.Values {
		n += perText + len(value)
		for _, item := range r.Items[i] {
			n += perText + len(item)
		}
	}
	return n
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (p *xesParser) names() []string { return p.keys }
