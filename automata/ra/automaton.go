package ra

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sort"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/spare"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/nf"
)

// An Automaton is a checked and indexed register automaton. It is immutable and
// safe for concurrent use; the slices that its methods return must not be changed.
type Automaton struct {
	def        Definition
	input      map[signature]int
	constant   map[string]int
	order      []int             // the transitions, sorted stably by location and input
	first      []int             // the transitions from location q are order[first[q]:first[q+1]]
	dispatches map[int]*dispatch // by their first transitions
	warnings   []*nf.SyntaxError
	comment    string // at the head of the text that it was read from
}

var errNoAutomaton = errors.New("the automaton is nil")

type signature = pattern.Signature

func (a Action) signature() signature { return signature{Name: a.Name, Arity: len(a.Values)} }
func (in Input) signature() signature { return signature{Name: in.Name, Arity: len(in.Sorts)} }

// New checks a definition and returns its automaton. It keeps no reference to d.
// Names are put in Unicode form NFC.
func New(d Definition) (*Automaton, error) { return adopt(d.Clone()) }

// adopt is New for a definition that nobody else holds.
func adopt(d Definition) (*Automaton, error) {
	d.canonicalize()
	if err := d.check(); err != nil {
		return nil, err
	}
	return index(d), nil
}

// index returns the automaton of a definition that is known to be sound.
func index(d Definition) *Automaton {
	a := &Automaton{def: d, input: map[signature]int{}, constant: map[string]int{}}
	for i, in := range d.Inputs {
		a.input[in.signature()] = i
	}
	for i, c := range d.Constants {
		a.constant[c] = i
	}
	for _, q := range d.Locations {
		a.nameRegisters(q.Registers)
	}
	a.indexLines()
	a.dispatches = a.findDispatches()
	return a
}

// nameRegisters replaces the names that a transition could not refer to.
func (a *Automaton) nameRegisters(names []string) {
	used := map[string]bool{}
	var unnamed []int
	for i, name := range names {
		if name == "" || used[name] || a.isConstant(name) {
			unnamed = append(unnamed, i)
		}
		used[name] = true
	}
	if len(unnamed) == 0 {
		return
	}
	for name := range spare.Names(func(name string) bool { return used[name] || a.isConstant(name) }) {
		names[unnamed[0]] = name
		unnamed = unnamed[1:]
		if len(unnamed) == 0 {
			return
		}
	}
}

func (a *Automaton) isConstant(value string) bool {
	_, ok := a.constant[value]
	return ok
}

func (a *Automaton) indexLines() {
	lines := a.def.Lines
	a.order = make([]int, len(lines))
	a.first = make([]int, len(a.def.Locations)+1)
	for i, l := range lines {
		a.order[i] = i
		a.first[l.From+1]++
	}
	for q := range a.def.Locations {
		a.first[q+1] += a.first[q]
	}
	slices.SortFunc(a.order, func(i, j int) int {
		return cmp.Or(lines[i].From-lines[j].From, lines[i].Input-lines[j].Input, i-j)
	})
}

// checkNil is for the methods that take a context. It also refuses the zero Automaton.
func (a *Automaton) checkNil(ctx context.Context) error {
	switch {
	case a == nil || len(a.def.Initial) == 0:
		return errNoAutomaton
	case ctx == nil:
		return quota.ErrNoContext
	}
	return nil
}

// Kind says whether a is a machine or an acceptor.
func (a *Automaton) Kind() Kind { return a.def.Kind }

// Definition returns a in numbers. Change only a [Definition.Clone] of it.
func (a *Automaton) Definition() Definition { return a.def }

// Input returns the index of the input that has an action's name and arity, or
// false if there is none.
func (a *Automaton) Input(action Action) (int, bool) {
	i, ok := a.input[action.signature()]
	return i, ok
}

// CheckInput returns nil if an action is one of a's inputs. Otherwise the error
// says what may have been meant.
func (a *Automaton) CheckInput(action Action) error {
	if a == nil {
		return errNoAutomaton
	}
	if _, ok := a.Input(action); ok {
		return nil
	}
	name, names := named(action.Name), each(a.def.Inputs, func(in Input) string { return in.Name })
	if i := slices.Index(names, action.Name); i >= 0 {
		return fmt.Errorf("the model's input %v has %s, not %d", name, plural(len(a.def.Inputs[i].Sorts), "argument"), len(action.Values))
	}
	return fmt.Errorf("the model has no input %v; %s", name, suggest(action.Name, names, "its inputs are "+listSome(names)))
}

// linesOf returns the indexes of the transitions for a location and an input, in order.
func (a *Automaton) linesOf(location, input int) []int {
	from := a.linesFrom(location)
	from = from[sort.Search(len(from), func(i int) bool { return a.def.Lines[from[i]].Input >= input }):]
	end := sort.Search(len(from), func(i int) bool { return a.def.Lines[from[i]].Input > input })
	return from[:end:end]
}

// linesFrom returns the indexes of a location's transitions, grouped by input.
func (a *Automaton) linesFrom(location int) []int {
	if location < 0 || location >= len(a.def.Locations) {
		return nil
	}
	return a.order[a.first[location]:a.first[location+1]]
}

// groups yields the transitions of each location and input.
func (a *Automaton) groups() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for rest := a.order; len(rest) > 0; {
			l := &a.def.Lines[rest[0]]
			group := a.linesOf(l.From, l.Input)
			if !yield(group) {
				return
			}
			rest = rest[len(group):]
		}
	}
}

// Warnings returns the first few things that were doubtful in the text that a was
// read from, such as a transition that can never match.
func (a *Automaton) Warnings() []*nf.SyntaxError { return a.warnings }

// Comment returns the comments at the head of the text that a was read from, or else
// its [Definition]'s. A learned model says there how far it was tested.
func (a *Automaton) Comment() string { return cmp.Or(a.comment, a.def.Comment) }
