package template

import (
	"slices"
	"strings"
)

// A shellContext is a construct of the POSIX shell that has quoting rules of its own.
type shellContext uint8

const (
	commands       shellContext = iota // the top level, ( ) or $( )
	cases                              // from case to esac, where a ) ends a pattern
	backquotes                         // ` `
	singleQuotes                       // ' '
	dollarQuotes                       // $' '
	doubleQuotes                       // " "
	parameter                          // ${ }
	arithmetic                         // one level of brackets in $(( ))
	comment                            // from # to the end of the line
	hereDocument                       // the lines after <<END
	quotedDocument                     // the lines after <<'END'
)

const wordEnds = " \t\n;&|()<>"

// leadIns are the reserved words after which a command starts.
var leadIns = []string{"if", "then", "elif", "else", "while", "until", "do", "{", "!", "in"}

// A shellScanner follows the quoting of a command, up to each hole.
type shellScanner struct {
	open       []shellContext // the innermost is last
	escaped    bool           // a backslash came last
	inWord     bool
	atCommand  bool     // a word here could be a reserved one
	nested     bool     // a substitution has begun
	delimiters []string // with their quotes: of the here-document that is open, and those to follow
}

func (s *shellScanner) context() shellContext  { return s.open[len(s.open)-1] }
func (s *shellScanner) push(c ...shellContext) { s.open = append(s.open, c...) }
func (s *shellScanner) pop()                   { s.open = s.open[:max(1, len(s.open)-1)] }

func (s *shellScanner) scan(text string) {
	for text != "" {
		size := s.step(text)
		s.inWord = !strings.ContainsRune(wordEnds, rune(text[size-1]))
		text = text[size:]
	}
	s.inWord = true // a hole follows
	s.atCommand = false
}

// step reads the token at the start of text, and returns its length.
func (s *shellScanner) step(text string) int {
	context, c := s.context(), text[0]
	switch {
	case s.escaped:
		s.escaped = false
	case c == '\n':
		s.endLine(text[1:])
	case (context == singleQuotes || context == dollarQuotes) && c == '\'', context == doubleQuotes && c == '"',
		context == backquotes && c == '`', context == parameter && c == '}':
		s.pop()
	case context == singleQuotes, context == comment, context == quotedDocument:
	case c == '\\':
		s.escaped = true
	case context == dollarQuotes:
	case strings.HasPrefix(text, "$(("):
		s.push(arithmetic, arithmetic)
		return len("$((")
	case strings.HasPrefix(text, "$("):
		s.substitute(commands)
		return len("$(")
	case strings.HasPrefix(text, "${"):
		s.substitute(parameter)
		return len("${")
	case c == '`':
		s.substitute(backquotes)
	case context == doubleQuotes, context == hereDocument:
	case context == parameter:
		s.stepInParameter(c)
	case context == arithmetic:
		s.stepInArithmetic(c)
	default:
		return s.stepInCommands(text)
	}
	return 1
}

func (s *shellScanner) substitute(c shellContext) {
	s.push(c)
	s.nested = true
	s.atCommand = c != parameter
}

func (s *shellScanner) stepInParameter(c byte) {
	outer := s.open[len(s.open)-2]
	if c == '"' {
		s.push(doubleQuotes)
	} else if c == '\'' && outer != doubleQuotes && outer != hereDocument {
		s.push(singleQuotes)
	}
}

func (s *shellScanner) stepInArithmetic(c byte) {
	switch c {
	case '(':
		s.push(arithmetic)
	case ')':
		s.pop()
	}
}

func (s *shellScanner) stepInCommands(text string) int {
	c := text[0]
	if !s.inWord && !strings.ContainsRune(wordEnds, rune(c)) {
		s.startWord(text[:strings.IndexAny(text+" ", wordEnds)])
	} else if strings.ContainsRune(";&|()", rune(c)) {
		s.atCommand = true
	}
	switch {
	case c == '(':
		s.push(commands)
	case c == ')' && s.context() != cases:
		s.pop()
	case c == '\'':
		s.push(singleQuotes)
	case strings.HasPrefix(text, "$'"):
		s.push(dollarQuotes)
		return len("$'")
	case c == '"':
		s.push(doubleQuotes)
	case c == '#' && !s.inWord:
		s.push(comment)
	case strings.HasPrefix(text, "<<<"): // bash's here-string, which takes a word
		return len("<<<")
	case strings.HasPrefix(text, "<<"):
		rest := strings.TrimLeft(text[len("<<"):], "- \t")
		delimiter := rest[:strings.IndexAny(rest+" ", wordEnds)]
		s.delimiters = append(s.delimiters, delimiter)
		return len(text) - len(rest) + len(delimiter)
	}
	return 1
}

func (s *shellScanner) startWord(word string) {
	if s.atCommand && word == "case" {
		s.push(cases)
	} else if s.atCommand && s.context() == cases && strings.TrimSuffix(word, "`") == "esac" {
		s.pop()
	}
	s.atCommand = s.atCommand && slices.Contains(leadIns, word)
}

// endLine ends a comment, and starts or ends here-documents.
func (s *shellScanner) endLine(rest string) {
	if s.context() == comment {
		s.pop()
	}
	s.atCommand = true
	if len(s.delimiters) == 0 {
		return
	}
	word := strings.NewReplacer(`'`, "", `"`, "", `\`, "").Replace(s.delimiters[0])
	switch s.context() {
	case commands, cases, backquotes:
		if word == s.delimiters[0] {
			s.push(hereDocument)
		} else {
			s.push(quotedDocument)
		}
	}
	inDocument := s.context() == hereDocument || s.context() == quotedDocument
	if inDocument && strings.HasPrefix(strings.TrimLeft(rest, "\t"), word+"\n") {
		s.pop()
		s.delimiters = s.delimiters[1:]
	}
}
