package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Text is UTF-8, unless a byte-order mark or a label says otherwise. No encoding
// is ever guessed.

// BOM is the byte-order mark, which some editors put at the start of a file.
const BOM = '\uFEFF'

// The marks of UTF-16, which Windows PowerShell's > writes.
const littleEndian, bigEndian = "\xff\xfe", "\xfe\xff"

var utf16 = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)

// TrimBOM returns text without the byte-order marks at its start.
func TrimBOM(text string) string { return strings.TrimLeft(text, string(BOM)) }

// IsASCII reports whether text is all ASCII.
func IsASCII(text string) bool {
	const stride = 8 // whole files pass through here
	for len(text) >= stride && text[0]|text[1]|text[2]|text[3]|text[4]|text[5]|text[6]|text[7] < utf8.RuneSelf {
		text = text[stride:]
	}
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Decode turns a file that a person wrote into UTF-8 with \n for line ends. It
// refuses a byte that is no text.
func Decode(text string) (string, error) {
	if strings.HasPrefix(text, littleEndian) || strings.HasPrefix(text, bigEndian) {
		text, _ = utf16.NewDecoder().String(text) // it gives U+FFFD in place of an error
		if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
			return text, Errorf(at, "the UTF-16 is broken here; save the file as UTF-8 text")
		}
	}
	text = TrimBOM(text)
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	return text, Check(text)
}

// Check refuses a text with a zero byte, or with one that is not UTF-8.
func Check(text string) error {
	if at := strings.IndexByte(text, 0); at >= 0 {
		return Errorf(at, "this is a binary file, not UTF-8 text")
	}
	if utf8.ValidString(text) {
		return nil
	}
	_, at, _ := transform.String(encoding.UTF8Validator, text)
	return Errorf(at, "byte %#x is not UTF-8; save the file as UTF-8 text", text[at])
}

// Escape turns what a program wrote into UTF-8. A byte that is no text is spelled
// as Go does, \xe9, so that texts that differ in such bytes stay different.
func Escape(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var escaped []byte
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			escaped = fmt.Appendf(escaped, `\x%02x`, text[0])
		} else {
			escaped = append(escaped, text[:size]...)
		}
		text = text[size:]
	}
	return string(escaped)
}

// Charset returns the decoder that a label names, such as windows-1252 or Shift_JIS.
// That of UTF-8 changes nothing, and so leaves bad bytes for [Check] or [Escape].
func Charset(label string) (transform.Transformer, error) {
	charset, err := htmlindex.Get(label)
	switch {
	case err != nil || charset == encoding.Replacement:
		return nil, fmt.Errorf("%q is no encoding that barsat knows, such as utf-8, windows-1252 or shift_jis", label)
	case charset == unicode.UTF8:
		return transform.Nop, nil
	}
	return charset.NewDecoder(), nil
}
