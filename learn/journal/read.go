package journal

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/source"
	"github.com/barsat/barsat/nf"
)

const (
	magic   = "barsat journal"
	version = "1"
	header  = magic + " " + version
	maxLine = 256 << 20
)

// contents is what a journal's file holds.
type contents struct {
	answers  map[string]bool // by normal form
	commands []string
	hasKind  bool
	size     int64 // of the whole lines
	torn     bool  // more bytes follow them
}

// read streams the file, as a long run's journal may be of any size.
func read(file io.Reader, name string, kind nf.Kind) (contents, error) {
	c := contents{answers: map[string]bool{}}
	r := bufio.NewReader(file)
	// The first line is short, so a large file of another sort is refused at once.
	first, err := r.ReadSlice('\n')
	switch {
	case errors.Is(err, io.EOF) && strings.HasPrefix(header, string(first)):
		c.torn = len(first) > 0
		return c, nil
	case errors.Is(err, io.EOF) || errors.Is(err, bufio.ErrBufferFull):
		first = nil
	case err != nil:
		return contents{}, err
	}
	if cause := checkHeader(string(first)); cause != "" {
		return contents{}, &nf.SyntaxError{File: name, Line: 1, Cause: cause}
	}
	c.size = int64(len(first))
	for number := 2; ; number++ {
		line, err := readLine(r, name)
		if errors.Is(err, io.EOF) {
			c.torn = line != ""
			return c, nil
		} else if err != nil {
			return contents{}, err
		}
		if fault := c.add(line, kind); fault != nil {
			fault.File, fault.Line = name, number
			return contents{}, fault
		}
		c.size += int64(len(line))
	}
}

func readLine(r *bufio.Reader, name string) (string, error) {
	var line []byte
	for len(line) <= maxLine {
		part, err := r.ReadSlice('\n')
		if line = append(line, part...); !errors.Is(err, bufio.ErrBufferFull) {
			return string(line), err
		}
	}
	return "", &nf.LimitError{Resource: nf.Bytes, Max: maxLine, Detail: "a line of " + name + " is too long"}
}

// checkHeader returns what is wrong with a first line, if anything.
func checkHeader(line string) string {
	line = strings.ToLower(strings.Join(strings.Fields(source.TrimBOM(line)), " "))
	switch found, ok := strings.CutPrefix(line, magic+" "); {
	case !ok:
		return fmt.Sprintf("this is no journal, as it does not start with the line %q; name a new file", header)
	case found != version:
		return fmt.Sprintf("the journal has format %.20q, and this barsat reads format %s; use a later barsat", found, version)
	}
	return ""
}

// add reads a line after the first.
func (c *contents) add(line string, kind nf.Kind) *nf.SyntaxError {
	line = strings.TrimRightFunc(line, unicode.IsSpace)
	words := strings.Fields(line)
	if len(words) == 0 || words[0][0] == '#' {
		return nil
	}
	_, rest, _ := strings.Cut(line, words[0])
	rest = strings.TrimSpace(rest)
	before := utf8.RuneCountInString(line[:len(line)-len(rest)])
	fault := func(format string, args ...any) *nf.SyntaxError {
		return &nf.SyntaxError{Column: before + 1, Cause: fmt.Sprintf(format, args...)}
	}
	switch keyword := strings.ToLower(words[0]); keyword {
	case "kind":
		if c.hasKind = true; !strings.EqualFold(rest, kind.String()) {
			return fault("the journal's inputs are of kind %.20q, and this run reads %vs; name another journal", rest, kind)
		}
	case "command":
		command, err := strconv.Unquote(rest)
		if err != nil {
			return fault("expected a command in double quotes")
		}
		c.commands = append(c.commands, command)
	case "yes", "no":
		if rest == "" {
			return fault("expected an input after %s; the empty word is ε", keyword)
		}
		x, err := nf.Parse(kind, rest)
		if inner, ok := errors.AsType[*nf.SyntaxError](err); ok {
			return &nf.SyntaxError{Column: before + inner.Column, Cause: inner.Cause}
		} else if err != nil {
			return fault("%v", err)
		}
		normal, answer := nf.Normal(x), keyword == "yes"
		if earlier, known := c.answers[normal]; known && earlier != answer {
			return fault("an earlier line has the opposite answer to %v; delete the wrong one", x)
		}
		c.answers[normal] = answer
	default:
		return &nf.SyntaxError{Column: 1, Cause: fmt.Sprintf("expected yes, no, kind or command, not %.20q; mend or delete this line", words[0])}
	}
	return nil
}
