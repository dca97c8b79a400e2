package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/overwrite"
	"github.com/barsat/barsat/internal/text/message"
)

// output is the flag -o.
type output struct {
	path  string
	flags *pflag.FlagSet // the command's, some of which may name programs
}

func outputFlag(fs *pflag.FlagSet) *output {
	o := &output{flags: fs}
	fs.VarP(o, "output", "o", "write to `FILE`, whole or not at all")
	declare(fs, "output", properties{takes: aFile})
	return o
}

func (o *output) String() string { return o.path }
func (*output) Type() string     { return "string" }

// Set refuses a program at once, and not after hours of learning.
func (o *output) Set(path string) error {
	o.path = path
	return o.checkNotProgram()
}

func (o *output) isStdout() bool { return o.path == "" || o.path == "-" }

// write sends a result to the file, atomically, or else to standard output.
func (o *output) write(t *terminal, write func(io.Writer) error) error {
	if o.isStdout() {
		t.clearProgress()
		return write(t.stdout)
	}
	if err := o.checkNotProgram(); err != nil {
		return notWritten(o.path, err)
	}
	return writeFile(o.path, write)
}

// checkNotInput fails if -o names the input file.
func (o *output) checkNotInput(input string) error {
	if overwrite.SameFile(input, o.path) {
		return fmt.Errorf("-o %s would overwrite the input; name another file", o.path)
	}
	return nil
}

// checkNotJournal fails if -o names the journal, which need not exist yet.
func (o *output) checkNotJournal(path string) error {
	if path != "" && !o.isStdout() && overwrite.SamePath(path, o.path) {
		return fmt.Errorf("the model would replace the journal %s; give -o another file", path)
	}
	return nil
}

func (o *output) checkNotProgram() error {
	if !o.isStdout() && (overwrite.IsProgram(o.path) || o.isInCommand()) {
		return errors.New("the file is a program, and -o never replaces one; name another file")
	}
	return nil
}

// isInCommand reports whether a flag such as --system names the file.
func (o *output) isInCommand() bool {
	if o.flags == nil {
		return false
	}
	found := false
	o.flags.Visit(func(f *pflag.Flag) {
		if propertiesOf(f).takes == aCommand {
			found = found || overwrite.InCommand(o.path, f.Value.String())
		}
	})
	return found
}

// writing holds the flags that say how an automaton is written.
type writing struct {
	*output
	to format.Format
}

func writingFlags(fs *pflag.FlagSet) *writing {
	w := &writing{output: outputFlag(fs)}
	choiceFlag(fs, &w.to, "to", "the `FORMAT` to write: "+formatList()+"; by default what the extension after -o says, or else bar or ra", formatNames()...)
	return w
}

// format returns the format that is asked for, or format.Detect.
func (w *writing) format() format.Format { return cmp.Or(w.to, format.ByExtension(w.path)) }

// result writes a learned or inferred model and, with asJSON, calls printJSON. A model
// may have taken hours, so one that cannot be written as asked goes to standard output.
func (w *writing) result(t *terminal, f format.File, asJSON bool, printJSON func() error) error {
	var err error
	if !w.isStdout() || !asJSON {
		err = w.model(t, f)
	}
	switch {
	case asJSON:
		return errors.Join(err, printJSON())
	case err != nil && format.Write(t.stdout, f, format.Detect) == nil:
		return message.Errorf("%w; the model is on standard output instead", err)
	}
	return err
}

// model writes a learned automaton or machine. An unfinished one first makes a
// copy of what it replaces, unless that is unfinished too.
func (w *writing) model(t *terminal, f format.File) error {
	unfinished := f.Unfinished || f.Registers != nil && f.Registers.Definition().Unfinished
	if unfinished && !w.isStdout() && overwrite.IsFinished(w.path) {
		kept, err := overwrite.KeepCopy(w.path)
		if err != nil {
			return message.Errorf("%s is not written, as what it holds cannot be kept: %w", w.path, err)
		}
		t.warn("the new model is unfinished, so the earlier %s is kept as %s", w.path, kept)
	}
	return w.file(t, f)
}

// file writes a model of either kind.
func (w *writing) file(t *terminal, f format.File) error {
	to := w.format()
	if to == format.Detect && namesPicture(w.path) {
		return fmt.Errorf("%s names a picture, which barsat draw makes; or choose a format with --to", w.path)
	}
	if !to.Holds(f) { // the result may have taken hours, so it is not refused
		t.warn("%v is no format for this kind of model, so it is written as barsat's own text; barsat convert translates it", to)
		to = format.Detect
	}
	if err := w.write(t, func(out io.Writer) error { return format.Write(out, f, to) }); err != nil {
		return err
	}
	t.warnOf(format.Diagnose(f, to)...)
	return nil
}
