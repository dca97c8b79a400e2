//go:build unix

package system_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/system"
	"github.com/barsat/barsat/nf"
)

// answering is a program that runs some shell code on the query q5, and says
// yes to the other queries that end in an even digit.
func answering(fifth string) string {
	return `while read -r q; do case $q in q5) ` + fifth + `;; *[02468]) echo yes;; *) echo no;; esac; done`
}

var sound = answering("echo no")

// queries returns q0, q1 and so on, and the right answers.
func queries(n int) (inputs []nf.Input, answers []bool) {
	for i := range n {
		inputs = append(inputs, sample.Must(nf.Parse(nf.Word, fmt.Sprint("q", i))))
		answers = append(answers, i%2 == 0)
	}
	return inputs, answers
}

func start(t *testing.T, command string, o system.Options) *system.Pool {
	p, err := system.Start(command, o)
	require.NoError(t, err)
	t.Cleanup(func() { p.Close() })
	return p
}

func TestAnswersKeepTheirOrder(t *testing.T) {
	for _, jobs := range []int{0, 2, 7} {
		p := start(t, sound, system.Options{Jobs: jobs, Recheck: 0.5})
		for _, n := range []int{0, 1, 3, 500} {
			inputs, want := queries(n)
			got, err := p.Member(t.Context(), inputs)
			require.NoError(t, err)
			assert.Equal(t, want, append([]bool(nil), got...))
		}
		require.NoError(t, p.Close())
		_, err := p.Member(t.Context(), nil)
		assert.EqualError(t, err, "the pool is closed")
	}
}

func TestAnswersAsPeopleWriteThem(t *testing.T) {
	inputs, want := queries(7)
	for _, spelling := range []string{`No\r\n`, `\n\t no \n`, `\357\273\277NO\n`} {
		got, err := start(t, answering("printf '"+spelling+"'"), system.Options{}).Member(t.Context(), inputs)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

// Each copy waits for the others before it answers, so they must run side by side.
func TestCopiesWorkAtOnce(t *testing.T) {
	program := `read -r q; cd '` + t.TempDir() + `'; touch $q; until [ -f q0 -a -f q1 -a -f q2 ]; do sleep 0.01; done; echo yes; cat`
	inputs, _ := queries(3)
	got, err := start(t, program, system.Options{Jobs: 3}).Member(t.Context(), inputs)
	require.NoError(t, err)
	assert.Equal(t, []bool{true, true, true}, got)
}

// The stand-in does what ssh does with its arguments, but on this machine.
func TestCommandMayRelay(t *testing.T) {
	relay := filepath.Join(t.TempDir(), "relay")
	require.NoError(t, os.WriteFile(relay, []byte(`shift; cat | sh -c "$*" | cat`), 0o600))
	inputs, want := queries(200)
	got, err := start(t, "sh '"+relay+"' somewhere '"+sound+"'", system.Options{Jobs: 2}).Member(t.Context(), inputs)
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestFaults(t *testing.T) {
	for name, c := range map[string]struct {
		fifth string
		fault system.Fault
		cause string
	}{
		"exit":        {"exit 3", system.Exited, "ended without answering (exit status 3)"},
		"clean exit":  {"exit 0", system.Exited, "exit status 0"},
		"torn answer": {"printf no; exit", system.Exited, "ended without answering"},
		"orphan":      {"sleep 600 & exit 4", system.Exited, "exit status 4"},
		"shut output": {"exec >&-; sleep 600", system.Exited, "closed its standard output"},
		"hang":        {"sleep 600", system.Hung, "gave no answer in 1s: it hangs"},
		"blank lines": {"while sleep 0.1; do echo; done", system.Hung, "gave no answer"},
		"no flush":    {"cat >/dev/null; echo no", system.Hung, "must flush"},
		"nonsense":    {"echo perhaps", system.Babbled, `answered "perhaps"`},
		"near miss":   {"echo not sure", system.Babbled, `answered "not sure"`},
		"endless":     {"while :; do printf xxxxxxxx; done", system.Babbled, `answered "xxx`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := system.Options{}
			if c.fault == system.Hung {
				o.Timeout = time.Second
			}
			p := start(t, answering("echo farewell >&2; "+c.fifth), o)
			inputs, want := queries(9)
			var got []bool
			err := p.Stream(t.Context(), inputs, func(_ int, yes bool) error { got = append(got, yes); return nil })
			assert.Equal(t, want[:5], got, "the answers before the fault")

			var fault *system.Error
			require.ErrorAs(t, err, &fault)
			assert.Equal(t, c.fault, fault.Fault)
			assert.Contains(t, fault.Cause, c.cause)
			assert.Contains(t, err.Error(), "\n  query: q5\n  its last words:\n    farewell")
			_, again := p.Member(t.Context(), inputs[:1])
			assert.Equal(t, err, again)
		})
	}
}

func TestProgramThatNeverReads(t *testing.T) {
	long := sample.Must(nf.Parse(nf.Word, strings.Repeat("letter ", 100_000)))
	_, err := start(t, "sleep 600", system.Options{Timeout: 50 * time.Millisecond}).Member(t.Context(), []nf.Input{long})
	var fault *system.Error
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, system.Hung, fault.Fault)
	assert.Less(t, len(err.Error()), 2000)
}

func TestSurplusAnswersAreNoticed(t *testing.T) {
	p := start(t, answering("echo no; echo yes"), system.Options{})
	inputs, _ := queries(9)
	_, err := p.Member(t.Context(), inputs)
	assert.ErrorContains(t, errors.Join(err, p.Close()), "more answers than it had queries")
}

func TestRecheckCatchesLeakingState(t *testing.T) {
	const leaky = `n=0; while read -r q; do n=$((n+1)); if [ $n -le 20 ]; then echo yes; else echo no; fi; done`
	inputs, _ := queries(20)
	_, err := start(t, leaky, system.Options{}).Member(t.Context(), inputs)
	require.NoError(t, err)
	_, err = start(t, leaky, system.Options{Recheck: 0.1}).Member(t.Context(), inputs)
	var fault *system.Error
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, system.Wavered, fault.Fault)
	assert.Contains(t, fault.Cause, "yes, then no")
}

func TestInterruptKeepsWrittenAnswers(t *testing.T) {
	stuck := filepath.Join(t.TempDir(), "stuck")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	inputs, want := queries(9)
	var got []bool
	err := start(t, answering("touch '"+stuck+"'; sleep 600"), system.Options{}).Stream(ctx, inputs, func(_ int, yes bool) error {
		require.Eventually(t, func() bool { _, err := os.Stat(stuck); return err == nil }, time.Minute, time.Millisecond)
		cancel()
		got = append(got, yes)
		return nil
	})
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, want[:5], got)
}

func TestCloseLetsAProgramTidyUp(t *testing.T) {
	note := filepath.Join(t.TempDir(), "note")
	require.NoError(t, start(t, sound+"; echo bye; touch '"+note+"'", system.Options{}).Close())
	assert.FileExists(t, note)
}

func TestBadOptions(t *testing.T) {
	for _, o := range []system.Options{{Jobs: -1}, {Jobs: 1025}, {Timeout: -1}, {Recheck: 1.5}} {
		_, err := system.Start(sound, o)
		assert.ErrorContains(t, err, "must be")
	}
	_, err := system.Start(" ", system.Options{})
	assert.ErrorContains(t, err, "empty")
}
