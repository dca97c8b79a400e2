package source

import (
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A LookAlike is a character that a PDF, a web page or a word processor puts in
// place of plain text, such as ∣ for | or → for ->.
type LookAlike struct {
	Offset int // in bytes
	Rune   rune
	Meant  string // the ASCII that it stands for; empty for an invisible character
}

// String names the character, and says what to type.
func (l LookAlike) String() string {
	switch l.Meant {
	case "":
		return fmt.Sprintf("%U is an invisible character; remove it", l.Rune)
	case " ":
		return fmt.Sprintf("%U only looks like a space; type a plain one", l.Rune)
	}
	return fmt.Sprintf("%c (%[1]U) only looks like %s; type that", l.Rune, l.Meant)
}

// lookAlikesIn yields the look-alikes in text, in order.
func lookAlikesIn(text string) iter.Seq[LookAlike] {
	return func(yield func(LookAlike) bool) {
		for at, r := range text {
			if r < utf8.RuneSelf {
				continue
			}
			if meant, ok := meantBy(r); ok && !yield(LookAlike{at, r, meant}) {
				return
			}
		}
	}
}

// FindLookAlike returns the first look-alike in text.
func FindLookAlike(text string) (LookAlike, bool) {
	if IsASCII(text) {
		return LookAlike{}, false
	}
	for l := range lookAlikesIn(text) {
		return l, true
	}
	return LookAlike{}, false
}

// Retype returns text with each look-alike replaced by what it stands for.
func Retype(text string) string {
	var b strings.Builder
	done := 0
	for l := range lookAlikesIn(text) {
		b.WriteString(text[done:l.Offset] + l.Meant)
		done = l.Offset + utf8.RuneLen(l.Rune)
	}
	return b.String() + text[done:]
}

// lookAlikes lists the characters that Unicode does not itself map to what they resemble.
var lookAlikes = [...]struct{ runes, meant string }{
	{"∣│┃ǀ¦⏐⎪⎮❘❙❚￨", "|"},
	{"→⟶⇾➔➜➝➞⭢￫⇒⟹↦⟼", "->"},
	{"“”„‟″", `"`},
	{"‘’‛′ʼ", "'"},
	{"‐‑‒–—−", "-"},
	{"∗⁎⋆", "*"},
	{"∶꞉", ":"},
	{"‚", ","},
	{"ˆ", "^"},
	{"\u00ad\u200b\u200e\u200f\u2060\ufeff", ""},
}

// meantBy returns the ASCII that r stands for, if r is a look-alike.
func meantBy(r rune) (string, bool) {
	switch {
	case r < utf8.RuneSelf:
		return "", false
	case unicode.Is(unicode.Zs, r):
		return " ", true
	case isTypeset(r):
		plain := norm.NFKC.String(string(r))
		return plain, plain[0] < utf8.RuneSelf
	}
	for _, class := range lookAlikes {
		if strings.ContainsRune(class.runes, r) {
			return class.meant, true
		}
	}
	return "", false
}

// isTypeset reports whether r is a ligature, a full-width form or a mathematical letter.
func isTypeset(r rune) bool {
	return 'ﬀ' <= r && r <= 'ﬆ' || '！' <= r && r <= '～' || '𝐀' <= r && r <= '𝟿'
}
