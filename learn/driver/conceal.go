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

	"github.com/barsat/barsat/learn/driver/internal/names"
)

// A concealer puts the holes of a job back in a reply, so that all jobs and runs reply alike.
type concealer struct {
	dirs []string // each name of the folder, the longest first
	port string
	// portMayBeValue says that a made pattern fits the port, so an id may happen to equal it.
	portMayBeValue bool
}

func newConcealer(j job, s *spec) concealer {
	c := concealer{port: j.port, portMayBeValue: s.rules.Made.SortOf(j.port) != ""}
	if j.dir == "" {
		return c
	}
	c.dirs = []string{j.dir, filepath.ToSlash(j.dir), filepath.Base(j.dir)}
	if resolved, err := filepath.EvalSymlinks(j.dir); err == nil { // as pwd -P has it
		c.dirs = append(c.dirs, resolved)
	}
	slices.SortFunc(c.dirs, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	c.dirs = slices.Compact(c.dirs)
	return c
}

// beforePort matches the end of a text that a port follows: a host and a colon, or the word.
var beforePort = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)((localhost|\w\.[\w-]+|//[\w-]+|[\]*]|\W["']|\s|^)(:|%3a)|port\W{1,4})$`)
})

// conceal is told which texts are values of the query, since one may happen to equal the port.
func (c concealer) conceal(text string, values *names.Table) string {
	for _, dir := range c.dirs {
		text = replaceSpelled(text, dir, dirHole, func(before, after string) bool { return isWholeWord(before, dir, after) })
	}
	if c.port == "" {
		return text
	}
	return replaceSpelled(text, c.port, portHole, func(before, after string) bool {
		if !isWholeWord(before, c.port, after) {
			return false
		}
		const lookBack = 80
		if beforePort().MatchString(before[max(0, len(before)-lookBack):]) {
			return true
		}
		isFraction := strings.HasSuffix(before, ".") || len(after) > 1 && after[0] == '.' && unicode.IsDigit(rune(after[1]))
		return !c.portMayBeValue && values.FindInText(c.port) == nil && !isFraction
	})
}

// replaceSpelled replaces a text, however it is escaped, wherever accept takes what is round it.
func replaceSpelled(text, old, replacement string, accept func(before, after string) bool) string {
	var b strings.Builder
	kept := 0
	for from := 0; ; {
		start, end := indexSpelled(text[from:], old)
		if start < 0 {
			break
		}
		start += from
		from += end
		if accept(text[:start], text[from:]) {
			b.WriteString(text[kept:start] + replacement)
			kept = from
		}
	}
	if kept == 0 {
		return text
	}
	return b.String() + text[kept:]
}

// isWholeWord reports whether a text is no part of a longer word. An escape such as %3A or \n ends a word.
func isWholeWord(before, text, after string) bool {
	return (!joins(before, text) || endsInEscape(before)) && !joins(text, after)
}

// joins reports whether one text ends in the word that another starts with.
func joins(left, right string) bool {
	last, _ := utf8.DecodeLastRuneInString(left)
	first, _ := utf8.DecodeRuneInString(right)
	return unicode.In(last, unicode.Letter, unicode.Digit) && unicode.In(first, unicode.Letter, unicode.Digit)
}

func endsInEscape(text string) bool {
	return slices.ContainsFunc([]int{len(`\n`), len("%3A"), len(`\u002F`)}, func(size int) bool {
		_, escaped := unescape(text[max(0, len(text)-size):])
		return escaped == size
	})
}
