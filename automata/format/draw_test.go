package format_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/nf"
)

// statement returns the one line of a picture that starts so.
func statement(t *testing.T, picture, start string) string {
	t.Helper()
	parts := strings.Split(picture, "\n  "+start+" [")
	if !assert.Len(t, parts, 2, start) {
		return ""
	}
	line, _, _ := strings.Cut(parts[1], "\n")
	return line
}

func TestDrawMergesEdgesAndMarksTheRun(t *testing.T) {
	f := parse(t, "initial: p\nfinal: q\np |a, b -> q\nq a -> q\nq b -> r")
	picture := draw(t, f, "|a a a", []int{0, 1, 1, 1})
	assert.Regexp(t, `<b>\|a</b>.*\(1\).*, b>.*penwidth`, statement(t, picture, "q0 -> q1"))
	assert.Regexp(t, `\(2, 3\).*penwidth`, statement(t, picture, "q1 -> q1"))
	assert.NotContains(t, statement(t, picture, "q1 -> q2"), "penwidth")
	assert.Regexp(t, `peripheries="2".*fillcolor`, statement(t, picture, "q1"))
	assert.NotContains(t, draw(t, f, "", nil), "penwidth")

	assert.ErrorContains(t, format.Draw(io.Discard, f.Automaton, nf.Input{}, []int{7}), "not an accepting run")
	_, err := format.Parse([]byte(picture), format.Options{})
	assert.ErrorContains(t, err, "barsat convert")
}

func TestDrawShowsTreeRulesAsHyperedges(t *testing.T) {
	f := parse(t, "kind: tree\nstates: r p q\nfinal: r\nf(q, p) -> r\nc -> p\nd -> p\nc -> q")
	picture := draw(t, f, "f(c, d)", []int{0, 2, 1})
	assert.Contains(t, statement(t, picture, "q2 -> rule0"), `label="1"`)
	assert.Contains(t, statement(t, picture, "q1 -> rule0"), `label="2"`)
	assert.Contains(t, statement(t, picture, "rule0 -> q0"), "penwidth")
	assert.NotContains(t, statement(t, picture, "rule1"), "penwidth")
	assert.Contains(t, statement(t, picture, "rule2"), "(3)")
}

func TestDrawShortensLongRuns(t *testing.T) {
	const n = 10_000
	picture := draw(t, parse(t, "regex: (a + "+repeat(n, "b%d + ")+"c)*"), strings.Repeat("a ", n), make([]int, n+1))
	assert.Contains(t, picture, "(1, 2, 3, 4, 5, 6, …)")
	assert.Less(t, len(picture), 2000)
}
