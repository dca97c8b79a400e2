package format_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// BenchmarkParse reads a learner's hypothesis of 150,000 transitions.
func BenchmarkParse(b *testing.B) {
	const states = 15_000
	r, labels := sample.Rand(1), sample.Labels(nf.Lasso, sample.Letters("put get |a a |b b |c c |d d"))
	t := automata.Table{Kind: nf.Lasso, States: states, Start: []int{0}, Accept: r.Perm(states)[:states/2]}
	for q := range states {
		for l := range labels {
			t.Rules = append(t.Rules, automata.Rule{From: q, Label: l, To: []int{r.IntN(states)}})
		}
	}
	f := format.File{Automaton: sample.Must(automata.New(t, automata.Names{Labels: labels}))}
	for _, to := range formats[:5] {
		data := []byte(write(b, f, to))
		b.Run(to.String(), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := format.Parse(data, format.Options{})
				require.NoError(b, err)
			}
		})
	}
}
