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

func ExampleRunner_Recover() {
	machine, _ := ra.Parse(oneLogin)
	runner, _ := ra.NewRunner(context.Background(), machine, 0)
	trace, _ := ra.ParseTrace("use(7) / ok; login / token(8); use(8) / denied; use(8) / ok")
	for i, step := range trace {
		if verdict, _ := runner.Step(step); verdict == ra.Rejected {
			fmt.Println("step", i+1, "is wrong")
			runner.Recover(step)
		}
	}
	fmt.Println(runner.End() == ra.Accepted)
	// Output:
	// step 1 is wrong
	// step 3 is wrong
	// true
}

func ExampleRunner_Another() {
	machine, _ := ra.Parse(oneLogin)
	ann, _ := ra.NewRunner(context.Background(), machine, 0)
	login, _ := ra.ParseStep("login / token(7)")
	if _, err := ann.Step(login); err != nil {
		log.Fatal(err)
	}
	bob := ann.Another()
	fmt.Println(ann.Locations(), ann.Status().AtStart)
	fmt.Println(bob.Locations(), bob.Status().AtStart)
	// Output:
	// [in] false
	// [out] true
}

func ExampleAutomaton_LineTexts() {
	machine, _ := ra.Parse("initial: free\nfree lock(t) / ok -> held(t)\nheld(a) unlock(a) / ok -> free")
	for i, text := range machine.LineTexts() {
		fmt.Println(i, "from", text.From, "by", text.Input, "to", text.To)
	}
	// Output:
	// 0 from free by lock(t) to held(t)
	// 1 from held(a) by unlock(a) to free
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
