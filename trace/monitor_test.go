package trace_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
	"github.com/barsat/barsat/trace"
)

func register(text string) trace.Model { return trace.Registers(machines.MustParse(text)) }
func never(text string) trace.Model    { return trace.Never(sample.Must(ra.ParsePattern(text))) }

const loans = `kind: register
initial: idle
final: done
idle lend(b) -> out(b)
out(b) renew(b) -> out(b)
out(b) swap(c) if c != b -> out(c)
out(b) lose(|c) -> ...
out(b) return(b) -> done`

// check returns a line for each fault, error and warning, and one for the summary.
func check(t *testing.T, model trace.Model, o trace.MonitorOptions, reading trace.ReaderOptions, log string) []string {
	m := sample.Must(trace.NewMonitor(t.Context(), model, o))
	r := sample.Must(trace.NewReader(reading, trace.Stream("f", strings.NewReader(log))))
	var lines []string
	for f, err := range m.Check(t.Context(), r) {
		switch {
		case err != nil:
			return append(lines, err.Error())
		case f.End:
			lines = append(lines, fmt.Sprintf("%d end %s%s", f.Line, f.Expected, f.Pattern))
		default:
			lines = append(lines, fmt.Sprintf("%d %v %s%s", f.Line, f.Step, f.Expected, f.Pattern))
		}
	}
	for _, warning := range slices.Concat(r.Warnings(), m.Warnings()) {
		lines = append(lines, "warning: "+warning)
	}
	s := m.Summary()
	return append(lines, fmt.Sprintf("%d/%d/%d", s.Passed, s.Failed, s.Unchecked))
}

func TestEachKindOfModel(t *testing.T) {
	logins := trace.Registers(machines.Logins(2))
	queue := targets.FIFO.Automaton(2)
	complete := trace.MonitorOptions{Complete: true}
	for _, c := range []struct {
		model   trace.Model
		options trace.MonitorOptions
		steps   string
		want    []string // the summary is passed/failed/unchecked
	}{
		{model: logins, steps: "login / token(7); use(7) / ok; use(7)", want: []string{"1/0/0"}},
		{model: logins, steps: "login / token(7); use(8) / ok; use(9) / ok", want: []string{"2 use(8) / ok [use(8) / denied]", "0/1/0"}},
		{model: logins, steps: "login / token(7); logout(7) / ok; login / token(7)", want: []string{"3 login / token(7) [login / token(|new)]", "0/1/0"}},
		{model: logins, steps: "use(1) / denied; ping / pong; use(1) / ok", want: []string{
			"warning: f:2: the model says nothing of ping, so the rest of this trace is unchecked",
			"warning: the model lacks some actions, which can be skipped: ping (see the option IgnoreUnknown)", "0/0/1",
		}},
		{logins, trace.MonitorOptions{IgnoreUnknown: true}, "ping / pong; use(1) / ok", []string{"2 use(1) / ok [use(1) / denied]", "0/1/0"}},
		{model: logins, steps: "ping / pong", want: []string{"the model has none of the log's actions, such as ping (see the option Event)"}},
		{model: register("kind: machine\ninitial: p\np a / b -> ..."), steps: "a / b", want: []string{"1/0/0"}},

		{model: register(loans), steps: "lend(1); renew(1)", want: []string{"1/0/0"}},
		{register(loans), complete, "lend(1); renew(1)", []string{"2 end [renew(1) swap(x1) if x1 != 1 lose(|new) return(1)]", "0/1/0"}},
		{register(loans), complete, "lend(1); swap(2); return(2)", []string{"1/0/0"}},
		{model: register(loans), steps: "lend(1); return(1); renew(1); renew(1)", want: []string{"3 renew(1) []", "0/1/0"}},
		{register(loans), complete, "lend(1); lose(2)", []string{"0/0/1"}},
		{model: register(loans), steps: "ping", want: []string{"the model has none of the log's actions, such as ping (see the option Event)"}},

		{model: trace.Bar(queue, solver.Local), steps: "put(1); put(2); get(2)", want: []string{"3 get(2) [get(1)]", "0/1/0"}},
		{model: trace.Bar(queue, solver.Local), steps: "put(1); get(1); put(1)", want: []string{"1/0/0"}},
		{model: trace.Bar(queue, solver.Global), steps: "put(1) / get(1); put(1)", want: []string{"2 put(1) [put(|new)]", "0/1/0"}},
		{trace.Bar(queue, solver.Local), complete, "put(1); put", []string{"2 end [_]", "0/1/0"}},

		{model: never("del(k); not set(k); get(k)"), steps: "del(1); set(1); get(1); del(2); get(2)", want: []string{"5 get(2) []del(k); not set(k); get(k)", "0/1/0"}},
		{model: never("open(f); not close(f)"), steps: "open(1); open(2); close(1)", want: []string{"3 end []open(f); not close(f)", "0/1/0"}},
		{model: never("crash"), steps: "open(1)", want: []string{"1/0/0"}},
		{model: never("use(t)"), steps: "use(1, 2)", want: []string{"warning: the pattern has use(_), which never occurs; the log has use(_, _)", "1/0/0"}},
	} {
		assert.Equal(t, c.want, check(t, c.model, c.options, trace.ReaderOptions{}, strings.ReplaceAll(c.steps, "; ", "\n")), c.steps)
	}
}

func TestAMisspeltArgumentIsNeitherAPassNorAFault(t *testing.T) {
	reading := trace.ReaderOptions{Event: "{op}({books})"}
	const lacks = "no record has the field books (is it book?); the log has the fields op, book (see the option Event)"
	assert.Equal(t, []string{lacks}, check(t, register(loans), trace.MonitorOptions{}, reading, "op=lend book=1"))
	assert.Equal(t, []string{lacks}, check(t, never("lend(b)"), trace.MonitorOptions{}, reading, "op=lend book=1"))
	assert.Equal(t, []string{"warning: " + lacks, "1/0/0"}, check(t, never("crash"), trace.MonitorOptions{}, reading, "op=lend book=1"))
	assert.Subset(t, check(t, register(loans), trace.MonitorOptions{}, reading, "op=lend\nop=lend books=1"), []string{"1 lend [lend(_)]", "0/1/0"})
}

func TestAFaultShowsTheStepsBefore(t *testing.T) {
	m := sample.Must(trace.NewMonitor(t.Context(), trace.Registers(machines.Queue(9)), trace.MonitorOptions{}))
	var events []trace.Event
	var fault *trace.Fault
	for i, step := range sample.Must(ra.ParseTrace(`put(1) / ok; put("") / ok; get / value(1); put("a longer value") / ok; get / empty`)) {
		events = append(events, trace.Event{File: fmt.Sprint("file", i/2), Line: i, Trace: "t", Step: step})
		fault = sample.Must(m.Step(events[i]))
	}
	require.NotNil(t, fault)
	require.Len(t, fault.Before, 3)
	for i, e := range fault.Before {
		assert.Equal(t, fmt.Sprint(events[1+i]), fmt.Sprint(e))
	}
}

// firstFault is the definition: the index of the first step that no run allows, or -1.
func firstFault(a *ra.Automaton, steps ra.Trace) int {
	configs := a.Initial()
	escaped := false
	for i, step := range steps {
		var next []ra.Config
		for _, c := range configs {
			for _, move := range machines.Moves(a, c, step.Input, fmt.Sprint("made", i, "_")) {
				if a.Kind() == ra.Machine && !move.Output.Equal(*step.Output) {
					return i
				}
				escaped = escaped || move.Next.Location == ra.Nowhere
				if move.Next.Location != ra.Nowhere && !slices.ContainsFunc(next, func(d ra.Config) bool { return fmt.Sprint(d) == fmt.Sprint(move.Next) }) {
					next = append(next, move.Next)
				}
				if a.Kind() == ra.Machine {
					break
				}
			}
		}
		if len(next) == 0 && (escaped || a.Kind() == ra.Machine) {
			return -1
		}
		if len(next) == 0 {
			return i
		}
		configs = next
	}
	return -1
}

// randomTrace plays a machine, with now and then a wrong output.
func randomTrace(rng *rand.Rand, a *ra.Automaton) ra.Trace {
	var steps ra.Trace
	c := a.Initial()[0]
	for i, input := range machines.Inputs(rng, a, 8, "1", "2") {
		step := ra.Step{Input: input}
		if a.Kind() == ra.Machine {
			step.Output = &ra.Action{Name: "wrong"}
		}
		if moves := machines.Moves(a, c, input, fmt.Sprint("made", i, "_")); a.Kind() == ra.Machine && len(moves) > 0 && rng.IntN(10) > 0 {
			step.Output = &moves[0].Output
			c = moves[0].Next
		}
		steps = append(steps, step)
	}
	return steps
}

func TestInterleavedTracesAreJudgedAsIfAlone(t *testing.T) {
	faults := 0
	for seed := range 300 {
		rng := sample.Rand(seed)
		a := machines.Random(rng, machines.Shape{Kind: ra.Kind(seed % 2), Partial: true})
		m := sample.Must(trace.NewMonitor(t.Context(), trace.Registers(a), trace.MonitorOptions{}))
		traces := []ra.Trace{randomTrace(rng, a), randomTrace(rng, a), randomTrace(rng, a)}
		read := make([]int, len(traces))
		for range 20 {
			i := rng.IntN(len(traces))
			if read[i] == len(traces[i]) {
				continue
			}
			fault := sample.Must(m.Step(trace.Event{Trace: strconv.Itoa(i), Step: traces[i][read[i]]}))
			require.Equal(t, firstFault(a, traces[i]) == read[i], fault != nil, "step %d of %v in\n%v", read[i], traces[i], a)
			read[i]++
		}
		faults += m.Summary().Failed
	}
	assert.Greater(t, faults, 200)
}

func TestTooManyOpenTracesAreRefused(t *testing.T) {
	guesses := register("kind: register\ninitial: p\nfinal: q\np lend(x) -> p\np lend(x) -> q(x)\nq(x) lend(|y) -> q(x)")
	for name, c := range map[string]struct {
		model trace.Model
		keys  int
	}{"traces": {register(loans), 100}, "runs": {guesses, 1}, "partial matches": {never("lend(b); lose(b)"), 1}} {
		m := sample.Must(trace.NewMonitor(t.Context(), c.model, trace.MonitorOptions{MaxStates: 50}))
		var err error
		for i := 0; i < 100 && err == nil; i++ {
			_, err = m.Step(trace.Event{Trace: strconv.Itoa(i % c.keys), Step: ra.Step{Input: ra.Action{Name: "lend", Values: []string{strconv.Itoa(i)}}}})
		}
		var limit *nf.LimitError
		assert.ErrorAs(t, err, &limit, name)
	}
}

func liveBytes() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestATraceThatIsOverHoldsOnlyItsKey(t *testing.T) {
	const traces = 20_000
	m := sample.Must(trace.NewMonitor(t.Context(), register(loans), trace.MonitorOptions{MaxStates: 10}))
	before := liveBytes()
	for i := range traces {
		book := []string{strings.Repeat("x", 500)}
		for _, action := range []string{"lend", []string{"return", "lend"}[i%2]} {
			sample.Must(m.Step(trace.Event{Trace: strconv.Itoa(i), Step: ra.Step{Input: ra.Action{Name: action, Values: book}}}))
		}
	}
	assert.Less(t, (liveBytes()-before)/traces, 100)
	assert.Equal(t, trace.Summary{Passed: traces / 2, Failed: traces / 2, Events: 2 * traces}, m.Summary())
}

func TestNilArgumentsGetErrors(t *testing.T) {
	for _, model := range []trace.Model{{}, trace.Registers(nil), trace.Bar(nil, solver.Local), trace.Never(), trace.Never(nil)} {
		_, err := trace.NewMonitor(t.Context(), model, trace.MonitorOptions{})
		assert.Error(t, err)
	}
	_, err := trace.NewReader(trace.ReaderOptions{}, trace.Stream("f", nil))
	assert.Error(t, err)
}

// BenchmarkMillionJSONEvents checks 1,000 users, each with a table of two keys. With -artifacts
// it leaves the log and the model, so that the command can be timed on the same.
func BenchmarkMillionJSONEvents(b *testing.B) {
	const events, users = 1_000_000, 1000
	table := machines.Table(2)
	rng := sample.Rand(1)
	var simulators []*ra.Simulator
	for range users {
		simulators = append(simulators, sample.Must(ra.NewSimulator(table)))
	}
	var log bytes.Buffer
	start := time.Date(2026, time.March, 2, 7, 0, 0, 0, time.UTC)
	for i := range events {
		user := rng.IntN(users)
		input := machines.Inputs(rng, table, 1, "item-4f1c09a2", "item-77b3e6d0", "item-c85a2b19")[0]
		output, _ := simulators[user].Step(input)
		values := slices.Concat(input.Values, []string{""})
		got := slices.Concat(output.Values, []string{""})
		fmt.Fprintf(&log, `{"time":%q,"user":"user-%d","op":%q,"key":%q,"value":%q,"result":%q,"got":%q}`+"\n",
			start.Add(time.Duration(i)*time.Millisecond).Format("2006-01-02T15:04:05.000Z"), user, input.Name, values[0], values[1], output.Name, got[0])
	}
	require.NoError(b, os.WriteFile(filepath.Join(b.ArtifactDir(), "million.jsonl"), log.Bytes(), 0o600))
	require.NoError(b, os.WriteFile(filepath.Join(b.ArtifactDir(), "table.ra"), []byte(table.String()), 0o600))
	plain := trace.ReaderOptions{Event: "{op}({key}, {value}) / {result}({got})", By: []string{"user"}}
	timed := plain
	timed.Time, timed.Idle = "time", time.Minute
	run := func(name string, model trace.Model, o trace.ReaderOptions) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(log.Len()))
			for b.Loop() {
				m := sample.Must(trace.NewMonitor(b.Context(), model, trace.MonitorOptions{}))
				for fault, err := range m.Check(b.Context(), sample.Must(trace.NewReader(o, trace.Stream("f", bytes.NewReader(log.Bytes()))))) {
					b.Fatal(fault, err)
				}
				require.Equal(b, trace.Summary{Passed: users, Events: events}, m.Summary())
			}
		})
	}
	run("machine", trace.Registers(table), plain)
	run("machine-idle", trace.Registers(table), timed)
	run("pattern", never("set(k, v) / ok; not set(k, _) or del(k); get(k) / not value(v)"), plain)
}
