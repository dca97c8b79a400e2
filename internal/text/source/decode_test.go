package source_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/transform"

	"github.com/barsat/barsat/internal/text/source"
)

// decodeAs is how a reader treats what a program wrote.
func decodeAs(t *testing.T, label, text string) string {
	decoder, err := source.Charset(label)
	require.NoError(t, err)
	decoded, _, err := transform.String(decoder, text)
	require.NoError(t, err)
	return source.Escape(decoded)
}

func TestALabelNamesTheEncoding(t *testing.T) {
	_, err := source.Charset("klingon")
	assert.ErrorContains(t, err, "no encoding that barsat knows")
	for _, c := range []struct{ label, text, want string }{
		{"utf8", "café \ufffd", "café \ufffd"},
		{"utf8", "caf\xe9", `caf\xe9`},
		{"UTF-8", "é\xff", `é\xff`},
		{"ISO-8859-1", "caf\xe9", "café"},
		{"shift_jis", "\x96\xbc", "名"},
	} {
		assert.Equal(t, c.want, decodeAs(t, c.label, c.text), "%s %q", c.label, c.text)
	}
}

func TestBytesThatDifferStayDifferent(t *testing.T) {
	texts := map[string]bool{}
	for b := range 256 {
		texts[source.Escape(string([]byte{'a', byte(b)}))] = true
	}
	assert.Len(t, texts, 256)
}
