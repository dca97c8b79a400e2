package jsonwalk_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/jsonwalk"
)

// leaves returns the values of a text that are no arrays or objects.
func leaves(text string) ([]jsonwalk.Value, error) {
	var found []jsonwalk.Value
	w := jsonwalk.New(text)
	var walk func() error
	walk = func() error {
		switch w.Peek() {
		case '[':
			return w.Array("", walk)
		case '{':
			return w.Object("", func(jsonwalk.Value) error { return walk() })
		}
		v, err := w.Raw()
		found = append(found, v)
		return err
	}
	if err := walk(); err != nil {
		return nil, err
	}
	return found, w.End("the end")
}

func TestMistakesNameTheirPlaceAndFix(t *testing.T) {
	for text, want := range map[string]string{
		"[1,\n]":          "1:3: JSON allows no comma before ]",
		`{"a":1, }`:       "1:7: JSON allows no comma before }",
		"[1 // one\n]":    "1:4: JSON allows no comments",
		"[\"a\tb\"]":      `1:4: a tab in a JSON string must be written \t`,
		"[\"a”,\n\"b\"]":  `1:6: a string is not closed on this line; end it with "; ” (U+201D) only looks like "`,
		`{"é": [1`:        "1:9: the JSON is cut short",
		`{1: 2}`:          "1:2: the JSON is broken: object member name must be a string",
		`[1] 2`:           "1:5: expected the end, found '2'",
		`[1],`:            "1:4: expected the end, found ','",
		`{"a"： "colon"} `: "only looks like :",
	} {
		_, err := leaves(text)
		assert.ErrorContains(t, fault.Locate(err, text), want, text)
	}
}

func FuzzAgainstTheStandardLibrary(f *testing.F) {
	for _, seed := range []string{` { "a" : [1, {"b\n": null}, "\ud800"], "a": -1e3 } `, `[,1]`, `{"a"}`, `[1:2]`, `[}`, `,1`, "[\x00]"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		values, err := leaves(text)
		require.Equal(t, json.Valid([]byte(text)), err == nil, err)
		for _, v := range values {
			assert.True(t, json.Valid([]byte(v.Text)) && strings.HasPrefix(text[v.Offset:], v.Text), v)
		}
	})
}
