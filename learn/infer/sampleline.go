package infer

import (
	"iter"
	"strings"
	"unicode"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// A sampleLine is a scanner that stands at the first word of a line. Its text is the file up to
// the line's end or comment, so that offsets are those of the file.
type sampleLine struct {
	lex.Scanner
	number int
}

// field returns the next run of characters that are not white space, and its offset.
func (l *sampleLine) field() (text string, offset int) {
	l.More()
	offset = l.Pos
	length := strings.IndexFunc(l.Text[offset:], unicode.IsSpace)
	if length < 0 {
		length = len(l.Text) - offset
	}
	l.Pos += length
	return l.Text[offset:l.Pos], offset
}

// sampleLines yields the lines that are neither blank nor a comment.
func sampleLines(text string) iter.Seq[*sampleLine] {
	return func(yield func(*sampleLine) bool) {
		var l sampleLine
		start := 0
		for whole := range strings.SplitSeq(text, "\n") {
			l.number++
			l.Scanner = lex.Scanner{Text: text[:start+lex.CommentStart(whole)], Pos: start}
			start += len(whole) + 1
			if l.More() && !yield(&l) {
				return
			}
		}
	}
}

// unexpected reports a field that is not what should stand at its offset.
func unexpected(field string, offset int, expected string) error {
	if field == "" {
		return source.Errorf(offset, "expected %s, but the line ends here", expected)
	}
	return source.Foundf(offset, field, "expected %s, not %.20q", expected, field)
}
