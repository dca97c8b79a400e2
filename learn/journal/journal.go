// Package journal keeps a system's answers in a text file, so that a run that
// crashed or was killed can be repeated without asking any of them again. A
// [Journal] is a [github.com/barsat/barsat/learn.Store].
//
// The file is only ever appended to, a line at a time:
//
//	barsat journal 1
//	kind word
//	command "./harness"
//	yes put |v1 get v1
//	no get
//
// A last line with no end was torn by a crash, and is dropped.
package journal

import (
	"fmt"

	"github.com/barsat/barsat/learn/internal/answers"
	"github.com/barsat/barsat/learn/internal/journalfile"
	"github.com/barsat/barsat/nf"
)

// ErrLocked is the error, wrapped, for a journal that another run has open.
var ErrLocked = journalfile.ErrLocked

// Options says whose answers a journal is to hold.
type Options struct {
	// Kind is the kind of the inputs. A journal holds one kind.
	Kind nf.Kind
	// Command is any text that names the system. It is recorded with the answers.
	Command string
}

// A Journal is an open file of answers. It is not safe for concurrent use.
type Journal struct {
	file    *journalfile.File
	kind    nf.Kind
	answers answers.Table[string, bool] // by normal form
}

// Open locks and reads a journal, or makes one where there is no file or an
// empty one. Any other file that is not a sound journal is left as it is, and
// the error is an [*nf.SyntaxError].
func Open(path string, o Options) (*Journal, error) {
	j := &Journal{kind: o.Kind}
	file, err := journalfile.Open(path, journalfile.Options{
		Version: journalfile.Membership, Kind: o.Kind.String(), Command: o.Command,
		Keywords: []string{"yes", "no"}, Read: j.readAnswer,
	})
	if err != nil {
		return nil, err
	}
	j.file = file
	return j, nil
}

func (j *Journal) readAnswer(keyword, input string) error {
	if input == "" {
		return fmt.Errorf("expected an input after %s; the empty word is ε", keyword)
	}
	x, err := nf.Parse(j.kind, input)
	if err != nil {
		return err
	}
	if !j.answers.Record(j.answers.Add(nf.Normal(x)), keyword == "yes") {
		return fmt.Errorf("an earlier line has the opposite answer to %v; delete the wrong one", x)
	}
	return nil
}

// Warnings returns what the user should know of the file as it was found: a
// torn line, or answers that another command gave.
func (j *Journal) Warnings() []string { return j.file.Warnings() }

// Lookup returns the answer for the input with this [nf.Normal] form.
func (j *Journal) Lookup(normal string) (answer, ok bool) { return j.answers.Lookup(normal) }

// Record appends an answer. From then on it survives the end of this process,
// and after [Journal.Sync] that of the machine.
func (j *Journal) Record(x nf.Input, answer bool) error {
	if x.Kind() != j.kind {
		return fmt.Errorf("%s is a journal of %vs, and %v is a %v", j.file.Name(), j.kind, x, x.Kind())
	}
	e := j.answers.Add(nf.Normal(x))
	if earlier, known := j.answers.Answer(e); known {
		if earlier != answer {
			return fmt.Errorf("%s already has the opposite answer to %v", j.file.Name(), x)
		}
		return nil
	}
	keyword := "no"
	if answer {
		keyword = "yes"
	}
	if err := j.file.Append(keyword, x.String()); err != nil {
		return err
	}
	j.answers.Record(e, answer)
	return nil
}

// Sync returns when all that has been recorded is on disk.
func (j *Journal) Sync() error { return j.file.Sync() }

// Close syncs the journal and unlocks it.
func (j *Journal) Close() error { return j.file.Close() }
