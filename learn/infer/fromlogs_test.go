package infer_test

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/infer"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

func eventsOf(traces ...ra.Trace) iter.Seq2[trace.Event, error] {
	return func(yield func(trace.Event, error) bool) {
		line := 0
		for i, steps := range traces {
			for _, step := range steps {
				line++
				if !yield(trace.Event{File: "f", Line: line, Trace: strconv.Itoa(i), Step: step}, nil) {
					return
				}
			}
		}
	}
}

func inferFrom(t testing.TB, traces []ra.Trace, o infer.LogOptions) infer.LogResult {
	r, err := infer.FromLogs(t.Context(), eventsOf(traces...), o)
	require.NoError(t, err)
	return r
}

// faulty counts the traces that a model finds at fault, after it has been through its text.
func faulty(t testing.TB, model *ra.Automaton, traces ...ra.Trace) int {
	m := sample.Must(trace.NewMonitor(t.Context(), trace.Registers(machines.MustParse(model.String())), trace.MonitorOptions{Complete: true}))
	for e, err := range eventsOf(traces...) {
		require.NoError(t, err)
		sample.Must(m.Step(e))
	}
	m.Finish()
	return m.Summary().Failed
}

// play sends a machine random inputs. Their values are its constants, those that it
// has made up lately, or else from a pool.
func play(rng *rand.Rand, machine *ra.Automaton, traces, steps, pool int) []ra.Trace {
	log := make([]ra.Trace, traces)
	d := machine.Definition()
	for i := range log {
		system := sample.Must(ra.NewSimulator(machine))
		var made []string
		for range steps/2 + rng.IntN(steps) {
			in := d.Inputs[rng.IntN(len(d.Inputs))]
			input := ra.Action{Name: in.Name}
			for position := range in.Sorts {
				choices := slices.Concat(d.Constants, made[max(len(made)-3, 0):], []string{fmt.Sprint("v", position, "_", rng.IntN(pool))})
				input.Values = append(input.Values, choices[rng.IntN(len(choices))])
			}
			output, ok := system.Step(input)
			if !ok {
				break
			}
			if len(output.Values) > 0 && strings.HasPrefix(output.Values[0], "made") {
				made = append(made, output.Values[0])
			}
			log[i] = append(log[i], ra.Step{Input: input, Output: &output})
		}
	}
	return log
}

func requireSame(t *testing.T, got, want *ra.Automaton) {
	t.Helper()
	require.Nil(t, sample.Must(ra.Equiv(t.Context(), got, want, ra.EquivOptions{MustSpeak: true})), "%v", got)
	require.Len(t, got.Definition().Locations, len(want.Definition().Locations), "%v", got)
}

func TestMachinesAreInferredExactly(t *testing.T) {
	for _, f := range machines.Families() {
		for capacity := 1; capacity <= 3; capacity++ {
			t.Run(fmt.Sprint(f.Name, capacity), func(t *testing.T) {
				r := inferFrom(t, play(sample.Rand(capacity), f.Of(capacity), 400, 14, capacity+2), infer.LogOptions{})
				requireSame(t, r.Automaton, f.Of(capacity))
				assert.Zero(t, r.Unchecked)
				assert.Contains(t, r.Automaton.String(), "not tested")
			})
		}
	}
}

func TestOneLongTraceCanDo(t *testing.T) {
	for _, machine := range []*ra.Automaton{machines.Queue(3), machines.Set(2)} {
		pool := 4
		if len(machine.Definition().Inputs) == 2 {
			pool = 1 << 30
		}
		requireSame(t, inferFrom(t, play(sample.Rand(1), machine, 1, 2000, pool), infer.LogOptions{}).Automaton, machine)
	}
}

func TestValuesWithAMeaningBecomeConstants(t *testing.T) {
	machine := machines.MustParse(`kind: machine
constants: root 0 1
initial: out
out login(root) / refused -> out
out login(u) / ok -> in(u)
out count / users(0) -> out
in(u) login(x) / busy -> in(u)
in(u) count / users(1) -> in(u)`)
	r := inferFrom(t, play(sample.Rand(1), machine, 300, 6, 1000), infer.LogOptions{})
	assert.ElementsMatch(t, []string{"root", "0", "1"}, r.Automaton.Definition().Constants)
	requireSame(t, r.Automaton, machine)
}

func TestAnUnboundedSystemGetsAModelThatEnds(t *testing.T) {
	rng := sample.Rand(1)
	r := inferFrom(t, play(rng, machines.Queue(40), 500, 20, 1<<30), infer.LogOptions{MaxNames: 4})
	assert.Equal(t, 4, r.Automaton.Definition().MaxNames)
	assert.Len(t, r.Automaton.Definition().Locations, 5)
	assert.Positive(t, r.Unchecked)
	assert.Zero(t, faulty(t, r.Automaton, play(rng, machines.Queue(40), 500, 20, 1<<30)...))
}

func TestAWrongOutputIsNamed(t *testing.T) {
	traces := play(sample.Rand(1), machines.Set(2), 400, 14, 4)
	traces[0][6].Output = &ra.Action{Name: "oops"}
	r := inferFrom(t, traces, infer.LogOptions{})
	assert.Len(t, r.Automaton.Definition().Locations, 3)
	require.Len(t, r.Warnings, 1)
	assert.Contains(t, r.Warnings[0], "f:7:")
	assert.Zero(t, faulty(t, r.Automaton, traces...))
}

func TestAContradictionNamesBothLines(t *testing.T) {
	r := inferFrom(t, []ra.Trace{sample.Must(ra.ParseTrace("a(1) / ok; b(1) / x")), sample.Must(ra.ParseTrace("a(2) / ok; b(2) / y"))}, infer.LogOptions{})
	require.Len(t, r.Warnings, 1)
	assert.Contains(t, r.Warnings[0], "f:2 and f:4")
}

// workflows start in s, and end in e.
var workflows = map[string]string{
	"sessions": `s hello(u) -> h(u)
h(u) challenge(n) -> c(u, n)
c(u, n) fail(n) -> h(u)
c(u, n) answer(n) -> k(u)
k(u) issue(u, t) -> i(u, t)
i(u, t) use(t) -> i(u, t)
i(u, t) refresh(t, n) -> i(u, n)
i(u, t) bye(u, t) -> e`,
	"files": `s open(f) -> a(f)
s exit -> e
a(f) read(f) -> a(f)
a(f) close(f) -> s
a(f) open(|g) -> b(f, g)
b(f, g) read(f) -> b(f, g)
b(f, g) read(g) -> b(f, g)
b(f, g) close(f) -> a(g)
b(f, g) close(g) -> a(f)`,
	"two branches at once": `s bill(i) -> p10(i)
s pack(b) -> p01(b)
p10(i) pay(i) -> p20
p10(i) pack(b) -> p11(i, b)
p01(b) bill(i) -> p11(i, b)
p01(b) send(b) -> p02
p20 pack(b) -> p21(b)
p11(i, b) pay(i) -> p21(b)
p11(i, b) send(b) -> p12(i)
p02 bill(i) -> p12(i)
p21(b) send(b) -> e
p12(i) pay(i) -> e`,
	"a choice that shows late": `s express -> a1
s normal -> b1
a1 pick -> a2
b1 pick -> b2
a2 pack -> a3
b2 pack -> b3
a3 fly -> e
b3 drive -> e`,
	"one action binds and uses": `s status(p) -> a(p)
a(p) status(p) -> b(p)
b(p) done(p) -> c
c status(p) -> a(p)
c quit -> e`,
}

func workflow(name string) *ra.Automaton {
	return machines.MustParse("kind: register\ninitial: s\nfinal: e\n" + workflows[name])
}

// walks takes random lines of an acceptor, with new values wherever it can.
func walks(rng *rand.Rand, a *ra.Automaton, n int) []ra.Trace {
	log := make([]ra.Trace, n)
	d := a.Definition()
	for i := range log {
		for c := a.Initial()[0]; !d.Locations[c.Location].Final; {
			l := d.Lines[rng.IntN(len(d.Lines))]
			if l.From != c.Location {
				continue
			}
			input := ra.Action{Name: d.Inputs[l.Input].Name}
			for range d.Inputs[l.Input].Sorts {
				input.Values = append(input.Values, strconv.FormatUint(rng.Uint64(), 36))
			}
			for _, condition := range l.Guard {
				if condition.Relation == ra.Equal {
					input.Values[condition.Left.Index] = c.Registers[condition.Right.Index]
				}
			}
			log[i] = append(log[i], ra.Step{Input: input})
			c = slices.Collect(a.Moves(c, input))[0].Next
		}
	}
	return log
}

// spoil drops a step, repeats it, changes its values, or takes it from another trace.
func spoil(rng *rand.Rand, steps, other ra.Trace) ra.Trace {
	i := rng.IntN(len(steps))
	changed := ra.Step{Input: ra.Action{Name: steps[i].Input.Name}}
	for position := range steps[i].Input.Values {
		changed.Input.Values = append(changed.Input.Values, fmt.Sprint("odd", position))
	}
	choices := []ra.Trace{{}, {steps[i], steps[i]}, {changed}, {other[min(i, len(other)-1)]}}
	return slices.Concat(steps[:i], choices[rng.IntN(len(choices))], steps[i+1:])
}

func TestWorkflowsCatchEveryFaultWithNoFalseAlarm(t *testing.T) {
	for name := range workflows {
		t.Run(name, func(t *testing.T) {
			rng := sample.Rand(1)
			truth := workflow(name)
			model := inferFrom(t, walks(rng, truth, 300), infer.LogOptions{}).Automaton
			assert.Len(t, model.Definition().Locations, len(truth.Definition().Locations), "%v", model)
			good := walks(rng, truth, 300)
			assert.Zero(t, faulty(t, model, good...), "%v", model)
			var bad []ra.Trace
			for i := 1; i < len(good); i++ {
				if spoilt := spoil(rng, good[i], good[i-1]); faulty(t, truth, spoilt) > 0 {
					bad = append(bad, spoilt)
				}
			}
			assert.Greater(t, len(bad), 100)
			assert.Equal(t, len(bad), faulty(t, model, bad...), "%v", model)
		})
	}
}

func TestCautionUnrollsALoop(t *testing.T) {
	var traces []ra.Trace
	for i := range 200 {
		traces = append(traces, sample.Must(ra.ParseTrace("begin; "+strings.Repeat("retry; ", i%4)+"end")))
	}
	fourth := sample.Must(ra.ParseTrace("begin; retry; retry; retry; retry; end"))
	assert.Zero(t, faulty(t, inferFrom(t, traces, infer.LogOptions{}).Automaton, fourth))
	assert.Equal(t, 1, faulty(t, inferFrom(t, traces, infer.LogOptions{Caution: 3}).Automaton, fourth))
}

// anyLog plays a random machine, and then damages the log in every way.
func anyLog(seed int) []ra.Trace {
	rng := sample.Rand(seed)
	machine := machines.Random(rng, machines.Shape{Partial: seed%3 == 0})
	traces := play(rng, machine, 1+rng.IntN(30), 8, 1+rng.IntN(6))
	traces = append(traces, sample.Must(ra.ParseTrace("ping(1) / pong(1)")))
	for _, steps := range traces {
		for i := range steps {
			switch damage := rng.IntN(40); {
			case seed%2 == 1, seed%4 == 0 && damage == 0:
				steps[i].Output = nil
			case seed%4 == 0 && damage == 1:
				steps[i].Output = steps[rng.IntN(len(steps))].Output
			}
		}
	}
	return slices.DeleteFunc(traces, func(steps ra.Trace) bool { return len(steps) == 0 })
}

func TestAModelPassesItsOwnLogWhateverThatHolds(t *testing.T) {
	for seed := range 24 {
		traces := anyLog(seed)
		o := infer.LogOptions{Caution: 1 + seed%3, MaxNames: 1 + seed%5}
		r := inferFrom(t, traces, o)
		require.Zero(t, faulty(t, r.Automaton, traces...), "seed %d", seed)
		if seed < 4 {
			require.Equal(t, r.Automaton.String(), inferFrom(t, traces, o).Automaton.String(), "seed %d", seed)
		}
	}
}

func FuzzFromLogs(f *testing.F) {
	f.Add(0)
	f.Fuzz(func(t *testing.T, seed int) {
		traces := anyLog(seed)
		require.Zero(t, faulty(t, inferFrom(t, traces, infer.LogOptions{}).Automaton, traces...))
	})
}

func TestAStoppedInferenceStillPassesItsLog(t *testing.T) {
	traces := play(sample.Rand(1), machines.Set(2), 50, 10, 4)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	events := func(yield func(trace.Event, error) bool) {
		eventsOf(traces...)(yield)
		cancel()
	}
	r, err := infer.FromLogs(ctx, events, infer.LogOptions{})
	require.ErrorIs(t, err, context.Canceled)
	assert.True(t, r.Automaton.Definition().Unfinished)
	assert.Zero(t, faulty(t, r.Automaton, traces...))
}

func TestFromLogsRefusals(t *testing.T) {
	_, err := infer.FromLogs(t.Context(), nil, infer.LogOptions{})
	assert.ErrorContains(t, err, "nil")
	_, err = infer.FromLogs(t.Context(), eventsOf(), infer.LogOptions{})
	assert.ErrorIs(t, err, trace.ErrEmpty)
	_, err = infer.FromLogs(t.Context(), eventsOf(), infer.LogOptions{Caution: -1})
	var option *nf.OptionError
	assert.ErrorAs(t, err, &option)
}

func ExampleFromLogs() {
	const log = `user,op,book
ann,lend,7
bob,lend,4
ann,renew,7
bob,return,4
ann,renew,7
ann,return,7`

	ctx := context.Background()
	reader, err := trace.NewReader(trace.ReaderOptions{Event: "{op}({book})", By: []string{"user"}}, trace.Stream("loans.csv", strings.NewReader(log)))
	if err != nil {
		panic(err)
	}
	r, err := infer.FromLogs(ctx, reader.Events(ctx), infer.LogOptions{})
	if err != nil {
		panic(err)
	}
	fmt.Print(r.Automaton)
	// Output:
	// # Inferred from logs, and not tested. Events: 6. Traces: 2.
	// kind: register
	// initial: start
	// final: after_return
	//
	// start  lend(x) -> after_lend(x)
	//
	// after_lend(a)  renew(a)  -> after_lend(a)
	// after_lend(a)  return(a) -> after_return
}
