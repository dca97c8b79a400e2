package machine_test

import (
	"context"
	"fmt"
	"log"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine"
)

// A latch answers each value with the one before it.
type latch struct{ last string }

func (l *latch) Reset(context.Context) error {
	l.last = ""
	return nil
}

func (l *latch) Step(_ context.Context, input ra.Action) (ra.Action, error) {
	before := l.last
	l.last = input.Values[0]
	if before == "" {
		return ra.Action{Name: "empty"}, nil
	}
	return ra.Action{Name: "was", Values: []string{before}}, nil
}

func ExampleLearn() {
	subject := machine.Subject{
		Inputs: []ra.Input{{Name: "swap", Sorts: []string{"key"}}},
		Start:  func(context.Context, int) (machine.System, error) { return &latch{}, nil },
	}
	r, err := machine.Learn(context.Background(), subject, machine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	simulator, err := ra.NewSimulator(r.Machine)
	if err != nil {
		log.Fatal(err)
	}
	for _, key := range []string{"a", "b", "c"} {
		output, _ := simulator.Step(ra.Action{Name: "swap", Values: []string{key}})
		fmt.Println(output)
	}
	// Output:
	// empty
	// was(a)
	// was(b)
}

func ExampleDiff() {
	model, err := ra.Parse("initial: p\np swap(x) / empty -> q(x)\nq(x) swap(y) / full -> q(x)")
	if err != nil {
		log.Fatal(err)
	}
	subject := machine.Subject{
		Inputs: []ra.Input{{Name: "swap", Sorts: []string{"key"}}},
		Start:  func(context.Context, int) (machine.System, error) { return &latch{}, nil },
	}
	r, err := machine.Diff(context.Background(), model, subject, nil, machine.Options{TestBudget: 200})
	if err != nil {
		log.Fatal(err)
	}
	for _, d := range r.Differences {
		fmt.Printf("%v; %v: %v, not %v\n", d.Trace, d.Input, d.Second, d.First)
	}
	// Output:
	// swap(a) / empty; swap(b): was(a), not full
}
