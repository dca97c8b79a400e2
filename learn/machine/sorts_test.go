package machine_test

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/machine"
)

// rooms makes up rooms, seats guests in them, and fails on a value of the wrong sort.
type rooms struct {
	opened int
	open   map[string]bool
	seated map[string]string
}

func (r *rooms) Reset(context.Context) error {
	*r = rooms{open: map[string]bool{}, seated: map[string]string{}}
	return nil
}

var roomInputs = []ra.Input{
	{Name: "open"}, {Name: "close", Sorts: []string{"room"}},
	{Name: "seat", Sorts: []string{"guest", "room"}}, {Name: "find", Sorts: []string{"guest"}},
}

func (r *rooms) Step(_ context.Context, input ra.Action) (ra.Action, error) {
	for _, declared := range roomInputs {
		for i, sort := range declared.Sorts {
			if declared.Name == input.Name && !strings.HasPrefix(input.Values[i], sort) {
				return ra.Action{}, fmt.Errorf("%s is no %s", input.Values[i], sort)
			}
		}
	}
	switch v := input.Values; {
	case input.Name == "open":
		r.opened++
		room := fmt.Sprint("room#", r.opened)
		r.open[room] = true
		return ra.Action{Name: "opened", Values: []string{room}}, nil
	case input.Name == "find" && r.seated[v[0]] != "":
		return ra.Action{Name: "in", Values: []string{r.seated[v[0]]}}, nil
	case !r.open[v[len(v)-1]]:
		return ra.Action{Name: "no"}, nil
	case input.Name == "seat":
		r.seated[v[0]] = v[1]
	default:
		delete(r.open, v[0])
		maps.DeleteFunc(r.seated, func(_, room string) bool { return room == v[0] })
	}
	return ra.Action{Name: "ok"}, nil
}

func roomSubject(bounds map[string]int) machine.Subject {
	return machine.Subject{
		Inputs: roomInputs, MaxValues: bounds,
		SortOf: func(string) string { return "room" },
		Start:  func(context.Context, int) (machine.System, error) { return &rooms{}, nil },
	}
}

func TestEachSortHasItsOwnBound(t *testing.T) {
	r, err := machine.Learn(t.Context(), roomSubject(map[string]int{"room": 2, "guest": 1}), quick)
	require.NoError(t, err)
	locations, _ := size(r.Machine)
	assert.Equal(t, 5, locations, "up to two rooms, and a guest if there is one:\n%v", r.Machine)
	assert.ElementsMatch(t, []string{"guest", "room"}, r.FullSorts)
	moves := sample.Must(ra.ParseTrace("open / opened(a); open / opened(b); seat(g, a) / ok; seat(g, b) / ok; find(g) / in(b)"))
	assert.Equal(t, ra.Accepted, sample.Must(r.Machine.Run(t.Context(), moves, 0)).Verdict, "a guest who moves is no second guest")
}

func TestNoQueryMixesSorts(t *testing.T) {
	o := quick
	o.MaxNames = 3
	o.Inspect = func(ctx context.Context, _ *ra.Automaton, system machine.Player) error {
		played, err := system.Confirm(ctx, sample.Must(ra.ParseTrace("open / opened(a); seat(a, a); find(a); find(b); close(b)")))
		assert.Equal(t, "open / opened(a); seat(a, a) / ok; find(a) / in(a); find(b) / no; close(b) / no", played.String())
		return err
	}
	_, err := machine.Learn(t.Context(), roomSubject(nil), o)
	assert.NoError(t, err)
}

func TestAReplyOfDotsIsNoSilence(t *testing.T) {
	target := machines.MustParse("initial: p\np go / \"...\" -> q\np ask / idle -> p\nq ask / done -> ...")
	for teacher, learn := range teachers {
		t.Run(teacher, func(t *testing.T) { requireEquivalent(t, target, sample.Must(learn(t.Context(), target)).Machine) })
	}
}

// A name that is saved twice is held twice, which no short test of a rollback shows.
func TestASecondCopyAtTheBoundIsNoLoop(t *testing.T) {
	d := savepoints(5).Definition().Clone()
	d.Inputs = append(d.Inputs, ra.Input{Name: "rollback", Sorts: d.Inputs[0].Sorts})
	for _, line := range d.Lines {
		if d.Inputs[line.Input].Name != "release" {
			continue
		}
		line.Input = len(d.Inputs) - 1
		if len(line.Guard) > 0 { // it keeps the name that it goes back to
			kept := ra.Term{Origin: ra.Register, Index: len(line.To.Terms)}
			line.To = ra.Target{Location: line.To.Location + 1, Terms: append(slices.Clip(line.To.Terms), kept)}
		}
		d.Lines = append(d.Lines, line)
	}
	target := sample.Must(ra.New(d))
	pastTheBound := sample.Must(ra.ParseTrace("save(a) / ok; save(b) / ok; save(b) / ok; release(b) / ok"))
	for seed := range uint64(5) {
		r := sample.Must(machine.Learn(t.Context(), mock(target), machine.Options{MaxNames: 2, TestBudget: 400, Seed: seed}))
		assert.NotEqual(t, ra.Accepted, sample.Must(r.Machine.Run(t.Context(), pastTheBound, 0)).Verdict, "seed %d", seed)
	}
}

// Two clients in one room hold one value, though two in different rooms are past the bound.
func TestAHeldValueMayGetANewRoleAtTheBound(t *testing.T) {
	target := machines.MustParse(`initial: none
		none        a(x) / ok -> first(x)
		none        b(x) / no -> none
		none        meet(x) / no -> none
		first(r)    a(x) / no -> first(r)
		first(r)    b(x) / ok -> both(r, x)
		first(r)    meet(r) / alone -> first(r)
		first(r)    meet(x) / no -> first(r)
		both(r, s)  a(x) / no -> both(r, s)
		both(r, s)  b(x) / no -> both(r, s)
		both(r, s)  meet(r) / together if r = s -> both(r, s)
		both(r, s)  meet(r) / alone -> both(r, s)
		both(r, s)  meet(s) / alone -> both(r, s)
		both(r, s)  meet(x) / no -> both(r, s)`)
	story := sample.Must(ra.ParseTrace("a(r) / ok; b(r) / ok; meet(r) / together"))
	for seed := range uint64(8) {
		r := sample.Must(machine.Learn(t.Context(), mock(target), machine.Options{MaxNames: 1, TestBudget: 300, Seed: seed}))
		assert.Equal(t, ra.Accepted, sample.Must(r.Machine.Run(t.Context(), story, 0)).Verdict, "seed %d:\n%v", seed, r.Machine)
	}
}

func TestCopiesFromTwoInputsMakeNoLocationsAtTheBound(t *testing.T) {
	d := machines.Queue(9).Definition().Clone()
	d.Inputs = append(d.Inputs, ra.Input{Name: "append", Sorts: d.Inputs[0].Sorts})
	for _, line := range d.Lines {
		if d.Inputs[line.Input].Name == "put" {
			line.Input = len(d.Inputs) - 1
			d.Lines = append(d.Lines, line)
		}
	}
	r := sample.Must(machine.Learn(t.Context(), mock(sample.Must(ra.New(d))), machine.Options{MaxNames: 3, TestBudget: 500}))
	assert.Len(t, r.Machine.Definition().Locations, 4)
}

func TestAHeldKeyStillStoresAnotherValueAtItsBound(t *testing.T) {
	subject := mock(machines.MustParse(`inputs: set(key, value) get(key) undo
		initial: none
		none             set(k, v) / ok -> one(k, v)
		one(k, v)        set(j, w) / ok -> two(k, v, j, w)
		one(k, v)        get(k) / is(v) -> one(k, v)
		two(k, v, j, w)  set(x, y) / full -> two(k, v, j, w)
		two(k, v, j, w)  get(j) / is(w) -> two(k, v, j, w)
		two(k, v, j, w)  get(k) / is(v) -> two(k, v, j, w)
		two(k, v, j, w)  undo / ok -> one(k, v)
		none             get(x) / no -> none
		one(k, v)        get(x) / no -> one(k, v)
		two(k, v, j, w)  get(x) / no -> two(k, v, j, w)`))
	subject.MaxValues = map[string]int{"key": 1}
	r := sample.Must(machine.Learn(t.Context(), subject, machine.Options{TestBudget: 500}))
	story := sample.Must(ra.ParseTrace("set(k, v) / ok; set(k, w) / ok; get(k) / is(w); undo / ok; get(k) / is(v)"))
	assert.Equal(t, ra.Accepted, sample.Must(r.Machine.Run(t.Context(), story, 0)).Verdict, "%v", r.Machine)
}

func TestAStackUnderOneKeyGrowsToTheBoundOfItsValues(t *testing.T) {
	subject := mock(machines.MustParse(`inputs: push(key, value) pop(key)
		initial: none
		none             push(k, v) / ok -> one(k, v)
		none             pop(x) / no -> none
		one(k, v)        push(j, w) / ok -> two(k, v, j, w)
		one(k, v)        pop(k) / is(v) -> none
		one(k, v)        pop(x) / no -> one(k, v)
		two(k, v, j, w)  push(x, y) / full -> two(k, v, j, w)
		two(k, v, j, w)  pop(j) / is(w) -> one(k, v)
		two(k, v, j, w)  pop(k) / is(v) -> one(j, w)
		two(k, v, j, w)  pop(x) / no -> two(k, v, j, w)`))
	subject.MaxValues = map[string]int{"key": 1}
	r := sample.Must(machine.Learn(t.Context(), subject, machine.Options{TestBudget: 500}))
	story := sample.Must(ra.ParseTrace("push(k, v) / ok; push(k, w) / ok; pop(k) / is(w); pop(k) / is(v)"))
	assert.Equal(t, ra.Accepted, sample.Must(r.Machine.Run(t.Context(), story, 0)).Verdict, "%v", r.Machine)
}

// stacks keeps a stack under each key.
type stacks map[string][]string

func (s stacks) Reset(context.Context) error {
	clear(s)
	return nil
}

func (s stacks) Step(_ context.Context, input ra.Action) (ra.Action, error) {
	key := input.Values[0]
	switch top := len(s[key]) - 1; {
	case input.Name == "push":
		s[key] = append(s[key], input.Values[1])
		return ra.Action{Name: "ok"}, nil
	case top >= 0:
		value := s[key][top]
		s[key] = s[key][:top]
		return ra.Action{Name: "is", Values: []string{value}}, nil
	}
	return ra.Action{Name: "no"}, nil
}

// A second key ends the model, so random tests seldom get deep enough to show this.
func TestAStackAtItsBoundDoesNotSeemToLoseItsBottom(t *testing.T) {
	subject := machine.Subject{
		Inputs:    []ra.Input{{Name: "push", Sorts: []string{"key", "value"}}, {Name: "pop", Sorts: []string{"key"}}},
		MaxValues: map[string]int{"key": 1, "value": 3},
		Start:     func(context.Context, int) (machine.System, error) { return stacks{}, nil },
	}
	for seed := range uint64(8) {
		r := sample.Must(machine.Learn(t.Context(), subject, machine.Options{TestBudget: 1500, Seed: seed}))
		assert.ElementsMatch(t, []string{"key", "value"}, r.FullSorts, "seed %d:\n%v", seed, r.Machine)
	}
}
