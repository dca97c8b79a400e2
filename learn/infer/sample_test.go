package infer

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/nf"
)

var readCases = []struct{ text, words, warning, fault string }{
	{text: "yes |x x\nno a b", words: "1 yes |x x; 2 no a b"},
	{text: "\ufeff# note\r\n\r\n\tYES\ta \"#\" # why\r\nNo\r\nno ε\r\n", words: `3 yes a "#"; 4 no ε; 5 no ε`},
	{text: "\xff\xfen\x00o\x00 \x00a\x00", words: "1 no a"},
	{text: "yes e\u0301\nyes \u00e9", words: "1 yes é; 2 yes é"},
	{text: "yes a\nmaybe b", fault: `s:2:1: expected yes or no, then a space and a word, not "maybe"`},
	{text: "no é a|b", fault: "s:1:7: this bar touches"},
	{text: "yes (a)^w", fault: "s:1:5: this is a lasso, and only words"},
	{text: "no a.f(c, c)", fault: "s:1:4: this is a tree, and only words"},
	{text: "yes a\n\xff", fault: "s:2:1: byte 0xff is not UTF-8"},

	{text: "barsat journal 1\nkind word\ncommand \"a #b\"\nyes a\n", words: "4 yes a"},
	{text: "barsat journal 1\nyes a\nyes a b", words: "2 yes a", warning: "s:3: this last line of the journal has no end"},
	{text: "barsat journal 1\nyes a\nyes \xce", words: "2 yes a", warning: "s:3: this last line of the journal has no end"},
	{text: "barsat journal 2\nkind machine\n", fault: `s:1:16: this journal has format "2"`},
	{text: "barsat journal 1\nkind tree\n", fault: `s:2:6: these inputs are of kind "tree"`},

	{text: "3 2\n1 2 0 1 \n0 0\n\n0\t1\t10\n", words: "2 yes 0 1; 3 no ε; 5 no 10"},
	{text: "1 9\n1 2 |x x", words: "2 yes |x x"},
	{text: "3 2\n1 0\n-1 1 0\n-1 0", words: "2 yes ε", warning: "s:3: words with the label -1 say nothing, and are left out: 2 in all"},
	{text: "1:d/id 2:ds/x,f/y\n1 2:7.0 a:1.0,2.0/out b/out", words: "2 yes a b", warning: "s:2: what follows : or /"},
	{text: "3 2\n1 0\n", fault: "s:1:1: the header gives the number of words as 3, but the file has 1"},
	{text: "1 0\n0 1 a\n0 1 b\n", fault: "s:1:1: the header gives the number of words as 1, but the file has 2"},
	{text: "1 2 a b\n", fault: "s:1:5: this first line has more than two fields"},
	{text: "1\n1 0", fault: "s:1:2: expected Abbadingo's header"},
	{text: "1 2\n2 1 a", fault: "s:2:1: expected a label"},
	{text: "1 2\n1 3 a b", fault: "s:2:3: the length is given as 3, but the word's is 2"},
	{text: "1 2\n1 1 a b", fault: "s:2:3: the length is given as 1, but the word's is 2"},
	{text: "1 2\n1 -1", fault: "s:2:3: expected the word's length"},
	{text: "1 2\n1 1 /a", fault: "s:2:5: expected a symbol"},
	{text: "1 2\n1 1 a\u200b", fault: "s:2:5: expected a symbol, not"},
	{text: "1 2\n1 99999999 a", fault: "over the limit of 10000000 letters"},
}

func TestRead(t *testing.T) {
	for _, c := range readCases {
		var s Sample
		err := s.Read(strings.NewReader(c.text), ReadOptions{Name: "s"})
		if c.fault != "" {
			assert.ErrorContains(t, err, c.fault, "%q", c.text)
			assert.Zero(t, s, "%q", c.text)
			continue
		}
		require.NoError(t, err, "%q", c.text)
		var words []string
		for _, w := range s.Words {
			words = append(words, fmt.Sprint(w.Line, " ", w))
		}
		assert.Equal(t, c.words, strings.Join(words, "; "), "%q", c.text)
		assert.Equal(t, c.warning != "", len(s.Warnings) == 1, "%q", c.text)
		assert.Contains(t, strings.Join(s.Warnings, ""), c.warning, "%q", c.text)
	}
}

func TestReadOptions(t *testing.T) {
	var s Sample
	require.NoError(t, s.Read(strings.NewReader("yes a|bb"), ReadOptions{Notation: nf.Compact, MaxBytes: 8}))
	require.NoError(t, s.Read(strings.NewReader("barsat journal 1\nno ab\n"), ReadOptions{Notation: nf.Compact}))
	assert.Equal(t, "[yes a |b b no ab]", fmt.Sprint(s.Words))

	var limit *nf.LimitError
	assert.ErrorAs(t, s.Read(strings.NewReader("yes a b c"), ReadOptions{MaxBytes: 8}), &limit)
	assert.Error(t, s.Read(nil, ReadOptions{}))
}

// The first word of each text is faulty, so the error tells whether it was parsed.
func TestTooManyWordsAreRefusedBeforeAnyIsParsed(t *testing.T) {
	for start, word := range map[string]string{
		"barsat journal 1\n# note\nyes (\n": "NO\n",
		"1 2\n-1 0\n1 x\n":                  "0 0\n",
	} {
		var s Sample
		atLimit := start + strings.Repeat(word, maxWords-1)
		var fault *nf.SyntaxError
		require.ErrorAs(t, s.Read(strings.NewReader(atLimit), ReadOptions{}), &fault, start)
		assert.Equal(t, 3, fault.Line, start)

		var limit *nf.LimitError
		require.ErrorAs(t, s.Read(strings.NewReader(atLimit+word), ReadOptions{}), &limit, start)
		assert.Equal(t, sampleWords, limit.Resource, start)
	}
}

// Any text gets a located error, or words that read back.
func FuzzRead(f *testing.F) {
	for _, c := range readCases {
		f.Add(c.text, false)
	}
	f.Fuzz(func(t *testing.T, text string, compact bool) {
		var o ReadOptions
		if compact {
			o.Notation = nf.Compact
		}
		var s Sample
		err := s.Read(strings.NewReader(text), o)
		if fault, ok := errors.AsType[*nf.SyntaxError](err); ok {
			require.Positive(t, fault.Line)
			return
		}
		if _, ok := errors.AsType[*nf.LimitError](err); ok {
			return
		}
		require.NoError(t, err)
		for _, w := range s.Words {
			var again Sample
			require.NoError(t, again.Read(strings.NewReader(w.String()), ReadOptions{}))
			require.Equal(t, fmt.Sprint([]Word{w}), fmt.Sprint(again.Words))
		}
	})
}
