package batch

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func FuzzBatch(f *testing.F) {
	f.Add(`{"id":1,"hypothesis":{"initial":["p"],"final":["p"],"transitions":[["p","|a","p"]]},"input":"|x"}` + "\n" + `{"input":""}`)
	f.Add(`{"hypothesis":{"kind":"tree","final":[0],"transitions":[[[],"a.c",0]]},"input":"a.c"}`)
	f.Fuzz(func(t *testing.T, text string) {
		b := Reader{Format: format.Options{MaxBytes: 1 << 16}, Engines: []solver.Options{{}}}
		for k := range b.Tasks(strings.NewReader(text), "f") {
			p, err := k.Load()
			if err != nil {
				require.Regexp(t, `^f:\d+:`, err.Error())
				continue
			}
			_, err = p.Solvers[0].Solve(t.Context(), p.Input)
			if err != nil {
				require.ErrorAs(t, err, new(*nf.LimitError))
			}
		}
	})
}
