package record

import (
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// A logfmtParser reads lines of key=value, as log/slog, klog and their like write them.
type logfmtParser struct {
	lines  *lines
	fields []Field
	first  string // the first line of the last record
}

// klog writes a text with line ends as key=<, then each of its lines after a tab,
// and then a line that starts with " >" and has the other keys.
const klogOpen, klogIndent, klogClose = "<", "\t", " >"

func (p *logfmtParser) next(r *Record) error {
	line, err := p.lines.entry()
	if err != nil {
		return err
	}
	r.Line = line.Number
	p.first = line.Text
	for s := (pairScanner{text: line.Text}); ; {
		key, value, ok := s.next()
		if !ok {
			if s.err != nil && !p.isWanted(key) && allEmpty(r.Values) && !p.mentionsKey(s.text[s.at:]) {
				return nil // it would be no event in any case
			}
			return fault.LocateIn(s.err, s.text, "", line.Number)
		}
		field := indexOf(p.fields, lex.Canonical(key))
		if value == klogOpen && s.at == len(s.text) {
			if text, last, ok := p.readBlock(); ok {
				value = strconv.Quote(text)
				line, s = last, pairScanner{text: last.Text, at: len(klogClose)}
			}
		}
		if field >= 0 {
			r.set(field, unquoted(value))
		}
	}
}

func (p *logfmtParser) isWanted(key string) bool { return indexOf(p.fields, lex.Canonical(key)) >= 0 }

func (p *logfmtParser) mentionsKey(text string) bool {
	return slices.ContainsFunc(p.fields, func(f Field) bool { return strings.Contains(text, f.Name+"=") })
}

// readBlock reads klog's lines of a text, and the line after them. If that is not
// what follows, the < was a value like any other.
func (p *logfmtParser) readBlock() (text string, last source.Line, ok bool) {
	var texts []string
	for size := 0; len(texts) < maxRecordLines && size <= p.lines.maxBytes; size += len(last.Text) {
		var err error
		if last, err = p.lines.raw(); err != nil {
			break
		}
		if strings.HasPrefix(last.Text, klogClose) {
			return strings.Join(texts, "\n"), last, true
		}
		content, isIndented := strings.CutPrefix(last.Text, klogIndent)
		if !isIndented {
			p.lines.unread(last)
			break
		}
		texts = append(texts, content)
	}
	return "", last, false
}

func (p *logfmtParser) names() []string { return logfmtKeys(p.first) }

// logfmtKeys returns the keys of a line, up to and with the one at any fault.
func logfmtKeys(text string) []string {
	var keys []string
	for s, more := (pairScanner{text: text}), true; more && len(keys) < maxColumns; {
		var key string
		if key, _, more = s.next(); key != "" {
			keys = append(keys, lex.Canonical(key))
		}
	}
	return keys
}

// A pairScanner finds each key=value in a line, and passes over the other words.
type pairScanner struct {
	text string
	at   int
	err  error

	// Once the rest of the line has no end for one of these, it is not searched again.
	noQuoteCloses, noBracketCloses bool
}

// next returns a key and its value as it is spelled, or false at the end or at a fault.
func (s *pairScanner) next() (key, value string, ok bool) {
	for s.at < len(s.text) {
		if s.text[s.at] <= ' ' {
			s.at++
			continue
		}
		start := s.at
		if !s.skipQuotedWord() {
			s.skipUntil('=')
		}
		key = s.text[start:s.at]
		if s.at < len(s.text) && s.text[s.at] == '=' {
			s.at++
			value, s.err = s.value()
			return unquoted(key), value, s.err == nil
		}
	}
	return "", "", false
}

// skipUntil moves to the next space, or to a sign before it.
func (s *pairScanner) skipUntil(sign byte) {
	for s.at < len(s.text) && s.text[s.at] > ' ' && s.text[s.at] != sign {
		s.at++
	}
}

// skipQuotedWord moves past a message or a key in quotes. A stray quote is plain text.
func (s *pairScanner) skipQuotedWord() bool {
	if c := s.text[s.at]; c != '"' && c != '\'' {
		return false
	}
	end := s.closingQuote(s.at)
	if end < 0 || !s.endsWord(end) {
		return false
	}
	s.at = end
	return true
}

func (s *pairScanner) value() (string, error) {
	start := s.at
	end := -1
	if start < len(s.text) {
		switch s.text[start] {
		case '"':
			if end = s.closingQuote(start); end < 0 {
				return "", source.Foundf(start, s.text[start:], "this quote is not closed")
			}
			if !s.endsWord(end) {
				return "", source.Errorf(end, `text follows a closing quote; within quotes, write \" for one`)
			}
		case '\'':
			end = s.closingSingleQuote()
		default:
			if startsStructure(s.text[start:]) {
				end = s.closingBracket()
			}
		}
	}
	if end < 0 {
		s.skipUntil(' ')
	} else {
		s.at = end
	}
	return s.text[start:s.at], nil
}

// closingQuote returns the offset after the quote that matches the one at start, or -1.
func (s *pairScanner) closingQuote(start int) int {
	quote := s.text[start]
	for at := start + 1; at < len(s.text); at++ {
		switch s.text[at] {
		case quote:
			return at + 1
		case '\\':
			at++
		}
	}
	return -1
}

// closingSingleQuote passes over an apostrophe, as in 'it's late'. It returns -1 for
// a bare value that only starts with a quote, which log/slog may write.
func (s *pairScanner) closingSingleQuote() int {
	for end := s.at + 1; !s.noQuoteCloses; {
		end = s.closingQuote(end - 1)
		switch {
		case end < 0:
			s.noQuoteCloses = true
		case s.endsWord(end):
			return end
		case s.text[end-2] == '=': // it opens another value
			return -1
		}
	}
	return -1
}

// startsStructure reports whether a value is a list, a map or a structure, in JSON or as Go prints them.
func startsStructure(text string) bool {
	text = strings.TrimPrefix(text, "&")
	return strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[") || strings.HasPrefix(text, "map[")
}

// closingBracket returns the offset after a list or a structure, which klog writes
// with no quotes round it, or -1. One has no = but within its own quotes.
func (s *pairScanner) closingBracket() int {
	if s.noBracketCloses {
		return -1
	}
	depth := 0
	for i, c := range lex.Unquoted(s.text[s.at:]) {
		switch c {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		case '=':
			return -1
		}
		if end := s.at + i + 1; depth == 0 && (end == len(s.text) || s.text[end] <= ' ') {
			return end
		}
	}
	s.noBracketCloses = true
	return -1
}

// endsWord allows for punctuation after a quote, as in syslog's [id key="value"].
func (s *pairScanner) endsWord(at int) bool {
	return at == len(s.text) || s.text[at] <= ' ' || strings.IndexByte("=,;:.)]}", s.text[at]) >= 0
}

// unquoted returns the content of a word. Double quotes take the escapes of JSON
// or of Go. Any others stay as they are spelled.
func unquoted(word string) string {
	if len(word) < len(`""`) || word[0] != word[len(word)-1] {
		return word
	}
	switch word[0] {
	case '\'':
		return unescaped(word[1 : len(word)-1])
	case '"':
		content, ok := jsonwalk.Unquote(word)
		if ok {
			return content
		}
		if inGo, err := strconv.Unquote(source.Escape(word)); err == nil {
			return inGo
		}
		return content
	}
	return word
}

// unescaped reads what is within single quotes. A backslash that starts no escape stays.
func unescaped(text string) string {
	var content strings.Builder
	for {
		plain, rest, found := strings.Cut(text, `\`)
		content.WriteString(plain)
		if !found {
			return content.String()
		}
		r, _, tail, err := strconv.UnquoteChar(text[len(plain):], '\'')
		if err != nil {
			r, tail = '\\', rest
		}
		content.WriteRune(r)
		text = tail
	}
}
