package nf_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func BenchmarkParse(b *testing.B) {
	for _, size := range []struct{ letters, names int }{{20, 4}, {1_000_000, 4}, {1_000_000, 500_000}} {
		var text strings.Builder
		for i := range size.letters / 2 {
			fmt.Fprintf(&text, "|v%d v%[1]d ", i%size.names)
		}
		b.Run(fmt.Sprintf("%d-letters-%d-names", size.letters, size.names), func(b *testing.B) {
			for b.Loop() {
				sample.Must(nf.Parse(nf.Word, text.String()))
			}
		})
	}
}
