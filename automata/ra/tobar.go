package ra

import (
	"context"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/spare"
	"github.com/barsat/barsat/nf"
)

// ToBar returns a bar word automaton for the traces in which each value is new, held
// or a constant. A step is spelled as its names in order, with a bar on each new
// value: put(x) / ok is put |x ok. A machine accepts after each whole step, and
// nothing where it says nothing.
//
// The result needs a state for each way to name the registers, up to k! of them.
// Past maxStates, or 5 million if that is 0, the error is an [*nf.LimitError].
func (a *Automaton) ToBar(ctx context.Context, maxStates int) (*automata.Automaton, error) {
	if err := a.checkNil(ctx); err != nil {
		return nil, err
	}
	t := toBar{
		Automaton: a, meter: quota.New(ctx, maxStates), names: a.barNames(),
		configs: map[string]int{}, label: map[nf.Letter]int{}, after: map[letterAt]int{}, before: map[letterAt]int{},
		table: automata.Table{Kind: nf.Word}, locationNames: map[string]bool{},
	}
	for _, q := range a.def.Locations {
		t.locationNames[q.Name] = true
	}
	for _, c := range a.Initial() {
		t.table.Start = append(t.table.Start, t.stateOf(c))
	}
	for i := 0; i < len(t.todo) && t.meter.OK(); i++ {
		at := t.todo[i]
		for _, in := range a.def.Inputs {
			t.chooseArguments(at, in, Action{Name: in.Name}, []nf.Letter{{Name: in.Name}})
		}
	}
	if err := t.meter.Err(); err != nil {
		return nil, quota.Explain(err, "a bar automaton needs states for each way to name the registers")
	}
	t.table.States = len(t.states)
	return automata.New(t.table, automata.Names{Labels: t.labels, States: t.states})
}

// barNames returns enough names for the values of any step, none of which has
// another meaning.
func (a *Automaton) barNames() []string {
	taken, need := map[string]bool{}, 0
	for _, in := range a.def.Inputs {
		taken[in.Name] = true
	}
	for _, l := range a.def.Lines {
		taken[l.Output.Name] = true
		need = max(need, len(a.def.Locations[l.From].Registers)+len(a.def.Inputs[l.Input].Sorts)+l.Output.madeUp())
	}
	var names []string
	for name := range spare.Names(func(name string) bool { return taken[name] || a.isConstant(name) }) {
		if len(names) == need {
			break
		}
		names = append(names, name)
	}
	return names
}

// toBar runs an automaton with names for values.
type toBar struct {
	*Automaton
	meter         *quota.Meter
	names         []string
	locationNames map[string]bool

	table   automata.Table
	states  []string
	labels  []nf.Label
	label   map[nf.Letter]int
	configs map[string]int // the state of each, by its text
	todo    []configState
	// The states within a step: those after a letter of its input, and those before
	// a letter of its output.
	after, before map[letterAt]int
}

type configState struct {
	Config
	state int
}

type letterAt struct{ state, label int }

func (t *toBar) addState(name string) int {
	const bytesPerState = 256
	t.states = append(t.states, name)
	t.meter.States(len(t.states))
	t.meter.Alloc(bytesPerState + 2*len(name))
	return len(t.states) - 1
}

func (t *toBar) stateOf(c Config) int {
	name, final := nowhereText, t.def.Kind == Machine
	if c.Location != Nowhere {
		q := t.def.Locations[c.Location]
		name = Action{q.Name, c.Registers}.String()
		final = final || q.Final
	}
	state, ok := t.configs[name]
	if ok {
		return state
	}
	state = t.addState(name)
	t.configs[name] = state
	t.todo = append(t.todo, configState{c, state})
	if final {
		t.table.Accept = append(t.table.Accept, state)
	}
	return state
}

// newName returns a name that is not in use. It takes the first after that of the
// last value, going round, so that a queue or a stack gets few namings.
func (t *toBar) newName(inUse []string) string {
	last := -1
	for _, name := range inUse {
		if i := slices.Index(t.names, name); i >= 0 {
			last = i
		}
	}
	t.meter.Work(len(inUse) * len(t.names))
	for i := range t.names {
		if name := t.names[(last+1+i)%len(t.names)]; !slices.Contains(inUse, name) {
			return name
		}
	}
	return Empty // not reached: there are enough names for any transition
}

// chooseArguments adds the steps for each way to complete an input.
func (t *toBar) chooseArguments(at configState, in Input, input Action, letters []nf.Letter) {
	if !t.meter.Work(1) || len(t.linesOf(at.Location, t.input[in.signature()])) == 0 {
		return
	}
	inUse := slices.Concat(at.Registers, input.Values)
	if len(input.Values) == len(in.Sorts) {
		t.addMoves(at, input, letters, inUse)
		return
	}
	choices := []nf.Letter{{Name: t.newName(inUse), Bar: true}}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(inUse, t.def.Constants)))) {
		if name != Empty {
			choices = append(choices, nf.Letter{Name: name})
		}
	}
	for _, letter := range choices {
		t.chooseArguments(at, in, Action{in.Name, append(slices.Clip(input.Values), letter.Name)}, append(slices.Clip(letters), letter))
	}
}

func (t *toBar) addMoves(at configState, input Action, letters []nf.Letter, inUse []string) {
	if t.def.Kind == Acceptor {
		for move := range t.Moves(at.Config, input) {
			t.addPath(at.state, letters, nil, t.stateOf(move.Next))
		}
		return
	}
	madeUp := map[int]bool{}
	move, ok := t.Step(at.Config, input, func(position int) string {
		madeUp[position] = true
		inUse = append(inUse, t.newName(inUse))
		return inUse[len(inUse)-1]
	})
	if !ok {
		return
	}
	output := []nf.Letter{{Name: move.Output.Name}}
	for position, name := range move.Output.Values {
		output = append(output, nf.Letter{Name: shown(name), Bar: madeUp[position]})
	}
	t.addPath(at.state, letters, output, t.stateOf(move.Next))
}

// addPath spells a step. Inputs share their starts, and outputs their ends.
func (t *toBar) addPath(from int, input, output []nf.Letter, to int) {
	within := func(known map[letterAt]int, at letterAt) (state int, added bool) {
		state, ok := known[at]
		if !ok {
			state = t.addState(t.innerName())
			known[at] = state
		}
		return state, !ok
	}
	for _, letter := range slices.Backward(output) {
		state, added := within(t.before, letterAt{to, t.labelOf(letter)})
		if added {
			t.addRule(state, letter, to)
		}
		to = state
	}
	last := len(input) - 1
	for _, letter := range input[:last] {
		state, added := within(t.after, letterAt{from, t.labelOf(letter)})
		if added {
			t.addRule(from, letter, state)
		}
		from = state
	}
	t.addRule(from, input[last], to)
}

// innerName returns a name for a state within a step, unlike any configuration's.
func (t *toBar) innerName() string {
	name := "m" + strconv.Itoa(len(t.states))
	for t.locationNames[name] {
		name += "'"
	}
	return name
}

func (t *toBar) addRule(from int, letter nf.Letter, to int) {
	const bytesPerRule = 128
	t.meter.Alloc(bytesPerRule)
	t.table.Rules = append(t.table.Rules, automata.Rule{From: from, Label: t.labelOf(letter), To: []int{to}})
}

func (t *toBar) labelOf(letter nf.Letter) int {
	if _, ok := t.label[letter]; !ok {
		t.label[letter] = len(t.labels)
		t.labels = append(t.labels, nf.Label{Letter: letter})
	}
	return t.label[letter]
}
