package dot

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// A Size is how much of a graph has been read.
type Size struct {
	IDs    int // a subgraph counts as one
	Nodes  int
	Links  int // edges, and memberships in subgraphs
	Depth  int // of the open subgraphs
	Offset int
}

// Parse reads the one directed graph in text, by the grammar and the rules of
// Graphviz's grammar.y. Before it grows the graph it calls check, whose error stops it.
// Any other error is a [*source.Error].
func Parse(text string, check func(Size) error) (*Graph, error) {
	p := &parser{
		scanner: scanner{text: text},
		check:   check,
		graph:   &Graph{Attrs: map[string]Value{}},
		nodes:   map[string]int32{},
		named:   map[edgeName]int{},
	}
	p.advance()
	p.file()
	if p.err != nil {
		return nil, p.err
	}
	if p.hardSpace > 0 {
		p.graph.Pasted = append(p.graph.Pasted, p.hardSpace)
	}
	return p.graph, nil
}

// A parser's first error sticks. From then on it sees the end of the text, so that
// every loop stops.
type parser struct {
	scanner
	token token // the next one
	err   error
	check func(Size) error
	size  Size

	graph *Graph
	nodes map[string]int32
	named map[edgeName]int // the edges that a later statement can name again
}

// An edgeName tells edges apart. In a strict graph, the ends alone do.
type edgeName struct {
	tail, head int32
	key        string
}

// A scope is the graph or a subgraph. A subgraph that is opened again keeps its
// members and its own defaults, and takes the others from its parent afresh.
type scope struct {
	root      bool
	own, all  defaults
	members   []int32
	subgraphs map[string]*scope
}

type defaults struct{ node, edge Attrs }

func (d defaults) with(e defaults) defaults {
	return defaults{d.node.with(e.node), d.edge.with(e.edge)}
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	if p.err != nil {
		p.token = token{}
	}
}

func (p *parser) checkSize() {
	p.size.Nodes = len(p.graph.Nodes)
	p.size.Offset = p.token.Offset
	p.fail(p.check(p.size))
}

// advance returns the next token, and scans the one after it.
func (p *parser) advance() token {
	passed := p.token
	if p.err == nil {
		var err error
		p.token, err = p.next()
		p.fail(err)
	}
	return passed
}

func (p *parser) at(text string) bool { return p.token.kind != idToken && p.token.Text == text }

func (p *parser) eat(text string) bool {
	if !p.at(text) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(text string) {
	if !p.eat(text) {
		p.expected(text)
	}
}

func (p *parser) expected(what string) {
	if p.err != nil {
		return
	}
	found := "found " + lex.Excerpt(p.token.Text)
	switch p.token.kind {
	case endToken:
		found = "but the text ends here"
	case keywordToken:
		found += ", which as a name goes in double quotes"
	}
	lineStart := strings.LastIndexByte(p.text[:p.token.Offset], '\n') + 1
	p.fail(source.Foundf(p.token.Offset, p.text[lineStart:p.pos], "this is not DOT: expected %s, %s", what, found))
}

func (p *parser) file() {
	p.graph.Strict = p.eat("strict")
	if p.at("graph") {
		p.fail(source.Errorf(p.token.Offset, "this graph is undirected; an automaton is a digraph, with -> for its edges"))
	}
	p.expect("digraph")
	if p.token.kind == idToken {
		p.graph.Name = p.id("a name").Text
	}
	p.body(&scope{root: true})
	switch {
	case p.at("strict"), p.at("digraph"), p.at("graph"):
		p.fail(source.Errorf(p.token.Offset, "this is a second graph; keep one automaton in a file"))
	case p.token.kind != endToken:
		p.expected("the end of the file")
	}
}

// id reads an ID. Strings may be joined with +.
func (p *parser) id(what string) Value {
	if p.token.kind != idToken {
		p.expected(what)
	}
	v := p.advance().Value
	p.size.IDs++
	p.checkSize()
	if v.Form == Bare {
		p.notePasted(v)
		return v
	}
	if !p.at("+") {
		return v
	}
	parts := []string{v.Text}
	for p.eat("+") {
		if p.token.kind != idToken || p.token.Form == Bare {
			p.expected("a string in double quotes after +")
		}
		parts = append(parts, p.advance().Text)
		p.size.IDs++
		p.checkSize()
	}
	return Value{strings.Join(parts, ""), v.Offset, Quoted}
}

func (p *parser) notePasted(v Value) {
	const most = 100
	if l, ok := source.FindLookAlike(v.Text); ok && len(p.graph.Pasted) < most {
		p.graph.Pasted = append(p.graph.Pasted, v.Offset+l.Offset)
	}
}

func (p *parser) body(s *scope) {
	p.expect("{")
	for p.token.kind != endToken && !p.at("}") {
		p.statement(s)
		p.eat(";")
	}
	p.expect("}")
}

func (p *parser) statement(s *scope) {
	start := p.token.Offset
	switch {
	case p.eat("graph"):
		p.requireAttributes()
		p.attributes(func(key, value Value) { p.setGraphAttribute(s, key, value) })
	case p.eat("node"):
		p.requireAttributes()
		s.setDefaults(defaults{node: p.settings()})
	case p.eat("edge"):
		p.requireAttributes()
		s.setDefaults(defaults{edge: p.settings()})
	case p.at("{"), p.at("subgraph"):
		p.chain(s, start, p.end(s))
	default:
		first := p.id("a statement or }")
		if p.eat("=") {
			p.setGraphAttribute(s, first, p.id("a value"))
		} else {
			p.chain(s, start, end{nodes: p.nodeList(s, first)})
		}
	}
}

func (s *scope) setDefaults(d defaults) {
	s.own = s.own.with(d)
	s.all = s.all.with(d)
}

func (p *parser) setGraphAttribute(s *scope, key, value Value) {
	if s.root {
		p.graph.Attrs[strings.ToLower(key.Text)] = value
	}
}

func (p *parser) requireAttributes() {
	if !p.at("[") {
		p.expected("[")
	}
}

// attributes reads any number of lists in square brackets.
func (p *parser) attributes(use func(key, value Value)) {
	for p.eat("[") {
		for p.err == nil && !p.eat("]") {
			key := p.id("an attribute or ]")
			p.expect("=")
			use(key, p.id("a value"))
			if !p.eat(",") {
				p.eat(";")
			}
		}
	}
}

func (p *parser) settings() Attrs {
	var attrs Attrs
	p.attributes(func(key, value Value) {
		if i := slices.Index(keyNames[:], strings.ToLower(key.Text)); i >= 0 {
			attrs = attrs.set(setting{Key(i), value})
		}
	})
	return attrs
}

// An end is one end of an edge statement: some nodes, or a subgraph.
type end struct {
	nodes    []int32
	subgraph *scope
}

func (p *parser) end(s *scope) end {
	if p.at("{") || p.at("subgraph") {
		return end{subgraph: p.subgraph(s)}
	}
	return end{nodes: p.nodeList(s, p.id("a node"))}
}

// members waits for the end of the statement, as the subgraph may be opened again in it.
func (e end) members() []int32 {
	if e.subgraph == nil {
		return e.nodes
	}
	slices.Sort(e.subgraph.members)
	e.subgraph.members = slices.Compact(e.subgraph.members)
	return e.subgraph.members
}

func (p *parser) nodeList(s *scope, first Value) []int32 {
	nodes := []int32{p.node(s, first)}
	for p.eat(",") {
		nodes = append(nodes, p.node(s, p.id("a node")))
	}
	return nodes
}

// node adds the node whose ID has just been read, and moves past its port.
func (p *parser) node(s *scope, id Value) int32 {
	if p.eat(":") {
		p.id("a port")
	}
	if p.eat(":") {
		p.id("a compass point")
	}
	id.Text = lex.Canonical(id.Text)
	n, ok := p.nodes[id.Text]
	if !ok {
		n = int32(len(p.graph.Nodes))
		p.nodes[id.Text] = n
		p.graph.Nodes = append(p.graph.Nodes, Node{id, s.all.node})
	}
	p.join(s, n)
	return n
}

func (p *parser) join(s *scope, nodes ...int32) {
	if !s.root {
		s.members = append(s.members, nodes...)
		p.size.Links += len(nodes)
	}
}

func (p *parser) subgraph(parent *scope) *scope {
	s := &scope{}
	if p.eat("subgraph") && p.token.kind == idToken {
		s = parent.child(p.id("a name").Text)
	}
	s.all = parent.all.with(s.own)
	known := len(s.members)
	p.size.IDs++
	p.size.Depth++
	p.checkSize()
	p.body(s)
	p.size.Depth--
	p.join(parent, s.members[known:]...)
	p.checkSize()
	return s
}

// child returns the subgraph of that name. The name holds only within s.
func (s *scope) child(name string) *scope {
	if s.subgraphs == nil {
		s.subgraphs = map[string]*scope{}
	}
	if s.subgraphs[name] == nil {
		s.subgraphs[name] = &scope{}
	}
	return s.subgraphs[name]
}

// chain reads the rest of a node statement or an edge statement.
func (p *parser) chain(s *scope, start int, first end) {
	ends := []end{first}
	for p.eat("->") {
		ends = append(ends, p.end(s))
	}
	if p.at("--") {
		p.fail(source.Errorf(p.token.Offset, "an edge has no direction; write -> with an arrow head"))
	}
	own := p.settings()
	if len(ends) == 1 {
		for _, n := range first.nodes {
			p.graph.Nodes[n].Attrs = p.graph.Nodes[n].with(own)
		}
		return
	}
	edge := Edge{Offset: start, Attrs: s.all.edge.with(own)}
	for i := 1; i < len(ends) && p.err == nil; i++ {
		p.connect(ends[i-1].members(), ends[i].members(), edge, own)
	}
}

// connect adds a copy of an edge from each tail to each head.
func (p *parser) connect(tails, heads []int32, e Edge, own Attrs) {
	p.size.Links += max(len(tails)*len(heads), len(tails), len(heads))
	p.checkSize()
	if p.err != nil {
		return
	}
	for _, tail := range tails {
		for _, head := range heads {
			e.Tail = tail
			e.Head = head
			p.addEdge(e, own)
		}
	}
}

// addEdge adds e or, if the graph has it already, gives it the statement's own attributes.
func (p *parser) addEdge(e Edge, own Attrs) {
	key, keyed := own.Lookup(edgeKey)
	if !keyed && !p.graph.Strict {
		p.graph.Edges = append(p.graph.Edges, e)
		return
	}
	name := edgeName{tail: e.Tail, head: e.Head}
	if !p.graph.Strict {
		name.key = key.Text
	}
	i, known := p.named[name]
	if !known {
		p.named[name] = len(p.graph.Edges)
		p.graph.Edges = append(p.graph.Edges, e)
		p.size.Links++ // for its name
		return
	}
	old := &p.graph.Edges[i]
	oldLabel, _ := old.Lookup(Label)
	newLabel, labelled := e.Lookup(Label)
	if labelled && oldLabel.Text != newLabel.Text && oldLabel.Text != "" && p.graph.Relabelled == 0 {
		p.graph.Relabelled = e.Offset
	}
	old.Attrs = old.with(own)
}
