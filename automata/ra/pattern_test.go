package ra_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func mustPattern(t testing.TB, text string, constants ...string) *ra.Pattern {
	t.Helper()
	p, err := ra.ParsePattern(text, constants...)
	require.NoError(t, err)
	return p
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
		{"or; if; not within; a / not", "or; if; a / not", "or; if; within; a / not"},
		{"close(f); read(f) OR write(f)", "close(1); write(1)", "close(1); write(2); read(2)"},
		{"a; not b or c; d", "a; b; a; d", "a; c; d"},
		{"quit; _ / not closed", "quit; get / closed(1)", "quit / bye; get / closed; get"},
		{"put(v); get / not is(v)", "put(1); get / is(_)", "put(1); get / is(1)"},
		{"get / not pair(v, v)", "get / pair(1, 2)", "get / pair(1, 1)"},
		{`~"^get" / ~"^5\d\\d$"`, "getall(1, 2) / 503(x)", "forget / 503; get / 5000"},
		{`close(f); ~"^(read|write)$"(f)`, "close(1); write(1)", "close(1); write(2); read(1, 1)"},
		{"lock(t); lock(u) if t != u", "lock(1); lock(2)", "lock(1); lock(1)"},
		{`not lock(u) if u != t, u != "root"; unlock(t)`, "lock(1); lock(root); unlock(1)", "lock(2); unlock(1)"},
	} {
		p := mustPattern(t, c.pattern, "zero")
		assert.True(t, occurs(t, p, trace(t, c.yes)), "%s in %s", p, c.yes)
		assert.False(t, occurs(t, p, trace(t, c.no)), "%s in %s", p, c.no)
	}
}

func occurs(t *testing.T, p *ra.Pattern, steps ra.Trace) bool {
	t.Helper()
	found, err := p.OccursIn(t.Context(), steps, 0)
	require.NoError(t, err)
	return found
}

func TestMatchingATraceStopsAtALimit(t *testing.T) {
	// Each choice of three values is a partial match, as the condition compares them only later.
	p := mustPattern(t, "f(a); not g; f(b); not g; f(c); not g; h(d) if a != d, b != d, c != d")
	steps := trace(t, "f(1); f(2); f(3); f(4); f(5); f(6); f(7); h(8)")
	assert.True(t, occurs(t, p, steps))

	_, err := p.OccursIn(t.Context(), steps, 10)
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = p.OccursIn(ended, steps, 0)
	require.ErrorIs(t, err, context.Canceled)

	_, err = new(ra.Pattern).OccursIn(t.Context(), steps, 0)
	require.ErrorContains(t, err, "no pattern")
}

func TestPatternErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "1:1: expected an action",
		"a b":                                 "1:3: expected ; between steps",
		"a / not-found":                       "1:8: a name with '-' in it goes in double quotes",
		"not a":                               "a pattern needs a step that is not after not",
		"_(x)":                                "1:1: _ is any action",
		"f(|x)":                               "1:4: a pattern takes no bars",
		"a; not f(x); b; g(x)":                "1:10: x gets its value too late",
		"a(x) or b; c(x)":                     "1:14: x gets its value from only some alternatives",
		"a(x) if x != y; b(y)":                "1:14: y gets its value only in a later step",
		"a(x) if x != root":                   "1:14: root gets its value from no step",
		"a(x) if x != _":                      "1:9: _ is any value",
		"a(x) if x < 1":                       "1:11: values have no order",
		"a(x) if x = 1 and x = 2":             "1:15: put a comma",
		"a(x) if x = 1 or b":                  "1:15: write the alternatives first",
		"a; not b or not c":                   "1:13: an alternative cannot start with not",
		"a / not _":                           "1:9: every output is _",
		"~get":                                "1:2: expected a regular expression in double quotes",
		`~"get`:                               "1:2: this quote is never closed",
		`a / ~"(5"`:                           "1:5: this regular expression is malformed: missing closing )",
		"a; not b within 5":                   "1:17: within needs a time",
		"a within 5s":                         "1:3: within counts from an earlier step",
		"a; not b within 5s; c":               "1:10: not ... within must end the pattern",
		"a; not b within 5s; not c within 6s": "1:27: the steps after the last wanted one share one time",
	} {
		_, err := ra.ParsePattern(text)
		assert.ErrorContains(t, err, want)
	}
	logins := machines.Logins(1)
	for text, want := range map[string]string{
		"login; logut(t)":             "1:8: the model has no input logut; did you mean logout?",
		"use":                         "1:1: the model's input use has 1 argument",
		"quit":                        "its inputs are login, use, logout",
		"use(t) / ok or denied":       "1:16: denied is an output of the model",
		"login; not use(_) within 1s": "1:19: a model has no times",
	} {
		_, err := logins.Find(t.Context(), mustPattern(t, text), 0)
		assert.ErrorContains(t, err, want)
	}
	assert.Equal(t, "[1:9: the model's output token has 1 value; write _ for any value 1:25: the model has no output denid; did you mean denied?]",
		fmt.Sprint(mustPattern(t, "login / token; use(t) / denid; _ / _").Warnings(logins)))
	assert.Equal(t, "[1:1: no input of the model matches ~\"^x\"; its inputs are login, use, logout]", fmt.Sprint(mustPattern(t, `~"^x" / not ~"k"`).Warnings(logins)))
}

func TestALoneNameThatIsLikeAnotherGetsAWarning(t *testing.T) {
	model := machines.MustParse("constants: admin\ninitial: p\np open(x) / ok -> p\np close(x) / ok -> p")
	for text, want := range map[string]string{
		"open(handle); not close(hanlde)":  "[1:25: hanlde occurs only once, so it is any value, as _ is; did you mean handle?]",
		"open(F); close(f); open(f)":       "[1:6: F occurs only once, so it is any value, as _ is; did you mean f?]",
		"not open(admn); close(_)":         "[1:10: admn occurs only once, so it is any value, as _ is; did you mean admin?]",
		"open(t); close(u)":                "[]",
		"open(key1); close(key2)":          "[]",
		"open(ab); open(abc) if ab != abc": "[]",
	} {
		assert.Equal(t, want, fmt.Sprint(mustPattern(t, text, "admin").Warnings(model)), text)
	}
	assert.Len(t, mustPattern(t, "open(file); not close(files)").Warnings(nil), 1)
}

func TestAPatternMayUseItsLastNameAgain(t *testing.T) {
	var names []string
	for i := range 1000 {
		names = append(names, fmt.Sprint("x", i))
	}
	all := "f(" + strings.Join(names, ", ") + ")"
	mustPattern(t, all+"; g(x0)")
	_, err := ra.ParsePattern(all + "; g(y)")
	assert.ErrorContains(t, err, "over 1000 names")
}

// A brute tries all short traces of a model for a pattern.
type brute struct {
	model    *ra.Automaton
	pattern  machines.Pattern
	bound    int
	shortest int // the length of a shortest trace that has the pattern, or 0
}

func (b *brute) extend(at ra.Config, t ra.Trace, known []string) {
	isMachine := b.model.Kind() == ra.Machine
	mayEnd := isMachine || at.Location != ra.Nowhere && b.model.Definition().Locations[at.Location].Final
	if mayEnd && b.pattern.Occurrences(t) != nil {
		b.shortest, b.bound = len(t), len(t)-1
	}
	if len(t) >= b.bound {
		return
	}
	for _, input := range machines.AllInputs(append(slices.Clip(known), machines.Literal), fmt.Sprint("new", len(t), "_"), b.model) {
		known := slices.Concat(known, input.Values)
		moves := machines.Moves(b.model, at, input, fmt.Sprint("made", len(t), "_"))
		if isMachine && len(moves) > 0 {
			moves = moves[:1]
			if moves[0].Output.Name == "new" && !slices.Contains(known, machines.Literal) {
				move, _ := b.model.Step(at, input, func(int) string { return machines.Literal })
				moves = append(moves, move)
			}
		}
		for _, move := range moves {
			step := ra.Step{Input: input}
			if isMachine {
				step.Output = &move.Output
			}
			if len(t) < b.bound {
				b.extend(move.Next, append(slices.Clip(t), step), slices.Concat(known, move.Output.Values))
			}
		}
	}
}

func TestSearchAgreesWithTheDefinition(t *testing.T) {
	const cases = 300
	found := 0
	for seed := range cases {
		rng := sample.Rand(seed)
		a := machines.Random(rng, anyShape(ra.Kind(seed%5/4), seed))
		naive, p := machines.RandomPattern(rng, a, false)
		bound := 3
		if slices.ContainsFunc(a.Definition().Inputs, func(in ra.Input) bool { return len(in.Sorts) > 1 }) {
			bound = 2 // as the traces grow so fast in number
		}
		want := brute{model: a, pattern: naive, bound: bound}
		want.extend(a.Initial()[0], nil, a.Definition().Constants)
		got, err := a.Search(t.Context(), p, 0)
		require.NoError(t, err, "%v in\n%v", p, a)
		if got.Trace != nil {
			found++
			var ways [][]int
			for _, o := range naive.Occurrences(got.Trace) {
				ways = append(ways, o.Steps)
			}
			require.Contains(t, ways, got.Steps, "%v in %v", p, got)
		}
		if want.shortest > 0 || len(got.Trace) <= bound {
			require.Len(t, got.Trace, want.shortest, "%v in\n%v", p, a)
		}
		if got.Partial {
			require.NotEqual(t, ra.Rejected, verdict(t, a, got.Gap), "%v in\n%v", got.Gap, a)
			require.True(t, a.Kind() == ra.Acceptor || verdict(t, a, got.Gap) == ra.Unchecked)
		}
	}
	assert.InDelta(t, cases/2, found, cases/3, "both answers must be common")
}

func TestSearchSaysHowFarItsAnswerHolds(t *testing.T) {
	const door = "initial: shut\nshut open / ok -> ajar\nshut pass / no -> shut\najar pass / ok -> ajar\n"
	for _, c := range []struct{ model, pattern, gap string }{
		{door, "open; pass / no", "open / ok; open"},
		{door, "not open; pass / ok", "ε"},
		{door + "ajar open / ok -> ...", "open; pass / no", "open / ok; open / ok; open"},
		{door + "ajar open / ok -> ajar", "open; pass / no", "ε"},
		{"initial: p\nfinal: p\np a -> p\np b -> ...", "b", "b"},
	} {
		got := sample.Must(machines.MustParse(c.model).Search(t.Context(), mustPattern(t, c.pattern), 0))
		assert.Nil(t, got.Trace)
		assert.Equal(t, c.gap, got.Gap.String(), c.pattern)
		assert.Equal(t, got.Gap != nil, got.Partial)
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
		{machines.Logins(10), "use(7) / ok", "login / token(7); use(7) / ok"},
		{machines.Logins(10), `use("a") / denied; use("a") / ok; use(b) / denied`, "ε"},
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
