package main

import (
	"errors"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/nf"
)

const stdinName = "<stdin>"

// reading holds the flags that say how automata and inputs are read.
type reading struct {
	format.Options
	stdinTaken bool
	suggested  bool // whether --compact has been suggested
}

// inputFlags declares the flags for reading inputs.
func inputFlags(fs *pflag.FlagSet) *reading {
	r := &reading{Options: format.Options{MaxBytes: format.DefaultMaxBytes}}
	fs.BoolFunc("compact", "read and write one-character names with no spaces, as in ba|bab", func(text string) error {
		compact, err := strconv.ParseBool(text)
		r.Notation = nf.Spaced
		if compact {
			r.Notation = nf.Compact
		}
		return err
	})
	kindFlag(fs, &r.Kind)
	countFlag(fs, &r.MaxBytes, "max-bytes", "refuse a file, or a line of standard input, of more than `N` bytes")
	return r
}

// readingFlags declares the flags for reading automata and inputs.
func readingFlags(fs *pflag.FlagSet) *reading {
	r := inputFlags(fs)
	choiceFlag(fs, &r.Format, "from", "the `FORMAT` to read, if not told by content: "+formatList(), formatNames()...)
	listFlag(fs, &r.Initial, anyText, "initial", "an initial `STATE`, for a DOT file that marks none")
	listFlag(fs, &r.Final, anyText, "final", "a final `STATE`, for a DOT file that marks none")
	return r
}

func formatNames() []string {
	var names []string
	for _, f := range format.All() {
		names = append(names, f.String())
	}
	return names
}

// formatList returns the names of the formats, for the help.
func formatList() string {
	names := formatNames()
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// open returns a file, or standard input for -, with its name for messages.
func (r *reading) open(t *terminal, path string) (io.ReadCloser, string, error) {
	if path != "-" {
		f, err := os.Open(path)
		return f, path, err
	}
	if r.stdinTaken {
		return nil, "", errors.New("standard input can be read only once; give the rest as files or arguments")
	}
	r.stdinTaken = true
	return io.NopCloser(t.stdin), stdinName, nil
}

// text reads the whole of a file, or of standard input for -.
func (r *reading) text(t *terminal, path string) (string, error) {
	return watchdog.Await(t.ctx, func() (string, error) { // opening or reading a pipe may block
		in, name, err := r.open(t, path)
		if err != nil {
			return "", err
		}
		defer in.Close()
		text, err := io.ReadAll(io.LimitReader(in, int64(r.MaxBytes)+1))
		if len(text) > r.MaxBytes {
			return "", &nf.LimitError{Resource: nf.Bytes, Max: r.MaxBytes, Detail: name + " is too large"}
		}
		return string(text), err
	})
}

// inFile names the file of an error, if that is about a text.
func inFile(err error, file string) error {
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok && syntax.File == "" {
		syntax.File = file
	}
	return err
}

// model reads the bar automaton or the register automaton at path, and passes on
// its warnings. Of the result's Automaton and Registers, one is nil.
func (r *reading) model(t *terminal, path string) (format.File, error) {
	f, err := watchdog.Await(t.ctx, func() (format.File, error) { // opening or reading a pipe may block
		in, _, err := r.open(t, path)
		if err != nil {
			return format.File{}, err
		}
		defer in.Close()
		return format.ReadContext(t.ctx, in, r.modelOptions(path))
	})
	t.warnOfFile(f, path)
	return f, err
}

// pair is model for two files that are to be compared.
func (r *reading) pair(t *terminal, paths []string) ([2]format.File, error) {
	files, err := watchdog.Await(t.ctx, func() ([2]format.File, error) {
		first, second := r.openLater(t, paths[0]), r.openLater(t, paths[1])
		defer first.Close()
		defer second.Close()
		a, b, err := format.ReadAligned(t.ctx, first, second, r.modelOptions(paths[0]), r.modelOptions(paths[1]))
		return [2]format.File{a, b}, err
	})
	for i, f := range files {
		t.warnOfFile(f, paths[i])
	}
	return files, err
}

func (r *reading) modelOptions(path string) format.Options {
	o := r.Options
	o.Name = shownPath(path)
	o.Registers = true
	return o
}

// A lateFile is opened by its first read, as the writer of two pipes may serve one at a time.
type lateFile struct {
	open func() (io.ReadCloser, string, error)
	file io.ReadCloser
}

func (r *reading) openLater(t *terminal, path string) io.ReadCloser {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && path != "-" {
		if f, err := os.Open(path); err == nil {
			return f // which package format can refuse by its size
		}
	}
	return &lateFile{open: func() (io.ReadCloser, string, error) { return r.open(t, path) }}
}

func (l *lateFile) Read(p []byte) (int, error) {
	if l.file == nil {
		file, _, err := l.open()
		if err != nil {
			return 0, err
		}
		l.file = file
	}
	return l.file.Read(p)
}

func (l *lateFile) Close() error {
	if l.file == nil {
		return nil
	}
	return l.file.Close()
}

func (t *terminal) warnOfFile(f format.File, path string) {
	t.warnOf(f.Diagnostics...)
	if f.Unfinished {
		t.warn("%s is unfinished: learning was cut short", path)
	}
}

// warnOfBound follows a "no" from a model that learning stopped at a bound.
func (t *terminal) warnOfBound(f format.File) {
	if f.MaxNames > 0 {
		t.warn("this model was learned with at most %d names; it says no to all that needs more, whatever the system does", f.MaxNames)
	}
}
