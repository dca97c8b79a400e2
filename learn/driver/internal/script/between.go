package script

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/barsat/barsat/learn/driver/internal/template"
)

var between = Function{"between", `# between TEXT N START END prints what follows the Nth START, up to END.
between() (
	rest=$1 n=$2
	while [ "$n" -gt 0 ]; do rest=${rest#*"$3"} n=$((n - 1)); done
	[ -z "$4" ] || rest=${rest%%"$4"*}
	printf %s "$rest"
)`}

// Extract returns a command that prints a value in a reply, which a word of the script
// gives. It goes by what stood round the value in a sample, from one offset to another.
func (s *Script) Extract(word, sample string, start, end int) string {
	before := landmark(sample[:start])
	_, size := utf8.DecodeRuneInString(sample[end:])
	after := sample[end : end+size]
	count := 0
	if before != "" {
		count = strings.Count(sample[:start], before)
	}
	return fmt.Sprintf("%s %s %d %s %s", s.Use(between), word, count, template.ShellWord(before), template.ShellWord(after))
}

// landmark returns an end of a text that is the same in each run: its last punctuation,
// and the word before that if it has only letters, as a key has and an id has not.
func landmark(text string) string {
	isOfWord := func(r rune) bool { return r == '_' || unicode.In(r, unicode.Letter, unicode.Digit) }
	wordEnd := len(strings.TrimRightFunc(text, func(r rune) bool { return !isOfWord(r) }))
	wordStart := len(strings.TrimRightFunc(text[:wordEnd], isOfWord))
	if wordStart < wordEnd && !strings.ContainsFunc(text[wordStart:wordEnd], unicode.IsDigit) {
		if wordStart > 0 && text[wordStart-1] == '"' { // so that "id" is not found in "uuid"
			wordStart--
		}
		return text[wordStart:]
	}
	_, size := utf8.DecodeLastRuneInString(text)
	return text[len(text)-size:]
}
