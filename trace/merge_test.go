package trace_test

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/trace"
)

func TestLogsWithTimes(t *testing.T) {
	timed := trace.ReaderOptions{Event: "{op}", Time: "ts"}
	const xes = `<log><trace><event><string key="op" value="a"/><date key="ts" value="2026-01-02T00:00:00Z"/></event></trace>
<trace><event><string key="op" value="b"/><date key="ts" value="2026-01-01T00:00:00Z"/></event></trace></log>`
	for _, c := range []struct {
		name    string
		options trace.ReaderOptions
		logs    []string
		want    string
	}{
		{"one trace, in two formats", timed, []string{"ts=1 op=a\nts=3 op=c", `{"ts":"1970-01-01T02:00:02+02:00","op":"b"}`}, "1 merged: a\n1 merged: b\n2 merged: c\nend merged"},
		{"two fields", trace.ReaderOptions{Event: "{op}", Time: "{d} {t}"}, []string{"d,t,op\n2026-01-02,01:00,b", "d=2026-01-01 t=02:00 op=a"}, "1 merged: a\n2 merged: b\nend merged"},
		{"out of order", timed, []string{"ts=5 op=a\nts=3.5 op=b\nts=1 op=c"},
			"1 f: a\n2 f: b\n3 f: c\nend f\nwarning: f:2: the log is out of order: this event is 1.5s earlier than that of line 1, and time goes back 2 times in all..."},
		{"bad times", timed, []string{"op=a\nts=1 op=b\nts=soon op=c\nop=d\nts=never"},
			"f:1: this event has no time\n2 f: b\nf:3: the time \"soon\" cannot be read; give its format, as in %d/%m/%Y %H:%M:%S (see the option TimeFormats)\nf:4: this event has no time\nend f\nskipped 1"},
		{"a misspelt field", timed, []string{strings.Repeat("TS=1 op=a\n", 200)}, "f: no record has the field ts (is it TS?); the log has the fields TS, op (see the option Time)"},
		{"a broken log loses no other", timed, []string{"\x28\xb5\x2f\xfd", "ts=1 op=a"}, "f: this is packed with zstd, not text; pipe it through zstdcat\n1 merged: a"},
		{"a zone in one log", timed, []string{"ts=1 op=a", `ts="2026-01-01 10:00:00" op=b`},
			"1 merged: a\n1 merged: b\nend merged\nwarning: g:1: this time has no zone, unlike those of f, and is taken as UTC"},
		{"a spreadsheet's days", timed, []string{"ts,op\n46027.4,a"}, "2 f: a\nend f\nwarning: f:2: this time is read as seconds; if it is a spreadsheet's count of days..."},
		{"traces of XES stay whole", timed, []string{xes, xes}, strings.Repeat("1 #1: a\nend #1\n2 #2: b\nend #2\n", 2)},
	} {
		var logs []io.Reader
		for _, log := range c.logs {
			logs = append(logs, strings.NewReader(log))
		}
		got := read(t, c.options, logs...)
		if start, ok := strings.CutSuffix(c.want, "..."); !ok || !strings.HasPrefix(got, start) {
			assert.Equal(t, strings.TrimSpace(c.want), got, c.name)
		}
	}
}

func TestMergingIsAStableSortByTime(t *testing.T) {
	for seed := range 50 {
		rng := sample.Rand(seed)
		var logs []trace.Log
		var want []string
		for i := range 1 + rng.IntN(6) {
			text := ""
			for line, second := 1, 0; line == 1 || rng.IntN(8) > 0; line++ {
				second += rng.IntN(3)
				text += fmt.Sprintf("ts=%d k=1 op=a\n", second)
				want = append(want, fmt.Sprintf("%04d %d:%d", second, i, line))
			}
			logs = append(logs, trace.Stream(fmt.Sprint(i), strings.NewReader(text)))
		}
		slices.SortStableFunc(want, func(a, b string) int { return cmp.Compare(a[:4], b[:4]) })
		var got []string
		for e, err := range sample.Must(trace.NewReader(trace.ReaderOptions{Event: "{op}", By: []string{"k"}, Time: "ts"}, logs...)).Events(t.Context()) {
			require.NoError(t, err)
			got = append(got, fmt.Sprintf("%04d %s:%d", e.Time.Unix(), e.File, e.Line))
		}
		assert.Equal(t, want, got)
	}
}

// An endless log counts its lines, and whether it was closed.
type endless struct {
	lines  int
	closed bool
}

func (e *endless) Read(p []byte) (int, error) {
	e.lines++
	return copy(p, fmt.Sprintf("ts=%d op=a\n", e.lines)), nil
}

func (e *endless) Close() error {
	e.closed = true
	return nil
}

func TestMergingReadsOneEventAheadAndClosesItsLogs(t *testing.T) {
	var streams [2]endless
	var logs []trace.Log
	for i := range streams {
		logs = append(logs, trace.Log{Open: func() (io.ReadCloser, error) { return &streams[i], nil }})
	}
	for e, err := range sample.Must(trace.NewReader(trace.ReaderOptions{Event: "{op}", Time: "ts"}, logs...)).Events(t.Context()) {
		require.NoError(t, err)
		if e.Time.Equal(time.Unix(100, 0)) {
			break
		}
	}
	assert.Equal(t, [2]endless{{100, true}, {100, true}}, streams)
}
