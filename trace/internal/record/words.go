package record

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/text/source"
)

// A wordParser splits a stream at white space. It holds one word at a time, so a
// line may be of any length. No word is special: there are no comments or quotes.
type wordParser struct {
	in       *bufio.Reader
	maxBytes int
	line     int
	afterCR  bool
	chunk    []byte // what has arrived and is not yet read
	word     []byte

	marksEnds bool // whether the last word of each line is followed by an end
	unended   int  // the line whose end is still to come, or 0
}

func (p *wordParser) next(r *Record) error {
	if p.takeEnd(r, false) {
		return nil
	}
	var err error
	if !p.takeASCII(r) {
		err = p.takeAny(r)
	}
	if p.marksEnds && err == nil && !r.End {
		p.unended = r.Line
	}
	return err
}

// takeEnd makes r the end of a line of words, if one is due.
func (p *wordParser) takeEnd(r *Record, atEOF bool) bool {
	if p.unended == 0 || p.unended == p.line && !atEOF {
		return false
	}
	r.Line, r.End = p.unended, true
	p.unended = 0
	return true
}

func (p *wordParser) takeAny(r *Record) error {
	p.word = p.word[:0]
	for {
		if len(p.word) == 0 && p.takeEnd(r, false) {
			return nil
		}
		c, text, err := p.character()
		if errors.Is(err, io.EOF) && len(p.word) == 0 && p.takeEnd(r, true) {
			return nil
		}
		if err != nil && (len(p.word) == 0 || !errors.Is(err, io.EOF)) {
			return stopAt(p.line, err)
		}
		r.Line = p.line
		if c == '\r' || c == '\n' && !p.afterCR {
			p.line++
		}
		p.afterCR = c == '\r'
		// Files that were joined have byte-order marks within.
		if err != nil || unicode.IsSpace(c) || c == source.BOM {
			if len(p.word) == 0 {
				continue
			}
			r.Values[0] = string(p.word)
			return nil
		}
		if len(p.word)+len(text) > p.maxBytes {
			return stopAt(p.line, tooLong("name", p.maxBytes))
		}
		p.word = append(p.word, text...)
	}
}

// takeASCII is the quick way for a word of ASCII that a space or a line feed ends.
func (p *wordParser) takeASCII(r *Record) bool {
	end := 0
	for end < len(p.chunk) && ' ' < p.chunk[end] && p.chunk[end] < utf8.RuneSelf {
		end++
	}
	if end == 0 || end == len(p.chunk) || end > p.maxBytes || p.chunk[end] != ' ' && p.chunk[end] != '\n' {
		return false
	}
	r.Line = p.line
	r.Values[0] = string(p.chunk[:end])
	if p.chunk[end] == '\n' {
		p.line++
	}
	p.afterCR = false
	p.chunk = p.chunk[end+1:]
	return true
}

// character returns the next one with its bytes, so that two stray bytes that are
// not UTF-8 stay different.
func (p *wordParser) character() (c rune, text []byte, err error) {
	if len(p.chunk) == 0 {
		if err := p.fill(); err != nil {
			return 0, nil, err
		}
	}
	c, size := utf8.DecodeRune(p.chunk)
	text = p.chunk[:size]
	p.chunk = p.chunk[size:]
	return c, text, nil
}

// fill takes the whole characters that have arrived. It refuses them all if they
// are binary, lest one of them get a verdict.
func (p *wordParser) fill() error {
	chunk, err := p.in.Peek(1)
	for err == nil && !utf8.FullRune(chunk) {
		chunk, err = p.in.Peek(len(chunk) + 1)
	}
	if len(chunk) == 0 {
		return err
	}
	if err == nil {
		chunk, _ = p.in.Peek(p.in.Buffered())
		chunk = withoutPartialEnd(chunk)
	}
	if before, _, binary := bytes.Cut(chunk, []byte{0}); binary {
		p.line += bytes.Count(before, []byte("\n"))
		return errBinary
	}
	p.chunk = chunk
	_, err = p.in.Discard(len(chunk))
	return err
}

func withoutPartialEnd(chunk []byte) []byte {
	for i := max(len(chunk)-utf8.UTFMax+1, 1); i < len(chunk); i++ {
		if !utf8.FullRune(chunk[i:]) {
			return chunk[:i]
		}
	}
	return chunk
}

func (*wordParser) names() []string { return nil }
