package blackbox_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/blackbox"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

// leaky keeps the older of two sessions alive after its logout.
const leaky = `initial: none
none login / token(|t) -> one(t)
none use(x) / denied -> none
none logout(x) / denied -> none
one(a) login / token(|t) -> two(a, t)
one(a) use(a) / ok -> one(a)
one(a) use(x) / denied -> one(a)
one(a) logout(a) / ok -> none
one(a) logout(x) / denied -> one(a)
two(a, b) login / busy -> two(a, b)
two(a, b) use(a) / ok -> two(a, b)
two(a, b) use(b) / ok -> two(a, b)
two(a, b) use(x) / denied -> two(a, b)
two(a, b) logout(a) / ok -> two(a, b)
two(a, b) logout(b) / ok -> one(a)
two(a, b) logout(x) / denied -> two(a, b)`

func check(t *testing.T, system *ra.Automaton, rules string, o blackbox.Options) (blackbox.Result, error) {
	t.Helper()
	return blackbox.Check(t.Context(), sample.Must(machine.Mock(system)), sample.Must(ra.ParseRules(rules)), o)
}

func TestCheckAgreesWithASearchOfTheSystem(t *testing.T) {
	broken := 0
	const seeds = 25
	for seed := range seeds {
		system := machines.Mutate(sample.Rand(seed), machines.Logins(2), machines.Shape{})
		const rule = "ends: logout(t) / ok; use(t) / ok"
		const early = "\ntwo: login / token(a); use(a) / ok; login / token(b)" // the learner must go on after its plays
		pattern := sample.Must(ra.ParseRules(rule))[0].Pattern
		r, err := check(t, system, rule+early, blackbox.Options{Options: machine.Options{Seed: uint64(seed), MaxNames: 3}, All: true})
		require.NoError(t, err, "%v", system)
		violation := r.Answers[0].Violation
		require.Equal(t, sample.Must(system.Find(t.Context(), pattern, 0)) != nil, violation != nil, "%v", system)
		if violation != nil {
			broken++
			assert.True(t, r.Answers[0].Confirmed)
			assert.True(t, sample.Must(pattern.OccursIn(t.Context(), violation, 0)))
			assert.Equal(t, ra.Accepted, sample.Must(system.Run(t.Context(), violation, 0)).Verdict)
		}
	}
	assert.Greater(t, broken, 1)
}

func TestCheckStopsAtTheFirstBrokenRuleUnlessAllAreWanted(t *testing.T) {
	const rules = "refuses: use(_) / denied\nends: logout(t) / ok; use(t) / ok\nforged: not login / token(t); use(t) / ok"
	lengths := func(r blackbox.Result) (lengths []int) {
		for _, a := range r.Answers {
			lengths = append(lengths, len(a.Violation))
		}
		return lengths
	}
	first, err := check(t, machines.MustParse(leaky), rules, blackbox.Options{})
	require.NoError(t, err)
	assert.Equal(t, 1, lengths(first)[0])
	assert.True(t, first.Learned.Machine.Definition().Unfinished)

	all, err := check(t, machines.MustParse(leaky), rules, blackbox.Options{All: true})
	require.NoError(t, err)
	assert.Equal(t, []int{1, 4, 0}, lengths(all))
	assert.False(t, all.Learned.Machine.Definition().Unfinished)
	assert.Less(t, first.Learned.TestInputs, all.Learned.TestInputs)
}

// A tally counts its inputs in its outputs, so no machine fits it.
type tally struct{ count int }

func (s *tally) Reset(context.Context) error { s.count = 0; return nil }
func (s *tally) Close() error                { return nil }

func (s *tally) Step(context.Context, ra.Action) (ra.Action, error) {
	s.count++
	return ra.Action{Name: fmt.Sprint("seen", s.count)}, nil
}

func TestARuleIsBrokenAsSoonAsAQueryShowsIt(t *testing.T) {
	subject := machine.Subject{
		Inputs: []ra.Input{{Name: "tick"}},
		Start:  func(context.Context, int) (machine.System, error) { return new(tally), nil },
	}
	rules := sample.Must(ra.ParseRules(`few: _ / ~"^seen2$"`))
	r, err := blackbox.Check(t.Context(), subject, rules, blackbox.Options{})
	require.NoError(t, err)
	assert.Equal(t, "tick / seen1; tick / seen2", r.Answers[0].Violation.String())
	assert.Equal(t, 1, r.Learned.EquivalenceQueries, "the first hypothesis has one location, and so not this trace")
}

func TestCheckNamesTheRuleThatDoesNotSuit(t *testing.T) {
	_, err := check(t, machines.Logins(1), "a: login / token(t); use(t) / lost\nb: logni", blackbox.Options{})
	var fault *blackbox.RuleError
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, 1, fault.Rule)
	var syntax *nf.SyntaxError
	require.ErrorAs(t, err, &syntax)
	assert.Equal(t, 2, syntax.Line)
}

func TestARecordingHasTheValuesThatWereSent(t *testing.T) {
	for _, c := range []struct {
		system          *ra.Automaton
		rule, recording string
		confirmed       bool
	}{
		{machines.Queue(2), "r: put(x); put(y); get / value(x) if x != y", `put\(\w+1\) / ok; put\(\w+2\) / ok; get / value\(\w+1\)`, true},
		{machines.Queue(2), `r: get / value("root")`, `put\(root\) / ok; get / value\(root\)`, true},
		{machines.Logins(1), "r: use(7) / ok", `login / token\(made1\); use\(made1\) / ok`, false},
	} {
		r, err := check(t, c.system, c.rule, blackbox.Options{})
		require.NoError(t, err)
		assert.Regexp(t, "^"+c.recording+"$", r.Answers[0].Recording.Trace().String())
		assert.Equal(t, c.confirmed, r.Answers[0].Confirmed, c.rule)
	}
}

func ExampleCheck() {
	model, _ := ra.Parse(leaky)
	system, _ := machine.Mock(model) // or driver.ReadFile, for a real one
	rules, _ := ra.ParseRules("logout ends a session: logout(t) / ok; use(t) / ok")
	r, err := blackbox.Check(context.Background(), system, rules, blackbox.Options{})
	fmt.Println(r.Answers[0].Violation, err)
	// Output: login / token(a); login / token(b); logout(a) / ok; use(a) / ok <nil>
}
