package main

import (
	"errors"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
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
	choiceFlag(fs, &r.Format, "from", "the `FORMAT` to read, if not told by content: "+formatList())
	fs.StringArrayVar(&r.Initial, "initial", nil, "an initial `STATE`, for a DOT file that marks none; may be repeated")
	fs.StringArrayVar(&r.Final, "final", nil, "a final `STATE`, for a DOT file that marks none; may be repeated")
	return r
}

// formatList returns the names of the formats, for the help.
func formatList() string {
	var names []string
	for _, f := range format.All() {
		names = append(names, f.String())
	}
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

// model reads the bar automaton or the register automaton at path, and passes on
// its warnings. Of the result's Automaton and Registers, one is nil.
func (r *reading) model(t *terminal, path string) (format.File, error) {
	f, err := await(t.ctx, func() (format.File, error) { // opening or reading a pipe may block
		in, name, err := r.open(t, path)
		if err != nil {
			return format.File{}, err
		}
		defer in.Close()
		o := r.Options
		o.Name = name
		o.Registers = true
		return format.ReadContext(t.ctx, in, o)
	})
	if err != nil {
		return f, err
	}
	for _, w := range f.Warnings {
		t.warn("%s", withReadingFlags(w))
	}
	if f.Unfinished {
		t.warn("%s is unfinished: learning was cut short", path)
	}
	return f, nil
}

// withReadingFlags makes a warning of package format name flags in place of options.
func withReadingFlags(text string) string {
	for _, option := range []nf.Option{"Initial", "Final", "Kind"} {
		text = withFlag(text, option)
	}
	return text
}

// warnOfBound follows a "no" from a model that learning stopped at a bound.
func (t *terminal) warnOfBound(f format.File) {
	if f.MaxNames > 0 {
		t.warn("this model was learned with at most %d names; it says no to all that needs more, whatever the system does", f.MaxNames)
	}
}
