package source_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/internal/text/source"
)

func TestDecodeAs(t *testing.T) {
	for _, c := range []struct{ label, text, want string }{
		{"", "café \ufffd", "café \ufffd"},
		{"", "caf\xe9", `caf\xe9`},
		{"UTF-8", "é\xff", `é\xff`},
		{"ISO-8859-1", "caf\xe9", "café"},
		{"shift_jis", "\x96\xbc", "名"},
		{"klingon", "\xe9", `\xe9`},
	} {
		assert.Equal(t, c.want, source.DecodeAs(c.label, c.text), "%s %q", c.label, c.text)
	}
}

func TestBytesThatDifferStayDifferent(t *testing.T) {
	for _, label := range []string{"", "utf-8", "latin1", "ascii", "utf-16"} {
		texts := map[string]bool{}
		for b := range 256 {
			texts[source.DecodeAs(label, string([]byte{'a', byte(b)}))] = true
		}
		assert.Len(t, texts, 256, label)
	}
}
