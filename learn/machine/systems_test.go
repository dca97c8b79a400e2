package machine_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/machine"
)

// A tampered system counts its inputs, and may change the reply to each.
type tampered struct {
	machine.System
	resets, inputs int
	change         func(input int, output ra.Action) (ra.Action, error)
}

func (s *tampered) Reset(ctx context.Context) error {
	s.resets++
	return s.System.Reset(ctx)
}

func (s *tampered) Step(ctx context.Context, input ra.Action) (ra.Action, error) {
	s.inputs++
	output := sample.Must(s.System.Step(ctx, input))
	if s.change == nil {
		return output, nil
	}
	return s.change(s.inputs, output)
}

func (s *tampered) subject(m *ra.Automaton) machine.Subject {
	subject := mock(m)
	start := subject.Start
	subject.Start = func(ctx context.Context, job int) (machine.System, error) {
		s.System = sample.Must(start(ctx, job))
		return s, nil
	}
	return subject
}

func glitching(when func(input int) bool) *tampered {
	return &tampered{change: func(input int, output ra.Action) (ra.Action, error) {
		if when(input) {
			return ra.Action{Name: "glitch"}, nil
		}
		return output, nil
	}}
}

func TestTheCountsAreOfAllThatReachedTheSystem(t *testing.T) {
	var system tampered
	r := sample.Must(machine.Learn(t.Context(), system.subject(machines.Logins(2)), quick))
	assert.Equal(t, system.resets, r.MembershipQueries+r.TestQueries)
	assert.Equal(t, system.inputs, r.MembershipInputs+r.TestInputs)
}

func TestOneWrongReplyNeverGivesAWrongModel(t *testing.T) {
	target := machines.Cache(2)
	for at := 1; at < 600; at += 1 + at/20 {
		_, err := machine.Learn(t.Context(), glitching(func(input int) bool { return input == at }).subject(target), quick)
		var contradiction *machine.ContradictionError
		require.ErrorAs(t, err, &contradiction, "input %d", at)
		assert.Contains(t, err.Error(), "glitch")
		assert.Len(t, contradiction.Earlier, len(contradiction.Later))
	}
}

func TestVotesOutvoteAFlakySystem(t *testing.T) {
	target, random := machines.Logins(2), sample.Rand(1)
	o := quick
	o.Votes = 5
	r, err := machine.Learn(t.Context(), glitching(func(int) bool { return random.IntN(100) == 0 }).subject(target), o)
	require.NoError(t, err)
	requireEquivalent(t, target, r.Machine)

	noise := &tampered{change: func(input int, _ ra.Action) (ra.Action, error) { return ra.Action{Name: fmt.Sprint(input)}, nil }}
	_, err = machine.Learn(t.Context(), noise.subject(target), o)
	var contradiction *machine.ContradictionError
	assert.ErrorAs(t, err, &contradiction)
}

func TestAJournalLosesNothingToACrash(t *testing.T) {
	target, broke := machines.Logins(2), errors.New("broke")
	var whole, resumed, again tampered
	want := sample.Must(machine.Learn(t.Context(), whole.subject(target), quick))

	o := quick
	o.Journal = filepath.Join(t.TempDir(), "journal")
	crashing := tampered{change: func(input int, output ra.Action) (ra.Action, error) {
		if input == whole.inputs/2 {
			return output, broke
		}
		return output, nil
	}}
	_, err := machine.Learn(t.Context(), crashing.subject(target), o)
	var failure *machine.SystemError
	require.ErrorAs(t, err, &failure)
	require.ErrorIs(t, err, broke)
	assert.Nil(t, failure.Trace[len(failure.Trace)-1].Output)

	got := sample.Must(machine.Learn(t.Context(), resumed.subject(target), o))
	assert.Equal(t, want.Machine.String(), got.Machine.String())
	assert.LessOrEqual(t, crashing.resets+resumed.resets, whole.resets+2)
	sample.Must(machine.Learn(t.Context(), again.subject(target), o))
	assert.Zero(t, again.resets)
}

func TestAJournalRecoversFromAWrongReply(t *testing.T) {
	target := machines.Queue(2)
	o := quick
	o.Journal = filepath.Join(t.TempDir(), "journal")
	_, err := machine.Learn(t.Context(), glitching(func(input int) bool { return input == 1 }).subject(target), o)
	require.ErrorContains(t, err, "glitch")
	r, err := machine.Learn(t.Context(), mock(target), o)
	require.NoError(t, err)
	requireEquivalent(t, target, r.Machine)
	assert.Contains(t, r.Warnings[0], "neither is trusted")
}

func FuzzJournal(f *testing.F) {
	f.Add("trace login / token(t); use(t) / ok\ntrace use(a) / denied\n")
	f.Add("trace login / ...; login / token(_)\ntrace nothing\n")
	f.Fuzz(func(t *testing.T, lines string) {
		path := filepath.Join(t.TempDir(), "journal")
		require.NoError(t, os.WriteFile(path, []byte("barsat journal 2\n"+lines), 0o644))
		_, err := machine.Learn(t.Context(), mock(machines.Logins(1)), machine.Options{Journal: path, MaxQueries: 20})
		require.Error(t, err)
		require.NotContains(t, err.Error(), "fault in barsat")
	})
}

// A function is a system whose state is the values sent since the reset.
type function struct {
	sent  []string
	reply func(sent []string) ra.Action
}

func (f *function) Reset(context.Context) error {
	f.sent = nil
	return nil
}

func (f *function) Step(_ context.Context, input ra.Action) (ra.Action, error) {
	f.sent = append(f.sent, input.Values[0])
	return f.reply(f.sent), nil
}

func TestASystemThatNeverSettlesGetsItsCause(t *testing.T) {
	now := 0
	for cause, reply := range map[string]func([]string) ra.Action{
		"differ only in a number": func(sent []string) ra.Action { return ra.Action{Name: fmt.Sprint("count ", len(sent))} },
		"a clock": func([]string) ra.Action {
			now++
			return ra.Action{Name: fmt.Sprint("at ", now)}
		},
		"order": func(sent []string) ra.Action {
			return ra.Action{Name: "least", Values: []string{slices.Min(sent[max(0, len(sent)-2):])}}
		},
	} {
		subject := machine.Subject{
			Inputs: []ra.Input{{Name: "put", Sorts: []string{"key"}}, {Name: "add", Sorts: []string{"key"}}},
			Start:  func(context.Context, int) (machine.System, error) { return &function{reply: reply}, nil },
		}
		_, err := machine.Learn(t.Context(), subject, machine.Options{MaxLocations: 34})
		var unsettled *machine.UnsettledError
		require.ErrorAs(t, err, &unsettled, cause)
		assert.Contains(t, unsettled.Cause, cause)
		assert.NotEmpty(t, unsettled.Traces[0])
	}
}

func TestRetriesGetPastOneWrongReplyAnywhere(t *testing.T) {
	target := machines.Cache(2)
	o := machine.Options{RandomTests: 20, Retries: 2}
	for at := 1; at < 400; at += 1 + at/8 {
		o.Journal = filepath.Join(t.TempDir(), "journal")
		r, err := machine.Learn(t.Context(), glitching(func(input int) bool { return input == at }).subject(target), o)
		require.NoError(t, err, "input %d", at)
		requireEquivalent(t, target, r.Machine)
		requireEquivalent(t, target, sample.Must(machine.Learn(t.Context(), mock(target), machine.Options{RandomTests: 20, Journal: o.Journal})).Machine)
	}
}

func TestRetriesCostLittleAndHideNoNoise(t *testing.T) {
	target, random := machines.Logins(2), sample.Rand(1)
	o := machine.Options{TestBudget: 4000, Retries: 4}
	var steady tampered
	sample.Must(machine.Learn(t.Context(), steady.subject(target), o))
	flaky := glitching(func(int) bool { return random.IntN(300) == 0 })
	requireEquivalent(t, target, sample.Must(machine.Learn(t.Context(), flaky.subject(target), o)).Machine)
	assert.Less(t, flaky.inputs, steady.inputs*3/2)
	assert.Nil(t, sample.Must(machine.Test(t.Context(), target, flaky.subject(target), o)).Failure)

	_, err := machine.Learn(t.Context(), glitching(func(int) bool { return random.IntN(2) == 0 }).subject(target), o)
	assert.ErrorAs(t, err, new(*machine.ContradictionError))
}

func TestASystemWithOneOutputGetsAWarning(t *testing.T) {
	target := machines.Logins(1)
	assert.Empty(t, sample.Must(machine.Learn(t.Context(), mock(target), quick)).Warnings)
	r := sample.Must(machine.Learn(t.Context(), glitching(func(int) bool { return true }).subject(target), quick))
	require.Len(t, r.Warnings, 1)
	assert.Contains(t, r.Warnings[0], "gave glitch to every input")
}

// A stubborn system fails to stop.
type stubborn struct {
	machine.System
	closed *bool
}

func (s stubborn) Close() error {
	*s.closed = true
	return errors.New("still running")
}

func TestAModelIsKeptBeforeTheSystemStops(t *testing.T) {
	subject, closed, kept := mock(machines.Queue(1)), false, false
	start := subject.Start
	subject.Start = func(ctx context.Context, job int) (machine.System, error) {
		return stubborn{sample.Must(start(ctx, job)), &closed}, nil
	}
	o := quick
	o.Keep = func(r machine.Result, err error) { kept = err == nil && !closed && r.Machine != nil }
	r, err := machine.Learn(t.Context(), subject, o)
	assert.ErrorContains(t, err, "still running")
	assert.True(t, kept)
	assert.False(t, r.Machine.Definition().Unfinished)
}

func TestAnOutvotedReplyGetsAWarning(t *testing.T) {
	for name, o := range map[string]machine.Options{"retries": {TestBudget: 100, Retries: 2}, "votes": {TestBudget: 100, Votes: 3}} {
		r := sample.Must(machine.Learn(t.Context(), glitching(func(input int) bool { return input == 2 }).subject(machines.Queue(1)), o))
		require.Len(t, r.Warnings, 1, name)
		assert.Regexp(t, `outvoted \(1\).* / glitch$`, r.Warnings[0], name)
	}
}
