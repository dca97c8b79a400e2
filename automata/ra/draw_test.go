package ra_test

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/text/dot"
)

// shown returns the text of a picture without its markup.
func shown(t *testing.T, a *ra.Automaton, trace string) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, a.Draw(t.Context(), &text, sample.Must(ra.ParseTrace(trace))))
	return strings.ReplaceAll(regexp.MustCompile(`</?(font|b|i|td|tr|table)\b[^>]*>`).ReplaceAllString(text.String(), ""), "&nbsp;", " ")
}

func TestPictureOfAMachine(t *testing.T) {
	picture := shown(t, machines.Logins(2), "login / token(t); use(t) / ok; use(t) / denied")
	for _, want := range []string{
		"n2 (v1, v2)", "use(v1), use(v2) / ok", "else use(_), else logout(_) / denied", "logout(v1) / ok → (v2)",
		"(1) login / token(|t) → (t)", "(2) use(v1) / ok", "which stops before use(t) / denied",
	} {
		assert.Contains(t, picture, want)
	}
	assert.Equal(t, 5, strings.Count(picture, " -> "), "a start arrow, and an edge up and down between neighbours")

	const overlapping = "initial: p\np f(x, y) / ok -> q(x, y)\nq(a, b) g(a) / one -> p\nq(a, b) g(b) / two -> p\nq(a, b) g(x) / no -> ..."
	assert.Regexp(t, `(?s)1\. g\(a\) / one.*2\. g\(b\) / two.*else g\(_\) / no`, shown(t, machines.MustParse(overlapping), ""))

	const shared = "initial: p\np a / x -> q\np quit / bye -> end\nq quit / bye -> end"
	assert.Equal(t, 1, strings.Count(shown(t, machines.MustParse(shared), ""), "quit / bye"))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, machines.Queue(1).Draw(ctx, &strings.Builder{}, nil), context.Canceled)
}

func TestGraphvizReadsPicturesWithAnyNames(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	names := []string{"", "_", "a b", `"`, `\`, "<b>", "&", "]", "(", "a, b", "\n", "é", strings.Repeat("long", 50)}
	var pictures strings.Builder
	for seed := range 20 {
		rng := sample.Rand(seed)
		a := machines.Rename(rng, machines.Random(rng, machines.Shape{Kind: ra.Kind(seed % 2), Partial: true, Empties: true}), names)
		trace := ra.Trace{{Input: machines.Inputs(rng, a, 1, names...)[0]}}
		require.NoError(t, a.Draw(t.Context(), &pictures, trace))
	}
	var complaints strings.Builder
	graphviz := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	graphviz.Stdin = strings.NewReader(pictures.String())
	graphviz.Stderr = &complaints
	require.NoError(t, graphviz.Run(), complaints.String())
	assert.Empty(t, complaints.String())
}

func TestLinesAreNumberedOnlyIfSomeRunCanTellTheirOrder(t *testing.T) {
	const lines = "q(a, b) has(a) / first -> p\nq(a, b) has(b) / second -> p\nq(a, b) has(x) / no -> p\ninitial: p\n"
	assert.Contains(t, shown(t, machines.MustParse(lines+"p put(x, y) / ok -> q(x, y)"), ""), "2. has(b)")
	assert.NotContains(t, shown(t, machines.MustParse(lines+"p put(x, |y) / ok -> q(x, y)"), ""), "2. has(b)")
}

const mail = `initial: start
start hello / ok -> ready    # 400 times
start quit / bye -> closed   # 2 times
ready send(x) / ok -> ready  # 1 time
ready reset / ok -> start    # 100 times
ready quit / bye -> closed   # 300 times
closed hello / gone -> closed
`

func TestAPictureSaysWhatItHides(t *testing.T) {
	pattern := func(text string) []*ra.Pattern { return []*ra.Pattern{sample.Must(ra.ParsePattern(text))} }
	for _, c := range []struct {
		options        ra.DrawOptions
		caption        string
		shown, missing string
	}{
		{ra.DrawOptions{Hide: pattern("quit")}, "hidden: quit (2 transitions)", "reset", "gone"},
		{ra.DrawOptions{Hide: pattern("reset or _ / gone")}, "(2 transitions)", "closed", "gone</"},
		{ra.DrawOptions{HideSinks: true}, "hidden: the way into closed (3 transitions)", "reset", "bye"},
		{ra.DrawOptions{HideSinks: true, Keep: []int{1}}, "(2 transitions)", "bye", "gone"},
		{ra.DrawOptions{HideSinks: true, Trace: sample.Must(ra.ParseTrace("quit"))}, "(2 transitions)", "bye", "gone"},
	} {
		p, err := machines.MustParse(mail).Picture(t.Context(), c.options)
		require.NoError(t, err)
		assert.Contains(t, p.DOT, c.caption)
		assert.Contains(t, p.DOT, c.shown)
		assert.NotContains(t, p.DOT, c.missing)
		assert.Equal(t, sample.Must(dot.Parse(p.DOT, func(dot.Size) error { return nil })).LayoutSize(), p.LayoutSize)
	}
	assert.Contains(t, shown(t, machines.MustParse("unfinished: true\n"+mail), ""), "unfinished: learning was cut short")
}

func TestCountsAreKeptAndDrawn(t *testing.T) {
	a := machines.MustParse(mail)
	assert.Contains(t, a.String(), "-> ready   # 400 times\n")
	for _, text := range []string{a.String(), string(sample.Must(a.MarshalJSON()))} {
		assert.Equal(t, a.Definition().Lines, machines.MustParse(text).Definition().Lines)
	}
	picture := sample.Must(a.Picture(t.Context(), ra.DrawOptions{})).DOT
	assert.Regexp(t, `q0 -> q1 .*×400.*penwidth="4.0", color=black`, picture)
	assert.Regexp(t, `q1 -> q2 .*color=black`, picture)
	assert.Regexp(t, `q1 -> q0 .*penwidth="2.3"\]`, picture)
	assert.Regexp(t, `q0 -> q2 .*color="#bbbbbb"`, picture)
}

func ExampleAutomaton_Picture() {
	a, _ := ra.Parse("initial: p\np hello / ok -> p\np quit / bye -> over\nover hello / closed -> over")
	picture, _ := a.Picture(context.Background(), ra.DrawOptions{HideSinks: true})
	fmt.Println(strings.Contains(picture.DOT, "hello / ok"), strings.Contains(picture.DOT, "quit / bye"))
	// Output: true false
}
