package ralib

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// maxElements keeps the reading of a file within 2 GiB of memory.
const maxElements = 2_000_000

const rootName = "register-automaton"

// childNames lists the elements that each may hold. RALib skips any other, but
// a misspelt guard must not pass for no guard.
var childNames = map[string][]string{
	"":            {rootName},
	rootName:      {"alphabet", "constants", "globals", "locations", "transitions"},
	"alphabet":    {"inputs", "outputs"},
	"inputs":      {"symbol"},
	"outputs":     {"symbol"},
	"symbol":      {"param"},
	"constants":   {"constant"},
	"globals":     {"variable"},
	"locations":   {"location"},
	"transitions": {"transition"},
	"transition":  {"guard", "assignments"},
	"assignments": {"assign"},
}

// An element is a node of the document, with its offset for errors.
type element struct {
	name       string
	at         int
	attributes []xml.Attr
	content    []byte
	children   []*element
}

// attribute returns the value of an attribute, or "".
func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return lex.Canonical(a.Value)
		}
	}
	return ""
}

func (e *element) text() string { return lex.Canonical(strings.TrimSpace(string(e.content))) }

// all returns the elements at the end of a path of names.
func (e *element) all(path ...string) []*element {
	if len(path) == 0 {
		return []*element{e}
	}
	var found []*element
	for _, child := range e.children {
		if child.name == path[0] {
			found = append(found, child.all(path[1:]...)...)
		}
	}
	return found
}

func (e *element) faultf(format string, args ...any) error {
	return source.Errorf(e.at, format, args...)
}

// requiredAttributes lists those that an element makes no sense without.
var requiredAttributes = map[string][]string{
	"symbol": {"name"}, "constant": {"name"}, "variable": {"name"}, "location": {"name"},
	"transition": {"from", "to", "symbol"}, "assign": {"to"},
}

// adopt checks a child and adds it.
func (e *element) adopt(child *element) error {
	allowed := childNames[e.name]
	switch {
	case e.name == "" && (child.name != rootName || len(e.children) > 0):
		return child.faultf("expected one <%s>, as RALib writes it, but found <%s>", rootName, child.name)
	case len(allowed) == 0:
		return child.faultf("<%s> holds no elements, but here is <%s>", e.name, child.name)
	case !slices.Contains(allowed, child.name):
		return child.faultf("<%s> does not belong in <%s>, which holds <%s>", child.name, e.name, strings.Join(allowed, ">, <"))
	}
	for _, name := range requiredAttributes[child.name] {
		if !slices.ContainsFunc(child.attributes, func(a xml.Attr) bool { return a.Name.Local == name }) {
			return child.faultf("<%s> needs the attribute %s", child.name, name)
		}
	}
	e.children = append(e.children, child)
	return nil
}

// parseDocument returns the root element of a text in UTF-8.
func parseDocument(text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*element{{}}
	for size := 0; size <= maxElements; {
		at, parent := int(decoder.InputOffset()), open[len(open)-1]
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			if len(parent.children) == 0 {
				return nil, source.Errorf(fault.WholeText, "there is no <%s> element", rootName)
			}
			return parent.children[0], nil
		}
		if err != nil {
			return nil, brokenXML(err, int(decoder.InputOffset()))
		}
		switch token := token.(type) {
		case xml.StartElement:
			child := &element{name: token.Name.Local, at: at, attributes: token.Attr}
			if err := parent.adopt(child); err != nil {
				return nil, err
			}
			open = append(open, child)
			size += 1 + len(token.Attr)/4
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if len(childNames[parent.name]) == 0 {
				parent.content = append(parent.content, token...)
			}
		}
	}
	return nil, &nf.LimitError{Resource: "XML elements", Max: maxElements, Detail: "the register automaton is too large"}
}

func brokenXML(err error, at int) error {
	cause := strings.TrimPrefix(err.Error(), "xml: ")
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	if strings.Contains(cause, "entity") || strings.Contains(cause, "element name after <") {
		cause += "; in a guard, write & as &amp; and < as &lt;"
	}
	return source.Errorf(at, "the XML is broken: %s", cause)
}
