package record

import (
	"bufio"
	"bytes"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/barsat/barsat/internal/text/source"
)

// xmlBytes feeds encoding/xml with UTF-8, and bounds the size of a token.
type xmlBytes struct {
	in       *bufio.Reader
	maxBytes int
	size     int    // of the token so far
	pending  string // what comes before the rest of in
	escaped  bool   // whether some byte was not UTF-8
}

var declaredEncoding = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`encoding\s*=\s*["']([^"']+)`) })

// newXMLBytes reads the declaration itself, as encoding/xml refuses version 1.1.
// Its encoding holds unless the text is already decoded.
func newXMLBytes(in *bufio.Reader, decoded bool, maxBytes int) (*xmlBytes, error) {
	x := &xmlBytes{in: in, maxBytes: maxBytes}
	if !opensWith(in, "<?xml ") {
		return x, nil
	}
	declaration, _ := in.ReadSlice('>') // an error sticks
	x.pending = strings.Repeat("\n", bytes.Count(declaration, []byte("\n")))
	label := declaredEncoding().FindSubmatch(declaration)
	// What can be read so far is not UTF-16, though .NET often says that it is.
	if decoded || label == nil || bytes.HasPrefix(bytes.ToLower(label[1]), []byte("utf-")) {
		return x, nil
	}
	decoder, err := source.Charset(string(label[1]))
	if err != nil {
		return nil, stopAt(1, err)
	}
	x.in = bufio.NewReader(transform.NewReader(in, decoder))
	return x, nil
}

func (x *xmlBytes) ReadByte() (byte, error) {
	x.size++
	if x.size > x.maxBytes {
		return 0, tooLong("element", x.maxBytes)
	}
	if x.pending == "" {
		b, err := x.in.ReadByte()
		if b < utf8.RuneSelf {
			return b, err
		}
		_ = x.in.UnreadByte() // it cannot fail after ReadByte
		ahead, _ := x.in.Peek(utf8.UTFMax)
		_, size := utf8.DecodeRune(ahead)
		x.pending = source.Escape(string(ahead[:size]))
		x.escaped = x.escaped || size == 1
		x.in.Discard(size) //nolint:errcheck // it is buffered
	}
	b := x.pending[0]
	x.pending = x.pending[1:]
	return b, nil
}

// Read makes x an io.Reader. The decoder calls only ReadByte.
func (x *xmlBytes) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	b, err := x.ReadByte()
	if err != nil {
		return 0, err
	}
	p[0] = b
	return 1, nil
}
