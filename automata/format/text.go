package format

import (
	"iter"
	"strings"
)

// A mention is a piece of text with its offset in the file.
type mention struct {
	text string
	at   int
}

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

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

func firstWord(text string) string {
	if i := strings.IndexAny(text, " \t\n{\""); i >= 0 {
		return text[:i]
	}
	return text
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isAlphanumeric(c byte) bool { return isDigit(c) || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

func isDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}
