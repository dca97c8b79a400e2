package format_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/nf"
)

// repeat formats each number below n.
func repeat(n int, layout string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, layout, i)
	}
	return b.String()
}

func assertLimit(t *testing.T, err error, want nf.Resource) {
	t.Helper()
	var limit *nf.LimitError
	if assert.ErrorAs(t, err, &limit) {
		assert.Equal(t, want, limit.Resource)
	}
}

func TestLimits(t *testing.T) {
	const deep = 100_000
	aliases := "HOA: v1 AP: 1 \"a\" Alias: @0 0"
	for i := range 4000 {
		aliases += fmt.Sprintf(" Alias: @%d @%d & @%[2]d", i+1, i)
	}
	for name, c := range map[string]struct {
		text string
		want nf.Resource
	}{
		"JSON nesting":      {`{"x":` + strings.Repeat("[", deep), nf.Depth},
		"regex nesting":     {"regex: " + strings.Repeat("(", deep), nf.Depth},
		"DOT nesting":       {"digraph " + strings.Repeat("{", deep), nf.Depth},
		"HOA nesting":       {buchiHeader + "State: 0 [" + strings.Repeat("!(", deep), nf.Depth},
		"HOA alias nesting": {aliases, nf.Depth},
		"quadratic regex":   {"regex: " + strings.Repeat("a? ", deep), nf.Rules},
		"DOT sets":          {"digraph { {" + repeat(4000, "p%d ") + "} -> {" + repeat(4000, "q%d ") + "} }", nf.Rules},
		"HOA letters":       {always(repeat(17, `"p%d" `), "t"), nf.Letters},
		"HOA propositions":  {always(repeat(5000, `"p%d" `), "f"), "propositions"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := format.Parse([]byte(c.text), format.Options{})
			assertLimit(t, err, c.want)
		})
	}
	everyValuation := func(proposition string) format.File {
		return parse(t, "HOA: v1 Start: 0 AP: 9 "+repeat(9, proposition)+"Acceptance: 0 t --BODY-- State: 0 "+repeat(1<<9, "%d ")+"--END--")
	}
	_, _, err := format.Align(everyValuation(`"p%d" `), everyValuation(`"q%d" `))
	assertLimit(t, err, nf.Letters)
}

func TestLargeButSimpleFilesAreRead(t *testing.T) {
	assert.Equal(t, 1<<16, parse(t, always(repeat(16, `"p%d" `), "t")).Automaton.Alphabet().Len())
	assert.Equal(t, 1, parse(t, "regex: a"+strings.Repeat("*?", 100_000)).Automaton.States())
	assert.Equal(t, 1, parse(t, "HOA: v1 States: 2000000000 Start: 1999999999 Acceptance: 0 t --BODY-- --END--").Automaton.States())
	oneHot := write(t, parse(t, "regex: ("+repeat(200, "a%d ")+")^w"), format.HOA)
	assert.Equal(t, 200, parse(t, oneHot).Automaton.Alphabet().Len())
}

func TestSizeLimit(t *testing.T) {
	const text = "regex: a"
	_, err := format.Read(strings.NewReader(text), format.Options{MaxBytes: len(text)})
	assert.NoError(t, err)
	_, err = format.Read(strings.NewReader(text), format.Options{MaxBytes: len(text) - 1})
	assertLimit(t, err, nf.Bytes)
	_, err = format.Parse([]byte(text), format.Options{MaxBytes: len(text) - 1})
	assertLimit(t, err, nf.Bytes)

	path := filepath.Join(t.TempDir(), "large.bar")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	require.NoError(t, os.Truncate(path, format.DefaultMaxBytes+1))
	_, err = format.ReadFile(path, format.Options{})
	assertLimit(t, err, nf.Bytes)
	assert.ErrorContains(t, err, "large.bar")
}

// An endingContext ends at its third look, which is after the bytes are read.
type endingContext struct {
	context.Context
	looks int
}

func (c *endingContext) Err() error {
	c.looks++
	if c.looks >= 3 {
		return context.Canceled
	}
	return nil
}

// Each file ends in a fault, which a reader that stops in time never meets.
func TestReadingStopsWithItsContext(t *testing.T) {
	const n = 1500
	for _, text := range []string{
		"initial: p\n" + repeat(n, "p a -> q%d\n") + "!",
		"regex: " + repeat(n, "a%d ") + "!",
		`{"transitions":[` + repeat(n, `[0,"a",%d],`) + "!",
		"digraph {" + repeat(n, "p -> q%d;") + "!",
		repeat(n, "a,p->q%d\n") + ",",
		buchiHeader + "State: 0 " + repeat(n, "[t] %d ") + "!",
		"Ops\nFinal States\nTransitions\n" + repeat(n, "c -> q%d\n") + "(",
	} {
		_, err := format.ReadContext(&endingContext{Context: t.Context()}, strings.NewReader(text), format.Options{})
		assert.ErrorIs(t, err, context.Canceled, text[:20])
	}
}
