package format_test

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// These tests state how other tools read a file, and hold what barsat writes to it.

// awkwardFile has a state and a letter for each awkward name.
func awkwardFile(t *testing.T, initial ...string) format.File {
	b := automata.Builder{Kind: nf.Lasso}
	b.Start(initial...)
	b.Accept("a")
	for _, name := range append(awkward, "", "log-in", "%a", "a->b", `a\`, "__start0 -> a", "label=a", "{1}") {
		b.Rule(name, lex.Quote(name), "a")
		b.Rule("a", "|"+lex.Quote(name), name)
	}
	a, err := b.Automaton()
	require.NoError(t, err)
	return format.File{Automaton: a, MaxNames: 3}
}

// A census is what a tool found in a file.
type census struct {
	states, letters map[string]bool
	transitions     int
}

func newCensus() *census { return &census{states: map[string]bool{}, letters: map[string]bool{}} }

func (c *census) assertHas(t *testing.T, a *automata.Automaton) {
	t.Helper()
	assert.Len(t, c.states, a.States())
	assert.Len(t, c.letters, a.Alphabet().Len())
	assert.Equal(t, len(a.Table().Rules), c.transitions)
}

// AutomataLib's DOT.jj has no token for a number, a + or an HTML string, and reads on
// past any \". By default, only __start0 marks initial states.
func TestLearnLibReadsDOT(t *testing.T) {
	text := write(t, awkwardFile(t, "a", "b"), format.DOT)
	token := regexp.MustCompile(`\s+|->|[A-Za-z_]\w*|"(\\"|[^"])*"|[\[\]{};,=]`)
	assert.Empty(t, token.ReplaceAllString(text, ""))
	assert.NotContains(t, text, `\"`)
	assert.Equal(t, 2, strings.Count(text, "\n  __start0 -> "))
	assert.NotContains(t, text, "__start1")
}

// AALpy's load_automaton_from_file sorts lines by the words in them.
func TestAALpyReadsDOT(t *testing.T) {
	f := awkwardFile(t, "a")
	edge := regexp.MustCompile(`^\s*(\w+) -> (\w+) `)
	labelOf := func(line string) string {
		label := regexp.MustCompile(`label="([^"]+)"[,\]]`).FindStringSubmatch(line)
		require.NotNil(t, label, line)
		text := regexp.MustCompile(`^\{(.*)\}$`).ReplaceAllString(label[1], "$1")
		if n, err := strconv.ParseUint(text, 10, 64); err == nil {
			return strconv.FormatUint(n, 10)
		}
		return text
	}
	c := newCensus()
	var starts, finals int
	for line := range strings.Lines(write(t, f, format.DOT)) {
		has := func(word string) bool { return strings.Contains(line, word) }
		switch {
		case has("__start0 ->"):
			starts++
		case has("->"):
			ends := edge.FindStringSubmatch(line)
			require.NotNil(t, ends, line)
			require.True(t, c.states[ends[1]] && c.states[ends[2]], line)
			c.letters[labelOf(line)] = true
			c.transitions++
		case has("label") && !has("__start0"):
			labelOf(line)
			c.states[strings.Fields(line)[0]] = true
			finals += strings.Count(line, "doublecircle")
		}
	}
	c.assertHas(t, f.Automaton)
	assert.Equal(t, []int{1, 1}, []int{starts, finals})
}

// RABIT's FiniteAutomaton cuts a line at each comma, - and >, and skips one that starts
// with %. ROLL and AutomataLib refuse those three in a name, and to ROLL // starts a comment too.
func TestRABITAndROLLReadBA(t *testing.T) {
	f := awkwardFile(t, "a")
	c := newCensus()
	for line := range strings.Lines(write(t, f, format.BA)) {
		parts := regexp.MustCompile(`[,\->]`).Split(strings.TrimSuffix(line, "\n"), -1)
		for _, part := range parts {
			assert.NotRegexp(t, `^(%|//)`, part)
		}
		if len(parts) > 1 {
			require.Len(t, parts, 4, line)
			c.letters[parts[0]] = true
			c.states[parts[1]] = true
			c.transitions++
		}
	}
	c.assertHas(t, f.Automaton)
	assert.Contains(t, format.Losses(parse(t, "kind: buchi\ninitial: p\nfinal: p"), format.BA)[0], "refused by ROLL")
}

// ROLL's ParserHOA takes one Start:, after States:, and aliases only after AP:.
func TestROLLReadsHOA(t *testing.T) {
	text := write(t, parse(t, "kind: buchi\ninitial: p q\nfinal: p q\np a -> p\nq b -> q"), format.HOA)
	assert.Regexp(t, `States: 3\nStart: 2\nAP: .*\nAlias: `, text)
	back := parse(t, text).Automaton
	assert.True(t, accepts(t, back, "(a)^w") && accepts(t, back, "(b)^w"))
	assert.False(t, accepts(t, back, "a (b)^w"))
}

func TestJavaParsersReadOnlyLatin1(t *testing.T) {
	for _, to := range []format.Format{format.DOT, format.BA, format.HOA} {
		assert.Empty(t, format.Losses(parse(t, "regex: (é)^w"), to))
		assert.Contains(t, strings.Join(format.Losses(parse(t, "regex: (α)^w"), to), ""), "only Latin-1")
	}
}

func TestOtherToolsSeeTrueNames(t *testing.T) {
	text := write(t, parse(t, "initial: 0\nfinal: 0\n"+`0 eps, "a-z", "GET /", "a, b", 01 -> 0`), format.DOT)
	for _, name := range []string{"0", "eps", "a-z", "GET /", "a, b", "01"} {
		assert.Contains(t, text, `label="`+name+`"`)
	}
}
