package families

import (
	"fmt"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// A puzzle states a constraint problem as step 2. Its input binds a name for each
// variable, and then lists the constraints. The hypothesis checks each of those on a
// path from the state ready back to it.
//
// Names that are live together must differ, so each variable has a name of its own for each value.
type puzzle struct {
	*builder
	variables, values int
	word              []string
}

const ready = "ready"

func valueName(variable, value int) string { return fmt.Sprintf("a%d_%d", variable, value) }

func use(variable int) string { return numbered("x", variable) }

// newPuzzle binds the variables of a word or a lasso.
func newPuzzle(k nf.Kind, variables, values int) *puzzle {
	p := &puzzle{builder: newBuilder(k), variables: variables, values: values}
	for x := range variables {
		next := state(x + 1)
		if x == variables-1 {
			next = ready
		}
		for v := range values {
			p.Rule(state(x), "|"+valueName(x, v), next)
		}
		p.word = append(p.word, "|"+use(x))
	}
	p.Accept(ready)
	return p
}

// onValue adds a rule that reads any variable with this value.
func (p *puzzle) onValue(from string, value int, to string) {
	for x := range p.variables {
		p.Rule(from, valueName(x, value), to)
	}
}

// uses appends some variables to the input.
func (p *puzzle) uses(variables ...int) {
	for _, x := range variables {
		p.word = append(p.word, use(x))
	}
}

func (p *puzzle) says(constant string) { p.word = append(p.word, constant) }

func (p *puzzle) expecting(s solver.Status) Problem { return p.problem(wordOf(p.word), s) }
