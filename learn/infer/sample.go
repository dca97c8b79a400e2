package infer

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// The limits on a sample. All its words together may have [nf.MaxPlaces] letters.
const (
	maxWords   = 2_000_000
	maxLetters = 65_536 // in its alphabet
)

const (
	sampleWords nf.Resource = "words in a sample"
	binderNames nf.Resource = "names for binders"
)

// A Word is a labelled word. It stands for all of its renamings.
type Word struct {
	Input nf.Input
	Yes   bool // whether the language has it
	// Where it was read, for errors. Line counts from 1, and is 0 if there is none.
	File string
	Line int
}

// String returns the word as a line of a sample, such as "yes |x x".
func (w Word) String() string { return w.label() + " " + w.Input.String() }

func (w Word) label() string {
	if w.Yes {
		return "yes"
	}
	return "no"
}

// describe returns a short form of the word for a message, after its place if it has one.
func (w Word) describe() string {
	const longest = 120
	text := fmt.Sprintf("%.*s", longest, w.String())
	if text != w.String() {
		text += "…"
	}
	return (&nf.SyntaxError{File: w.File, Line: w.Line, Cause: text}).Error()
}

// A Sample collects the labelled words of files. The zero Sample is empty.
type Sample struct {
	Words    []Word
	Warnings []string // what the reader left out, and why

	places int // the letters that have been read
}

// ReadOptions says how a sample is read.
type ReadOptions struct {
	Name     string      // the file's name, for errors and warnings
	Notation nf.Notation // of the words after yes and no
	MaxBytes int         // by default, [format.DefaultMaxBytes]
}

// Read adds the words of a file, whose format it tells by content. That is either lines
// such as "yes put |x get x" and "no get", which may be a journal, or Abbadingo's format.
//
// A fault in the text is an [*nf.SyntaxError], and a sample that is too large an
// [*nf.LimitError]. After an error the sample is as it was.
func (s *Sample) Read(in io.Reader, o ReadOptions) error {
	if s == nil || in == nil {
		return errors.New("the sample or the reader is nil")
	}
	limit := cmp.Or(max(o.MaxBytes, 0), format.DefaultMaxBytes)
	var raw strings.Builder
	if _, err := io.Copy(&raw, io.LimitReader(in, max(int64(limit), int64(limit)+1))); err != nil {
		return err
	}
	if raw.Len() > limit {
		return &nf.LimitError{Resource: nf.Bytes, Max: limit, Detail: cmp.Or(o.Name, "the sample") + " is too large"}
	}
	r := sampleReader{Sample: *s, options: o}
	text, err := source.Decode(r.withoutTornLine(raw.String()))
	if err == nil {
		err = r.read(text)
	}
	if err != nil {
		return fault.LocateIn(err, text, o.Name, 1)
	}
	*s = r.Sample
	return nil
}

// A sampleReader adds one file to a sample. Its faults are of type [*source.Error].
type sampleReader struct {
	Sample
	options ReadOptions
}

func (r *sampleReader) read(text string) error {
	if err := r.checkWordCount(text); err != nil {
		return err
	}
	if startsWithNumber(text) {
		return r.readAbbadingo(text)
	}
	return r.readLabelled(text)
}

// checkWordCount refuses too many words before any is parsed, which takes far longer.
func (r *sampleReader) checkWordCount(text string) error {
	words := len(r.Words)
	header := startsWithNumber(text)
	for l := range sampleLines(text) {
		if header { // Abbadingo's may start like a word
			header = false
			continue
		}
		label, _ := l.field()
		switch strings.ToLower(label) {
		case "yes", "no", "1", "0":
			words++
		}
		if err := checkSize(words, 0); err != nil {
			return err
		}
	}
	return nil
}

func startsWithNumber(text string) bool {
	for first := range sampleLines(text) {
		return unicode.IsDigit(rune(first.Text[first.Pos]))
	}
	return false
}

func (r *sampleReader) add(x nf.Input, yes bool, l *sampleLine) error {
	r.places += x.Len()
	r.Words = append(r.Words, Word{Input: x, Yes: yes, File: r.options.Name, Line: l.number})
	return checkSize(len(r.Words), r.places)
}

func checkSize(words, places int) error {
	switch {
	case words > maxWords:
		return &nf.LimitError{Resource: sampleWords, Max: maxWords}
	case places > nf.MaxPlaces:
		return &nf.LimitError{Resource: nf.Places, Max: nf.MaxPlaces, Detail: "the sample's words are too long in all"}
	}
	return nil
}

func (r *sampleReader) warn(line int, format string, args ...any) {
	r.Warnings = append(r.Warnings, (&nf.SyntaxError{File: r.options.Name, Line: line, Cause: fmt.Sprintf(format, args...)}).Error())
}
