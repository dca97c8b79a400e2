package picture

import (
	"bufio"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/text/dot"
)

// A Canvas writes a picture's DOT, and keeps its edges to tell how hard it is to lay out.
type Canvas struct {
	*dot.Writer
	text  strings.Builder
	out   *bufio.Writer
	graph dot.Graph
	nodes map[dot.ID]int32
}

// Start starts a picture.
func Start() *Canvas {
	c := &Canvas{nodes: map[dot.ID]int32{}}
	c.out = bufio.NewWriter(&c.text)
	c.Writer = dot.NewWriter(c.out, "automaton")
	font := dot.Set("fontname", "Helvetica,Arial,sans-serif")
	c.Graph(dot.Set(Attribute, "true"), dot.Set("rankdir", "LR"), dot.Set("pad", "0.15"), dot.Set("nodesep", "0.35"), font)
	c.NodeDefaults(dot.Set("shape", "circle"), dot.Set("style", "filled"), dot.Set("fillcolor", "white"), dot.Set("margin", "0.03"), font)
	c.EdgeDefaults(dot.Set("arrowsize", "0.8"), font)
	return c
}

// Node writes a node.
func (c *Canvas) Node(id dot.ID, attrs ...dot.Attr) {
	c.number(id)
	c.Writer.Node(id, attrs...)
}

// Edge writes an edge.
func (c *Canvas) Edge(from, to dot.ID, attrs ...dot.Attr) {
	c.graph.Edges = append(c.graph.Edges, dot.Edge{Tail: c.number(from), Head: c.number(to)})
	c.Writer.Edge(from, to, attrs...)
}

func (c *Canvas) number(id dot.ID) int32 {
	if _, ok := c.nodes[id]; !ok {
		c.nodes[id] = int32(len(c.nodes))
		c.graph.Nodes = append(c.graph.Nodes, dot.Node{})
	}
	return c.nodes[id]
}

// StartArrow draws the arrow of some number into an initial state.
func (c *Canvas) StartArrow(number, q int, attrs ...dot.Attr) {
	start := dot.Numbered("start", number)
	c.Node(start, dot.Set("shape", "point"), dot.Set("style", "invis"))
	c.Edge(start, State(q), attrs...)
}

// Unfinished is the caption of a model whose learning was cut short.
const Unfinished dot.Markup = "<b>unfinished:</b> learning was cut short"

// Caption sets some lines under the picture.
func (c *Canvas) Caption(lines []dot.Markup) {
	if len(lines) > 0 {
		c.Graph(dot.HTML("label", dot.Break+dot.Join(lines, dot.Break)))
	}
}

// Finish ends the picture.
func (c *Canvas) Finish() automata.Picture {
	c.End()
	_ = c.out.Flush() // a strings.Builder does not fail
	return automata.Picture{DOT: c.text.String(), LayoutSize: c.graph.LayoutSize()}
}
