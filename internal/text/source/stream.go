package source

import (
	"bufio"
	"bytes"
	"io"
	"strings"

	"golang.org/x/text/transform"
)

const bufferSize = 64 << 10

// NewReader returns a stream as UTF-8, if a byte-order mark says that it is UTF-16.
func NewReader(r io.Reader) *bufio.Reader {
	in, _, _ := DecodeStream(Buffer(r), "")
	return in
}

// Buffer returns a stream's bytes as they are, ready for [StartsWith].
func Buffer(r io.Reader) *bufio.Reader { return bufio.NewReaderSize(&sticky{r: r}, bufferSize) }

// DecodeStream returns a stream as UTF-8 with no byte-order mark. It goes by that
// mark, or else by the label if there is one, and reports whether it had either.
func DecodeStream(in *bufio.Reader, label string) (text *bufio.Reader, decoded bool, err error) {
	var decoder transform.Transformer
	switch bom := string(BOM); {
	case StartsWith(in, bom):
		_, err := in.Discard(len(bom))
		return in, true, err
	case StartsWith(in, littleEndian) || StartsWith(in, bigEndian):
		decoder = utf16.NewDecoder()
	case label == "":
		return in, false, nil
	default:
		if decoder, err = Charset(label); err != nil {
			return nil, false, err
		}
	}
	return Buffer(transform.NewReader(in, decoder)), true, nil
}

// StartsWith reports whether a prefix comes next. It waits for no byte after the
// first that differs, so it cannot hold up a conversation.
func StartsWith(in *bufio.Reader, prefix string) bool {
	for n := 1; n <= len(prefix); n++ {
		if next, _ := in.Peek(n); string(next) != prefix[:n] {
			return false
		}
	}
	return true
}

// A sticky reader repeats its first error, which a Peek would otherwise use up.
type sticky struct {
	r   io.Reader
	err error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}

// A Line is a line of a stream, without its end or a byte-order mark.
type Line struct {
	Number  int // from 1
	Text    string
	TooLong bool // then there is no text
}

// A LineReader splits a stream at LF, CRLF or CR. It never waits for more than
// the line asked for, so a program can talk to it one line at a time.
type LineReader struct {
	in       *bufio.Reader
	maxBytes int
	number   int
	afterCR  bool // a line feed now is the rest of the last line's end
	skipping bool // the rest of a line that was too long is still to come
}

// NewLineReader reads lines of up to maxBytes from what [NewReader] returns.
func NewLineReader(in *bufio.Reader, maxBytes int) *LineReader {
	return &LineReader{in: in, maxBytes: maxBytes}
}

// Next returns the next line, as soon as it ends or is too long. After the last
// the error is io.EOF. With any error, the line has only its number.
func (r *LineReader) Next() (Line, error) {
	r.number++
	line := Line{Number: r.number}
	var pieces []string
	for size := 0; ; {
		piece, ended, err := r.piece()
		switch {
		case err == io.EOF && size > 0: //nolint:errorlint // readers return io.EOF itself
			ended = true
		case err != nil:
			return line, err
		case r.skipping:
			r.skipping = !ended
			continue
		}
		size += len(piece)
		switch {
		case size > r.maxBytes:
			r.skipping = !ended
			line.TooLong = true
			return line, nil
		case ended && pieces == nil:
			line.Text = TrimBOM(string(piece))
			return line, nil
		case ended:
			line.Text = TrimBOM(strings.Join(append(pieces, string(piece)), ""))
			return line, nil
		}
		pieces = append(pieces, string(piece))
	}
}

// piece returns as much of the line as has arrived, valid until the next call.
func (r *LineReader) piece() (text []byte, ended bool, err error) {
	if r.afterCR && StartsWith(r.in, "\n") {
		r.in.Discard(1) //nolint:errcheck // it is buffered
	}
	r.afterCR = false
	if _, err := r.in.Peek(1); err != nil {
		return nil, false, err
	}
	chunk, _ := r.in.Peek(r.in.Buffered())
	end := lineEnd(chunk)
	ended = end < len(chunk)
	r.afterCR = ended && chunk[end] == '\r'
	r.in.Discard(min(end+1, len(chunk))) //nolint:errcheck // it is buffered
	return chunk[:end], ended, nil
}

// lineEnd returns the index of the first CR or LF, or len(b).
func lineEnd(b []byte) int {
	for _, c := range [...]byte{'\n', '\r'} {
		if i := bytes.IndexByte(b, c); i >= 0 {
			b = b[:i]
		}
	}
	return len(b)
}
