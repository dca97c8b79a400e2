package format_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// awkward holds what some format takes for its own.
var awkward = []string{
	"a", "b", "0", "01", "_", "'", "|", "/", "<", ">", ",", `"`, `\`, "->", "--", "-", " ", "\n", "\r", "\t", "\x00", ":", ":0", ";", "#", "%", "//", "/*", "(*",
	"(", ")", "[", "]", "{", "}", "{}", "&", "a&b", " & ", "&amp;", "&lt", ".", "+", "@", "=", `\n`, `\N`, "ε", "eps", "é", "e\u0301", "\u0301", "名", "😀", "\uFEFF", "\uFFFD", "\uFFFF", "\u2028",
	"node", "digraph", "Ops", "Final", "States", "Transitions", "HOA:", "--END--", "kind:", "start", "unreachable", "__start0", "I", "t",
	"label", "doublecircle", "s0", "{a}", "1", "²", "a-z", "!", "...", "∣", "→", "ɛ", "λ", "\u00a0", "&quot;",
}

func anyName() *rapid.Generator[string] {
	pieces := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(awkward), 0, 3), func(p []string) string { return strings.Join(p, "") })
	return rapid.Map(rapid.OneOf(pieces, pieces, pieces, rapid.StringN(0, 4, -1)), lex.Canonical)
}

// anyFile draws a sampled automaton, and gives its states, names and symbols any text.
func anyFile(kind nf.Kind) *rapid.Generator[format.File] {
	return rapid.Custom(func(t *rapid.T) format.File {
		distinct := func(g *rapid.Generator[string], n int) []string {
			return rapid.SliceOfNDistinct(g, n, n, rapid.ID).Draw(t, "names")
		}
		r := sample.Rand(rapid.Int().Draw(t, "seed"))
		a := sample.Automaton(r, kind, sample.Alphabet(r, 3), 4)
		names, symbols := distinct(anyName(), 3), distinct(anyName().Filter(func(s string) bool { return s != "" }), 3)
		n := automata.Names{States: distinct(anyName(), a.States())}
		for _, l := range a.Labels() {
			l.Name = names[l.Name[0]-'a']
			if kind == nf.Tree {
				l.Symbol = symbols[l.Arity]
			}
			n.Labels = append(n.Labels, l)
		}
		f := format.File{Automaton: sample.Must(automata.New(a.Table(), n)), MaxNames: r.IntN(2) * 7, Unfinished: r.IntN(2) == 0}
		for range r.IntN(3) {
			f.Inputs = append(f.Inputs, sample.Input(r, kind, f.Automaton.Alphabet(), 4))
		}
		return f
	})
}

// holds lists the kinds that each format is read as.
var holds = map[format.Format][]nf.Kind{
	format.Bar: sample.Kinds, format.JSON: sample.Kinds, format.DOT: {nf.Word, nf.Lasso},
	format.BA: {nf.Word, nf.Lasso}, format.HOA: {nf.Lasso}, format.Timbuk: {nf.Tree},
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		require.NoError(t, seed.Set("1"))
	}
	for _, to := range formats {
		for _, kind := range holds[to] {
			t.Run(fmt.Sprint(to, " ", kind), rapid.MakeCheck(func(t *rapid.T) {
				checkRoundTrip(t, anyFile(kind).Draw(t, "file"), to)
			}))
		}
	}
}

func checkRoundTrip(t require.TestingT, f format.File, to format.Format) {
	a, text := f.Automaton, write(t, f, to)
	var o format.Options
	if to == format.BA {
		o.Kind = new(a.Kind())
		if len(a.Table().Rules) == 0 {
			o.Format = to
		}
	}
	back, err := format.Parse([]byte(text), o)
	require.NoError(t, err, text)
	addsStart := (to == format.BA || to == format.HOA) && len(a.Table().Start) > 1
	if addsStart || to == format.BA && len(a.Table().Accept) == 0 {
		require.Equal(t, language(a, a.Alphabet()), language(back.Automaton, a.Alphabet()), text)
	} else {
		require.Equal(t, describe(a), describe(back.Automaton), text)
	}
	if to != format.BA && !addsStart {
		require.Equal(t, a.States(), back.Automaton.States(), text)
	}
	if to == format.DOT && len(a.Table().Accept) > 0 {
		require.Empty(t, back.Warnings, text)
	}
	losses := strings.Join(format.Losses(f, to), "\n")
	if !strings.Contains(losses, "letters that") {
		require.Equal(t, letters(a), letters(back.Automaton), text)
	}
	require.Equal(t, strings.Contains(losses, "inputs"), fmt.Sprint(f.Inputs) != fmt.Sprint(back.Inputs), text)
	require.Equal(t, strings.Contains(losses, "bound"), f.MaxNames != back.MaxNames, text)
	require.Equal(t, strings.Contains(losses, "cut short"), f.Unfinished != back.Unfinished, text)
}

func TestBAKeepsAnEmptyLanguage(t *testing.T) {
	back := parse(t, write(t, parse(t, "kind: buchi\ninitial: p\nfinal:\np a -> p"), format.BA))
	assert.False(t, accepts(t, back.Automaton, "(a)^w"))
}

func TestLongNamesReadBack(t *testing.T) {
	name := lex.Quote(strings.Repeat(`é\"`, 6000))
	checkRoundTrip(t, parse(t, fmt.Sprintf("initial: %s\nfinal:\n%[1]s %[1]s -> p", name)), format.DOT)
}

func TestFormatsRefuseKindsThatTheyCannotHold(t *testing.T) {
	word, tree := parse(t, "regex: a"), parse(t, "kind: tree\nfinal: p\nc -> p")
	for _, c := range []struct {
		file  format.File
		to    format.Format
		cause string
	}{
		{word, format.HOA, "infinite words"},
		{word, format.Timbuk, "only tree automata"},
		{tree, format.BA, "cannot hold a tree"},
		{tree, format.HOA, "only Büchi"},
		{format.File{}, format.Bar, "no automaton"},
		{format.File{Automaton: tree.Automaton, Inputs: []nf.Input{{}}}, format.Bar, "a word cannot be an input"},
	} {
		var text strings.Builder
		assert.ErrorContains(t, format.Write(&text, c.file, c.to), c.cause)
		assert.Empty(t, text.String())
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteReportsTheWritersError(t *testing.T) {
	f := parse(t, "regex: a")
	assert.ErrorIs(t, format.Write(fullDisk{}, f, format.Bar), errFull)
	assert.ErrorIs(t, format.Draw(fullDisk{}, f.Automaton, nf.Input{}, nil), errFull)
}

func TestNilArgumentsGetErrors(t *testing.T) {
	f := parse(t, "regex: a")
	var noContext context.Context
	assert.ErrorContains(t, format.Write(nil, f, format.Bar), "nil")
	assert.ErrorContains(t, format.Draw(nil, f.Automaton, nf.Input{}, nil), "nil")
	assert.ErrorContains(t, format.Draw(io.Discard, nil, nf.Input{}, nil), "no automaton")
	assert.ErrorContains(t, format.Write(io.Discard, f, 200), "Format(200)")
	assert.Empty(t, format.Losses(f, 200))
	_, err := format.Read(nil, format.Options{})
	assert.ErrorContains(t, err, "nil")
	_, err = format.ReadContext(noContext, strings.NewReader("regex: a"), format.Options{})
	assert.ErrorContains(t, err, "nil")
	_, _, err = format.Align(f, format.File{})
	assert.ErrorContains(t, err, "no automaton")
	_, _, err = format.ReadAligned(t.Context(), strings.NewReader("regex: a"), nil, format.Options{}, format.Options{})
	assert.ErrorContains(t, err, "nil")
}
