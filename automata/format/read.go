package format

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/barsat/barsat/internal/source"
	"github.com/barsat/barsat/nf"
)

// DefaultMaxBytes is the size of the largest file that is read by default.
const DefaultMaxBytes = 256 << 20

// Options say how to read an automaton. The zero Options tell the format by content.
type Options struct {
	Name     string      // the file's name, for errors and warnings
	Format   Format      // by default, told by content
	Kind     *nf.Kind    // the kind, where the file does not say; a file that says otherwise is refused
	Initial  []string    // the initial states of a DOT graph that marks none
	Notation nf.Notation // of the regular expression and the inputs in a file
	MaxBytes int         // by default, DefaultMaxBytes; raising it raises the limits on states and transitions in step
}

func (o Options) maxBytes() int {
	if o.MaxBytes <= 0 {
		return DefaultMaxBytes
	}
	return o.MaxBytes
}

func (o Options) tooLarge() error {
	return o.named(&nf.LimitError{Resource: nf.Bytes, Max: o.maxBytes(), Detail: "the file is too large"})
}

func (o Options) named(err error) error {
	if o.Name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", o.Name, err)
}

// ReadFile reads the automaton in a file. Its errors are those of [Read].
func ReadFile(path string, o Options) (File, error) {
	f, err := os.Open(path)
	if err != nil {
		return File{}, err
	}
	defer f.Close()
	if o.Name == "" {
		o.Name = path
	}
	return Read(f, o)
}

// Read reads an automaton from all of r. Its errors are those of r and of [Parse].
func Read(r io.Reader, o Options) (File, error) {
	var text strings.Builder
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > int64(o.maxBytes()) {
				return File{}, o.tooLarge()
			}
			text.Grow(int(info.Size()))
		}
	}
	if _, err := io.Copy(&text, io.LimitReader(r, int64(o.maxBytes()))); err != nil {
		return File{}, err
	}
	if text.Len() == o.maxBytes() {
		switch n, err := io.CopyN(io.Discard, r, 1); {
		case n > 0:
			return File{}, o.tooLarge()
		case !errors.Is(err, io.EOF):
			return File{}, err
		}
	}
	return parse(text.String(), o)
}

// Parse reads an automaton from data, and keeps no reference to it. The error is
// an [*nf.SyntaxError], or wraps an [*nf.LimitError].
func Parse(data []byte, o Options) (File, error) {
	if len(data) > o.maxBytes() {
		return File{}, o.tooLarge()
	}
	return parse(string(data), o)
}

func parse(raw string, o Options) (File, error) {
	text, err := source.Decode(raw)
	d := newDraft(text, o)
	if err == nil {
		err = d.read()
	}
	if err == nil {
		err = d.finish()
	}
	if e, ok := errors.AsType[*source.Error](err); ok {
		fault := d.locate(e.Offset, e.Cause)
		fault.Option = nf.Option(e.Option)
		return File{}, fault
	}
	if err != nil {
		return File{}, o.named(err)
	}
	return d.file, nil
}

func (d *draft) read() error {
	switch text := trimmed(mention{text: d.text}); {
	case text.text == "":
		return faultf(nowhere, "the file is empty")
	case strings.HasPrefix(text.text, "```"):
		return faultf(text.at, "this is a Markdown fence; remove the ``` lines round the automaton")
	}
	from := d.options.Format
	if from == Detect {
		from = detect(d.text, d.options.Name)
	}
	switch from {
	case Bar:
		return readBar(d)
	case JSON:
		return readJSON(d)
	case DOT:
		return readDOT(d)
	case BA:
		return readBA(d)
	case HOA:
		return readHOA(d)
	case Timbuk:
		return readTimbuk(d)
	default:
		return fmt.Errorf("cannot read %v", from)
	}
}

// nowhere is the offset of a fault that belongs to the file as a whole.
const nowhere = -1

// faultf reports a fault at a byte offset of the file.
func faultf(at int, format string, args ...any) error {
	return source.Errorf(at, format, args...)
}

func (d *draft) locate(at int, cause string) *nf.SyntaxError {
	e := &nf.SyntaxError{File: d.options.Name, Cause: cause}
	if at != nowhere {
		e.Line, e.Column = source.Position(d.text, at)
	}
	return e
}

// warnf notes a doubt. A file gets few warnings, however many it earns.
func (d *draft) warnf(at int, format string, args ...any) {
	const most = 10
	if len(d.file.Warnings) < most {
		d.file.Warnings = append(d.file.Warnings, d.locate(at, fmt.Sprintf(format, args...)).Error())
	}
}
