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

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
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
	{"\x00\x00\x00\x00\x00\x00\x00\x00", "a run of zero bytes", `if the log was truncated while open, pipe it through tr -d '\0'`},
	{"%PDF-", "a PDF", "save the log as text"},
}

var errBinary = errors.New("this is binary data, not text; save the log as UTF-8")

// open returns the text of a log, which may be gzipped. It is decoded by its
// byte-order mark or else by the label, and open reports whether it had either.
func open(r io.Reader, label string) (text *bufio.Reader, decoded bool, err error) {
	in := source.Buffer(r)
	for i := 0; i < maxGzips && source.StartsWith(in, gzipMagic); i++ {
		unpacked, err := gzip.NewReader(in)
		if err != nil {
			return nil, false, gzipError(err)
		}
		in = source.Buffer(gzipReader{unpacked})
	}
	for _, p := range packings {
		if source.StartsWith(in, p.magic) {
			return nil, false, fmt.Errorf("this is %s, not text; %s", p.name, p.fix)
		}
	}
	in, decoded, err = source.DecodeStream(in, label)
	if err != nil {
		return nil, false, err
	}
	_, _ = in.Peek(1) // an error sticks
	if head, _ := in.Peek(min(in.Buffered(), headBytes)); looksBinary(head) {
		return nil, false, errBinary
	}
	return in, decoded, nil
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

// clean returns a text in UTF-8 and Unicode form NFC.
func clean(text string) string { return lex.Canonical(source.Escape(text)) }

// clean also warns of the first bytes that are not UTF-8.
func (d *doubts) clean(text string, line int) string {
	if !utf8.ValidString(text) {
		d.notUTF8(line)
	}
	return clean(text)
}

func (d *doubts) notUTF8(line int) {
	d.add(nf.Warning{Line: line, Option: "Encoding", Cause: `bytes that are not UTF-8 are read as escapes, such as \xe9; name the encoding, such as windows-1252`})
}
