package automata

// A Picture is a drawing of a model of either kind, for Graphviz to lay out.
type Picture struct {
	DOT string
	// LayoutSize estimates the hidden nodes that Graphviz's dot adds to route the edges.
	// The time of a layout follows that number, and hardly the number of states.
	LayoutSize int
}
