package journalfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

const (
	magic   = "barsat journal"
	maxLine = 256 << 20
)

func (v Version) header() string { return fmt.Sprint(magic, " ", int(v)) }

// contents is what a file holds beside its answers.
type contents struct {
	commands []string
	hasKind  bool
	size     int64 // of the whole lines
	torn     bool  // more bytes follow them
}

// read streams the file, as a long run's journal may be of any size.
func read(file io.Reader, name string, o Options) (contents, error) {
	r := bufio.NewReader(file)
	// The first line is short, so a large file of another sort is refused at once.
	first, err := r.ReadSlice('\n')
	switch {
	case errors.Is(err, io.EOF) && (len(first) == 0 || isTornHeader(string(first), o.Version)):
		return contents{torn: len(first) > 0}, nil
	case errors.Is(err, io.EOF) || errors.Is(err, bufio.ErrBufferFull):
		first = nil
	case err != nil:
		return contents{}, err
	}
	if cause := headerFault(string(first), o.Version); cause != "" {
		return contents{}, &nf.SyntaxError{File: name, Line: 1, Cause: cause}
	}
	c := contents{size: int64(len(first))}
	for number := 2; ; number++ {
		line, err := readLine(r, name)
		if errors.Is(err, io.EOF) {
			c.torn = line != ""
			return c, nil
		}
		if err != nil {
			return contents{}, err
		}
		if fault := c.add(line, o); fault != nil {
			fault.File, fault.Line = name, number
			return contents{}, fault
		}
		c.size += int64(len(line))
	}
}

// isTornHeader asks for all of the magic words: a file that holds only "bar" is
// far more likely somebody's note than a journal.
func isTornHeader(text string, v Version) bool {
	return strings.HasPrefix(text, magic) && strings.HasPrefix(v.header(), text)
}

func readLine(r *bufio.Reader, name string) (string, error) {
	var line []byte
	for len(line) <= maxLine {
		part, err := r.ReadSlice('\n')
		line = append(line, part...)
		if !errors.Is(err, bufio.ErrBufferFull) {
			return string(line), err
		}
	}
	return "", &nf.LimitError{Resource: nf.Bytes, Max: maxLine, Detail: "a line of " + name + " is too long"}
}

// headerFault returns what is wrong with a first line, if anything.
func headerFault(line string, want Version) string {
	line = strings.ToLower(strings.Join(strings.Fields(source.TrimBOM(line)), " "))
	found, isJournal := strings.CutPrefix(line, magic+" ")
	if !isJournal {
		return fmt.Sprintf("this is no journal, as it does not start with the line %q; name a new file", want.header())
	}
	switch line {
	case want.header():
		return ""
	case Membership.header():
		return fmt.Sprintf("the journal has format %q, for answers of yes and no, and this run learns a machine; name another journal", found)
	case Traces.header():
		return fmt.Sprintf("the journal has format %q, for traces of a machine, and this run asks for yes or no; name another journal", found)
	}
	return fmt.Sprintf("the journal has format %.20q, and this barsat reads formats up to %d; use a later barsat", found, latest)
}

// add reads a line after the first.
func (c *contents) add(line string, o Options) *nf.SyntaxError {
	line = strings.TrimRightFunc(line, unicode.IsSpace)
	word := strings.TrimSpace(line)
	if word == "" || word[0] == '#' {
		return nil
	}
	rest := ""
	if end := strings.IndexFunc(word, unicode.IsSpace); end >= 0 {
		word, rest = word[:end], strings.TrimSpace(word[end:])
	}

	var err error
	keyword := strings.ToLower(word)
	switch {
	case keyword == "kind":
		err = c.addKind(rest, o.Kind)
	case keyword == "command":
		err = c.addCommand(rest)
	case slices.Contains(o.Keywords, keyword):
		err = o.Read(keyword, rest)
	default:
		return &nf.SyntaxError{Column: 1, Cause: fmt.Sprintf(
			"expected %s, kind or command, not %.20q; mend or delete this line", strings.Join(o.Keywords, ", "), word)}
	}
	if err == nil {
		return nil
	}
	before := utf8.RuneCountInString(line[:len(line)-len(rest)])
	if inner, ok := errors.AsType[*nf.SyntaxError](err); ok {
		return &nf.SyntaxError{Column: before + max(inner.Column, 1), Cause: inner.Cause}
	}
	return &nf.SyntaxError{Column: before + 1, Cause: err.Error()}
}

func (c *contents) addKind(found, want string) error {
	c.hasKind = true
	if !strings.EqualFold(found, want) {
		return fmt.Errorf("the journal's inputs are of kind %.20q, and this run reads %ss; name another journal", found, want)
	}
	return nil
}

func (c *contents) addCommand(quoted string) error {
	command, err := strconv.Unquote(quoted)
	if err != nil {
		return errors.New("expected a command in double quotes")
	}
	c.commands = append(c.commands, command)
	return nil
}
