package description

import (
	"fmt"
	"iter"

	"go.yaml.in/yaml/v3"

	"github.com/barsat/barsat/nf"
)

// A node is a value in one of a description's files. A missing value is a node too,
// and so are all its parts, so that a path into the tree needs no checks.
type node struct {
	raw  *yaml.Node // nil if it is missing
	file *file
}

func (n node) exists() bool { return n.raw != nil }

func (n node) is(kind yaml.Kind) bool { return n.exists() && n.raw.Kind == kind }

func (n node) child(raw *yaml.Node) node {
	if raw.Kind == yaml.AliasNode {
		raw = raw.Alias
	}
	return node{raw, n.file}
}

// entries yields the keys and values of a map, in order, and then those of YAML's <<.
func (n node) entries() iter.Seq2[string, node] {
	return func(yield func(string, node) bool) {
		maps := []node{n}
		queued := map[*yaml.Node]bool{n.raw: true}
		yielded := map[string]bool{}
		for i := 0; i < len(maps); i++ {
			for key, value := range maps[i].ownEntries() {
				if key != mergeKey {
					if !yielded[key] && !yield(key, value) {
						return
					}
					yielded[key] = true
					continue
				}
				for _, merged := range append(value.items(), value) {
					if !queued[merged.raw] {
						queued[merged.raw] = true
						maps = append(maps, merged)
					}
				}
			}
		}
	}
}

const mergeKey = "<<"

func (n node) ownEntries() iter.Seq2[string, node] {
	return func(yield func(string, node) bool) {
		for i := 0; n.is(yaml.MappingNode) && i+1 < len(n.raw.Content); i += 2 {
			if !yield(n.raw.Content[i].Value, n.child(n.raw.Content[i+1])) {
				return
			}
		}
	}
}

// get returns the value of a key.
func (n node) get(key string) node {
	if !n.is(yaml.MappingNode) {
		return node{}
	}
	index, ok := n.file.indexes[n.raw]
	if !ok {
		index = map[string]node{}
		for key, value := range n.entries() {
			index[key] = value
		}
		n.file.indexes[n.raw] = index
	}
	return index[key]
}

func (n node) items() []node {
	if !n.is(yaml.SequenceNode) {
		return nil
	}
	items := make([]node, len(n.raw.Content))
	for i, raw := range n.raw.Content {
		items[i] = n.child(raw)
	}
	return items
}

func (n node) first() node { return append(n.items(), node{})[0] }

// text returns a scalar as it is written, and "" for null or anything else.
func (n node) text() string {
	if !n.is(yaml.ScalarNode) || n.raw.ShortTag() == "!!null" {
		return ""
	}
	return n.raw.Value
}

func (n node) texts() []string {
	var texts []string
	for _, item := range n.items() {
		texts = append(texts, item.text())
	}
	return texts
}

func (n node) isTrue() bool {
	var value bool
	return n.is(yaml.ScalarNode) && n.raw.Decode(&value) == nil && value
}

// number returns nil unless the node is a number.
func (n node) number() *float64 {
	var value float64
	if n.text() == "" || n.raw.Decode(&value) != nil {
		return nil
	}
	return &value
}

func (n node) errorf(format string, args ...any) error {
	return &nf.SyntaxError{File: n.file.path, Line: n.raw.Line, Column: n.raw.Column, Cause: fmt.Sprintf(format, args...)}
}
