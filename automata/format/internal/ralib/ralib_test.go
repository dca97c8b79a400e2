package ralib_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format/internal/ralib"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// file returns a document with these transitions, the first of them on line 10.
func file(transitions ...string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1"?>
<register-automaton>
<alphabet>
<inputs><symbol name="put"><param type="key" name="p"/></symbol><symbol name="get"/></inputs>
<outputs><symbol name="ok"/><symbol name="no"/><symbol name="get"><param type="key" name="p"/></symbol></outputs></alphabet>
<constants><constant type="key" name="zero">0</constant></constants>
<globals><variable type="key" name="a">0</variable><variable type="key" name="b">5</variable></globals>
<locations><location name="m"/><location name="n"/><location name="s" initial="true"/></locations>
<transitions>
` + strings.Join(transitions, "\n") + "\n</transitions></register-automaton>"
}

// edge spells a transition: "s put m", then perhaps params, a guard, and assignments such as a=p.
func edge(path, params, guard string, assignments ...string) string {
	ends := strings.Fields(path)
	text := fmt.Sprintf(`<transition from=%q symbol=%q to=%q params=%q><guard>%s</guard><assignments>`,
		ends[0], ends[1], ends[2], params, strings.NewReplacer("&", "&amp;", "<", "&lt;").Replace(guard))
	for _, assignment := range assignments {
		to, source, _ := strings.Cut(assignment, "=")
		text += fmt.Sprintf("<assign to=%q>%s</assign>", to, source)
	}
	return text + "</assignments></transition>"
}

func TestParse(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		lines []string
	}{
		"one name for an input and an output": {
			file(edge("s put m", "x", "", "a=x"), edge("m ok s", "", ""), edge("s get n", "", ""), edge("n get s", "a", "")),
			[]string{"s(a) put(x) / ok -> s(x)", "s(a) get / get(a) -> s(a)"},
		},
		"store first and decide in the output": {
			file(edge("s put m", "", "", "b=p"), edge("m no s", "", "b != a &&\r\n b != 0"), edge("m ok s", "", "b==a || (0==b)")),
			[]string{"s(a) put(a) / ok -> s(a)", "s(a) put(zero) / ok -> s(a)", "s(a) put(p) / no -> s(a)"},
		},
		"assignments are simultaneous, and come before sending": {
			file(edge("s put m", "", "", "b=p"), edge("m get s", "b", "", "a=b", "b=a")),
			[]string{"s(a) put(p) / get(a) -> s(p)"},
		},
		"a fresh value": {
			file(edge("s get m", "", ""), edge("m get s", "a", "", "a=__fresh__"), edge("s put n", "", "p==a"), edge("n ok s", "", "")),
			[]string{"s(a) put(a) / ok -> s(a)", "s(a) get / get(|t) -> s(t)"},
		},
		"no later transition answers for one that is stuck": {
			file(edge("s put m", "", "p==zero"), edge("s put n", "", "true"), edge("n ok s", "", "")),
			[]string{"s put(p) / ok if p != zero -> s"},
		},
	} {
		a, warnings, err := ralib.Parse(c.text)
		require.NoError(t, err, name)
		assert.Empty(t, warnings, name)
		assert.Equal(t, c.lines, machines.Lines(a), name)
	}
}

func TestWarnings(t *testing.T) {
	_, warnings, err := ralib.Parse(file(edge("s get m", "", ""), edge("m get s", "b", ""), edge("n ok s", "", "")))
	require.NoError(t, err)
	require.Len(t, warnings, 2)
	assert.ErrorContains(t, warnings[0], `8:32: no transitions lead from the initial location to "n"`)
	assert.ErrorContains(t, warnings[1], `the variable "b" may be read before it is set`)
}

func TestParseErrors(t *testing.T) {
	put := edge("s put m", "", "")
	for text, want := range map[string]string{
		"":                                               "there is no <register-automaton>",
		"<html/>":                                        "1:1: expected one <register-automaton>",
		"<register-automaton/>":                          "there is no initial location",
		file("<transition/>"):                            "10:1: <transition> needs the attribute from",
		file(edge("s put x", "", "")):                    `10:1: the location "x" is not among`,
		file(edge("s ok m", "", "")):                     `it is the turn of an input here, and "ok" is not among the <inputs>`,
		file(edge("s put s", "", "")):                    "the two must take turns",
		file(edge("s put m", "", "a < p")):               `10:52: this guard tests order, in "a < p"`,
		file(edge("s put m", "", "p == 7")):              `"7" is no parameter, variable or constant`,
		file(edge("s put m", "", "p = a")):               "expected a comparison",
		file(edge("s put m", "", "(p==a")):               "expected )",
		file(edge("s put m", "", "", "p=a")):             `"p" is not among the <globals>`,
		file(put, edge("m ok s", "", "", "a=__fresh__")): "this fresh value is not sent",
		file(strings.ReplaceAll(put, "guard", "when")):   "<when> does not belong in <transition>",
		file(strings.Replace(put, "<guard>", "<guard>p==a && p==b", 1)):                     "write & as &amp;",
		file(edge("s put m", "", strings.Repeat("(p==a || p==b) && ", 40)+"true")):          "this guard is too large",
		file(edge("s put m", "", strings.Repeat("(", 200)+"p==a"+strings.Repeat(")", 200))): "levels of brackets",
	} {
		_, _, err := ralib.Parse(text)
		var syntax *nf.SyntaxError
		require.ErrorAs(t, err, &syntax, want)
		assert.ErrorContains(t, err, want)
	}
}

func write(t testing.TB, a *ra.Automaton) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, ralib.Write(&text, a))
	return text.String()
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	names := []string{"", "a,b", "x==y", "<&>", " p1", "p1", "0", "1", "-1", "__fresh__", "true", "empty", "out1", "r1", "unknown", "é\n"}
	for seed := range 500 {
		rng := sample.Rand(seed)
		a := machines.Random(rng, machines.Shape{Partial: seed%2 == 0, Empties: seed%3 == 0})
		if seed%5 < 3 {
			a = machines.Rename(rng, a, names)
		}
		text := write(t, a)
		b, _, err := ralib.Parse(text)
		require.NoError(t, err, text)
		require.Nil(t, machines.Difference(a, b, true), "%v\n%s", a, text)
		require.Nil(t, machines.Difference(b, a, true), "%v\n%s", a, text)
	}
}

func TestWriteKeepsSortsAndEveryList(t *testing.T) {
	text := write(t, machines.Table(1))
	for _, want := range []string{"<constants></constants>", `<variable type="key" name="v1">`, `<variable type="value" name="v2">`} {
		assert.Contains(t, text, want)
	}
	b, _, err := ralib.Parse(text)
	require.NoError(t, err)
	assert.Equal(t, machines.Table(1).Definition().Inputs, b.Definition().Inputs)
}

func TestWriteRefusesWhatRALibCannotRead(t *testing.T) {
	for line, want := range map[string]string{
		"p f -> p":                         "an acceptor",
		"p f / a -> p\np g(x) / a(x) -> p": `"a" with both 0 and 1 values`,
		"p f / new(|t, t) -> p":            "sent twice",
		`p f / "\u0007" -> p`:              "the control character",
	} {
		var text strings.Builder
		assert.ErrorContains(t, ralib.Write(&text, machines.MustParse("initial: p\n"+line)), want)
		assert.Empty(t, text.String())
	}
}

func FuzzParse(f *testing.F) {
	f.Add(file(edge("s put m", "x", "x==a || x!=0 && b==b", "b=x"), edge("m get s", "a", "b!=a", "a=__fresh__")))
	f.Add(write(f, machines.Logins(1)))
	f.Fuzz(func(t *testing.T, text string) {
		if a, _, err := ralib.Parse(text); err == nil {
			_, err := ra.Parse(a.String())
			require.NoError(t, err)
		}
	})
}
