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
