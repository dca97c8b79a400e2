package infer_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/logs"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/infer"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

func inferFrom(t testing.TB, traces []ra.Trace, o infer.LogOptions) infer.LogResult {
	r, err := infer.FromLogs(t.Context(), logs.Events(traces...), o)
	require.NoError(t, err)
	return r
}

// faulty counts the traces that a model finds at fault, after it has been through its text.
func faulty(model *ra.Automaton, traces ...ra.Trace) int {
	return logs.Judge(machines.MustParse(model.String()), traces...).Failed
}

func parse(text string) ra.Trace { return sample.Must(ra.ParseTrace(text)) }

func requireSame(t *testing.T, got, want *ra.Automaton) {
	t.Helper()
	require.Nil(t, sample.Must(ra.Equiv(t.Context(), got, want, ra.EquivOptions{MustSpeak: true})), "%v", got)
	require.Len(t, got.Definition().Locations, len(want.Definition().Locations), "%v", got)
}

func TestMachinesAreInferredExactly(t *testing.T) {
	for _, f := range machines.Families() {
		for capacity := 1; capacity <= 3; capacity++ {
			t.Run(fmt.Sprint(f.Name, capacity), func(t *testing.T) {
				r := inferFrom(t, logs.Play(sample.Rand(capacity), f.Of(capacity), 400, 14, capacity+2), infer.LogOptions{})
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
		requireSame(t, inferFrom(t, logs.Play(sample.Rand(1), machine, 1, 2000, pool), infer.LogOptions{}).Automaton, machine)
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
	r := inferFrom(t, logs.Play(sample.Rand(1), machine, 300, 6, 1000), infer.LogOptions{})
	assert.ElementsMatch(t, []string{"root", "0", "1"}, r.Automaton.Definition().Constants)
	requireSame(t, r.Automaton, machine)
}

func TestAnUnboundedSystemGetsAModelThatEnds(t *testing.T) {
	rng := sample.Rand(1)
	r := inferFrom(t, logs.Play(rng, machines.Queue(40), 500, 20, 1<<30), infer.LogOptions{MaxNames: 4})
	assert.Equal(t, 4, r.Automaton.Definition().MaxNames)
	assert.Len(t, r.Automaton.Definition().Locations, 5)
	assert.Positive(t, r.Unchecked)
	assert.Equal(t, r.Events, r.Covered+r.Unchecked)
	assert.Equal(t, []nf.Option{"MaxNames"}, r.Caps)
	assert.Zero(t, faulty(r.Automaton, logs.Play(rng, machines.Queue(40), 500, 20, 1<<30)...))
}

func TestAWrongOutputIsNamed(t *testing.T) {
	traces := logs.Play(sample.Rand(1), machines.Set(2), 400, 14, 4)
	traces[0][6].Output = &ra.Action{Name: "oops"}
	r := inferFrom(t, traces, infer.LogOptions{})
	assert.Len(t, r.Automaton.Definition().Locations, 3)
	require.Len(t, r.Warnings, 1)
	assert.Contains(t, r.Warnings[0], "f:7:")
	assert.Zero(t, faulty(r.Automaton, traces...))

	r = inferFrom(t, traces, infer.LogOptions{Noise: 0.01})
	requireSame(t, r.Automaton, machines.Set(2))
	require.Len(t, r.SetAside, 1)
	assert.Equal(t, 7, r.SetAside[0].Line)
}

func TestAContradictionNamesBothLines(t *testing.T) {
	r := inferFrom(t, []ra.Trace{parse("a(1) / ok; b(1) / x"), parse("a(2) / ok; b(2) / y")}, infer.LogOptions{})
	require.NotEmpty(t, r.Warnings)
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

func TestWorkflowsCatchEveryFaultWithNoFalseAlarm(t *testing.T) {
	for name := range workflows {
		t.Run(name, func(t *testing.T) {
			rng := sample.Rand(1)
			truth := workflow(name)
			model := inferFrom(t, walks(rng, truth, 300), infer.LogOptions{}).Automaton
			assert.Len(t, model.Definition().Locations, len(truth.Definition().Locations), "%v", model)
			good := walks(rng, truth, 300)
			assert.Zero(t, faulty(model, good...), "%v", model)
			var bad []ra.Trace
			for i := 1; i < len(good); i++ {
				if spoilt := logs.Spoil(rng, good[i], good[i-1]); faulty(truth, spoilt) > 0 {
					bad = append(bad, spoilt)
				}
			}
			assert.Greater(t, len(bad), 100)
			assert.Equal(t, len(bad), faulty(model, bad...), "%v", model)
		})
	}
}

func TestCautionUnrollsALoop(t *testing.T) {
	var traces []ra.Trace
	for i := range 60 {
		traces = append(traces, parse("begin; "+strings.Repeat("retry; ", i%4)+"end"))
	}
	fourth := parse("begin; retry; retry; retry; retry; end")
	assert.Zero(t, faulty(inferFrom(t, traces, infer.LogOptions{}).Automaton, fourth))
	assert.Equal(t, 1, faulty(inferFrom(t, traces, infer.LogOptions{Caution: 10}).Automaton, fourth))
}

func TestOneLongTraceGivesAWorkflow(t *testing.T) {
	rng := sample.Rand(1)
	var long ra.Trace
	for _, steps := range walks(rng, workflow("sessions"), 300) {
		long = append(long, steps...)
	}
	model := inferFrom(t, []ra.Trace{long}, infer.LogOptions{}).Automaton
	assert.Zero(t, faulty(model, walks(rng, workflow("sessions"), 100)...), "%v", model)
	assert.Equal(t, 2, faulty(model, parse("hello(u); challenge(n); answer(m)"), parse("hello(u); challenge(n); answer(n); issue(u, t); bye(v, t)")))
}

// anyLog plays a random machine, and then damages the log in every way.
func anyLog(seed int) []ra.Trace {
	rng := sample.Rand(seed)
	machine := machines.Random(rng, machines.Shape{Partial: seed%3 == 0})
	traces := logs.Play(rng, machine, 1+rng.IntN(12), 8, 1+rng.IntN(6))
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
		o := infer.LogOptions{Caution: 1 + seed%3, MaxNames: 1 + seed%5, MaxModelStates: 4, Noise: float64(seed%7/5) / 2}
		r := inferFrom(t, traces, o)
		require.LessOrEqual(t, faulty(r.Automaton, traces...), len(r.SetAside), "seed %d", seed)
		require.LessOrEqual(t, float64(len(r.SetAside)), o.Noise*float64(len(traces)))
		if seed < 4 {
			require.Equal(t, r.Automaton.String(), inferFrom(t, traces, o).Automaton.String(), "seed %d", seed)
		}
	}
}

func FuzzFromLogs(f *testing.F) {
	f.Add(0)
	f.Fuzz(func(t *testing.T, seed int) {
		traces := anyLog(seed)
		require.Zero(t, faulty(inferFrom(t, traces, infer.LogOptions{}).Automaton, traces...))
	})
}

func TestAStoppedInferenceStillPassesItsLog(t *testing.T) {
	traces := logs.Play(sample.Rand(1), machines.Set(2), 50, 10, 4)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	events := func(yield func(trace.Event, error) bool) {
		logs.Events(traces...)(yield)
		cancel()
	}
	r, err := infer.FromLogs(ctx, events, infer.LogOptions{})
	require.ErrorIs(t, err, context.Canceled)
	assert.True(t, r.Automaton.Definition().Unfinished)
	assert.Zero(t, faulty(r.Automaton, traces...))
}

func TestFromLogsRefusals(t *testing.T) {
	_, err := infer.FromLogs(t.Context(), nil, infer.LogOptions{})
	assert.ErrorContains(t, err, "nil")
	_, err = infer.FromLogs(t.Context(), logs.Events(), infer.LogOptions{})
	assert.ErrorIs(t, err, trace.ErrEmpty)
	for _, o := range []infer.LogOptions{{Caution: -1}, {Noise: 2}, {Noise: math.NaN()}, {MaxNames: -1}, {MaxModelStates: -1}, {Effort: -1}} {
		_, err = infer.FromLogs(t.Context(), logs.Events(), o)
		var option *nf.OptionError
		assert.ErrorAs(t, err, &option)
	}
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
	// start  lend(x) -> after_lend(x)  # 2 times
	//
	// after_lend(a)  renew(a)  -> after_lend(a)  # 2 times
	// after_lend(a)  return(a) -> after_return   # 2 times
}
