package trace_test

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/testkit/targets"
	"github.com/barsat/barsat/solver"
	"github.com/barsat/barsat/trace"
)

// timedLog turns "0 a req; 7 b resp" into a log of times, keys and actions.
func timedLog(records string) string {
	return "t,id,op\n" + strings.NewReplacer("; ", "\n", " ", ",").Replace(records) + "\n"
}

// watch returns the trace and line of each fault, and then passed/failed/unchecked/pending.
func watch(t *testing.T, model trace.Model, o trace.MonitorOptions, reading trace.ReaderOptions, log io.Reader) string {
	reading.Event, reading.By, reading.Time = "{op}", []string{"id"}, "t"
	m := sample.Must(trace.NewMonitor(t.Context(), model, o))
	var text string
	for f, err := range m.Check(t.Context(), sample.Must(trace.NewReader(reading, trace.Stream("f", log)))) {
		if err != nil {
			text += "error "
		} else {
			text += fmt.Sprintf("%s%s:%d ", f.Rule, f.Trace, f.Line)
		}
	}
	s := m.Summary()
	return text + fmt.Sprintf("%d/%d/%d/%d", s.Passed, s.Failed, s.Unchecked, s.Pending)
}

func TestDeadlinesAndEnds(t *testing.T) {
	const second = 1e9
	late, lost := never("req; not resp within 5s"), never("req; not resp")
	idle, closing := trace.ReaderOptions{Idle: 10 * second}, trace.ReaderOptions{End: []string{"close or reset"}}
	rules := trace.Rules(sample.Must(ra.ParseRules("A: req; req\nB: req; not resp within 5s"))...)
	for _, c := range []struct {
		model         trace.Model
		reading       trace.ReaderOptions
		records, want string
	}{
		{model: late, records: "0 a req; 5 a resp", want: "1/0/0/0"},
		{model: late, records: "0 a req; 5.001 a resp", want: "a:2 0/1/0/0"},
		{model: late, records: "0 a req; 4 a req; 7 a resp", want: "a:2 0/1/0/0"},
		{model: late, records: "0 a req; 1 b req; 2 c req; 6.5 d ping", want: "a:2 b:3 1/2/0/1"},
		{model: late, records: "0 a req; 9 b ", want: "a:2 0/1/0/0"},
		{model: late, records: "9 b ping; 0 a req", want: "a:3 1/1/0/0"},
		{late, closing, "0 a req; 1 a close; 2 a resp", "1/0/0/1"},
		{late, closing, "0 a req; 1 a close; 2 a resp; 6 b ping", "a:2 2/1/0/0"},
		{model: never("fail; fail within 5s"), records: "0 a fail; 6 a fail; 12 a fail; 17 a fail", want: "a:5 0/1/0/0"},
		{model: rules, records: "0 a req; 1 a req; 2 a req; 9 a ping", want: "Aa:3 Ba:2 0/1/0/0"},

		{lost, idle, "0 a req; 10 a resp", "1/0/0/0"},
		{lost, idle, "0 a req; 11 a resp", "a:2 1/1/0/0"},
		{lost, idle, "0 a req; 8 a ping; 16 a resp", "1/0/0/0"},
		{never("bad"), idle, "0 a bad; 8 a bad; 19 a bad", "a:2 a:4 0/2/0/0"},
		{lost, closing, "0 a req; 1 a reset; 2 a req; 3 a resp; 4 a close", "a:3 1/1/0/0"},
	} {
		assert.Equal(t, c.want, watch(t, c.model, trace.MonitorOptions{}, c.reading, strings.NewReader(timedLog(c.records))), c.records)
	}
}

func TestWhatIsDueAtAnInterruptIsPending(t *testing.T) {
	acceptor := register("initial: p\nfinal: p\np req -> q\nq resp -> p")
	for _, model := range []trace.Model{never("req; not resp"), never("req; not resp within 5s"), acceptor} {
		// The log is long enough to be told by its content before it breaks off.
		records := "0 a req" + strings.Repeat("; 1 b req; 1 b resp", 10_000)
		log := io.MultiReader(strings.NewReader(timedLog(records)), iotest.ErrReader(context.Canceled))
		assert.Equal(t, "error 1/0/0/1", watch(t, model, trace.MonitorOptions{Complete: true}, trace.ReaderOptions{}, log))
	}
}

func TestWithinNeedsTimes(t *testing.T) {
	got := check(t, never("a; not b within 1s"), trace.MonitorOptions{}, trace.ReaderOptions{}, "a")
	assert.Equal(t, []string{"a pattern has within, so say which field has a record's time (see the option Time)"}, got)
	for want, o := range map[string]trace.ReaderOptions{"which field": {Idle: 1}, "one step": {End: []string{"a; b"}}, "1:3": {End: []string{"a("}}} {
		_, err := trace.NewReader(o)
		assert.ErrorContains(t, err, want)
	}
}

func TestTracesThatEndAreForgotten(t *testing.T) {
	var records []string
	for i := range 3000 {
		records = append(records, fmt.Sprintf("%d k%[1]d req; %[1]d k%[1]d %s", i, []string{"resp", "close"}[i%2]))
	}
	log, few := timedLog(strings.Join(records, "; ")), trace.MonitorOptions{MaxStates: 30}
	for _, reading := range []trace.ReaderOptions{{Idle: 6e9}, {End: []string{"resp", "close"}}} {
		got := watch(t, never("req; not resp within 5s"), few, reading, strings.NewReader(log))
		assert.True(t, strings.HasSuffix(got, " 1500/1497/0/3"), got[max(0, len(got)-50):])
	}
}

func TestTracesWithNothingDueHoldOnlyTheirKeys(t *testing.T) {
	const traces = 1000
	m := sample.Must(trace.NewMonitor(t.Context(), never("req; not resp"), trace.MonitorOptions{MaxStates: 950}))
	m.SweepAt(900)
	step := func(key int, action string) {
		if _, err := m.Step(trace.Event{Trace: strconv.Itoa(key), Step: ra.Step{Input: ra.Action{Name: action}}}); err != nil {
			t.Fatal(err)
		}
	}
	step(0, "req")
	for key := 1; key < traces; key++ {
		step(key, "resp")
	}
	step(1, "req")
	require.Len(t, m.Finish(), 2)
	assert.Equal(t, trace.Summary{Passed: traces - 2, Failed: 2, Events: traces + 1}, m.Summary())
}

func TestAllGoesOnAfterAFault(t *testing.T) {
	for _, c := range []struct {
		model       trace.Model
		steps, want string
	}{
		{register(loans), "lend(1); renew(2); renew(1); return(1); lend(1); lend(2)", "2 5 6 0/1/0"},
		{trace.Registers(machines.Queue(2)), "put(1) / full; get / empty; get / value(1)", "1 3 0/1/0"},
		{trace.Registers(machines.Queue(2)), "put(1) / full; get / value(1); get / value(1)", "1 3 0/1/0"},
		{trace.Bar(targets.FIFO.Automaton(2), solver.Local), "put(1); get(2); get(1); get(1)", "2 4 0/1/0"},
		{never("close(f); read(f)"), "close(1); close(2); read(2); read(1); read(1)", "3 4 0/1/0"},
	} {
		var got []string
		for _, line := range check(t, c.model, trace.MonitorOptions{All: true}, trace.ReaderOptions{}, strings.ReplaceAll(c.steps, "; ", "\n")) {
			got = append(got, strings.Fields(line)[0])
		}
		assert.Equal(t, c.want, strings.Join(got, " "), c.steps)
	}
}

func TestASlipInAPatternIsNoSilentPass(t *testing.T) {
	const log = "open(1) / ok\nclose(1) / 200\nread(1) / denied\nsync(1)"
	for pattern, want := range map[string]string{
		"close(f); raed(f)":                  "the pattern has raed(_), which never occurs; the log has read(_)",
		"close(f); write(f) or Read(f)":      "the pattern has Read(_), which never occurs; the log has read(_)",
		"close(f); read(f) / denid":          "the pattern has denid, which never occurs; the log has denied",
		"sync(f) / ok":                       "the pattern looks at the output of sync(1), and the log gives it none",
		"_ / ok(_)":                          "the pattern has ok(_), which never occurs; the log has ok",
		"shut(f); peruse(f)":                 "the log has no shut(_) and no peruse(_), so a pattern that needs it cannot occur",
		`close(f); ~"^rd"`:                   `the log has no ~"^rd", so a pattern that needs it cannot occur`,
		"_ / 500 or crash":                   "",
		"read(f); not rewind(f); read(f)":    "",
		"read(f); open(f) or truncate(f, _)": "",
	} {
		got := check(t, never(pattern), trace.MonitorOptions{}, trace.ReaderOptions{}, log)
		assert.Equal(t, want, strings.TrimPrefix(strings.Join(got[:len(got)-1], "\n"), "warning: "), pattern)
	}
}

func TestOneStepThatJoinsTooManyValuesIsRefused(t *testing.T) {
	var log strings.Builder
	for i := range 300 {
		fmt.Fprintf(&log, "open(%d)\n", i)
	}
	got := check(t, never("open(f); open(g); open(h); sync; not undo; join(f, g, h)"), trace.MonitorOptions{MaxStates: 2000}, trace.ReaderOptions{}, log.String()+"sync")
	require.Len(t, got, 1)
	assert.Contains(t, got[0], "f:301:")
	assert.Contains(t, got[0], "too many runs or partial matches")
}

func TestGroupsAreFewHoweverManyTheActions(t *testing.T) {
	var groups trace.Groups
	for i := range 10_005 {
		groups.Add(trace.Fault{Event: trace.Event{Step: ra.Step{Input: ra.Action{Name: strconv.Itoa(i)}}}, Locations: []string{"p", "q"}})
	}
	sorted := groups.Sorted()
	require.Len(t, sorted, 10_001)
	assert.Equal(t, "other kinds: 5; 0 at p or q: 1", fmt.Sprintf("%s: %d; %s: %d", sorted[0].Name(), sorted[0].Count, sorted[1].Name(), sorted[1].Count))
}

func TestAnEarlyFaultThatHidesMostOfALogGetsAWarning(t *testing.T) {
	got := check(t, never("crash"), trace.MonitorOptions{}, trace.ReaderOptions{}, "crash\n"+strings.Repeat("ok\n", 1000))
	assert.Contains(t, got, "warning: 1000 of the 1001 events came after the first fault of their trace, and were not checked (see the option All)")
}
