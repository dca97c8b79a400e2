package format_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/nf"
)

// fuzz checks that any text is either refused with one of the two stated errors,
// or read as something that is written and read back unchanged.
func fuzz(f *testing.F, from format.Format) {
	for i, c := range readable {
		if _, err := format.Parse([]byte(c.text), format.Options{Format: from}); err == nil {
			f.Add([]byte(c.text), i%2 == 0)
		}
	}
	f.Add([]byte(`digraph { __start0 [shape=none]; __start0 -> p; p -> q [label="a/x, b / y"]; q -> p [label=<a | b<br/>z>] }`), false)
	f.Fuzz(func(t *testing.T, data []byte, compact bool) {
		o := format.Options{Format: from, Registers: true}
		if compact {
			o.Notation = nf.Compact
		}
		file, err := format.Parse(data, o)
		if err != nil {
			_, syntax := errors.AsType[*nf.SyntaxError](err)
			_, limit := errors.AsType[*nf.LimitError](err)
			require.True(t, syntax || limit, err)
			return
		}
		if file.Registers != nil {
			parseRegisters(t, write(t, file, format.RA))
			return
		}
		a := file.Automaton
		for _, to := range formats {
			if slices.Contains(holds[to], a.Kind()) && a.Alphabet().Len() <= 8 {
				checkRoundTrip(t, file, to)
			}
		}
	})
}

func FuzzDetect(f *testing.F) { fuzz(f, format.Detect) }
func FuzzBar(f *testing.F)    { fuzz(f, format.Bar) }
func FuzzJSON(f *testing.F)   { fuzz(f, format.JSON) }
func FuzzDOT(f *testing.F)    { fuzz(f, format.DOT) }
func FuzzBA(f *testing.F)     { fuzz(f, format.BA) }
func FuzzHOA(f *testing.F)    { fuzz(f, format.HOA) }
func FuzzTimbuk(f *testing.F) { fuzz(f, format.Timbuk) }
