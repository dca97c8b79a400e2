package infer

import (
	"testing"

	"github.com/barsat/barsat/internal/testkit/sample"
)

func BenchmarkFromSample(b *testing.B) {
	for _, c := range []struct {
		name, letters         string
		states, words, length int // with no states, the labels are random
	}{
		{"small", "a b", 16, 1500, 12},
		{"small with binders", "|a a |b b", 5, 200, 8},
		{"large", "a b c d", 50, 135_000, 30},
		{"large with binders", "|a a |b b k", 30, 135_000, 30},
		{"large with random labels", "a b c d", 0, 135_000, 30},
	} {
		b.Run(c.name, func(b *testing.B) {
			r, a := sample.Rand(1), sample.Letters(c.letters)
			label := coin(r)
			if c.states > 0 {
				label = hiddenDFA(r, a, c.states)
			}
			words := drawWords(r, a, c.words, c.length, label)
			var result SampleResult
			for b.Loop() {
				result = sample.Must(FromSample(b.Context(), words, SampleOptions{}))
			}
			b.ReportMetric(float64(len(words)), "words")
			b.ReportMetric(float64(result.States), "states")
			b.ReportMetric(float64(result.LowerBound), "at-least")
		})
	}
}
