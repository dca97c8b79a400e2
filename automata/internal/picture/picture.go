// Package picture holds the style that the pictures of bar automata and of register
// automata share.
package picture

import (
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/internal/text/lex"
)

// Attribute marks a graph as a picture, which does not read back as an automaton.
const Attribute = "barsat_picture"

// Blue and orange stay apart for colour-blind readers; weight backs both up.
const (
	BinderColor = "#0b62b3"
	RunColor    = "#d55e00"
	runFill     = "#fdebdc"
)

// SmallFont is the size, in points, of the numbers beside a label.
const SmallFont = 10

// What a picture shows of long lists and texts.
const (
	MostParallel = 60 // transitions on one edge
	MostName     = 80
	MostCaption  = 100
	mostSteps    = 6
)

// State returns the ID of a state or a location.
func State(q int) dot.ID { return dot.Numbered("q", q) }

// MarkEdge adds to an edge's attributes those of the run, if it is on it.
func MarkEdge(onRun bool, attrs ...dot.Attr) []dot.Attr {
	if onRun {
		return append(attrs, dot.Set("color", RunColor), dot.Set("penwidth", "2"))
	}
	return attrs
}

// MarkNode is [MarkEdge] for a node.
func MarkNode(onRun bool, attrs ...dot.Attr) []dot.Attr {
	if onRun {
		return append(MarkEdge(onRun, attrs...), dot.Set("fillcolor", runFill))
	}
	return attrs
}

// Text returns a user's text, cut short if it is long, as part of an HTML label.
func Text(text string, most int) dot.Markup { return dot.Escape(lex.Shorten(text, most)) }

// Steps are the first positions of an input at which a run takes one transition.
type Steps []int

// With adds a position, unless there are more than a picture shows.
func (s Steps) With(position int) Steps {
	if len(s) > mostSteps {
		return s
	}
	return append(s, position)
}

// Markup lists the positions, counting from 1.
func (s Steps) Markup() dot.Markup {
	var numbers []string
	for _, position := range s {
		numbers = append(numbers, strconv.Itoa(position+1))
	}
	if len(numbers) > mostSteps {
		numbers[mostSteps] = "…"
	}
	list := dot.Escape("(" + strings.Join(numbers, ", ") + ")")
	return "&nbsp;" + dot.Sized(SmallFont, dot.Colored(RunColor, list))
}
