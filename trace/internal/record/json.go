package record

import (
	"encoding/json"
	"errors"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

const (
	// betweenObjects may stand around records: an array's punctuation, the mark of
	// a joined file, or the separator of RFC 7464.
	betweenObjects = " \t[],\x1e" + string(source.BOM)
	// shallowBytes is the size up to which no nesting can exhaust the stack. Larger
	// records go through encoding/json, which bounds their depth.
	shallowBytes = 10_000
	surveyDepth  = 4
)

// A jsonParser reads objects, one a line as a rule. They may also share a line,
// be indented over several, or stand in an array.
type jsonParser struct {
	lines  *lines
	fields []Field
	dotted bool // whether any field may be nested

	line   source.Line // the one being read
	offset int         // of the next object in it
	object string      // the last record
}

func newJSONParser(in *lines, fields []Field) *jsonParser {
	p := &jsonParser{lines: in, fields: fields}
	for _, f := range fields {
		p.dotted = p.dotted || strings.Contains(f.Name, ".")
	}
	return p
}

func startsJSON(text string) bool {
	rest := strings.Trim(text, betweenObjects)
	if inside, ok := strings.CutPrefix(rest, "{"); ok {
		inside = strings.TrimSpace(inside)
		return inside == "" || inside[0] == '"' || inside[0] == '}'
	}
	return strings.TrimSpace(text) == "["
}

func (p *jsonParser) next(r *Record) error {
	if err := p.findObject(); err != nil {
		return err
	}
	r.Line = p.line.Number
	if err := p.takeObject(); err != nil {
		p.offset = len(p.line.Text)
		return err
	}
	p.pick(r.Values, gjson.Result{Type: gjson.JSON, Raw: p.object}, "")
	return nil
}

// findObject moves to where the next object should start.
func (p *jsonParser) findObject() error {
	for {
		rest := p.line.Text[p.offset:]
		if !strings.HasPrefix(rest, "{") {
			rest = strings.TrimLeft(rest, betweenObjects)
		}
		if rest != "" {
			p.offset = len(p.line.Text) - len(rest)
			return nil
		}
		line, err := p.lines.entry()
		if err != nil {
			return err
		}
		p.line = line
		p.offset = 0
	}
}

func (p *jsonParser) takeObject() error {
	rest := p.line.Text[p.offset:]
	if rest[0] != '{' {
		return malformed(p.line.Number, 0, "this is no JSON object, and the other lines are")
	}
	if len(rest) <= shallowBytes && gjson.Valid(rest) {
		p.object = rest
		p.offset = len(p.line.Text)
		return nil
	}
	if strings.TrimSpace(rest) == "{" {
		return p.takeIndented()
	}
	p.object = rest[:objectEnd(rest)]
	if offset, cause := jsonFault(p.object); cause != "" {
		return malformed(p.line.Number, columnOf(p.line.Text, p.offset+offset), "%s", cause)
	}
	p.offset += len(p.object)
	return nil
}

// takeIndented reads an object whose brace ends its line, up to the next line that
// is indented no further.
func (p *jsonParser) takeIndented() error {
	first := p.line
	pieces := []string{"{"}
	for size := 0; len(pieces) < maxRecordLines && size <= p.lines.maxBytes; {
		line, err := p.lines.raw()
		if err != nil {
			break
		}
		indent := indentOf(line.Text)
		if indent > indentOf(first.Text) || indent == len(line.Text) {
			pieces = append(pieces, line.Text)
			size += len(line.Text)
			continue
		}
		if line.Text[indent] != '}' {
			p.lines.unread(line)
			break
		}
		pieces = append(pieces, line.Text[:indent+1])
		p.line = line
		p.offset = indent + 1
		break
	}
	p.object = strings.Join(pieces, "\n")
	if offset, cause := jsonFault(p.object); cause != "" {
		line, column := source.Position(p.object, offset)
		return malformed(first.Number+line-1, column, "%s", cause)
	}
	return nil
}

func indentOf(text string) int { return len(text) - len(strings.TrimLeft(text, " \t")) }

// objectEnd returns the offset after the brace that closes the first, or len(text).
func objectEnd(text string) int {
	depth := 0
	for i, c := range lex.Unquoted(text) {
		switch c {
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth == 0 {
			return i + 1
		}
	}
	return len(text)
}

// jsonFault says where and why a text is not JSON. The cause is "" if it is.
func jsonFault(text string) (offset int, cause string) {
	if len(text) <= shallowBytes && gjson.Valid(text) {
		return 0, ""
	}
	syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), &struct{}{}))
	if !ok {
		return 0, ""
	}
	return max(int(syntax.Offset)-1, 0), "bad JSON: " + syntax.Error()
}

// pick finds the wanted fields in an object or array, whose own path is prefix.
// A dot in a field's name may be a step down, or part of a key.
func (p *jsonParser) pick(values []string, parent gjson.Result, prefix string) {
	parent.ForEach(func(key, value gjson.Result) bool {
		path := lex.Canonical(key.String())
		if prefix != "" {
			path = prefix + path
		}
		if i := indexOf(p.fields, path); i >= 0 {
			values[i] = textOf(value)
		}
		if p.dotted && value.Type == gjson.JSON && p.wantsBelow(path) {
			p.pick(values, value, path+".")
		}
		return true
	})
}

func (p *jsonParser) wantsBelow(path string) bool {
	for _, f := range p.fields {
		if rest, ok := strings.CutPrefix(f.Name, path); ok && strings.HasPrefix(rest, ".") {
			return true
		}
	}
	return false
}

// textOf keeps a number as it is spelled, so that long identifiers stay apart.
func textOf(value gjson.Result) string {
	switch {
	case value.Type == gjson.Null:
		return ""
	case value.Type != gjson.String:
		return value.Raw
	case len(value.Str) < len(value.Raw)-len(`""`) && lex.LosesHalfPair(value.Raw, value.Str):
		return strings.Trim(value.Raw, `"`)
	}
	return value.Str
}

func (p *jsonParser) names() []string {
	return appendPaths(nil, gjson.Parse(p.object), "", surveyDepth)
}

func appendPaths(paths []string, object gjson.Result, prefix string, depth int) []string {
	object.ForEach(func(key, value gjson.Result) bool {
		if value.IsObject() && depth > 0 {
			paths = appendPaths(paths, value, prefix+key.Str+".", depth-1)
		} else {
			paths = append(paths, prefix+key.Str)
		}
		return len(paths) < surveyFields
	})
	return paths
}
