package format_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/nf"
)

func Example() {
	f, err := format.Parse([]byte(`digraph {
		start -> empty
		empty [shape=doublecircle]
		empty -> full [label="|a"]
		full -> empty [label="a"]
	}`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := format.Write(os.Stdout, f, format.Bar); err != nil {
		log.Fatal(err)
	}
	// Output:
	// kind: nfa
	// alphabet: |a a
	// initial: empty
	// final: empty
	// empty |a -> full
	// full a -> empty
}

func ExampleParse_fault() {
	_, err := format.Parse([]byte("initial: p\nfinals: p\n"), format.Options{Name: "queue.bar"})
	fmt.Println(err)
	// Output: queue.bar:2:1: unknown keyword "finals"; did you mean final?
}

// A file of RALib, or a Mealy machine in DOT, is read in the same way.
func Example_registerAutomaton() {
	f, err := format.Parse([]byte(`digraph { __start0 -> s; s -> s [label="ping/pong"] }`), format.Options{Registers: true})
	if err != nil {
		panic(err)
	}
	if err := format.Write(os.Stdout, f, format.RA); err != nil {
		panic(err)
	}
	// Output:
	// kind: machine
	// initial: s
	//
	// s  ping / pong -> s
}

func ExampleDiagnose() {
	f, _ := format.Parse([]byte("regex: |a a\ninput: |x x"), format.Options{})
	for _, warning := range format.Diagnose(f, format.DOT) {
		fmt.Println(warning)
	}
	// Output: DOT cannot store the inputs
}

func ExamplePicture() {
	f, _ := format.Parse([]byte("regex: |a a\nunfinished: true"), format.Options{})
	picture, err := format.Picture(f, nf.Input{}, nil)
	fmt.Println(strings.Contains(picture.DOT, "unfinished"), err)
	// Output: true <nil>
}
