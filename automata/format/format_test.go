package format_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

var formats = format.All()

func parse(t require.TestingT, text string) format.File {
	f, err := format.Parse([]byte(text), format.Options{})
	require.NoError(t, err, text)
	return f
}

func write(t require.TestingT, f format.File, to format.Format) string {
	var text strings.Builder
	require.NoError(t, format.Write(&text, f, to))
	return text.String()
}

func accepts(t *testing.T, a *automata.Automaton, text string) bool {
	t.Helper()
	return sample.Must(a.Accepts(t.Context(), sample.Must(nf.Parse(a.Kind(), text))))
}

func sorted(items []string) string { return strings.Join(slices.Sorted(slices.Values(items)), " ") }

// describe spells out an automaton whatever its numbering, without the writers:
// kind, Start, Accept and rules.
func describe(a *automata.Automaton) string {
	names := func(states ...int) (names []string) {
		for _, q := range states {
			names = append(names, lex.Spell(a.StateName(q), false))
		}
		return names
	}
	var rules []string
	for _, r := range a.Table().Rules {
		rules = append(rules, fmt.Sprintf("%s-%v-%s", names(r.From)[0], a.Labels()[r.Label], strings.Join(names(r.To...), ",")))
	}
	return fmt.Sprintf("%v [%s] [%s] %s", a.Kind(), sorted(names(a.Table().Start...)), sorted(names(a.Table().Accept...)), sorted(rules))
}

func letters(a *automata.Automaton) string {
	var all []string
	for _, l := range a.Alphabet().Letters() {
		all = append(all, l.String())
	}
	return sorted(all)
}

func TestFormatNames(t *testing.T) {
	for _, f := range append(formats, format.Detect) {
		var back format.Format
		require.NoError(t, back.UnmarshalText([]byte(strings.ToUpper(string(sample.Must(f.MarshalText()))))))
		assert.Equal(t, f, back)
		assert.Equal(t, f, format.ByExtension("dir.ba/a."+f.String()))
	}
	assert.ErrorContains(t, new(format.Format).UnmarshalText([]byte("yaml")), "choose bar, json")
	assert.Equal(t, format.DOT, format.ByExtension("A.GV"))
	assert.Equal(t, format.Timbuk, format.ByExtension("a.tmb"))
	assert.Equal(t, format.Detect, format.ByExtension("a.txt"))
}

func TestVersion1FilesStillOpen(t *testing.T) {
	for name, want := range map[string]struct{ automaton, alphabet, inputs string }{
		"nfa":   {`word [empty] [empty full] empty-put-p full-"no op"-g full-get-g g-a-empty p-|a-full`, `"no op" a get put |a`, "[put |x get x ε]"},
		"buchi": {"lasso [0] [1] 0-|a-1 1-a-1", "a |a", "[|x (x)^w]"},
		"tree":  {"tree [r] [] p-a.c- q-_.c- r-|a.f-p,q", "_ a |a", "[|x.f(x.c, c)]"},
	} {
		for _, extension := range []string{".bar", ".json"} {
			f, err := format.ReadFile("testdata/version1/"+name+extension, format.Options{})
			require.NoError(t, err)
			assert.Equal(t, want.automaton, describe(f.Automaton))
			assert.Equal(t, want.alphabet, letters(f.Automaton))
			assert.Equal(t, want.inputs, fmt.Sprint(f.Inputs))
			assert.Empty(t, f.Warnings)
			if name == "nfa" {
				assert.Equal(t, []any{5, 4, true}, []any{f.Automaton.States(), f.MaxNames, f.Unfinished})
			}
		}
	}
	f, err := format.ReadFile("testdata/version1/regex.bar", format.Options{})
	require.NoError(t, err)
	assert.True(t, accepts(t, f.Automaton, "|a a b a"))
	assert.False(t, accepts(t, f.Automaton, "a"))
}
