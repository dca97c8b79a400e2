package description

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// parse reads a file as JSON if it starts with a brace, and otherwise as YAML.
func parse(data []byte, path string) (*yaml.Node, error) {
	text, err := source.Decode(string(data))
	if err != nil {
		return nil, fault.LocateIn(err, text, path, 1)
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return parseYAML(text, path)
	}
	p := jsonParser{Walker: jsonwalk.New(text), text: text, line: 1, column: 1}
	root, err := p.value()
	if err == nil {
		err = p.End("the end of the description")
	}
	return root, fault.LocateIn(err, text, path, 1)
}

func parseYAML(text, path string) (*yaml.Node, error) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		// The library has its line in the message alone.
		match := regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`).FindStringSubmatch(err.Error())
		line, _ := strconv.Atoi(match[1])
		cause := "the YAML is broken: " + match[2]
		if strings.Contains(cause, "cannot start any token") {
			cause += "; indent with spaces and not tabs, and put a value that starts with @, ` or % in quotes"
		}
		return nil, &nf.SyntaxError{File: path, Line: max(line, 1), Cause: cause}
	}
	if len(document.Content) == 0 {
		return nil, &nf.SyntaxError{File: path, Cause: "the file is empty"}
	}
	return document.Content[0], nil
}

// A jsonParser builds the YAML library's tree. That library reads most JSON itself,
// but not an escaped pair of surrogates, as Python writes an emoji.
type jsonParser struct {
	*jsonwalk.Walker
	text                 string
	offset, line, column int // of the last node
}

func (p *jsonParser) value() (*yaml.Node, error) {
	n := p.nodeAt(p.Offset())
	add := func() error {
		child, err := p.value()
		n.Content = append(n.Content, child)
		return err
	}
	switch p.Peek() {
	case '{':
		n.Kind = yaml.MappingNode
		return n, p.Object("an object", func(name jsonwalk.Value) error {
			n.Content = append(n.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: name.Text})
			return add()
		})
	case '[':
		n.Kind = yaml.SequenceNode
		return n, p.Array("an array", add)
	}
	v, err := p.Raw()
	n.Value = v.Text
	if strings.HasPrefix(v.Text, `"`) {
		n.Value, _ = jsonwalk.Unquote(v.Text)
		n.Tag = "!!str"
	}
	return n, err
}

// nodeAt counts on from the last node, so that all positions together take one pass.
func (p *jsonParser) nodeAt(offset int) *yaml.Node {
	passed := p.text[p.offset:offset]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		p.line += strings.Count(passed, "\n")
		p.column = 1
		passed = passed[last+1:]
	}
	p.column += utf8.RuneCountInString(passed)
	p.offset = offset
	return &yaml.Node{Kind: yaml.ScalarNode, Line: p.line, Column: p.column}
}
