// Package journal keeps a system's answers in a text file, so that a run that
// crashed or was killed can be repeated without asking any of them again. A
// [Journal] is a [github.com/barsat/barsat/learn.ConfirmingStore].
//
// The file is only ever appended to, a line at a time:
//
//	barsat journal 1
//	kind word
//	command "./harness"
//	yes put |v1 get v1
//	no get
//
// A line that repeats an answer says that the system has given it twice. A last
// line with no end was torn by a crash, and is dropped.
package journal

import (
	"errors"
	"fmt"

	"github.com/barsat/barsat/learn/internal/answers"
	"github.com/barsat/barsat/learn/internal/journalfile"
	"github.com/barsat/barsat/nf"
)

// ErrLocked is the error, wrapped, for a journal that another run has open.
var ErrLocked = journalfile.ErrLocked

// ErrContradiction is the error, wrapped, for an answer whose opposite the journal has.
var ErrContradiction = errors.New("the journal already has the opposite answer")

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
	if !j.answers.Confirm(j.answers.Add(nf.Normal(x)), keyword == "yes") {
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
func (j *Journal) Record(x nf.Input, answer bool) error { return j.add(x, answer, false) }

// Confirm is like Record for an answer that the system has given a second time.
// It appends the answer even if the journal has it once.
func (j *Journal) Confirm(x nf.Input, answer bool) error { return j.add(x, answer, true) }

// Confirmed reports whether the journal has the answer twice, for the input with
// this [nf.Normal] form.
func (j *Journal) Confirmed(normal string) bool {
	e, ok := j.answers.Find(normal)
	return ok && j.answers.Confirmed(e)
}

func (j *Journal) add(x nf.Input, answer, confirming bool) error {
	if x.Kind() != j.kind {
		return &nf.OptionError{Option: "Kind", Cause: fmt.Sprintf("%s is a journal of %vs, and %v is a %v", j.file.Name(), j.kind, x, x.Kind())}
	}
	e := j.answers.Add(nf.Normal(x))
	earlier, known := j.answers.Answer(e)
	if known && earlier != answer {
		return fmt.Errorf("%s: %w to %v", j.file.Name(), ErrContradiction, x)
	}
	if known && !confirming || j.answers.Confirmed(e) {
		return nil
	}
	keyword := "no"
	if answer {
		keyword = "yes"
	}
	if err := j.file.Append(keyword, x.String()); err != nil {
		return err
	}
	j.answers.Confirm(e, answer)
	return nil
}

// Sync returns when all that has been recorded is on disk.
func (j *Journal) Sync() error { return j.file.Sync() }

// Close syncs the journal and unlocks it.
func (j *Journal) Close() error { return j.file.Close() }
