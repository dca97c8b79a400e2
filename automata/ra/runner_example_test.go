package ra_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

const oneLogin = `
initial: out
out   login / token(|t) -> in(t)
out   use(x) / denied   -> out
in(t) use(t) / ok       -> in(t)
in(t) use(x) / denied   -> in(t)`

func ExampleRunner() {
	machine, err := ra.Parse(oneLogin)
	if err != nil {
		log.Fatal(err)
	}
	runner, err := ra.NewRunner(context.Background(), machine, 0)
	if err != nil {
		log.Fatal(err)
	}
	trace, err := ra.ParseTrace("login / token(7); use(7) / ok; use(8) / ok")
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range trace {
		verdict, err := runner.Step(step)
		if err != nil {
			log.Fatal(err)
		}
		if verdict == ra.Rejected {
			fmt.Println(step, "at", runner.Locations(), "should be", slices.Collect(runner.Expected(step.Input)))
		}
	}
	// Output: use(8) / ok at [in] should be [use(8) / denied]
}

func ExampleAutomaton_Search() {
	machine, err := ra.Parse(oneLogin)
	if err != nil {
		log.Fatal(err)
	}
	pattern, err := ra.ParsePattern("login / token(t); use(t) / not ok")
	if err != nil {
		log.Fatal(err)
	}
	found, err := machine.Search(context.Background(), pattern, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Trace == nil, found.Partial, found.Gap)
	// Output: true true login / token(a); login
}

func ExamplePattern_OccursIn() {
	pattern, _ := ra.ParsePattern("close(f); not open(f); read(f) or write(f)")
	trace, _ := ra.ParseTrace("open(7); close(7); open(8); write(7)")
	fmt.Println(pattern.OccursIn(context.Background(), trace, 0))
	// Output: true <nil>
}
