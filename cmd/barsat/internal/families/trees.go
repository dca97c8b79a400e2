package families

import (
	"math/rand/v2"
	"strings"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// mostChildren is the highest arity in a random tree.
const mostChildren = 2

// A treeRule is a label and the states of its children.
type treeRule struct {
	label    string
	children []int
}

// A treeGrammar has the rules of a random tree automaton, by state and arity.
type treeGrammar struct {
	*builder
	r     *rand.Rand
	rules [][mostChildren + 1][]treeRule
}

func newTreeGrammar(r *rand.Rand, b *builder, states int) *treeGrammar {
	b.States(series("q", states)...)
	return &treeGrammar{b, r, make([][mostChildren + 1][]treeRule, states)}
}

// add adds a rule whose children have random states.
func (g *treeGrammar) add(q int, letter string, arity int) {
	symbols := [...]string{"c", "g", "f"}
	rule := treeRule{label: letter + "." + symbols[arity]}
	var to []string
	for range arity {
		child := g.r.IntN(len(g.rules))
		rule.children = append(rule.children, child)
		to = append(to, state(child))
	}
	g.rules[q][arity] = append(g.rules[q][arity], rule)
	g.Rule(state(q), rule.label, to...)
}

// grow writes a random balanced tree of so many nodes that q accepts. A node that
// could have two children has one with the probability unary.
func (g *treeGrammar) grow(text *strings.Builder, q, nodes int, unary float64) {
	arity := min(nodes-1, mostChildren)
	if arity == mostChildren && g.r.Float64() < unary {
		arity = 1
	}
	rule := pick(g.r, g.rules[q][arity])
	text.WriteString(rule.label)
	separator := "("
	for i, child := range rule.children {
		text.WriteString(separator)
		separator = ","
		g.grow(text, child, (nodes-1+i)/arity, unary)
	}
	if arity > 0 {
		text.WriteString(")")
	}
}

func tree(r *rand.Rand, size int) Problem {
	const states, nameCount, unary = 12, 3, 0.3
	g := newTreeGrammar(r, newBuilder(nf.Tree), states)
	letters := append(names(nameCount), binders(names(nameCount))...)
	g.Letters(letters...)
	for q := range states {
		for arity := range mostChildren + 1 {
			for range 2 + 2*arity {
				g.add(q, pick(r, letters), arity)
			}
		}
	}
	var text strings.Builder
	g.grow(&text, 0, size, unary)
	return g.problem(disguised(nf.Tree, text.String()), solver.Accepted)
}

func wide(r *rand.Rand, size int) Problem {
	const states, innerNames, leafNames = 20, 9, 8
	b := &builder{}
	b.Kind = nf.Tree
	b.Start("top")
	b.Rule("top", "_.go", state(0))
	for _, l := range binders(names(dozen)) {
		b.Rule("top", l+".bind", "top")
	}
	g := newTreeGrammar(r, b, states)
	for q := range states {
		for arity, count := range [...]int{leafNames, innerNames, innerNames} {
			for _, name := range shuffled(r, names(dozen))[:count] {
				g.add(q, name, arity)
			}
		}
	}
	var text strings.Builder
	g.grow(&text, 0, 2*size-1, 0)
	return g.problem(disguised(nf.Tree, below(shuffled(r, names(dozen)), "go("+text.String()+")")), solver.Accepted)
}
