package source

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// BOM is the byte-order mark, which some editors put at the start of a file.
const BOM = '\uFEFF'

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

// Decode turns a file as it was saved into UTF-8 with \n for line ends.
func Decode(text string) (string, error) {
	if strings.HasPrefix(text, "\xff\xfe") || strings.HasPrefix(text, "\xfe\xff") { // as Windows PowerShell's > writes
		var err error
		text, err = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().String(text)
		if err != nil {
			return "", err
		}
		if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
			return text, Errorf(at, "the UTF-16 is broken here; save the file as UTF-8 text")
		}
	}
	text = TrimBOM(text)
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return text, Errorf(at, "this is a binary file, not UTF-8 text")
	}
	if !utf8.ValidString(text) {
		for at, r := range text {
			if r == utf8.RuneError && !strings.HasPrefix(text[at:], "\uFFFD") {
				return text, Errorf(at, "byte %#x is not UTF-8; save the file as UTF-8 text", text[at])
			}
		}
	}
	return text, nil
}
