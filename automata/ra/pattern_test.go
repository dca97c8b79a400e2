package ra_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/traces/pattern"
)

func mustPattern(t testing.TB, text string, constants ...string) *ra.Pattern {
	t.Helper()
	p, err := ra.ParsePattern(text, constants...)
	require.NoError(t, err)
	return p
}

func matches(p *ra.Pattern, steps ra.Trace) bool {
	m := (*pattern.Pattern)(p).NewMatcher()
	return slices.ContainsFunc(steps, func(s ra.Step) bool { return read(m, s) }) || m.End()
}

func read(m *pattern.Matcher, s ra.Step) bool {
	return m.Step((*pattern.Action)(&s.Input), (*pattern.Action)(s.Output))
}

func TestPatternCases(t *testing.T) {
	for _, c := range []struct{ pattern, yes, no string }{
		{"out(t); use(t) / ok", "out(1); x; use(1) / ok", "use(1) / ok; out(1); use(1) / no; use(2) / ok; use(1)"},
		{"f(x); f(x)", "f(1); f(2); f(1)", "f(1); f(2)"},
		{"f(x); g(y)", "f(1); g(1)", "f(1); g(1, 1)"},
		{"del(k); not set(k, _); get(k)", "del(1); set(1, 1); del(1); set(2, 1); get(1)", "del(1); set(1, 2); get(1)"},
		{"not open(f); read(f)", "open(1); read(2)", "open(1); open(2); read(1); open(3)"},
		{"open(f); not close(f)", "open(1); open(2); close(1)", "open(1); close(1)"},
		{"a; not f(x, x); b", "a; f(1, 2); b", "a; f(1, 1); b"},
		{"a; not _; b", "a; c; a; b", "a; c; b"},
		{`_ / code(404, "x y", zero)`, `f(1) / code(404, "x y", zero)`, `f / code(405, "x y", zero); f / code(404, x, zero); f / code(404, "x y", 0)`},
		{"not; not(x)", "not; not(1)", "not(1); not"},
		{"get / is(x)", "get / is(1)", "get / is(_)"},
	} {
		p := mustPattern(t, c.pattern, "zero")
		assert.True(t, matches(p, trace(t, c.yes)), "%s in %s", p, c.yes)
		assert.False(t, matches(p, trace(t, c.no)), "%s in %s", p, c.no)
	}
}

func TestPatternErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                     "1:1: expected an action",
		"a b":                  "1:3: expected ; between steps",
		"not a":                "a pattern needs a step that is not after not",
		"_(x)":                 "1:1: _ is any action",
		"f(|x)":                "1:4: a pattern takes no bars",
		"a; not f(x); b; g(x)": "1:10: x gets its value too late",
	} {
		_, err := ra.ParsePattern(text)
		assert.ErrorContains(t, err, want)
	}
	logins := machines.Logins(1)
	for text, want := range map[string]string{
		"login; logut(t)": "1:8: the model has no input logut; did you mean logout?",
		"use":             "1:1: the model's input use has 1 argument",
		"quit":            "its inputs are login, use, logout",
	} {
		_, err := logins.Find(t.Context(), mustPattern(t, text), 0)
		assert.ErrorContains(t, err, want)
	}
	assert.Equal(t, "[1:9: the model's output token has 1 value; write _ for any value 1:25: the model has no output denid; did you mean denied?]",
		fmt.Sprint(mustPattern(t, "login / token; use(t) / denid; _ / _").Warnings(logins)))
}

// A plainStep is a step of a pattern over the names x and y, and _.
type plainStep struct {
	ra.Step
	forbidden bool
}

// occurs tries every value for x and y, and every position for every step. Each
// name that it meets must be in a step that is not forbidden.
func occurs(steps []plainStep, t ra.Trace) bool {
	values := map[string]bool{"none": true}
	for _, s := range t {
		for _, v := range s.Input.Values {
			values[v] = true
		}
		if s.Output != nil {
			for _, v := range s.Output.Values {
				values[v] = v != ra.Empty
			}
		}
	}
	for x, okX := range values {
		for y, okY := range values {
			if okX && okY && occursWith(map[string]string{"x": x, "y": y}, steps, t) {
				return true
			}
		}
	}
	return false
}

func occursWith(names map[string]string, steps []plainStep, t ra.Trace) bool {
	fits := func(p, a ra.Action) bool {
		return p.Name == a.Name && slices.EqualFunc(p.Values, a.Values, func(name, v string) bool { return name == ra.Empty || names[name] == v })
	}
	is := func(p plainStep, s ra.Step) bool {
		return fits(p.Input, s.Input) && (p.Output == nil || fits(*p.Output, *s.Output))
	}
	wanted := slices.IndexFunc(steps, func(p plainStep) bool { return !p.forbidden })
	forbidden := steps
	if wanted >= 0 {
		forbidden = steps[:wanted]
	}
	for i, s := range t {
		if wanted >= 0 && is(steps[wanted], s) && occursWith(names, steps[wanted+1:], t[i+1:]) {
			return true
		}
		if slices.ContainsFunc(forbidden, func(p plainStep) bool { return is(p, s) }) {
			return false
		}
	}
	return wanted < 0
}

// randomPattern draws until it has a pattern that parses and that occurs can judge.
func randomPattern(rng *rand.Rand, a *ra.Automaton) (*ra.Pattern, []plainStep) {
	for {
		var steps []plainStep
		var texts []string
		var wanted, all string
		for _, input := range machines.Inputs(rng, a, 1+rng.IntN(4), "x", "x", "y", ra.Empty) {
			s := plainStep{ra.Step{Input: input}, rng.IntN(3) == 0}
			outputs := []*ra.Action{nil, nil, {Name: "ok"}, {Name: "is", Values: []string{"x"}}, {Name: "new", Values: []string{"x"}}, {Name: "is", Values: []string{"y"}}}
			if a.Kind() == ra.Machine {
				s.Output = outputs[rng.IntN(len(outputs))]
			}
			text := s.String()
			all += text
			if s.forbidden {
				text = "not " + text
			} else {
				wanted += text
			}
			steps, texts = append(steps, s), append(texts, text)
		}
		bound := func(name string) bool { return strings.Contains(wanted, name) == strings.Contains(all, name) }
		p, err := ra.ParsePattern(strings.Join(texts, "; "))
		if err == nil && bound("x") && bound("y") && !strings.Contains(all, "zero") && !strings.Contains(all, "one") {
			return p, steps
		}
	}
}

// shortest returns the length of a shortest trace of a, up to a bound, in which
// the steps occur, or 0. It calls visit with each trace that it tries.
func shortest(a *ra.Automaton, steps []plainStep, bound int, visit func(ra.Trace, bool)) int {
	best := 0
	var extend func(at ra.Config, t ra.Trace, known []string)
	extend = func(at ra.Config, t ra.Trace, known []string) {
		found := occurs(steps, t)
		visit(t, found)
		mayEnd := a.Kind() == ra.Machine || at.Location != ra.Nowhere && a.Definition().Locations[at.Location].Final
		if found && mayEnd {
			best, bound = len(t), len(t)-1
		}
		for _, input := range machines.AllInputs(known, fmt.Sprint("new", len(t), "_"), a) {
			for i, move := range machines.Moves(a, at, input, fmt.Sprint("made", len(t), "_")) {
				step := ra.Step{Input: input}
				if a.Kind() == ra.Machine {
					step.Output = &move.Output
				}
				if len(t) < bound && (i == 0 || a.Kind() == ra.Acceptor) {
					extend(move.Next, append(slices.Clip(t), step), slices.Concat(known, input.Values, move.Output.Values))
				}
			}
		}
	}
	extend(a.Initial()[0], nil, a.Definition().Constants)
	return best
}

func TestFindAndMatcherAgreeWithTheDefinition(t *testing.T) {
	const cases = 300
	found := 0
	for seed := range cases {
		rng := sample.Rand(seed)
		a := machines.Random(rng, anyShape(ra.Kind(seed%5/4), seed))
		p, steps := randomPattern(rng, a)
		bound := 3
		if slices.ContainsFunc(a.Definition().Inputs, func(in ra.Input) bool { return len(in.Sorts) > 1 }) {
			bound = 2 // as the traces grow so fast in number
		}
		want := shortest(a, steps, bound, func(trace ra.Trace, occurs bool) {
			if matches(p, trace) != occurs {
				t.Fatalf("%v in %v: want %v", p, trace, occurs)
			}
		})
		got, err := a.Find(t.Context(), p, 0)
		require.NoError(t, err, "%v in\n%v", p, a)
		if got != nil {
			found++
			require.True(t, occurs(steps, got), "%v in %v", p, got)
		}
		if want > 0 || len(got) <= bound {
			require.Len(t, got, want, "%v in\n%v", p, a)
		}
	}
	assert.InDelta(t, cases/2, found, cases/3, "both answers must be common")
}

func TestMatcherOnLongTraces(t *testing.T) {
	for seed := range 2000 {
		rng := sample.Rand(seed)
		a := machines.Random(rng, machines.Shape{Kind: ra.Acceptor})
		p, steps := randomPattern(rng, a)
		var long ra.Trace
		for _, input := range machines.Inputs(rng, a, rng.IntN(14), "a", "b", "c", "d") {
			long = append(long, ra.Step{Input: input})
		}
		require.Equal(t, occurs(steps, long), matches(p, long), "%v in %v", p, long)
	}
}

func TestFindInLargeMachinesTakesFewStates(t *testing.T) {
	for _, c := range []struct {
		machine        *ra.Automaton
		pattern, trace string
	}{
		{machines.Logins(10), "logout(t) / ok; use(t) / ok", "ε"},
		{machines.Logins(10), "not login / token(t); use(t) / ok", "ε"},
		{machines.Logins(10), "login / token(t); use(t) / denied", "login / token(a); logout(a) / ok; use(a) / denied"},
		{machines.Table(10), "del(k); not set(k, _); get(k) / value(_)", "ε"},
		{machines.Table(10), "set(k, v) / ok; not del(k); get(k) / none", "ε"},
		{machines.Queue(10), "not put(x); get / value(x)", "ε"},
		{machines.Queue(10), `get / value("7")`, "put(7) / ok; get / value(7)"},
		{machines.Cache(10), "put(k); not put(_); get(k) / miss", "ε"},
	} {
		got, err := c.machine.Find(t.Context(), mustPattern(t, c.pattern), 5000)
		require.NoError(t, err, c.pattern)
		assert.Equal(t, c.trace, got.String(), c.pattern)
	}
}

func BenchmarkMatcher(b *testing.B) {
	m := (*pattern.Pattern)(mustPattern(b, "del(k); not set(k, _); get(k) / value(_)")).NewMatcher()
	var steps ra.Trace
	for i := range 10_000 {
		steps = append(steps, trace(b, fmt.Sprintf("del(%d) / ok; set(%d, v) / ok; get(%[2]d) / value(v)", i, (i+5000)%10_000))...)
	}
	for i := 0; b.Loop(); i++ {
		read(m, steps[i%len(steps)])
	}
}
