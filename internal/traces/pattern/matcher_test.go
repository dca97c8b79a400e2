package pattern_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/traces/pattern"
)

// A follower gives one trace to a matcher. A step's note is its position.
type follower struct {
	matcher  *pattern.Matcher
	progress pattern.Progress
	steps    int
}

func follow(p *ra.Pattern, all bool) *follower {
	return &follower{matcher: (*pattern.Pattern)(p).NewMatcher(quota.New(context.Background(), 0), all)}
}

func (f *follower) read(s ra.Step, second int) []pattern.Match {
	step := pattern.Step{
		Input: (*pattern.Action)(&s.Input), Output: (*pattern.Action)(s.Output),
		Time: time.Unix(int64(second), 0), Note: []byte(strconv.Itoa(f.steps)),
	}
	f.steps++
	return append(f.matcher.Expire(&f.progress, step.Time), f.matcher.Step(&f.progress, step)...)
}

// matches returns all the matches in a trace or, without all, the first.
func matches(p *ra.Pattern, all bool, trace ra.Trace, times []int) []pattern.Match {
	f := follow(p, all)
	var found []pattern.Match
	for i, s := range trace {
		if found = append(found, f.read(s, times[i])...); found != nil && !all {
			return found[:1]
		}
	}
	return append(found, f.matcher.End(&f.progress)...)
}

// randomTrace has the actions of a, but is no run of it.
func randomTrace(rng *rand.Rand, a *ra.Automaton, steps int, values ...string) (trace ra.Trace, times []int) {
	now := 0
	for _, input := range machines.Inputs(rng, a, steps, values...) {
		value := []string{values[rng.IntN(len(values))]}
		outputs := []*ra.Action{nil, {Name: "ok"}, {Name: "no"}, {Name: "is", Values: value}, {Name: "new", Values: value}, {Name: "is", Values: []string{ra.Empty}}}
		now += rng.IntN(2)
		trace, times = append(trace, ra.Step{Input: input, Output: outputs[rng.IntN(len(outputs))]}), append(times, now)
	}
	return trace, times
}

func TestMatcherAgreesWithTheDefinition(t *testing.T) {
	const cases = 1500
	occurred := 0
	for seed := range cases {
		rng := sample.Rand(seed)
		a := machines.Random(rng, machines.Shape{Kind: ra.Kind(seed % 2)})
		naive, p := machines.RandomPattern(rng, a, seed%3 == 0)
		steps, values := rng.IntN(12), []string{"a", "b", machines.Literal}
		if seed%20 == 0 { // so many that the tables need indexes
			steps, values = 18, strings.Fields("a b c d e f g h i j")
		}
		trace, times := randomTrace(rng, a, steps, values...)
		about := fmt.Sprintf("seed %d: %v in %v at %v", seed, p, trace, times)

		ways, sets, firstEnd := map[string]bool{}, map[string]bool{}, len(trace)
		for _, o := range naive.OccurrencesUntil(trace, times, slices.Max(append(times, 0))) {
			ways[fmt.Sprint(o.Values, o.Steps)] = true
			sets[fmt.Sprint(o.Values)] = true
			firstEnd = min(firstEnd, o.Steps[len(o.Steps)-1])
		}
		valuesOf := func(m pattern.Match) string {
			maps.DeleteFunc(m.Values, func(name, _ string) bool { return !slices.Contains(naive.Names(), name) })
			require.True(t, ways[fmt.Sprint(m.Values, m.Notes)], "%v is no occurrence; %s", m, about)
			return fmt.Sprint(m.Values)
		}
		got := map[string]bool{}
		for _, m := range matches(p, true, trace, times) {
			got[valuesOf(m)] = true
		}
		require.Equal(t, sets, got, about)

		first := matches(p, false, trace, times)
		require.Len(t, first, min(len(ways), 1), about)
		for _, m := range first {
			occurred++
			valuesOf(m)
			require.True(t, naive.EndsInNot() || m.Notes[len(m.Notes)-1] == strconv.Itoa(firstEnd), about)
		}
	}
	assert.InDelta(t, cases/2, occurred, cases/3, "both answers must be common")
}

func TestTheSameValuesAreReportedAgainOnlyIfTheyOccurAnew(t *testing.T) {
	for _, c := range []struct{ pattern, trace, want string }{
		{"close(f); read(f)", "close(1); read(1); read(1); close(1); read(1)", "[0 1][3 4]"},
		{"crash", "crash; ok; crash", "[0][2]"},
		{"f(x) or _ / is(x)", "f(1) / is(1)", "[0]"},
		{"open(f); crash", "open(1); open(2); crash; crash", "[0 2][1 2]"},
		{"open(f); not close(f)", "open(1); open(2); open(1)", "[0][1]"},
	} {
		trace, got := sample.Must(ra.ParseTrace(c.trace)), ""
		for _, m := range matches(sample.Must(ra.ParsePattern(c.pattern)), true, trace, make([]int, len(trace))) {
			got += fmt.Sprint(m.Notes)
		}
		assert.Equal(t, c.want, got, c.pattern)
	}
}

func TestMemoryGrowsWithTheValuesAndNotWithTheirPairs(t *testing.T) {
	const values = 300
	for _, text := range []string{
		"open(f); open(g); mv(f, g)",
		"open(f); open(g) if f != g; mv(f, g)",
		"open(f); open(g); open(h); sync; join(f, g, h)",
		"open(f); open(g) or link(g); sync; mv(f, g); not sync",
	} {
		for _, all := range []bool{false, true} {
			f := follow(sample.Must(ra.ParsePattern(text)), all)
			for i := range 5 * values {
				for _, s := range sample.Must(ra.ParseTrace(fmt.Sprintf("open(%d); sync", i%values))) {
					require.Empty(t, f.read(s, 0))
				}
			}
			assert.Less(t, f.progress.Size(), 12*values, text)
		}
	}
}

func TestWhatIsOverIsForgotten(t *testing.T) {
	for _, text := range []string{
		"req(i); not resp(i)", "req(i); not resp(i) within 5s", "req(i); req(i) within 5s", "req(i); not other(i) within 5s",
		"req(_); not resp(j); use(j) within 2s",
	} {
		f := follow(sample.Must(ra.ParsePattern(text)), true)
		for i := range 1000 {
			for _, s := range sample.Must(ra.ParseTrace(fmt.Sprintf("req(%d); resp(%[1]d)", i))) {
				f.read(s, i)
			}
		}
		assert.LessOrEqual(t, f.progress.Size(), 6, text)
	}
}

func BenchmarkMatcher(b *testing.B) {
	f := follow(sample.Must(ra.ParsePattern("del(k); not set(k, _); get(k) / value(_)")), false)
	var steps ra.Trace
	for i := range 10_000 {
		steps = append(steps, sample.Must(ra.ParseTrace(fmt.Sprintf("del(%d) / ok; set(%d, v) / ok; get(%[2]d) / value(v)", i, (i+5000)%10_000)))...)
	}
	for i := 0; b.Loop(); i++ {
		f.read(steps[i%len(steps)], 0)
	}
}
