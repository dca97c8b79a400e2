package automata_test

import (
	"context"
	"fmt"
	"log"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// A learner's hypothesis is a table of numbers. Read literally, it accepts only
// the names that it has; its closure accepts their renamings too.
func Example() {
	a, err := automata.New(
		automata.Table{States: 2, Start: []int{0}, Accept: []int{0}, Rules: []automata.Rule{
			{From: 0, Label: 0, To: []int{1}},
			{From: 1, Label: 1, To: []int{0}},
		}},
		automata.Names{Labels: []nf.Label{{Letter: nf.Letter{Name: "a", Bar: true}}, {Letter: nf.Letter{Name: "a"}}}},
	)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	closure, err := a.Closure(ctx, nf.NewAlphabet(nf.Letter{Name: "b", Bar: true}, nf.Letter{Name: "b"}), 0)
	if err != nil {
		log.Fatal(err)
	}
	x, _ := nf.Parse(nf.Word, "|a a |b b")
	fmt.Println(a.Accepts(ctx, x))
	fmt.Println(closure.Accepts(ctx, x))
	// Output:
	// false <nil>
	// true <nil>
}

// A queue of one value.
func ExampleBuilder() {
	var b automata.Builder
	b.Start("empty")
	b.Accept("empty", "full")
	b.Rule("empty", "put", "putting")
	b.Rule("putting", "|a", "full")
	b.Rule("full", "get", "getting")
	b.Rule("getting", "a", "empty")
	queue, err := b.Automaton()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(queue)
	// Output:
	// kind: nfa
	// alphabet: put |a get a
	// initial: empty
	// final: empty full
	// empty put -> putting
	// full get -> getting
	// putting |a -> full
	// getting a -> empty
}
