package driver

import (
	"encoding/hex"
	"encoding/json"
	"html"
	"strings"
)

// indexSpelled returns where a text first has another, or -1. Any of its characters may be
// escaped as in a URL, JSON or XML, since each writer escapes a set of its own.
func indexSpelled(text, want string) (start, end int) {
	firsts := `%\&+` + want[:1]
	for start := range len(text) {
		if strings.IndexByte(firsts, text[start]) < 0 {
			continue
		}
		if size := spelledSize(text[start:], want); size > 0 {
			return start, start + size
		}
	}
	return -1, -1
}

// spelledSize returns how many bytes at the start of a text spell want, or 0.
func spelledSize(text, want string) (size int) {
	for !strings.HasPrefix(text[size:], want) {
		char, escaped := unescape(text[size:])
		switch {
		case escaped > 0 && strings.HasPrefix(want, char):
			size += escaped
			want = want[len(char):]
		case strings.HasPrefix(text[size:], want[:1]):
			size++
			want = want[1:]
		default:
			return 0
		}
	}
	return size + len(want)
}

// unescape returns what the escape at the start of a text stands for, and its bytes: 0 if there is none.
func unescape(text string) (char string, size int) {
	start := func(like string) string { return text[:min(len(text), len(like))] }
	switch start("%") {
	case "+":
		return " ", 1
	case "%":
		if decoded, _ := hex.DecodeString(start("%2F")[1:]); len(decoded) == 1 {
			return string(decoded), len("%2F")
		}
	case "&":
		if end := strings.IndexByte(start("&#x10FFFF;"), ';'); end > 0 {
			return html.UnescapeString(text[:end+1]), end + 1
		}
	case `\`:
		escape := start(`\n`)
		if escape == `\u` {
			escape = start(`\u002B`)
		}
		if lower := strings.ToLower(escape); `\ud800` <= lower && lower <= `\udbff` { // the first of two surrogates
			escape = start(`\ud83d\ude00`)
		}
		if json.Unmarshal([]byte(`"`+escape+`"`), &char) == nil {
			return char, len(escape)
		}
	}
	return "", 0
}
