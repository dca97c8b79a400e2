package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/internal/text/source"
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
	Final    []string    // the final states of a DOT graph that marks none
	Notation nf.Notation // of the regular expression and the inputs in a file
	MaxBytes int         // by default, DefaultMaxBytes; raising it raises the limits on states and transitions in step

	// Registers says that the caller takes a register automaton too, in
	// [File.Registers]. Without it such a file is refused.
	Registers bool

	// symbolic makes each label of a HOA file one letter, and leaves it to align to
	// split the valuations. The file then stays small however many propositions it has.
	symbolic bool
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
	return message.Errorf("%s: %w", o.Name, err)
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

// Read is [ReadContext] with a context that never ends.
func Read(r io.Reader, o Options) (File, error) { return ReadContext(context.Background(), r, o) }

// ReadContext reads an automaton from all of r, and stops when ctx ends; but it cannot
// break off a call of r that blocks. Its errors are those of ctx, of r and of [Parse].
func ReadContext(ctx context.Context, r io.Reader, o Options) (File, error) {
	switch {
	case ctx == nil:
		return File{}, errNoContext
	case r == nil:
		return File{}, errNoReader
	}
	text, err := readAll(ctx, r, o)
	if err != nil {
		return File{}, err
	}
	return parse(ctx, text, o)
}

func readAll(ctx context.Context, r io.Reader, o Options) (string, error) {
	var text strings.Builder
	size := regularSize(r)
	if size > int64(o.maxBytes()) {
		return "", o.tooLarge()
	}
	text.Grow(int(size))
	const chunkBytes = 32 << 10
	chunk := make([]byte, chunkBytes)
	for ctx.Err() == nil {
		n, err := r.Read(chunk)
		if n > o.maxBytes()-text.Len() {
			return "", o.tooLarge()
		}
		text.Write(chunk[:n])
		if errors.Is(err, io.EOF) {
			return text.String(), nil
		}
		if err != nil {
			return "", err
		}
	}
	return "", ctx.Err()
}

// regularSize returns the size of r if it is a regular file, and else 0.
func regularSize(r io.Reader) int64 {
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// Parse reads an automaton from data, and keeps no reference to it. The error is
// an [*nf.SyntaxError], or wraps an [*nf.LimitError].
func Parse(data []byte, o Options) (File, error) {
	if len(data) > o.maxBytes() {
		return File{}, o.tooLarge()
	}
	return parse(context.Background(), string(data), o)
}

func parse(ctx context.Context, raw string, o Options) (File, error) {
	text, err := source.Decode(raw)
	d := newDraft(ctx, text, o)
	if err == nil {
		err = d.read()
	}
	if err == nil && d.file.Registers == nil {
		err = d.finish()
	}
	if located, ok := errors.AsType[*nf.SyntaxError](fault.Locate(err, text)); ok {
		located.File = o.Name
		return File{}, located
	}
	if err != nil {
		return File{}, o.named(err)
	}
	d.addLocated(d.warnings.Locate(text))
	return d.file, nil
}

func (d *draft) read() error {
	text := trimmed(mention{text: d.text})
	switch {
	case text.text == "":
		return faultf(nowhere, "the file is empty")
	case strings.HasPrefix(text.text, "```"):
		return faultf(text.at, "this is a Markdown fence; remove the ``` lines round the automaton")
	}
	from := d.options.Format
	if from == Detect {
		from = detect(d.text, d.options.Name)
	}
	if !from.exists() {
		return &nf.OptionError{Option: "Format", Cause: fmt.Sprintf("cannot read %v", from)}
	}
	return table[from].read(d)
}
