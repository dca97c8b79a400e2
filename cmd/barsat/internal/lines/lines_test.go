package lines

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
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
		for l := range Read(iotest.OneByteReader(strings.NewReader(text)), "f", 12) {
			if l.Err != nil {
				l.Text = "error"
			}
			fmt.Fprintf(&got, "%d:%s ", l.Number, l.Text)
		}
		assert.Equal(t, want, got.String(), "%q", text)
	}
}
