package format

import (
	"iter"
	"strings"

	"github.com/barsat/barsat/internal/lex"
)

// trimmed returns m without the white space round it.
func trimmed(m mention) mention {
	text := strings.TrimSpace(m.text)
	return mention{text, m.at + strings.Index(m.text, text)}
}

// lines yields each line of text, without its end, and its offset.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		at := 0
		for line := range strings.Lines(text) {
			if !yield(at, strings.TrimSuffix(line, "\n")) {
				return
			}
			at += len(line)
		}
	}
}

// excerpt quotes a user's text for a message, cut short if it is long.
func excerpt(text string) string { return lex.Quote(shorten(text, 60)) }

// shorten cuts text after so many characters.
func shorten(text string, most int) string {
	for at := range text {
		if most--; most < 0 {
			return text[:at] + "…"
		}
	}
	return text
}
