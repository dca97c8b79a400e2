//go:build unix

package process_test

import (
	"context"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/learn/internal/process"
)

var patient = process.Options{Timeout: time.Minute, MaxLine: 100}

func start(t *testing.T, command string, o process.Options) *process.Process {
	p, err := process.Start(command, o)
	require.NoError(t, err)
	t.Cleanup(func() { p.Close() })
	return p
}

func receive(t *testing.T, p *process.Process, n int) []string {
	lines := make([]string, n)
	for i := range lines {
		line, err := p.Receive(t.Context())
		require.NoError(t, err)
		lines[i] = line
	}
	return lines
}

func TestLinesKeepTheirOrder(t *testing.T) {
	p := start(t, "cat", patient)
	var want []string
	for i := range 10 * process.Backlog {
		want = append(want, fmt.Sprint(i))
		p.Send(want[i])
	}
	assert.Equal(t, want, receive(t, p, len(want)))
	_, pending := p.Pending()
	assert.False(t, pending)
}

func TestBlankLinesAndAByteOrderMarkAreDropped(t *testing.T) {
	const program = `printf '\357\273\277 a \r\n\n \nb\n'; cat`
	assert.Equal(t, []string{" a ", "b"}, receive(t, start(t, program, patient), 2))
}

func TestFaults(t *testing.T) {
	for program, want := range map[string]process.Error{
		"printf torn; exit 3":          {Fault: process.Exited, Cause: "exit status 3"},
		"cat >/dev/null; echo late":    {Fault: process.Hung, Cause: "must flush"},
		"sleep 600":                    {Fault: process.Hung, Cause: "it hangs"},
		"while :; do printf xxx; done": {Fault: process.TooLong, Cause: "over 100 bytes"},
	} {
		t.Run(program, func(t *testing.T) {
			t.Parallel()
			o := patient
			if want.Fault == process.Hung {
				o.Timeout = time.Second
			}
			_, err := start(t, "echo farewell >&2; "+program, o).Receive(t.Context())
			var got *process.Error
			require.ErrorAs(t, err, &got)
			assert.Equal(t, want.Fault, got.Fault)
			assert.Contains(t, got.Cause, want.Cause)
			assert.Equal(t, "farewell", got.LastWords)
		})
	}
}

func TestEndOfContextLosesNoLine(t *testing.T) {
	p := start(t, `printf 'a\nb\nc\n'; sleep 600`, patient)
	receive(t, p, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, want := range []string{"b", "c"} {
		line, err := p.Receive(ctx)
		require.NoError(t, err)
		assert.Equal(t, want, line)
	}
	_, err := p.Receive(ctx)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestCloseDeliversWhatWasSent(t *testing.T) {
	t.Chdir(t.TempDir())
	p := start(t, "tee note", patient)
	p.Send("a", "b")
	assert.Equal(t, []string{"a", "b"}, p.Close())
	note, err := os.ReadFile("note")
	require.NoError(t, err)
	assert.Equal(t, "a\nb\n", string(note))
}

func TestCloseEndsAProgramThatNeverStops(t *testing.T) {
	assert.Contains(t, start(t, "while echo more; do sleep 0.01; done", patient).Close(), "more")
}
