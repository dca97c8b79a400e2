package record

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

const (
	gzipMagic = "\x1f\x8b"
	maxGzips  = 4   // a file can be made to unpack to itself
	headBytes = 512 // how much is searched for signs of a binary file
)

// packings are the files that people take for logs, by how they start.
var packings = [...]struct{ magic, name, fix string }{
	{"\x28\xb5\x2f\xfd", "packed with zstd", "pipe it through zstdcat"},
	{"\xfd7zXZ\x00", "packed with xz", "pipe it through xzcat"},
	{"BZh91AY", "packed with bzip2", "pipe it through bzcat"},
	{"\x04\x22\x4d\x18", "packed with lz4", "pipe it through lz4cat"},
	{"PK\x03\x04", "a zip archive or a spreadsheet", "unpack it, or save it as CSV"},
	{"LPKSHHRH", "a systemd journal", "pipe it through journalctl -o json"},
	{"%PDF-", "a PDF", "save the log as text"},
}

var errBinary = errors.New("this is binary data, not text; save the log as UTF-8")

// open returns the text of a log, which may be gzipped or in UTF-16.
func open(r io.Reader) (*bufio.Reader, error) {
	in := source.NewReader(r)
	for i := 0; i < maxGzips && source.StartsWith(in, gzipMagic); i++ {
		unpacked, err := gzip.NewReader(in)
		if err != nil {
			return nil, gzipError(err)
		}
		in = source.NewReader(gzipReader{unpacked})
	}
	for _, p := range packings {
		if source.StartsWith(in, p.magic) {
			return nil, fmt.Errorf("this is %s, not text; %s", p.name, p.fix)
		}
	}
	head, _ := in.Peek(min(in.Buffered(), headBytes))
	if looksBinary(head) {
		return nil, errBinary
	}
	if bom := string(source.BOM); source.StartsWith(in, bom) {
		in.Discard(len(bom)) //nolint:errcheck // it is buffered
	}
	return in, nil
}

// looksBinary allows for a text that starts well and is damaged further on.
func looksBinary(head []byte) bool {
	first, _, _ := bytes.Cut(head, []byte("\n"))
	if len(first) > 1 && utf8.Valid(first) && !bytes.ContainsFunc(first, isControl) {
		return false
	}
	controls := 0
	for _, c := range head {
		if isControl(rune(c)) {
			controls++
		}
	}
	const bytesPerControl = 20 // random bytes have one in 10
	return bytes.IndexByte(head, 0) >= 0 || controls > max(1, len(head)/bytesPerControl)
}

// isControl reports whether r is a control character that text has no use for.
func isControl(r rune) bool { return r < ' ' && !strings.ContainsRune("\a\b\t\n\v\f\r\x1b", r) }

type gzipReader struct{ r io.Reader }

func (g gzipReader) Read(p []byte) (int, error) {
	n, err := g.r.Read(p)
	return n, gzipError(err)
}

func gzipError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the gzip data is cut short")
	}
	return err
}

// Clean returns a text in UTF-8 and Unicode form NFC. A byte that is not UTF-8 is
// read as Windows-1252, in which spreadsheets often save.
func Clean(text string) string {
	if utf8.ValidString(text) {
		return lex.Canonical(text)
	}
	var clean strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		if r == utf8.RuneError && size == 1 {
			r = rune(text[0]) // five bytes have no character, and must still differ
		}
		clean.WriteRune(r)
		text = text[size:]
	}
	return lex.Canonical(clean.String())
}
