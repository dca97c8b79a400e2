// Package journalfile owns the file of a journal, whatever its answers are:
//
//	barsat journal 1
//	kind word
//	command "./harness"
//	yes put |v1 get v1
//
// Each line after the header starts with a keyword. This package reads and
// writes kind and command; the other lines are answers, and the caller's.
// The file is only ever appended to, a line at a time. A last line with no end
// was torn by a crash, and is dropped.
package journalfile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// ErrLocked is the error, wrapped, for a journal that another run has open.
var ErrLocked = errors.New("another run is using this journal")

// A Version is a format of answer lines.
type Version int

// The versions.
const (
	Membership Version = 1 // an input and its yes or no
	Traces     Version = 2 // inputs and outputs of a machine

	latest = Traces
)

// Options says what a journal holds.
type Options struct {
	Version Version
	// Kind names what the system reads, such as "word". A journal holds one kind.
	Kind string
	// Command is any text that names the system. It is recorded with the answers.
	Command string
	// Keywords are the words, in lower case, that an answer line may start with.
	Keywords []string
	// Read is given each answer line in turn: its keyword, and the rest of it,
	// trimmed. If the error is an [*nf.SyntaxError], its column counts within
	// rest. Open adds the file and the line.
	Read func(keyword, rest string) error
}

// A File is an open journal. It is not safe for concurrent use.
type File struct {
	file     *os.File
	warnings []string
	preamble string // what must be written before the next answer
	unsynced bool
	err      error // a failed write may have torn a line, so none can follow it
}

// Open locks and reads a journal, or makes one where there is no file or an
// empty one. Any other file that is not a sound journal is left as it is, and
// the error is an [*nf.SyntaxError].
func Open(path string, o Options) (*File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s cannot be a journal: it is not a regular file", path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	f := &File{file: file}
	if err := f.load(o); err != nil {
		file.Close()
		return nil, err
	}
	return f, nil
}

func (f *File) load(o Options) error {
	// Network file systems tie a lock to its descriptor, and refuse writes through any other.
	if err := lock(f.file); err != nil {
		return fmt.Errorf("%s: %w", f.Name(), err)
	}
	c, err := read(f.file, f.Name(), o)
	if err != nil {
		return err
	}
	if c.torn {
		f.warnings = append(f.warnings, f.Name()+": the last line was cut short, and is dropped")
		if err := truncate(f.file, c.size); err != nil {
			return err
		}
	}
	if i := slices.IndexFunc(c.commands, func(command string) bool { return command != o.Command }); i >= 0 {
		f.warnings = append(f.warnings, fmt.Sprintf("%s has answers from another command, %q; "+
			"if that is another system, start a new journal", f.Name(), c.commands[i]))
	}
	if !c.hasKind {
		f.preamble = "kind " + o.Kind + "\n"
	}
	if len(c.commands) == 0 || c.commands[len(c.commands)-1] != o.Command {
		f.preamble += "command " + strconv.Quote(o.Command) + "\n"
	}
	if c.size == 0 {
		syncFolder(f.Name())
		f.write(o.Version.header() + "\n")
	}
	f.unsynced = true // the last run may have been killed before it could sync
	return f.Sync()
}

// syncFolder makes a new file's name survive a power cut, where that can be asked for.
func syncFolder(path string) {
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
}

// Name returns the path that the file was opened by.
func (f *File) Name() string { return f.file.Name() }

// Warnings returns what the user should know of the file as it was found: a
// torn line, or answers that another command gave.
func (f *File) Warnings() []string { return slices.Clone(f.warnings) }

// Append writes an answer line; rest must hold no newline. From then on the line
// survives the end of this process, and after [File.Sync] that of the machine.
func (f *File) Append(keyword, rest string) error {
	f.write(f.preamble + keyword + " " + rest + "\n")
	f.preamble = ""
	return f.err
}

func (f *File) write(text string) {
	if f.err == nil {
		_, f.err = f.file.WriteString(text)
		f.unsynced = true
	}
}

// Sync returns when all that has been appended is on disk.
func (f *File) Sync() error {
	if f.unsynced && f.err == nil {
		f.err = f.file.Sync()
		f.unsynced = false
	}
	return f.err
}

// Close syncs the file and unlocks it. It does not repeat an earlier error.
func (f *File) Close() error {
	var err error
	if f.err == nil {
		err = f.Sync()
	}
	unlock(f.file)
	return errors.Join(err, f.file.Close())
}
