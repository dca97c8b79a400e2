package lex

import (
	"encoding/binary"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Spell returns name as a Scanner reads it back: bare if it can be, or else quoted.
func Spell(name string, compact bool) string {
	s := Scanner{Text: name, Compact: compact}
	if name == "" || name == Epsilon || s.bareEnd() != len(name) {
		return Quote(name)
	}
	// With no spaces, a leading accent would join the name before it.
	if r, _ := utf8.DecodeRuneInString(name); compact && (unicode.IsMark(r) || !norm.NFC.PropertiesString(name).BoundaryBefore()) {
		return Quote(name)
	}
	return name
}

// Quote returns name as a JSON string, on one line and with nothing invisible in it.
func Quote(name string) string { return string(AppendQuote(make([]byte, 0, len(name)+2), name)) }

// AppendQuote appends what [Quote] returns.
func AppendQuote(out []byte, name string) []byte {
	out = append(out, '"')
	for _, r := range name {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case ' ' <= r && r <= '~':
			out = append(out, byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r == '\t':
			out = append(out, `\t`...)
		case unicode.IsPrint(r):
			out = utf8.AppendRune(out, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				out = fmt.Appendf(out, `\u%04x`, unit)
			}
		}
	}
	return append(out, '"')
}

// Unquoted yields the bytes of text that are outside double quotes, with their offsets.
func Unquoted(text string) iter.Seq2[int, byte] {
	return func(yield func(int, byte) bool) {
		for i, quoted := 0, false; i < len(text); i++ {
			switch c := text[i]; {
			case c == '"':
				quoted = !quoted
			case c == '\\' && quoted:
				i++
			case !quoted && !yield(i, c):
				return
			}
		}
	}
}

// CommentStart returns the offset of the # that starts a line's comment, or its length.
func CommentStart(line string) int {
	if strings.Contains(line, "#") {
		for i, c := range Unquoted(line) {
			if c == '#' {
				return i
			}
		}
	}
	return len(line)
}

// Excerpt quotes a user's text for a message, cut short if it is long.
func Excerpt(text string) string {
	const most = 60
	return Quote(Shorten(text, most))
}

// Shorten cuts text after so many characters, and marks the cut.
func Shorten(text string, most int) string {
	kept := 0
	for at := range text {
		if kept == most {
			return text[:at] + "…"
		}
		kept++
	}
	return text
}

// AppendSized appends a name after its length, so that a list of names makes one key.
func AppendSized(out []byte, name string) []byte {
	return append(binary.AppendUvarint(out, uint64(len(name))), name...)
}

// Call joins a spelled name and its spelled arguments: put(a, b).
func Call(name string, args []string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}
