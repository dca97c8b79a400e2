package driver

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A concealer puts the holes of a job back in a reply, so that all jobs and runs reply alike.
type concealer struct {
	dirs []string // each spelling of the folder, the longest first
	port string
	// portMayBeValue says that a made pattern fits the port, so an id may happen to equal it.
	portMayBeValue bool
}

func newConcealer(j job, s *spec) concealer {
	c := concealer{port: j.port, portMayBeValue: s.rules.Made.SortOf(j.port) != ""}
	if j.dir == "" {
		return c
	}
	paths := []string{j.dir, filepath.ToSlash(j.dir), filepath.Base(j.dir)}
	if resolved, err := filepath.EvalSymlinks(j.dir); err == nil { // as pwd -P has it
		paths = append(paths, resolved)
	}
	for _, path := range paths {
		c.dirs = append(c.dirs, spellings(path)...)
	}
	slices.SortFunc(c.dirs, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	c.dirs = slices.Compact(c.dirs)
	return c
}

// beforePort matches the end of a text that a port follows: a host and a colon, or the word.
var beforePort = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)((localhost|\w\.[\w-]+|//[\w-]+|[\]*]|\W["']|\s|^)(:|%3a)|port\W{1,4})$`)
})

func (c concealer) conceal(text string) string {
	for _, dir := range c.dirs {
		text = replaceWords(text, dir, dirHole, nil)
	}
	if c.port == "" {
		return text
	}
	return replaceWords(text, c.port, portHole, func(before, after string) bool {
		const lookBack = 80
		if beforePort().MatchString(before[max(0, len(before)-lookBack):]) {
			return true
		}
		isFraction := strings.HasSuffix(before, ".") || len(after) > 1 && after[0] == '.' && unicode.IsDigit(rune(after[1]))
		return !c.portMayBeValue && !isFraction
	})
}

// replaceWords replaces a text wherever it is no part of a longer word, and accept, if
// not nil, takes what is round it. An escape such as %3A or \n ends a word.
func replaceWords(text, old, replacement string, accept func(before, after string) bool) string {
	var b strings.Builder
	kept := 0
	for from := 0; ; {
		found := strings.Index(text[from:], old)
		if found < 0 {
			break
		}
		start := from + found
		from = start + len(old)
		before, after := text[:start], text[from:]
		startsWord := !joins(before, old) || endsInEscape(before)
		if startsWord && !joins(old, after) && (accept == nil || accept(before, after)) {
			b.WriteString(text[kept:start] + replacement)
			kept = from
		}
	}
	if kept == 0 {
		return text
	}
	return b.String() + text[kept:]
}

// joins reports whether one text ends in the word that another starts with.
func joins(left, right string) bool {
	last, _ := utf8.DecodeLastRuneInString(left)
	first, _ := utf8.DecodeRuneInString(right)
	return unicode.In(last, unicode.Letter, unicode.Digit) && unicode.In(first, unicode.Letter, unicode.Digit)
}

func endsInEscape(text string) bool {
	n := len(text)
	return n >= len(`\n`) && text[n-len(`\n`)] == '\\' || n >= len("%3A") && text[n-len("%3A")] == '%'
}
