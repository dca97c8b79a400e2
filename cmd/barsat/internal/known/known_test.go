package known_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/cmd/barsat/internal/known"
)

// line is frozen: it is what diff --json has printed.
const line = `{"result":false,"inputs":["put(a)","get"],"first":"value(a)","second":"\"not found\"","trace":["put(a) / ok"]}`

func TestAFileReadsAlikeHoweverItIsSaved(t *testing.T) {
	for _, text := range []string{
		line,
		"\uFEFF# Meant.\r\n\r\n" + line + " # see the notes\r\n",
		"[\n  " + line + "\n]\n",
		`{"result":true}` + "\n" + line + "\n" + `{"result":null,"reason":"a limit"}`,
		"{\n\t\"second\": \"\\\"not found\\\"\",\n\t\"why\": {\"first\": 1},\n\t\"first\": \"value\",\n\t\"inputs\": [\"get\"]\n}",
	} {
		kinds, err := known.Parse(text)
		require.NoError(t, err, text)
		assert.Equal(t, []ra.DifferenceKind{{Input: "get", First: "value", Second: "not found"}}, kinds, text)
	}
}

func TestAFaultGetsItsLineAndColumn(t *testing.T) {
	for text, want := range map[string]string{
		line + "\nno  get":                       "2:1: expected a line of diff --json",
		`{"inputs":["get"],"frist":"a"}`:         `1:1: this has no "first"`,
		`{"inputs":[],"first":"a","second":"b"}`: `1:1: this has no "inputs"`,
		`{"result":false,"trace":["get / a"]}`:   `1:1: this has no "inputs"`,
		`{"inputs":"get"}`:                       "1:11: expected an array of inputs",
		`{"first":"not found"}`:                  `1:10: "not found" is no action`,
		`{"first":"a"`:                           "1:13: ",
	} {
		_, err := known.Parse(text)
		assert.ErrorContains(t, err, want, text)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(line + "\n# c\n[" + line + "]")
	f.Fuzz(func(t *testing.T, text string) {
		kinds, _ := known.Parse(text)
		for _, kind := range kinds {
			spell := func(name string) string { return ra.Action{Name: name}.String() }
			written, err := json.Marshal(map[string]any{"inputs": []string{spell(kind.Input)}, "first": spell(kind.First), "second": spell(kind.Second)})
			require.NoError(t, err)
			again, err := known.Parse(string(written))
			require.NoError(t, err)
			require.Equal(t, []ra.DifferenceKind{kind}, again)
		}
	})
}
