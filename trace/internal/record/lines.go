package record

import (
	"bufio"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/barsat/barsat/internal/text/source"
)

// maxRecordLines is the most lines that a record may span. It bounds what an
// unclosed quote or brace can hold up.
const maxRecordLines = 10_000

// lines is a stream of lines, to which a parser can give back what it read too far.
type lines struct {
	in       *source.LineReader
	maxBytes int
	returned []source.Line // the next one last
	err      error
}

func newLines(in *bufio.Reader, maxBytes int) *lines {
	return &lines{in: source.NewLineReader(in, maxBytes), maxBytes: maxBytes}
}

// raw returns the next line, whatever it holds. An error sticks.
func (l *lines) raw() (source.Line, error) {
	if last := len(l.returned) - 1; last >= 0 {
		line := l.returned[last]
		l.returned = l.returned[:last]
		return line, nil
	}
	if l.err != nil {
		return source.Line{}, l.err
	}
	line, err := l.in.Next()
	if line.TooLong {
		err = tooLong("line", l.maxBytes)
	}
	if err != nil {
		l.err = stopAt(line.Number, err)
	}
	if strings.IndexByte(line.Text, escape) >= 0 {
		line.Text = colourCodes().ReplaceAllString(line.Text, "")
	}
	return line, l.err
}

const escape = '\x1b'

// colourCodes are in the logs that were meant for a terminal.
var colourCodes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\x1b\[[0-9;]*[mK]`) })

// next returns the next line that is not blank. One with a zero byte is malformed.
func (l *lines) next() (source.Line, error) {
	for {
		line, err := l.raw()
		switch {
		case err != nil:
			return line, err
		case strings.IndexByte(line.Text, 0) >= 0:
			return line, malformed(line.Number, "this line holds binary data")
		case strings.TrimSpace(line.Text) != "":
			return line, nil
		}
	}
}

// entry returns the next line that is neither blank nor a comment.
func (l *lines) entry() (source.Line, error) {
	for {
		line, err := l.next()
		if err != nil || !isComment(line.Text) {
			return line, err
		}
	}
}

func isComment(text string) bool { return strings.HasPrefix(strings.TrimSpace(text), "#") }

func (l *lines) unread(lines ...source.Line) {
	for _, line := range slices.Backward(lines) {
		l.returned = append(l.returned, line)
	}
}

// A lineParser makes each line a record.
type lineParser struct{ lines *lines }

func (p lineParser) next(r *Record) error {
	line, err := p.lines.entry()
	r.Line = line.Number
	r.Values[0] = line.Text
	return err
}

func (lineParser) names() []string { return nil }
