package machine_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

// quick is enough testing for the small machines here.
var quick = machine.Options{RandomTests: 100}

func mock(m *ra.Automaton) machine.Subject { return sample.Must(machine.Mock(m)) }

// teachers are the two ways to learn a known machine.
var teachers = map[string]func(context.Context, *ra.Automaton) (machine.Result, error){
	"exact": func(ctx context.Context, m *ra.Automaton) (machine.Result, error) {
		return machine.LearnTarget(ctx, m, machine.Options{})
	},
	"tested": func(ctx context.Context, m *ra.Automaton) (machine.Result, error) {
		return machine.Learn(ctx, mock(m), quick)
	},
}

func requireEquivalent(t *testing.T, want, got *ra.Automaton) {
	t.Helper()
	for _, pair := range [][2]*ra.Automaton{{want, got}, {got, want}} {
		difference := sample.Must(ra.Equiv(t.Context(), pair[0], pair[1], ra.EquivOptions{MustSpeak: true}))
		require.Nil(t, difference, "want:\n%v\ngot:\n%v", want, got)
	}
}

func size(m *ra.Automaton) (locations, lines int) {
	return len(m.Definition().Locations), len(m.Definition().Lines)
}

// The judge is the naive definition, which shares nothing with the teacher.
func TestRandomTargetsAreLearnedExactly(t *testing.T) {
	for seed := range 400 {
		target := machines.Random(sample.Rand(seed), machines.Shape{Partial: seed%3 == 0, Empties: seed%5 == 0})
		r, err := machine.LearnTarget(t.Context(), target, machine.Options{})
		require.NoError(t, err, "seed %d", seed)
		require.True(t, r.Exact)
		require.Nil(t, machines.Difference(r.Machine, target, true), "seed %d:\n%v\n%v", seed, target, r.Machine)
		require.Nil(t, machines.Difference(target, r.Machine, true), "seed %d:\n%v\n%v", seed, target, r.Machine)
	}
}

// savepoints is a stack of names in which the newest hides an older one that is the same.
func savepoints(capacity int) *ra.Automaton {
	var text strings.Builder
	at := func(names []string) string { return fmt.Sprintf("q%d(%s)", len(names), strings.Join(names, ", ")) }
	var held []string
	for {
		for i, name := range slices.Backward(held) {
			fmt.Fprintf(&text, "%s release(%s) / ok -> %s\n", at(held), name, at(held[:i]))
		}
		fmt.Fprintf(&text, "%s release(x) / no -> %[1]s\n", at(held))
		if len(held) == capacity {
			return machines.MustParse(fmt.Sprintf("kind: machine\ninitial: q0\n%s%s save(x) / full -> %[2]s", &text, at(held)))
		}
		fmt.Fprintf(&text, "%s save(x) / ok -> %s\n", at(held), at(append(slices.Clip(held), "x")))
		held = append(held, fmt.Sprint("r", len(held)))
	}
}

// Each of these is as small as it can be, so the result must be no larger.
func TestResultsHaveNoTwinsAndNoIdleLines(t *testing.T) {
	targets := map[string]*ra.Automaton{
		"savepoints": savepoints(4),
		"one value in two registers": machines.MustParse(`kind: machine
			initial: none
			none       put(x) / ok -> one(x)
			none       dup / no -> none
			none       pop / no -> none
			one(a)     put(x) / ok -> two(a, x)
			one(a)     dup / ok -> two(a, a)
			one(a)     pop / is(a) -> none
			two(a, b)  put(x) / no -> two(a, b)
			two(a, b)  dup / no -> two(a, b)
			two(a, b)  pop / is(b) -> one(a)`),
		"two equalities at once": machines.MustParse(`kind: machine
			initial: new
			new        register(u, p) / ok -> out(u, p)
			new        login(u, p) / no -> new
			out(u, p)  register(x, y) / no -> out(u, p)
			out(u, p)  login(u, p) / token(|t) -> out(u, p)
			out(u, p)  login(x, y) / no -> out(u, p)`),
		"a constant after a step that shows nothing": machines.MustParse(`kind: machine
			constants: secret
			initial: shut
			shut  knock / ok -> ajar
			shut  say(x) / no -> shut
			ajar  knock / ok -> ajar
			ajar  say(secret) / yes -> shut
			ajar  say(x) / no -> shut`),
	}
	for _, family := range machines.Families() {
		targets[family.Name] = family.Of(3)
	}
	for name, target := range targets {
		for teacher, learn := range teachers {
			t.Run(name+"/"+teacher, func(t *testing.T) {
				t.Parallel()
				r, err := learn(t.Context(), target)
				require.NoError(t, err)
				requireEquivalent(t, target, r.Machine)
				assert.Equal(t, teacher == "exact", r.Exact)
				locations, lines := size(r.Machine)
				mostLocations, mostLines := size(target)
				assert.LessOrEqual(t, locations, mostLocations, "%v", r.Machine)
				assert.LessOrEqual(t, lines, mostLines, "%v", r.Machine)
			})
		}
	}
}

func TestAQueueCostsAboutOneResetForEachLine(t *testing.T) {
	r, err := machine.LearnTarget(t.Context(), machines.Queue(15), machine.Options{})
	require.NoError(t, err)
	_, lines := size(r.Machine)
	assert.Less(t, r.MembershipQueries, 2*lines)
}

func TestTheModelEndsAtTheBoundOnNames(t *testing.T) {
	for _, family := range append(machines.Families(), machines.Family{Name: "savepoints", Of: savepoints}) {
		o := quick
		o.MaxNames = 2
		r, err := machine.Learn(t.Context(), mock(family.Of(9)), o)
		require.NoError(t, err, family.Name)
		assert.Equal(t, 2, r.Machine.Definition().MaxNames, family.Name)
		assert.Contains(t, r.Machine.String(), "-> ...", family.Name)
		assert.Nil(t, sample.Must(ra.Equiv(t.Context(), r.Machine, family.Of(9), ra.EquivOptions{})), family.Name)
		assert.Equal(t, 2, r.Coverage.Names, family.Name)
		assert.LessOrEqual(t, len(r.Machine.Definition().Locations), 3, family.Name)
	}
}

func TestAFullTableStillOverwrites(t *testing.T) {
	o := quick
	o.MaxNames = 4
	simulator := sample.Must(ra.NewSimulator(sample.Must(machine.Learn(t.Context(), mock(machines.Table(9)), o)).Machine))
	var output ra.Action
	for _, step := range sample.Must(ra.ParseTrace("set(a, 1); set(b, 2); set(a, 3); set(b, 4); get(a)")) {
		output, _ = simulator.Step(step.Input)
	}
	assert.Equal(t, "value(3)", output.String())
}

// withSize adds an input that tells how many registers a location has.
func withSize(m *ra.Automaton) *ra.Automaton {
	d := m.Definition().Clone()
	for i, q := range d.Locations {
		line := ra.Line{From: i, Input: len(d.Inputs), Output: ra.Output{Name: fmt.Sprint(len(q.Registers))}, To: ra.Target{Location: i}}
		for register := range q.Registers {
			line.To.Terms = append(line.To.Terms, ra.Term{Origin: ra.Register, Index: register})
		}
		d.Lines = append(d.Lines, line)
	}
	d.Inputs = append(d.Inputs, ra.Input{Name: "size"})
	return sample.Must(ra.New(d))
}

func TestAStoreThatTellsItsSizeEndsAtTheBoundOnNames(t *testing.T) {
	for _, store := range []*ra.Automaton{machines.Queue(30), machines.Set(30)} {
		r, err := machine.Learn(t.Context(), mock(withSize(store)), machine.Options{RandomTests: 100, MaxNames: 3, MaxLocations: 20})
		require.NoError(t, err)
		locations, _ := size(r.Machine)
		assert.Equal(t, 4, locations)
	}
}

func TestALimitLeavesAnUnfinishedModel(t *testing.T) {
	for resource, o := range map[nf.Resource]machine.Options{
		nf.Queries:        {MaxQueries: 20},
		machine.Inputs:    {MaxInputs: 50},
		machine.Locations: {MaxLocations: 3},
	} {
		r, err := machine.Learn(t.Context(), mock(machines.Set(4)), o)
		var limit *nf.LimitError
		require.ErrorAs(t, err, &limit)
		assert.Equal(t, resource, limit.Resource)
		assert.True(t, r.Machine.Definition().Unfinished)
	}
}

func TestLearningStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r, err := machine.Learn(ctx, mock(machines.Set(4)), machine.Options{Observe: func(p machine.Progress) {
		if p.Locations >= 3 {
			cancel()
		}
	}})
	require.ErrorIs(t, err, context.Canceled)
	assert.True(t, r.Machine.Definition().Unfinished)
}

func TestTheResultDoesNotDependOnTheJobs(t *testing.T) {
	o := quick
	one := sample.Must(machine.Learn(t.Context(), mock(machines.Cache(3)), o))
	o.Jobs = 3
	three := sample.Must(machine.Learn(t.Context(), mock(machines.Cache(3)), o))
	assert.Equal(t, one.Machine.String(), three.Machine.String())
	assert.Equal(t, one.EquivalenceQueries, three.EquivalenceQueries)
}

// lock opens after one sequence of inputs, and shows nothing on the way.
func lock(length int) *ra.Automaton {
	var text strings.Builder
	for q := range length {
		right, wrong := "a", "b"
		if q%3 == 1 {
			right, wrong = wrong, right
		}
		fmt.Fprintf(&text, "q%d %s / no -> q%d\nq%[1]d %[4]s / no -> q0\n", q, right, q+1, wrong)
	}
	return machines.MustParse(fmt.Sprintf("kind: machine\ninitial: q0\n%sq%d a / open -> q0\nq%[2]d b / open -> q0", &text, length))
}

func TestWhatRandomTestsMissIsFoundFromAnEarlierModelOrByDepth(t *testing.T) {
	system := lock(8)
	locations := func(o machine.Options) int {
		o.RandomTests = 1
		n, _ := size(sample.Must(machine.Learn(t.Context(), mock(system), o)).Machine)
		return n
	}
	assert.Equal(t, 1, locations(machine.Options{}))
	assert.Equal(t, 9, locations(machine.Options{FromModel: system}))
	assert.Equal(t, 9, locations(machine.Options{TestDepth: 8}))
}

func TestAnEarlierModelIsNotTrusted(t *testing.T) {
	for _, earlier := range []*ra.Automaton{machines.Queue(2), machines.Stack(4), machines.Logins(2)} {
		o := quick
		o.FromModel = earlier
		requireEquivalent(t, machines.Queue(3), sample.Must(machine.Learn(t.Context(), mock(machines.Queue(3)), o)).Machine)
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	good := mock(machines.Queue(1))
	twice, noSystem, sameSpelling := good, good, good
	twice.Inputs = append(slices.Clone(good.Inputs), good.Inputs[0])
	noSystem.Start = func(context.Context, int) (machine.System, error) { return nil, nil }
	sameSpelling.Spell = func(string, int) string { return "x" }
	for _, s := range []machine.Subject{{}, {Start: good.Start}, twice, noSystem, sameSpelling} {
		_, err := machine.Learn(t.Context(), s, quick)
		assert.Error(t, err)
	}
	var option *nf.OptionError
	_, err := machine.Learn(t.Context(), good, machine.Options{Votes: -1})
	assert.ErrorAs(t, err, &option)
	for _, m := range []*ra.Automaton{nil, machines.MustParse("kind: register\ninitial: q\nfinal: q\nq a -> q")} {
		_, err = machine.LearnTarget(t.Context(), m, quick)
		assert.Error(t, err)
		_, err = machine.Test(t.Context(), m, good, quick)
		assert.Error(t, err)
	}
}

// The keys of a table are all alike, and so are its values. A search for a renaming
// that does not look ahead gets lost among them, and leaves twin locations.
func TestALargeTableHasNoTwins(t *testing.T) {
	const keys = 6
	for seed := range uint64(4) {
		r, err := machine.Learn(t.Context(), mock(machines.Table(keys)), machine.Options{MaxNames: 2 * keys, RandomTests: 100, Seed: seed})
		require.NoError(t, err)
		locations, _ := size(r.Machine)
		assert.Equal(t, keys+1, locations, "seed %d", seed)
	}
}
