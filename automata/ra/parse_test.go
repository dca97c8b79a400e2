package ra_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/nf"
)

// everything uses all that a machine's text can say, as String writes it.
const everything = `kind: machine
constants: zero "_"
inputs: put(key) get login(_) "log out"(key, key)
max-names: 2
unfinished: true
locations: end(a)
initial: two(zero, _)

two(a, b)  put(a) / again                        -> two(a, "_")
two(a, b)  put(|x) / ok                          -> ...
two(a, b)  get / value(a, zero) if a != b        -> two(b, _)
two(a, b)  login(u) / token(|t, t) if u != zero  -> end(t)
two(a, b)  "log out"(x, x) / "" if a = b, x != a -> end(x)
`

func TestTextReadsBackAsWritten(t *testing.T) {
	assert.Equal(t, everything, machines.MustParse(everything).String())
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	lines := strings.Split(everything, "\n")
	for name, text := range map[string]string{
		"CRLF and a BOM": "\uFEFF" + strings.Join(lines, "\r\n"),
		"comments":       strings.Join(lines, " # a: b\n\n"),
		"tabs":           strings.ReplaceAll(everything, "  ", "\t"),
		"headings last":  strings.Join(append(lines[7:], lines[:7]...), "\n"),
		"keyword case":   strings.NewReplacer("kind: machine", "Kind : MACHINE", " if ", " IF ", "max-names", "MAX_NAMES").Replace(everything),
		"typography":     strings.NewReplacer("->", "→", "!=", "≠", "...", "…", " = ", "==").Replace(everything),
		"no kind":        strings.Join(lines[1:], "\n"),
	} {
		a, err := ra.Parse(text)
		require.NoError(t, err, name)
		assert.Equal(t, everything, a.String(), name)
	}
}

func TestParseErrors(t *testing.T) {
	const head = "kind: machine\nconstants: c\ninitial: p\n"
	for text, want := range map[string]string{
		"":                                       "there is no initial location",
		"kind: nfa":                              "1:7: nfa is no kind",
		"intial: p":                              "1:1: unknown keyword intial; did you mean initial?",
		"colour: red\nversion: 2":                "2:10: the file is of format version 2",
		"initial: p(x)":                          "1:12: x is no constant",
		"kind: register\ninitial: p\np f/a -> p": "3:5: an acceptor has no outputs",
		head + "kind: machine":                   "4:7: this is a second kind: line",
		head + "initial: q":                      "4:10: a machine has only one initial location",
		head + "final: p":                        "4:8: a machine has no final locations",
		head + "max-names: many":                 "4:12: the most names must be a whole number",
		head + "p f -> p":                        "4:3: a machine's line needs an output",
		head + "p f / ok p":                      "4:10: expected ->",
		head + "p f(x / ok -> p":                 "4:7: expected a comma or )",
		head + "p f / ok -> p q":                 "4:15: expected the end of the line",
		head + "p f / is(x) -> p":                "4:10: x is no register, argument or constant",
		head + "p f / is(_) -> p":                "4:10: _ has no value",
		head + "p f(x) / ok -> p(x)":             "4:16: p has 1 register here and 0 elsewhere",
		head + "p f(x) / ok -> q(|x)":            "4:19: a bar belongs in an input or an output",
		head + "p f(x) / ok if x < c -> p":       "4:18: values have no order",
		head + "p f(x) / ok if x = c or -> p":    "4:22: expected -> or a comma",
		head + "p f / new(|t) if t = c -> p":     "4:18: t is no register",
		head + "q(a) f(|a) / ok -> p":            "4:9: a already has a value",
		head + "q(a, a) f / ok -> p":             "4:6: a is already a register",
		head + "q(c) f / ok -> p":                "4:3: c is already a constant",
		head + "inputs: Put\np pat / ok -> p":    "5:3: pat is not in the inputs: line; did you mean Put?",
		head + "inputs: f(k)\np f / ok -> p":     "5:3: f has 0 arguments here, and 1 in the inputs: line",
	} {
		_, err := ra.Parse(text)
		var syntax *nf.SyntaxError
		require.ErrorAs(t, err, &syntax, text)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestRandomMachinesSurviveTheirText(t *testing.T) {
	for seed := range 300 {
		a := machines.Random(seeded(seed), anyShape(ra.Machine, seed))
		b, err := ra.Parse(a.String())
		require.NoError(t, err, a)
		require.Nil(t, machines.Difference(a, b, true), a)
		require.Nil(t, machines.Difference(b, a, true), a)
	}
}

func TestTraceText(t *testing.T) {
	for _, text := range []string{"ε", "get", `put(7, "a b", "_", _, "") / ok; "a;b" / ""`} {
		assert.Equal(t, text, trace(t, text).String())
	}
	for text, want := range map[string]string{
		"put(7) get": "1:8: expected ; between steps",
		"put(-1)":    "1:5: expected a name, or any text in double quotes",
		"put(|x)":    "1:6: a value takes no bar",
		"get /":      "1:6: expected an action",
	} {
		_, err := ra.ParseTrace(text)
		assert.ErrorContains(t, err, want)
	}
}
