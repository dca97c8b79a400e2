package format_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/solver"
)

// randomLabel returns a formula over a, b and c with its truth table.
func randomLabel(r *rand.Rand, depth int) (string, uint8) {
	if depth == 0 {
		i := r.IntN(8)
		return []string{"0", "1", "2", "0", "1", "2", "t", "f"}[i], []uint8{0xaa, 0xcc, 0xf0, 0xaa, 0xcc, 0xf0, 0xff, 0}[i]
	}
	e, x := randomLabel(r, r.IntN(depth))
	f, y := randomLabel(r, depth-1)
	switch r.IntN(4) {
	case 0:
		return "!" + f, ^y
	case 1:
		return "(" + e + "&" + f + ")", x & y
	case 2:
		return "(" + e + "|" + f + ")", x | y
	default:
		return "(" + e + "|!" + e + "&" + f + ")", x | ^x&y
	}
}

func TestHOALabelsAgreeWithTruthTables(t *testing.T) {
	names := []string{`"{}"`, "a", "b", `"a&b"`, "c", `"a&c"`, `"b&c"`, `"a&b&c"`}
	for seed := range 1000 {
		r := sample.Rand(seed)
		alias, x := randomLabel(r, 4)
		label, y := randomLabel(r, 3)
		var want []string
		for i, name := range names {
			if (x&y|^x&^y)>>i&1 == 1 {
				want = append(want, name)
			}
		}
		text := fmt.Sprintf(`HOA: v1 Start: 0 AP: 3 "a" "b" "c" Alias: @x %s Acceptance: 0 t --BODY-- State: 0 [@x & %s | !@x & !%[2]s] 0 --END--`, alias, label)
		require.Equal(t, sorted(want), letters(parse(t, text).Automaton), text)
	}
}

func TestGeneralisedBuchi(t *testing.T) {
	const body = ` --BODY-- State: 0 [0&!1] 0 {0} [!0&1] 0 {1} [0&1] 0 {0 1 2} --END--`
	lassos := []string{"(a)^w", "a (b)^w", "(b a)^w", `("a&b")^w`}
	for condition, want := range map[string][]bool{
		"Inf(0)":              {true, false, true, true},
		"(Inf(1) & (Inf(0)))": {false, false, true, true},
		"Inf(!0)":             {false, true, true, false},
		"Inf(!2) & Inf(1)&t":  {false, true, true, false},
		"t":                   {true, true, true, true},
		"Inf(0) & f":          {false, false, false, false},
	} {
		a := parse(t, `HOA: v1 Start: 0 AP: 2 "a" "b" Acceptance: 3 `+condition+body).Automaton
		for i, x := range lassos {
			assert.Equal(t, want[i], accepts(t, a, x), "%s on %s", condition, x)
		}
	}
}

func always(propositions, label string) string {
	return fmt.Sprintf("HOA: v1 Start: 0 AP: %d %s Acceptance: 0 t --BODY-- State: 0 [%s] 0 --END--", strings.Count(propositions, `"`)/2, propositions, label)
}

func TestAlign(t *testing.T) {
	oneHot := func(regex string) string { return write(t, parse(t, "regex: "+regex), format.HOA) }
	for _, c := range []struct{ name, a, b, wantA, wantB string }{
		{"a missing proposition is free", always(`"a"`, "0"), always(`"b" "a"`, "0&1"), `"a&b" a`, `"a&b"`},
		{"both grow", always(`"a"`, "!0"), always(`"b"`, "0"), `"{}" b`, `"a&b" b`},
		{"order does not matter", always(`"a" "b"`, "0&!1"), always(`"b" "a"`, "!0&1"), "a", "a"},
		{"plain letters stay plain", oneHot("(|a a)^w"), oneHot("(|b b)^w"), "a |a", "b |b"},
		{"only the open file grows", oneHot("(b)^w"), always(`"a"`, "!0"), "b", `"{}" b`},
		{"other formats stay", "a,p->p", always(`"b"`, "0"), "a", "b"},
		{"a copy stays open", write(t, parse(t, always(`"a" "c"`, "0&!1")), format.HOA), always(`"b"`, "f"), `"a&b" a`, ""},
	} {
		a, b, err := format.Align(parse(t, c.a), parse(t, c.b))
		require.NoError(t, err, c.name)
		assert.Equal(t, []string{c.wantA, c.wantB}, []string{letters(a.Automaton), letters(b.Automaton)}, c.name)
	}

	a, _, err := format.Align(parse(t, always(`"a" "b"`, "0&!1")), parse(t, always(`"c"`, "0")))
	require.NoError(t, err)
	assert.True(t, accepts(t, a.Automaton, `(a "a&c")^w`))
	assert.True(t, slices.ContainsFunc(a.Warnings, func(w string) bool { return strings.Contains(w, "classical-alphabet") }))

	_, _, err = format.Align(parse(t, always(`"a&b"`, "0")), parse(t, always(`"a" "b"`, "0&1")))
	assert.ErrorContains(t, err, "rename the proposition")
}

func TestTrimmingKeepsThePropositions(t *testing.T) {
	f := parse(t, `HOA: v1 Start: 0 AP: 2 "p" "q" Acceptance: 1 Inf(0) --BODY-- State: 0 {0} [0&!1] 0 [!0] 1 State: 1 [t] 1 --END--`)
	minimal := sample.Must(f.Automaton.Minimize(t.Context(), 0))
	for _, f.Automaton = range []*automata.Automaton{f.Automaton.Trim(), minimal} {
		text := write(t, f, format.HOA)
		assert.Contains(t, text, `AP: 2 "p" "q"`)
		assert.NotContains(t, text, "-alphabet")
	}
}

// randomHOA returns an automaton whose labels use three propositions. It names some more.
func randomHOA(r *rand.Rand, used string, unused int) string {
	text := fmt.Sprintf("HOA: v1 Start: 0 AP: %d %s %s Acceptance: 1 Inf(0) --BODY-- ", 3+unused, used, repeat(unused, `"z%d" `))
	for q := range 2 {
		text += fmt.Sprintf("State: %d %s", q, []string{"", "{0}", "{0}"}[r.IntN(3)])
		for range 1 + r.IntN(3) {
			label, _ := randomLabel(r, r.IntN(3))
			text += fmt.Sprintf(" [%s] %d ", label, r.IntN(2))
		}
	}
	return text + "--END--"
}

func readAligned(t *testing.T, textA, textB string) (*automata.Automaton, *automata.Automaton) {
	a, b, err := format.ReadAligned(t.Context(), strings.NewReader(textA), strings.NewReader(textB), format.Options{}, format.Options{})
	require.NoError(t, err)
	return a.Automaton, b.Automaton
}

func alignAll(t *testing.T, a, b format.File) (*automata.Automaton, *automata.Automaton) {
	a, b, err := format.Align(a, b)
	require.NoError(t, err)
	return a.Automaton, b.Automaton
}

// Unused propositions change no answer, but make Align merge valuations.
func TestMergedValuationsGiveTheSameAnswers(t *testing.T) {
	answers := map[bool]int{}
	for seed := range 200 {
		second := []string{`"a" "b" "c"`, `"c" "d" "a"`, `"d" "e" "f"`}[seed%3]
		texts := func(unused int) (string, string) {
			r := sample.Rand(seed)
			return randomHOA(r, `"a" "b" "c"`, 0), randomHOA(r, second, unused)
		}
		textA, textB := texts(0)
		fullA, fullB := alignAll(t, parse(t, textA), parse(t, textB))
		textA, textB = texts(40)
		a, b := readAligned(t, textA, textB)

		if seed%4 < 2 {
			a, b = b, a
			fullA, fullB = fullB, fullA
		}
		want := sample.Must(solver.Subset(t.Context(), fullA, fullB, solver.Options{}))
		got := sample.Must(solver.Subset(t.Context(), a, b, solver.Options{}))
		require.Equal(t, want == nil, got == nil, "%s\n%s", textA, textB)
		if got != nil {
			assert.True(t, accepts(t, fullA, got.Input.String()))
			assert.False(t, accepts(t, fullB, got.Input.String()))
		}
		answers[got == nil]++
	}
	assert.Greater(t, min(answers[true], answers[false]), 40)
}

func TestAlignSplitsOnlyWhatLabelsTellApart(t *testing.T) {
	a, b := alignAll(t, parse(t, always(repeat(10, `"p%d" `), "t")), parse(t, always(repeat(10, `"q%d" `), "3")))
	assert.Equal(t, `"{}" q3`, letters(a))
	assert.Equal(t, "q3", b.Labels()[b.Table().Rules[0].Label].Name)
	assert.Len(t, b.Table().Rules, 1)
}

func TestAlignLeavesOutLettersThatNoCounterexampleNeeds(t *testing.T) {
	each := func(proposition string) format.File {
		return parse(t, "HOA: v1 Start: 0 AP: 8 "+repeat(8, proposition)+"Acceptance: 0 t --BODY-- State: 0 "+repeat(8, "[%d] %[1]d ")+"--END--")
	}
	a, _ := alignAll(t, each(`"p%d" `), each(`"q%d" `))
	assert.Equal(t, `"p0&p1&p2&p3&p4&p5&p6&p7" "q0&q1&q2&q3&q4&q5&q6&q7"`, letters(a))
}

func TestReadAlignedSpellsOutHOABesideAnotherFormat(t *testing.T) {
	a, _ := readAligned(t, always(`"a" "b"`, "0"), "a,p->p")
	assert.Equal(t, `"a&b" a`, letters(a))
}
