package child

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTail(t *testing.T) {
	long := strings.Repeat("x", 3*tailBytes)
	for _, c := range []struct {
		writes []string
		want   string
	}{
		{nil, ""},
		{[]string{"one\r\n", "\ttwo\r\n"}, "one\n\ttwo"},
		{[]string{"a\x1b\x00b\xff"}, "ab\uFFFD"},
		{[]string{long, "\nlast", " words\n"}, "…\nlast words"},
		{[]string{long}, "…" + long[:tailBytes]},
	} {
		var tail Tail
		for _, w := range c.writes {
			n, err := tail.Write([]byte(w))
			assert.NoError(t, err)
			assert.Len(t, w, n)
		}
		assert.Equal(t, c.want, tail.String())
	}
}
