package ra_test

import (
	"context"
	"fmt"

	"github.com/barsat/barsat/automata/ra"
)

const session = `
initial: out
out    login / token(|t)  -> in(t)
out    use(x) / denied    -> out
in(t)  use(t) / ok        -> in(t)
in(t)  use(x) / denied    -> in(t)
in(t)  logout / ok        -> in(t)  # a bug: the token is kept
`

func Example() {
	machine, err := ra.Parse(session)
	if err != nil {
		panic(err)
	}
	pattern, err := ra.ParsePattern("logout; not login; use(_) / ok")
	if err != nil {
		panic(err)
	}
	trace, err := machine.Find(context.Background(), pattern, 0)
	fmt.Println(trace, err)
	// Output: login / token(a); logout / ok; use(a) / ok <nil>
}

func ExampleSimulator() {
	machine, err := ra.Parse(session)
	if err != nil {
		panic(err)
	}
	system, err := ra.NewSimulator(machine)
	if err != nil {
		panic(err)
	}
	token, _ := system.Step(ra.Action{Name: "login"})
	answer, _ := system.Step(ra.Action{Name: "use", Values: token.Values})
	fmt.Println(token, answer)
	// Output: token(made1) ok
}
