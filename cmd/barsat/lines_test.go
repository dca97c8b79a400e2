package main

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/solver"
)

func TestLines(t *testing.T) {
	for text, want := range map[string]string{
		"":                                "",
		"a\n\n  # comment\nb":             "1:a 4:b ",
		"\uFEFFa\r\n\r\nb\rc\r\n":         "1:a 3:b 4:c ",
		"\xff\xfea\x00\n\x00\xe9\x00":     "1:a 2:é ",
		"\xfe\xff\x00a":                   "1:a ",
		"a\n" + "too long a line\r\nb\nc": "1:a 2:error 3:b 4:c ",
	} {
		var got strings.Builder
		for l := range lines(iotest.OneByteReader(strings.NewReader(text)), "f", 12) {
			if l.err != nil {
				l.text = "error"
			}
			fmt.Fprintf(&got, "%d:%s ", l.number, l.text)
		}
		assert.Equal(t, want, got.String(), "%q", text)
	}
}

func FuzzBatch(f *testing.F) {
	f.Add(`{"id":1,"hypothesis":{"initial":["p"],"final":["p"],"transitions":[["p","|a","p"]]},"input":"|x"}` + "\n" + `{"input":""}`)
	f.Add(`{"hypothesis":{"kind":"tree","final":[0],"transitions":[[[],"a.c",0]]},"input":"a.c"}`)
	f.Fuzz(func(t *testing.T, text string) {
		b := batch{reading: &reading{Options: format.Options{MaxBytes: 1 << 16}}, engines: []solver.Options{{}}}
		for k := range b.tasks(strings.NewReader(text), "f") {
			p, err := k.load()
			if err != nil {
				require.Regexp(t, `^f:\d+:`, err.Error())
				continue
			}
			_, err = p.solvers[0].Solve(t.Context(), p.x)
			require.NotEqual(t, exitBad, exitOf(err), "%v", err)
		}
	})
}
