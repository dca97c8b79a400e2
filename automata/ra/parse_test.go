package ra_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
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
		"initiel: p":                             "1:1: unknown keyword initiel; did you mean initial?",
		"colour: red\nversion: 2":                "2:10: the file is of format version 2",
		"initial: p(x)":                          "1:12: x is no constant",
		"kind: register\ninitial: p\np f/a -> p": "3:5: an acceptor has no outputs",
		head + "kind: machine":                   "4:7: this is a second kind: line",
		head + "initial: q":                      "4:10: a machine has only one initial location",
		head + "final: p":                        "4:8: a machine has no final locations",
		head + "max-names: many":                 "4:12: the most names must be a whole number",
		head + "p f -> p":                        "4:3: a machine's transition needs an output",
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
		a := machines.Random(sample.Rand(seed), anyShape(ra.Machine, seed))
		b, err := ra.Parse(a.String())
		require.NoError(t, err, a)
		require.Nil(t, machines.Difference(a, b, true), a)
		require.Nil(t, machines.Difference(b, a, true), a)
	}
}

func TestWarnings(t *testing.T) {
	const head = "constants: c d\ninitial: p(_, _)\n"
	for text, want := range map[string]string{
		"p(a, b) f(x) / ok -> ...\np(a, b) f(a) / no -> ...":                                      "4:1: this transition can never match, as those before it",
		"p(a, b) f(a) / ok -> ...\np(a, b) f(x) / ok if x != a -> ...\np(a, b) f(|x) / no -> ...": "5:1: this transition can never match, as those before it",
		"p(a, b) f(c) / ok if a = c, a = d -> ...":                                                "3:1: this transition can never match, as its conditions contradict",
		"p(a, b) f(|x) / ok if x = b -> ...":                                                      "3:1: this transition can never match, as its conditions contradict",
		"p(a, b) f / ok -> ...\nP g / ok -> p(c, d)":                                              "4:1: no transition leads to the location P",
		"p(a, b) f / ok -> P(a, b)":                                                               "3:19: the location P has no transitions",
		"p(a, b) f / ok -> ...\np(a, b) f(x) / ok -> ...":                                         "4:9: f has 1 argument here and 0 before",
		"p(a, b) f -> ...":           "there is no final: line",
		"final: q\np(a, b) f -> ...": "3:8: the final location q is in no transition",
		"p(a, b) f / ok if a = a -> ...\np(a, b) f / empty -> ...": "",
		"final: p\np(a, b) f(x) -> ...\np(a, b) f(a) -> ...":       "",
	} {
		a, err := ra.Parse(head + text)
		require.NoError(t, err, text)
		warnings := a.Warnings()
		if want == "" {
			assert.Empty(t, warnings, text)
		} else if assert.Len(t, warnings, 1, text) {
			assert.ErrorContains(t, warnings[0], want)
		}
	}
}

// oddNames are names that each format must escape in its own way.
var oddNames = []string{"", "_", "if", "ε", "...", "a b", `"`, `\`, "|x", "#", "x", "t", "a:b", "kind", "->", "\n", "é", "-1", "0", "(", "\u2028", "null"}

func TestAnyNamesSurviveTextAndJSON(t *testing.T) {
	for seed := range 400 {
		rng := sample.Rand(seed)
		a := machines.Rename(rng, machines.Random(rng, anyShape(ra.Kind(seed%2), seed/2)), oddNames)
		fromText, err := ra.Parse(a.String())
		require.NoError(t, err, a)
		data, err := json.Marshal(a)
		require.NoError(t, err)
		fromJSON, err := ra.Parse(string(data))
		require.NoError(t, err, "%s", data)
		requireSameTraces(t, rng, a, fromText)
		requireSameTraces(t, rng, a, fromJSON)
		assert.Len(t, fromText.Definition().Locations, len(a.Definition().Locations))
		require.Equal(t, fmt.Sprint(a.Definition().Locations), fmt.Sprint(fromJSON.Definition().Locations))
	}
}

func TestArrowsAlignByDisplayWidth(t *testing.T) {
	assert.Contains(t, machines.MustParse("initial: p\np 入金 / ok -> p\np abc / ok -> p").String(), "p  入金 / ok -> p\np  abc / ok  -> p\n")
}

func TestJSON(t *testing.T) {
	data, err := json.MarshalIndent(machines.MustParse(everything), "", "\t")
	require.NoError(t, err)
	var a ra.Automaton
	require.NoError(t, json.Unmarshal(data, &a))
	assert.Empty(t, a.Warnings())
	assert.Equal(t, everything, a.String())

	const head = `{"kind":"machine","initial":["p"],` + "\n"
	for text, want := range map[string]string{
		`[]`:                 "1:1: expected an object",
		`{"initial":["p"]}`:  `there is no "kind"`,
		head + `"lines":[}`:  "2:10: the JSON is broken",
		head + `"linse":[]}`: "2:1: unknown field linse; did you mean lines?",
		head + `"kind":1}`:   "2:1: this is a second field kind",
		head + `"lines":[{"from":"p","input":"f","output":"ok"}]}`:                                `2:10: this transition has no field "to"`,
		head + `"lines":[{"from":"p","input":[],"output":"ok","to":null}]}`:                       "2:30: expected a name and then its arguments",
		head + `"lines":[{"from":"p","input":["f",1],"output":"ok","to":null}]}`:                  "2:35: expected a string",
		head + `"lines":[{"from":"p","input":"f","output":["is","x"],"to":null}]}`:                "2:49: x is no register",
		head + `"lines":[{"from":"p","input":"f","if":[["a","<","b"]],"output":"ok","to":null}]}`: "2:40: expected a condition",
	} {
		assert.ErrorContains(t, a.UnmarshalJSON([]byte(text)), want, text)
	}
}

func TestVersion1FilesStillOpen(t *testing.T) {
	for _, name := range []string{"machine", "acceptor"} {
		text, err := os.ReadFile("testdata/version1/" + name + ".ra")
		require.NoError(t, err)
		data, err := os.ReadFile("testdata/version1/" + name + ".json")
		require.NoError(t, err)
		fromJSON, err := ra.Parse(string(data))
		require.NoError(t, err)
		for _, a := range []*ra.Automaton{machines.MustParse(string(text)), fromJSON} {
			assert.Equal(t, 2, a.Definition().MaxNames)
			assert.True(t, a.Definition().Unfinished)
			for row := range strings.Lines(string(text)) {
				for prefix, want := range map[string]ra.Verdict{"# yes ": ra.Accepted, "# no ": ra.Rejected, "# unknown ": ra.Unchecked} {
					if steps, ok := strings.CutPrefix(row, prefix); ok {
						assert.Equal(t, want, verdict(t, a, trace(t, steps)), row)
					}
				}
			}
		}
	}
}

func TestFrozenCountsStillOpen(t *testing.T) {
	for _, text := range []string{
		"initial: p\np  ping / pong -> p  # 412 times\np  quit / bye  -> p  # 1 time\np  idle / ok -> p  # 3 times at most\n",
		`{"kind":"machine","initial":["p"],"lines":[{"from":"p","input":"ping","output":"pong","taken":412,"to":"p"},` +
			`{"from":"p","input":"quit","output":"bye","taken":1,"to":"p"},{"from":"p","input":"idle","output":"ok","to":"p"}]}`,
	} {
		lines := machines.MustParse(text).Definition().Lines
		assert.Equal(t, []int{412, 1, 0}, []int{lines[0].Taken, lines[1].Taken, lines[2].Taken})
	}
}

func FuzzParse(f *testing.F) {
	f.Add(everything)
	f.Add(string(sample.Must(json.Marshal(machines.MustParse(everything)))))
	f.Add("initial: p p\nfinal: q\np in(|x) -> q(x, _)")
	f.Fuzz(func(t *testing.T, text string) {
		if a, err := ra.Parse(text); err == nil {
			requireReadsBack(t, a)
		}
	})
}

func FuzzTracesAndPatterns(f *testing.F) {
	f.Add(`put(7, "a b", _) / ok; not get(x); get(x) / value(x)`)
	f.Fuzz(func(t *testing.T, text string) {
		steps, err := ra.ParseTrace(text)
		if err == nil {
			require.Equal(t, steps, trace(t, steps.String()))
		}
		if p, err := ra.ParsePattern(text); err == nil {
			occurs(t, p, steps)
		}
	})
}

// Each line is faulty, so the error tells whether one was parsed.
func TestTooManyLinesAreRefusedBeforeAnyIsParsed(t *testing.T) {
	const documentedLimit = 2_000_000
	atLimit := "initial: p\n# note\n" + strings.Repeat("p\n", documentedLimit)
	_, err := ra.Parse(atLimit)
	var fault *nf.SyntaxError
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, 3, fault.Line)

	_, err = ra.Parse(atLimit + "p\n")
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, documentedLimit, limit.Max)
}

func requireReadsBack(t *testing.T, a *ra.Automaton) {
	b, err := ra.Parse(a.String())
	require.NoError(t, err, a)
	require.Len(t, b.Definition().Lines, len(a.Definition().Lines))
	if a.Kind() == ra.Machine {
		d, err := ra.Equiv(t.Context(), b.Simplify(), a, ra.EquivOptions{MustSpeak: true, MaxStates: 100})
		if _, overLimit := errors.AsType[*nf.LimitError](err); !overLimit {
			require.NoError(t, err)
			require.Nil(t, d)
		}
	}
}

func TestNewRefusesWhatIsUnsound(t *testing.T) {
	register, argument, madeUp := ra.Term{Origin: ra.Register, Index: 2}, ra.Term{Origin: ra.Argument}, ra.Term{Origin: ra.MadeUp, Index: 1}
	for want, spoil := range map[string]func(d *ra.Definition){
		"no initial location":        func(d *ra.Definition) { d.Initial = nil },
		"only one initial":           func(d *ra.Definition) { d.Initial = append(d.Initial, d.Initial[0]) },
		"there is no argument 0":     func(d *ra.Definition) { d.Initial[0].Terms[0] = argument },
		"two locations are named":    func(d *ra.Definition) { d.Locations[0].Name = d.Locations[1].Name },
		"is listed twice":            func(d *ra.Definition) { d.Constants[0] = d.Constants[1] },
		"is not UTF-8":               func(d *ra.Definition) { d.Constants[0] = ra.Empty },
		"an acceptor has no outputs": func(d *ra.Definition) { d.Kind = ra.Acceptor },
		"there is no input 9":        func(d *ra.Definition) { d.Lines[0].Input = 9 },
		"there is no register 2":     func(d *ra.Definition) { d.Lines[0].Guard[0].Right = register },
		"there is no fresh value":    func(d *ra.Definition) { d.Lines[0].Output.Terms = []ra.Term{madeUp} },
		"there is no empty term":     func(d *ra.Definition) { d.Lines[0].Output.Terms = []ra.Term{{}} },
		"1 terms for the 2":          func(d *ra.Definition) { d.Lines[0].To.Terms = []ra.Term{argument} },
	} {
		d := machines.MustParse(everything).Definition().Clone()
		spoil(&d)
		_, err := ra.New(d)
		assert.ErrorContains(t, err, want)
	}
}

func TestTraceText(t *testing.T) {
	for _, text := range []string{"ε", "get", `put(7, "a b", "_", _, "") / ok; "a;b" / ""`} {
		assert.Equal(t, text, trace(t, text).String())
	}
	step, err := ra.ParseStep("get/value( 7 )")
	require.NoError(t, err)
	assert.Equal(t, ra.Step{Input: ra.Action{Name: "get"}, Output: &ra.Action{Name: "value", Values: []string{"7"}}}, step)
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
