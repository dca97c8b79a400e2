package format_test

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func parseRegisters(t *testing.T, text string) *ra.Automaton {
	t.Helper()
	f, err := format.Parse([]byte(text), format.Options{Registers: true})
	require.NoError(t, err, text)
	require.Nil(t, f.Automaton)
	return f.Registers
}

const coffee = "max-names: 2\ninitial: p\np coin / beep -> q\nq button / coffee -> p\nq kick / alarm -> ...\n"

func TestRegisterAutomataAreReadOnlyOnRequest(t *testing.T) {
	machine := machines.MustParse(coffee)
	for _, to := range []format.Format{format.Detect, format.RA, format.JSON, format.XML, format.DOT} {
		file := format.File{Registers: machine}
		text := write(t, file, to)
		back := parseRegisters(t, text)
		assert.Nil(t, machines.Difference(back, machine, true), text)
		assert.Equal(t, back.Definition().MaxNames == 0, len(format.Losses(file, to)) > 0, to)

		_, err := format.Parse([]byte(text), format.Options{})
		var syntax *nf.SyntaxError
		require.ErrorAs(t, err, &syntax, text)
		assert.Equal(t, nf.Option("Registers"), syntax.Option)
	}
}

func TestEachFormatRefusesTheModelsThatItCannotHold(t *testing.T) {
	var text strings.Builder
	assert.ErrorContains(t, format.Write(&text, format.File{Registers: machines.Queue(1)}, format.Bar), "no format for this kind")
	assert.ErrorContains(t, format.Write(&text, format.File{Registers: machines.Queue(1)}, format.DOT), "only if it is a Mealy machine")
	assert.ErrorContains(t, format.Write(&text, parse(t, "regex: a"), format.RA), "no format for this kind")
	assert.Empty(t, text.String())
}

func TestRegisterFilesAreToldFromBarFiles(t *testing.T) {
	for _, c := range []struct {
		name, text string
		registers  bool
	}{
		{"f", "initial: p\nKind: Register # a comment", true},
		{"f", "initial: p\np a / b -> p", true},
		{"f", "constants: c\ninitial: p\nfinal: p", true},
		{"f.ra", "initial: p\nfinal: p\np in(x) -> p", true},
		{"f.ra", "initial: p\nfinal: p\np |a -> p", false},
		{"f.ra", "kind: tree\nfinal: p\nf(p) -> p", false},
		{"f", "initial: p\nfinal: p\np \"a/b\" -> p # a/b", false},
		{"f", `{"initial": ["p"], "kind": "register"}`, true},
		{"f", `{"initial": ["machine"], "final": [], "transitions": []}`, false},
	} {
		f, err := format.Parse([]byte(c.text), format.Options{Name: c.name, Registers: true})
		require.NoError(t, err, c.text)
		assert.Equal(t, c.registers, f.Registers != nil, c.text)
	}
	f, err := format.Parse([]byte("initial: p\np a / b -> p\np a / c -> p"), format.Options{Name: "f", Registers: true})
	require.NoError(t, err)
	assert.Contains(t, f.Warnings[0], "f:3:1: this transition can never match")
	_, err = format.Parse([]byte("kind: machine\ninitial: p\np a -> p"), format.Options{Name: "f", Registers: true})
	assert.ErrorContains(t, err, "f:3:3: a machine's transition needs an output")
}

func TestMealyLabels(t *testing.T) {
	graph := func(edges string) string { return `digraph { __start0 [shape=none]; __start0 -> p; ` + edges + "}" }
	for edges, want := range map[string]string{
		`p -> q [label="coin/ beep"]`:                            "p coin / beep -> q",
		`p -> q [label="ACK(V,V,0)/A / B"]; q -> q [label="a/"]`: `p "ACK(V,V,0)" / "A / B" -> q; q a / "" -> q`,
		`p -> p [label="GET /me / 200"]`:                         `p "GET /me" / 200 -> p`,
		`p -> p [label="a/0, b/1"]`:                              "p a / 0 -> p; p b / 1 -> p",
		`p -> p [label="a/0\nb/1"]; p -> p [label="a/0"]`:        "p a / 0 -> p; p b / 1 -> p",
		`p -> p [label=<a | b<br />x / y>]`:                      `p a / "x / y" -> p; p b / "x / y" -> p`,
	} {
		assert.Equal(t, want, linesOf(parseRegisters(t, graph(edges))), edges)
	}
	for edges, want := range map[string]string{
		`p -> p [label="a/0"]; p -> q [label="a/0"]`:   `not deterministic: "p" has two edges for the input "a"`,
		`p -> p [label="a/0"]; p -> q [label="b"]`:     `the label "b" is not input/output`,
		`p -> q [label="a/0"]; __start0 -> q`:          "2 initial states",
		`p -> p [label="a/0"]; p [shape=doublecircle]`: "a Mealy machine has no final states",
	} {
		_, err := format.Parse([]byte(graph(edges)), format.Options{Registers: true})
		assert.ErrorContains(t, err, want)
	}
}

func TestMooreMachinesAreReadAsMealyMachines(t *testing.T) {
	graph := func(states string) []byte {
		return []byte(`digraph { __start0 [shape=none label=""]; __start0 -> p; p -> q [label="a, b"]; q -> p [label=a]; ` + states + "}")
	}
	for states, onEntry := range map[string]string{
		`p [label="0 / off"]; q [label="1 / on/1"]`:                                             `"on/1"`,
		`node [shape=record]; p [shape=record label="p|off"]; q [shape=record label="q|a / b"]`: `"a / b"`,
		`p [shape=record label="{ p | off }"]; q [shape=doublecircle label="{ q | on }"]`:       "on",
	} {
		f, err := format.Parse(graph(states), format.Options{Registers: true})
		require.NoError(t, err, states)
		assert.Equal(t, "p a / "+onEntry+" -> q; p b / "+onEntry+" -> q; q a / off -> p", linesOf(f.Registers))
		require.Len(t, f.Diagnostics, 1)
		assert.Contains(t, f.Diagnostics[0].Cause, `before any input, "off", is left out`)
	}
	for states, want := range map[string]string{
		`p [shape=record label="p|off"]`:                      `"q" has no output`,
		`p [label="0/x"]; q [label="1/y" shape=doublecircle]`: "drop one or the other",
		`p [label="0/x"]; q [label="1/y"]; p -> p [label=a]`:  "not deterministic",
		`p [label="0/x"]; q [label="1/y"]; p -> p`:            "has no input",
	} {
		_, err := format.Parse(graph(states), format.Options{Registers: true})
		assert.ErrorContains(t, err, want)
	}
}

func TestWhatOtherToolsWouldMisreadOfAMachine(t *testing.T) {
	const copies = "initial: p(_)\np(a) go / ok -> q(a, a)\n"
	for _, c := range []struct {
		to         format.Format
		text, want string
	}{
		{format.DOT, `initial: p` + "\n" + `p go / "→" -> p`, "Latin-1"},
		{format.XML, copies + "q(a, b) same / yes if a = b -> p(a)", "RALib finds them equal"},
		{format.XML, copies + "q(a, b) has(x) / yes if x = b -> p(x)", ""},
	} {
		warnings := format.Losses(format.File{Registers: machines.MustParse(c.text)}, c.to)
		assert.Contains(t, strings.Join(warnings, ""), c.want)
		assert.Equal(t, c.want == "", len(warnings) == 0, c.text)
	}
}

func TestASmallMachineWithAHugeTextIsRefused(t *testing.T) {
	fresh := machines.MustParse("initial: p\np f(" + repeat(9999, "|x%d, ") + "|y) / ok -> p")
	assertLimit(t, format.Write(io.Discard, format.File{Registers: fresh}, format.XML), "bytes of XML")

	long := parseRegisters(t, "digraph { i -> "+strings.Repeat("p", 100_000)+`; edge [label="`+repeat(3000, "a%d/0, ")+`b/0"]; `+strings.Repeat("p", 100_000)+" -> q }")
	for _, to := range []format.Format{format.RA, format.JSON} {
		assertLimit(t, format.Write(io.Discard, format.File{Registers: long}, to), "bytes of names in all transitions")
	}
}

// LearnLib's Mealy parser wants one slash in a label. AALpy cuts at the first, and trims nothing.
func TestMealyMachinesWithAnyNamesReadBack(t *testing.T) {
	names := append([]string{"", "a/b", " / ", "a, b", "a | b", "{1}", "01", "1", `"`, "a\nb", "("}, awkward...)
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	label := regexp.MustCompile(`-> \w+ \[label="(.*)"\]`)
	for seed := range 200 {
		a := machines.Rename(sample.Rand(seed), machines.MustParse(coffee), names)
		text := write(t, format.File{Registers: a}, format.DOT)
		require.Nil(t, machines.Difference(parseRegisters(t, text), a, true), text)
		for _, edge := range label.FindAllStringSubmatch(text, -1) {
			require.Regexp(t, `^[^/ ]([^/]*[^/ ])?/[^/ ][^/]*$`, edge[1])
		}
	}
}

func linesOf(a *ra.Automaton) string { return strings.Join(machines.Lines(a), "; ") }
