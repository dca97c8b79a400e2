package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
)

// output is the flag -o.
type output struct {
	path  string
	flags *pflag.FlagSet // the command's, some of which may name programs
}

func outputFlag(fs *pflag.FlagSet) *output {
	o := &output{flags: fs}
	fs.VarP(o, "output", "o", "write to `FILE`, whole or not at all")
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
	err := o.checkNotProgram()
	if err == nil {
		err = atomicfile.Write(o.path, write)
	}
	if err != nil {
		return fmt.Errorf("%s is not written: %w", o.path, err)
	}
	return nil
}

// checkNotInput fails if -o names the input file.
func (o *output) checkNotInput(input string) error {
	if o.names(input) {
		return fmt.Errorf("-o %s would overwrite the input; name another file", o.path)
	}
	return nil
}

// checkNotJournal fails if -o names the journal, which need not exist yet.
func (o *output) checkNotJournal(path string) error {
	if path == "" || o.isStdout() {
		return nil
	}
	journalFolder, errJournal := os.Stat(filepath.Dir(path))
	folder, err := os.Stat(filepath.Dir(o.path))
	samePlace := errJournal == nil && err == nil && os.SameFile(journalFolder, folder) && filepath.Base(path) == filepath.Base(o.path)
	if samePlace || o.names(path) {
		return fmt.Errorf("the model would replace the journal %s; give -o another file", path)
	}
	return nil
}

// names reports whether -o names the regular file at path, in any way.
func (o *output) names(path string) bool {
	in, errIn := os.Stat(path)
	out, errOut := os.Stat(o.path)
	return errIn == nil && errOut == nil && in.Mode().IsRegular() && os.SameFile(in, out)
}

func (o *output) checkNotProgram() error {
	if !o.isStdout() && (isProgram(o.path) || o.isInCommand()) {
		return errors.New("the file is a program, and -o never replaces one; name another file")
	}
	return nil
}

// isInCommand reports whether a flag such as --system names the file.
func (o *output) isInCommand() bool {
	if o.flags == nil || format.ByExtension(o.path) != format.Detect {
		return false
	}
	separates := func(r rune) bool { return strings.ContainsRune(" \t\n;&|<()'\"", r) }
	found := false
	o.flags.Visit(func(f *pflag.Flag) {
		if placeholder(f) == "COMMAND" {
			found = found || slices.ContainsFunc(strings.FieldsFunc(f.Value.String(), separates), o.names)
		}
	})
	return found
}

// programHeaders start a script, and an ELF, Mach-O, WebAssembly or Windows binary.
var programHeaders = []string{"#!", "\x7fELF", "\xcf\xfa\xed\xfe", "\xce\xfa\xed\xfe", "\xca\xfe\xba\xbe", "\x00asm", "MZ\x90", "MZx"}

var programExtensions = []string{
	".awk", ".bash", ".bat", ".c", ".cc", ".cjs", ".cmd", ".cpp", ".cs", ".exe", ".fish", ".go", ".hs", ".jar", ".java", ".jl", ".js",
	".kt", ".lua", ".mjs", ".ml", ".php", ".pl", ".ps1", ".py", ".r", ".rb", ".rs", ".scala", ".sh", ".swift", ".tcl", ".ts", ".zsh",
}

// isProgram knows a program by its extension, its first bytes or its mode. Some file
// systems make every file executable, so the mode does not count against an automaton.
func isProgram(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	path, err = filepath.EvalSymlinks(path)
	if err != nil {
		return false
	}
	const executable = 0o111
	extension := strings.ToLower(filepath.Ext(path))
	if slices.Contains(programExtensions, extension) || hasProgramHeader(path) {
		return true
	}
	if extension != "" || info.Mode()&executable == 0 {
		return false
	}
	_, err = format.ReadFile(path, format.Options{Registers: true})
	return err != nil
}

func hasProgramHeader(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	const longestHeader = 4
	start, _ := io.ReadAll(io.LimitReader(f, longestHeader)) // what cannot be read has no header
	return slices.ContainsFunc(programHeaders, func(header string) bool { return strings.HasPrefix(string(start), header) })
}

// writing holds the flags that say how an automaton is written.
type writing struct {
	*output
	to format.Format
}

func writingFlags(fs *pflag.FlagSet) *writing {
	w := &writing{output: outputFlag(fs)}
	choiceFlag(fs, &w.to, "to", "the `FORMAT` to write: "+formatList()+"; by default what the extension after -o says, or else bar or ra")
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
		return fmt.Errorf("%w; the model is on standard output instead", err)
	}
	return err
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
	t.warnAll(format.Losses(f, to))
	return nil
}
