// Package dot reads and writes Graphviz's DOT language, and knows nothing of automata.
//
// It has a parser of its own because a fault needs its position, and because what a
// file means depends on details of Graphviz's grammar that other parsers leave out.
//
// What it writes is read alike by Graphviz, LearnLib and AALpy. LearnLib's parser
// takes no bare number and no HTML label. AALpy has no parser: it searches each line
// for a few words, and needs bare IDs, a statement a line, and a label on each node.
package dot

import (
	"bufio"
	"strconv"
	"strings"
)

// An ID names a node in what a [Writer] writes. It is an ASCII identifier.
type ID string

// Start is the node that LearnLib and AALpy expect start arrows to come from.
const Start ID = "__start0"

// Numbered returns an ID such as q7.
func Numbered(prefix string, n int) ID { return ID(prefix + strconv.Itoa(n)) }

// IDs returns an ID for each of some distinct names: the name itself if every
// reader takes it, or else one such as s7.
func IDs(names []string) []ID {
	ids := make([]ID, len(names))
	taken := map[ID]bool{}
	for i, name := range names {
		if isIdentifier(name) && len(name) < maxRun && hideFromNode.Replace(name) == name {
			ids[i] = ID(name)
			taken[ids[i]] = true
		}
	}
	for i := range ids {
		if ids[i] != "" {
			continue
		}
		ids[i] = Numbered("s", i)
		for taken[ids[i]] {
			ids[i] += "_"
		}
	}
	return ids
}

func isIdentifier(text string) bool {
	for i := range len(text) {
		if c := text[i]; !isLetter(c) && (i == 0 || !isDigit(c)) {
			return false
		}
	}
	return text != "" && !isKeyword(text)
}

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isKeyword(word string) bool {
	for _, keyword := range [...]string{"node", "edge", "graph", "digraph", "subgraph", "strict"} {
		if len(word) == len(keyword) && strings.EqualFold(word, keyword) {
			return true
		}
	}
	return false
}

// These hide, behind an entity, the words that AALpy would act on in each kind of line.
var (
	hideFromGraph = strings.NewReplacer("->", "-&gt;", "label", "l&#97;bel")
	hideFromNode  = strings.NewReplacer("->", "-&gt;", "doublecircle", "d&#111;ublecircle", string(Start), "__st&#97;rt0")
	hideFromEdge  = strings.NewReplacer(string(Start), "__st&#97;rt0")
)

// A Writer writes one directed graph, a statement a line. Errors stay in the
// [bufio.Writer], for its Flush to report.
type Writer struct{ out *bufio.Writer }

// NewWriter starts a graph. [Writer.End] ends it.
func NewWriter(out *bufio.Writer, name ID) *Writer {
	out.WriteString("digraph " + string(name) + " {\n")
	return &Writer{out}
}

// End ends the graph.
func (w *Writer) End() { w.out.WriteString("}\n") }

// Graph sets attributes of the graph.
func (w *Writer) Graph(attrs ...Attr) { w.statement("graph", attrs, hideFromGraph) }

// NodeDefaults sets attributes of the nodes to come.
func (w *Writer) NodeDefaults(attrs ...Attr) { w.statement("node", attrs, hideFromGraph) }

// EdgeDefaults sets attributes of the edges to come.
func (w *Writer) EdgeDefaults(attrs ...Attr) { w.statement("edge", attrs, hideFromGraph) }

// Node writes a node. For AALpy, its first attribute must be its label.
func (w *Writer) Node(id ID, attrs ...Attr) { w.statement(id, attrs, hideFromNode) }

// Edge writes an edge.
func (w *Writer) Edge(from, to ID, attrs ...Attr) { w.statement(from+" -> "+to, attrs, hideFromEdge) }

// StartArrows marks the initial nodes as LearnLib and AALpy expect.
func (w *Writer) StartArrows(initial ...ID) {
	w.Node(Start, Text("label", ""), Set("shape", "none"), Set("width", "0"), Set("height", "0"))
	for _, id := range initial {
		w.Edge(Start, id)
	}
}

func (w *Writer) statement(head ID, attrs []Attr, hide *strings.Replacer) {
	w.out.WriteString("  " + string(head))
	separator := " ["
	for _, a := range attrs {
		value := a.value
		if value[0] == '"' {
			value = fold(hide.Replace(value))
		}
		w.out.WriteString(separator + a.key + "=" + value)
		separator = ", "
	}
	if len(attrs) > 0 {
		w.out.WriteString("]")
	}
	w.out.WriteString(";\n")
}
