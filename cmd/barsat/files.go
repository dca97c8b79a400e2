package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
	"github.com/barsat/barsat/nf"
)

const stdinName = "<stdin>"

// reading holds the flags that say how automata and inputs are read.
type reading struct {
	format.Options
	stdinTaken bool
	suggested  bool // whether --compact has been
}

// inputFlags declares the flags for reading inputs.
func inputFlags(fs *pflag.FlagSet) *reading {
	r := &reading{Options: format.Options{MaxBytes: format.DefaultMaxBytes}}
	fs.BoolFunc("compact", "read and write one-character names with no spaces, as in ba|bab", func(text string) error {
		compact, err := strconv.ParseBool(text)
		if r.Notation = nf.Spaced; compact {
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
	choiceFlag(fs, &r.Format, "from", "the `FORMAT` to read, if not told by content: bar, json, dot, ba, hoa or timbuk")
	fs.StringArrayVar(&r.Initial, "initial", nil, "an initial `STATE`, for a DOT file that marks none; may be repeated")
	return r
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

// file reads the automaton at path, and passes on its warnings.
func (r *reading) file(t *terminal, path string) (format.File, error) {
	o := r.Options
	f, err := await(t.ctx, func() (format.File, error) {
		if path != "-" {
			return format.ReadFile(path, o)
		}
		in, name, err := r.open(t, path)
		if o.Name = name; err != nil {
			return format.File{}, err
		}
		return format.Read(in, o)
	})
	for _, w := range f.Warnings {
		t.warn("%s", w)
	}
	if f.Unfinished {
		t.warn("%s is unfinished: learning was cut short", path)
	}
	return f, err
}

// warnOfBound follows a "no" from a model that learning stopped at a bound.
func (t *terminal) warnOfBound(f format.File) {
	if f.MaxNames > 0 {
		t.warn("this model was learned with at most %d names; it says no to all that needs more, whatever the system does", f.MaxNames)
	}
}

// output is the flag -o.
type output struct{ path string }

func outputFlag(fs *pflag.FlagSet) *output {
	o := &output{}
	fs.StringVarP(&o.path, "output", "o", "", "write to `FILE`, whole or not at all")
	return o
}

// write sends a result to the file, atomically, or else to standard output.
func (o *output) write(t *terminal, write func(io.Writer) error) error {
	if o.path == "" || o.path == "-" {
		t.clearProgress()
		return write(t.stdout)
	}
	if err := atomicfile.Write(o.path, write); err != nil {
		return fmt.Errorf("%s is not written: %w", o.path, err)
	}
	return nil
}

// spares refuses to replace the input with a result that could not stand for it.
func (o *output) spares(input string) error {
	in, errIn := os.Stat(input)
	out, errOut := os.Stat(o.path)
	if errIn == nil && errOut == nil && in.Mode().IsRegular() && os.SameFile(in, out) {
		return fmt.Errorf("-o %s would overwrite the input; name another file", o.path)
	}
	return nil
}

// writing holds the flags that say how an automaton is written.
type writing struct {
	*output
	to format.Format
}

func writingFlags(fs *pflag.FlagSet) *writing {
	w := &writing{output: outputFlag(fs)}
	choiceFlag(fs, &w.to, "to", "the `FORMAT` to write: bar (default, unless the extension after -o says otherwise), json, dot, ba, hoa or timbuk")
	return w
}

// file writes an automaton.
func (w *writing) file(t *terminal, f format.File) error {
	to := w.to
	if to == format.Detect {
		to = format.ByExtension(w.path)
	}
	if picture := pictureFormat(""); to == format.Detect && picture.defaultTo(w.path) == nil && picture != "dot" {
		return fmt.Errorf("%s names a picture, which barsat draw makes; or choose a format with --to", w.path)
	}
	if err := w.write(t, func(out io.Writer) error { return format.Write(out, f, to) }); err != nil {
		return err
	}
	for _, loss := range format.Losses(f, to) {
		t.warn("%s", loss)
	}
	return nil
}
