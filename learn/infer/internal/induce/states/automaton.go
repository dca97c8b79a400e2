package states

import (
	"iter"

	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// A Location is a state of the automaton.
type Location struct {
	Edges   []*Edge
	class   int // that of the symbols which lead here
	visits  int
	entries map[Symbol]int // for each symbol, how many edges lead here with it
}

// An Edge is a transition, with how often the words take it. During the search, one that
// none takes is as good as absent.
type Edge struct {
	From   *Location
	Symbol Symbol
	To     *Location // nil for End
	Count  int
}

// A node is a prefix of some words. The nodes form the prefix tree, whose leaves are Ends.
type node struct {
	symbol         Symbol
	count          int32
	child, sibling int32 // or 0, which is the root
	edge           *Edge // that its last symbol takes
}

// An automaton is deterministic, and reads all the words at all times. It keeps its score
// up to date as its edges are redirected, and can take changes back.
type automaton struct {
	prices    score.Prices
	nodes     []node
	bySymbol  [][]int32 // the nodes, each after its parent
	initial   *Location
	locations []*Location // the others
	visited   int         // how many locations have visits
	bits      float64
	journal   []change
	work      int
	stack     []int32 // a buffer
}

// A change is what a node's edge was, or else what an edge's target and count were.
type change struct {
	node  int32
	edge  *Edge
	to    *Location
	count int
}

// newAutomaton returns the one that remembers just the last symbol: the directly-follows graph.
func newAutomaton(words [][]Symbol, alphabet []Letter, prices score.Prices) *automaton {
	a := &automaton{prices: prices, nodes: []node{{}}, bySymbol: make([][]int32, len(alphabet)), initial: &Location{}}
	after := make([]*Location, len(alphabet))
	for symbol := End + 1; int(symbol) < len(alphabet); symbol++ {
		after[symbol] = a.addLocation(alphabet[symbol].Class)
	}
	for _, word := range words {
		at := int32(0)
		for _, symbol := range word {
			at = a.extend(at, symbol)
		}
		a.extend(at, End)
	}
	for parent := range a.nodes {
		from := a.initial
		if parent > 0 {
			from = after[a.nodes[parent].symbol]
		}
		for _, n := range a.children(int32(parent)) {
			n.edge = from.edge(n.symbol)
			a.set(n.edge, after[n.symbol], n.edge.Count+int(n.count))
		}
	}
	return a
}

func (a *automaton) addLocation(class int) *Location {
	q := &Location{class: class, entries: map[Symbol]int{}}
	a.locations = append(a.locations, q)
	return q
}

// extend counts one more word at a child of a node, and returns the child.
func (a *automaton) extend(parent int32, symbol Symbol) int32 {
	for i, n := range a.children(parent) {
		if n.symbol == symbol {
			n.count++
			return i
		}
	}
	i := int32(len(a.nodes))
	a.nodes = append(a.nodes, node{symbol: symbol, count: 1, sibling: a.nodes[parent].child})
	a.nodes[parent].child = i
	a.bySymbol[symbol] = append(a.bySymbol[symbol], i)
	return i
}

func (a *automaton) children(parent int32) iter.Seq2[int32, *node] {
	return func(yield func(int32, *node) bool) {
		for i := a.nodes[parent].child; i != 0 && yield(i, &a.nodes[i]); {
			i = a.nodes[i].sibling
		}
	}
}

// Next returns the edge for a symbol, or nil.
func (q *Location) Next(symbol Symbol) *Edge {
	for _, e := range q.Edges {
		if e.Symbol == symbol {
			return e
		}
	}
	return nil
}

// edge is Next, but adds an edge with no count if there is none.
func (q *Location) edge(symbol Symbol) *Edge {
	e := q.Next(symbol)
	if e == nil {
		e = &Edge{From: q, Symbol: symbol}
		q.Edges = append(q.Edges, e)
	}
	return e
}

// set is the one place where an edge changes, and with it the score.
func (a *automaton) set(e *Edge, to *Location, count int) {
	if to != e.To || count == 0 || e.Count == 0 {
		if e.Count > 0 {
			a.countTransition(e, -1)
		}
		e.To = to
		if count > 0 {
			a.countTransition(e, 1)
		}
	}
	q := e.From
	visits := q.visits + count - e.Count
	a.bits += score.Place(visits) - score.Place(q.visits) - score.Choice(count) + score.Choice(e.Count)
	opened := min(visits, 1) - min(q.visits, 1)
	a.visited += opened
	a.bits += float64(opened) * a.prices.Location
	q.visits = visits
	e.Count = count
}

// countTransition adds an edge to the description of the automaton, or with a sign of -1 takes it out.
func (a *automaton) countTransition(e *Edge, sign int) {
	a.bits += float64(sign) * a.prices.Transition
	if e.To == nil {
		return
	}
	before := e.To.entries[e.Symbol]
	e.To.entries[e.Symbol] += sign
	if before == 0 || before+sign == 0 {
		a.bits += float64(sign) * a.prices.Target
	}
}

func (a *automaton) change(e *Edge, to *Location, count int) {
	a.journal = append(a.journal, change{edge: e, to: e.To, count: e.Count})
	a.set(e, to, count)
}

// undo takes back the changes after the first so many.
func (a *automaton) undo(keep int) {
	for i := len(a.journal) - 1; i >= keep; i-- {
		if c := a.journal[i]; c.node != 0 {
			a.nodes[c.node].edge = c.edge
		} else {
			a.set(c.edge, c.to, c.count)
		}
	}
	a.journal = a.journal[:keep]
}

// takers returns the nodes that take an edge.
func (a *automaton) takers(e *Edge) []int32 {
	var nodes []int32
	for _, i := range a.bySymbol[e.Symbol] {
		if a.nodes[i].edge == e {
			nodes = append(nodes, i)
		}
	}
	a.work += len(a.bySymbol[e.Symbol]) / scansPerStep
	return nodes
}

// scansPerStep is how many nodes can be looked at in the time that it takes to move one.
const scansPerStep = 16

// redirect gives some edges another target, and reroutes the words from the nodes that take
// them, each until it is back on its old path. Where a word needs an edge that its new
// location lacks, the edge is added, and leads back there.
func (a *automaton) redirect(edges []*Edge, takers []int32, to *Location) {
	for _, e := range edges {
		a.change(e, to, e.Count)
	}
	for _, first := range takers {
		for a.stack = append(a.stack, first); len(a.stack) > 0; {
			parent := a.stack[len(a.stack)-1]
			a.stack = a.stack[:len(a.stack)-1]
			q := a.nodes[parent].edge.To
			for i, n := range a.children(parent) {
				if n.edge.From != q {
					a.move(i, q)
					a.stack = append(a.stack, i)
				}
			}
		}
	}
}

// move makes a node take its symbol from another location.
func (a *automaton) move(i int32, from *Location) {
	n := &a.nodes[i]
	old, e := n.edge, from.edge(n.symbol)
	to := e.To
	if e.Count == 0 {
		to = old.To
	}
	a.change(e, to, e.Count+int(n.count))
	a.change(old, old.To, old.Count-int(n.count))
	a.journal = append(a.journal, change{node: i, edge: old})
	n.edge = e
	a.work++
}
