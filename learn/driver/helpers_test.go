package driver_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
)

type system interface {
	machine.System
	io.Closer
}

func parse(t testing.TB, text string, o driver.Options) machine.Subject {
	t.Helper()
	subject, err := driver.Parse([]byte(text), o)
	require.NoError(t, err)
	return subject
}

func startJob(t testing.TB, subject machine.Subject, job int) system {
	t.Helper()
	s, err := subject.Start(t.Context(), job)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, s.(system).Close()) })
	return s.(system)
}

func start(t testing.TB, text string, o driver.Options) system {
	t.Helper()
	return startJob(t, parse(t, text, o), 0)
}

// play resets a system, and returns its trace for the inputs of another.
func play(t testing.TB, s machine.System, inputs string) (ra.Trace, error) {
	t.Helper()
	trace, err := ra.ParseTrace(inputs)
	require.NoError(t, err)
	if err := s.Reset(t.Context()); err != nil {
		return nil, err
	}
	for i, step := range trace {
		output, err := s.Step(t.Context(), step.Input)
		if err != nil {
			return nil, err
		}
		trace[i].Output = &output
	}
	return trace, nil
}

// expect checks that a system has a trace.
func expect(t testing.TB, s machine.System, trace string) {
	t.Helper()
	got, err := play(t, s, trace)
	require.NoError(t, err)
	want, _ := ra.ParseTrace(trace) // play has read it
	assert.Equal(t, want.String(), got.String())
}

// failure returns the error of a system that fails to start, or to answer inputs that it gets a few times.
func failure(t *testing.T, text string, o driver.Options, inputs string) *driver.Error {
	t.Helper()
	s, err := parse(t, text, o).Start(t.Context(), 0)
	if err == nil {
		defer s.(system).Close()
	}
	for try := 0; err == nil && try < 1000; try++ {
		_, err = play(t, s, inputs)
	}
	failed, ok := errors.AsType[*driver.Error](err)
	require.True(t, ok, "the error is %v", err)
	return failed
}

// warnings checks that a system has a trace, resets and closes it, and returns the one warning, if any.
func warnings(t *testing.T, text, trace string) string {
	t.Helper()
	var all []string
	s := start(t, text, driver.Options{Warn: func(w *driver.Error) { all = append(all, w.Error()) }})
	expect(t, s, trace)
	require.NoError(t, s.Reset(t.Context()))
	require.NoError(t, s.Close())
	assert.LessOrEqual(t, len(all), 1)
	return strings.Join(all, "\n")
}
