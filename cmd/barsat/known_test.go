package main

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"
)

func FuzzParseKnown(f *testing.F) {
	f.Add(`{"result":false,"inputs":["put(a)","\"a b\"(_)"],"first":"value(a)","second":"\"...\"","trace":["put(a) / ok"]}`)
	f.Add(`{"result":null,"reason":"a limit"}`)
	f.Fuzz(func(t *testing.T, text string) {
		d, err := parseKnown(text)
		if err != nil || d == nil {
			return
		}
		line, err := json.Marshal(newJSONDifference(d))
		require.NoError(t, err)
		again, err := parseKnown(string(line))
		require.NoError(t, err)
		require.Equal(t, d.Kind(), again.Kind())
	})
}
