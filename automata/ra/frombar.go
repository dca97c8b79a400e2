package ra

import (
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/nf"
)

// FromBar returns an acceptor for the data language of a bar word automaton under
// local freshness. It has the same states, and reads each value x as in(x).
//
// A location has a register for each name that may be read before it is bound
// again. A binder takes any value; if another register holds that value, it is
// emptied, as the binder shadows that name. A free name is a constant, and is
// held in a register from where a binder could shadow it.
//
// A binder costs a transition for each register, so the result can be large. Past the
// memory that goes with maxStates, the error is an [*nf.LimitError].
func FromBar(ctx context.Context, b *automata.Automaton, maxStates int) (*Automaton, error) {
	switch {
	case ctx == nil:
		return nil, quota.ErrNoContext
	case b == nil:
		return nil, errNoAutomaton
	case b.Kind() != nf.Word:
		return nil, errors.New("only a bar automaton on finite words translates to a register automaton")
	}
	t := fromBar{bar: b, meter: quota.New(ctx, maxStates), constant: map[string]int{}}
	t.def = Definition{Kind: Acceptor, Inputs: []Input{{Name: "in", Sorts: []string{""}}}}
	t.findLiveNames()
	t.addLocations()
	for _, r := range b.Table().Rules {
		if t.meter.OK() {
			t.addLines(r)
		}
	}
	if err := t.meter.Err(); err != nil {
		return nil, quota.Explain(err, "the register automaton is too large")
	}
	return adopt(t.def)
}

type fromBar struct {
	bar      *automata.Automaton
	meter    *quota.Meter
	def      Definition
	constant map[string]int
	held     [][]string // for each state, the name of each register, sorted
}

// findLiveNames sets held to the names that each state may read before binding them.
func (t *fromBar) findLiveNames() {
	type use struct {
		state int
		name  string
	}
	const bytesPerUse = 128
	t.held = make([][]string, t.bar.States())
	seen := map[use]bool{}
	var todo []use
	mark := func(u use) {
		if !seen[u] {
			seen[u] = true
			todo = append(todo, u)
			t.held[u.state] = append(t.held[u.state], u.name)
			t.meter.Alloc(bytesPerUse)
		}
	}
	entering := make([][]automata.Rule, t.bar.States())
	for _, r := range t.bar.Table().Rules {
		entering[r.To[0]] = append(entering[r.To[0]], r)
		if l := t.bar.Labels()[r.Label]; !l.Bar {
			mark(use{r.From, l.Name})
		}
	}
	for ; len(todo) > 0 && t.meter.Work(1+len(entering[todo[0].state])); todo = todo[1:] {
		u := todo[0]
		for _, r := range entering[u.state] {
			if l := t.bar.Labels()[r.Label]; !l.Bar || l.Name != u.name {
				mark(use{r.From, u.name})
			}
		}
	}
	for _, names := range t.held {
		slices.Sort(names)
	}
}

func (t *fromBar) addLocations() {
	table := t.bar.Table()
	for _, q := range table.Start {
		for _, name := range t.held[q] {
			if _, ok := t.constant[name]; !ok {
				t.constant[name] = len(t.def.Constants)
				t.def.Constants = append(t.def.Constants, name)
			}
		}
	}

	// Until a run has passed a binder, every name is still its constant.
	next := make([][]int, table.States)
	var bound []int
	for _, r := range table.Rules {
		next[r.From] = append(next[r.From], r.To[0])
		if t.bar.Labels()[r.Label].Bar {
			bound = append(bound, r.To[0])
		}
	}
	afterBinder, afterStart := graph.Reachable(next, bound), graph.Reachable(next, table.Start)
	for q := range table.States {
		if afterStart[q] && !afterBinder[q] {
			t.held[q] = nil
		}
		t.def.Locations = append(t.def.Locations, Location{t.bar.StateName(q), each(t.held[q], t.registerName), t.bar.Accepting(q)})
	}
	for _, q := range table.Start {
		t.def.Initial = append(t.def.Initial, Target{q, each(t.held[q], func(name string) Term { return Term{Constant, t.constant[name]} })})
	}
}

func (t *fromBar) registerName(name string) string {
	if _, ok := t.constant[name]; ok {
		return name + "'"
	}
	return name
}

// term returns what holds a live name in a state.
func (t *fromBar) term(state int, name string) Term {
	if i, ok := slices.BinarySearch(t.held[state], name); ok {
		return Term{Register, i}
	}
	return Term{Constant, t.constant[name]}
}

func (t *fromBar) addLines(r automata.Rule) {
	letter, to, value := t.bar.Labels()[r.Label], r.To[0], Term{Argument, 0}
	terms := each(t.held[to], func(name string) Term {
		if letter.Bar && name == letter.Name {
			return value
		}
		return t.term(r.From, name)
	})
	add := func(terms []Term, guard ...Condition) {
		const bytesPerLine, bytesPerTerm = 512, 16
		t.meter.Alloc(bytesPerLine + bytesPerTerm*(len(terms)+3*len(guard)))
		t.def.Lines = append(t.def.Lines, Line{From: r.From, Guard: guard, To: Target{to, terms}})
	}
	if !letter.Bar {
		add(terms, Condition{Equal, value, t.term(r.From, letter.Name)})
		return
	}
	var shadowsNone []Condition
	for i, other := range terms {
		if other != value && t.meter.Work(len(terms)) {
			shadowsNone = append(shadowsNone, Condition{Differs, value, other})
			add(slices.Replace(slices.Clone(terms), i, i+1, Term{}), Condition{Equal, value, other})
		}
	}
	add(terms, shadowsNone...)
}
