package dot

import (
	"slices"
	"strings"
)

// A Graph is a directed graph as Graphviz holds it after reading: with its defaults
// applied, its subgraphs flattened, and the statements about one edge merged.
type Graph struct {
	Name   string
	Strict bool
	Attrs  map[string]Value // of the graph itself, by key in lower case
	Nodes  []Node           // in the order of their first mention
	Edges  []Edge

	// Relabelled is the offset of the first statement that gives an edge a second
	// label, or 0. Only an edge with a key, or in a strict graph, can be named twice.
	Relabelled int
	// Pasted has the first few offsets of look-alikes outside strings and comments.
	Pasted []int
}

// A Node is a node. Its ID is in Unicode form NFC.
type Node struct {
	ID Value
	Attrs
}

// An Edge is an edge, as written: dir=back has not turned it round.
type Edge struct {
	Tail, Head int32 // indices into Nodes
	Offset     int
	Attrs
}

// A Key is an attribute of a node or an edge that bears on what the picture says.
// [Parse] drops the others.
type Key uint8

// The keys.
const (
	Label Key = iota
	XLabel
	HeadLabel
	TailLabel
	Shape
	Style
	Peripheries
	Dir
	edgeKey
)

var keyNames = [...]string{"label", "xlabel", "headlabel", "taillabel", "shape", "style", "peripheries", "dir", "key"}

// Attrs are the attributes of a node or an edge. They are never changed in place,
// so that many nodes and edges can share them.
type Attrs []setting

type setting struct {
	key   Key
	value Value
}

// Lookup returns the value of an attribute, and whether it is set.
func (a Attrs) Lookup(key Key) (Value, bool) {
	for _, s := range a {
		if s.key == key {
			return s.value, true
		}
	}
	return Value{}, false
}

// Get returns the text of an attribute in lower case, or "".
func (a Attrs) Get(key Key) string {
	v, _ := a.Lookup(key)
	return strings.ToLower(v.Text)
}

// Invisible reports whether Graphviz draws nothing for this node or edge.
func (a Attrs) Invisible() bool { return strings.Contains(a.Get(Style), "invis") }

// with returns a, overridden by b.
func (a Attrs) with(b Attrs) Attrs {
	if len(a) == 0 {
		return b
	}
	if len(b) == 0 {
		return a
	}
	merged := slices.Clone(a)
	for _, s := range b {
		merged = merged.set(s)
	}
	return merged
}

// set changes attributes that nothing shares yet.
func (a Attrs) set(s setting) Attrs {
	for i := range a {
		if a[i].key == s.key {
			a[i] = s
			return a
		}
	}
	return append(a, s)
}
