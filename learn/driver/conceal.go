package driver

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/barsat/barsat/learn/driver/internal/reply"
)

// A concealer puts the holes of a job back in a reply, so that all jobs and runs reply alike.
type concealer struct {
	dirs []string // each name of the folder, the longest first
	port string
}

func newConcealer(j job) concealer {
	c := concealer{port: j.port}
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

// conceal leaves the values that the reader finds whole, since they are sent back.
func (c concealer) conceal(text string, reader *reply.Reader) string {
	for _, dir := range c.dirs {
		text = replaceBesideValues(text, dir, dirHole, reader, func(_, _ string, _ bool) bool { return true })
	}
	if c.port != "" {
		text = replaceBesideValues(text, c.port, portHole, reader, isPort)
	}
	return text
}

// isPort reports whether the port's number stands for the port. If it is a value too, an id may happen to equal it.
func isPort(before, after string, isValue bool) bool {
	const lookBack = 80 // more than a host's last two labels
	if beforePort().MatchString(before[max(0, len(before)-lookBack):]) {
		return true
	}
	isFraction := strings.HasSuffix(before, ".") || len(after) > 1 && after[0] == '.' && unicode.IsDigit(rune(after[1]))
	return !isValue && !isFraction
}

// replaceBesideValues is replaceSpelled for whole words that are no part of a longer value.
func replaceBesideValues(text, old, replacement string, reader *reply.Reader, accept func(before, after string, isValue bool) bool) string {
	values := sync.OnceValue(func() []reply.Span { return reader.Values(text) })
	return replaceSpelled(text, old, replacement, func(before, after string) bool {
		found := reply.Span{Start: len(before), End: len(text) - len(after)}
		spans := values()
		i := sort.Search(len(spans), func(i int) bool { return spans[i].End >= found.End })
		isInValue := i < len(spans) && spans[i].Start <= found.Start
		if isInValue && spans[i] != found {
			return false
		}
		return isWholeWord(before, old, after) && accept(before, after, isInValue)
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
