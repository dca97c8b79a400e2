package machine

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/internal/journalfile"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

const (
	traceKeyword = "trace"
	syncEvery    = time.Second
)

// A journal keeps each run on a line of a file. A nil journal keeps nothing.
type journal struct {
	file *journalfile.File
	// A session's run may yet be extended, so it is written at the next reset.
	open     []openRun
	synced   time.Time
	disputed int // how many answers a later line contradicted
}

type openRun struct {
	session *session
	trace   ra.Trace
}

// openJournal adds the runs of a file to the tree, hidden.
func openJournal(path string, t *tree.Tree, v *vocabulary) (*journal, error) {
	j := &journal{synced: time.Now()}
	var err error
	j.file, err = journalfile.Open(path, journalfile.Options{
		Version: journalfile.Traces, Kind: "machine", Command: v.Name, Keywords: []string{traceKeyword},
		Read: func(_, text string) error {
			trace, err := ra.ParseTrace(text)
			if err != nil {
				return err
			}
			r, err := v.newSpelling(false).readTrace(trace)
			if n, agrees := addRun(t, r, false); !agrees {
				t.Remove(n)
				j.disputed++
			}
			return err
		},
	})
	if err != nil {
		return nil, err
	}
	return j, nil
}

func (j *journal) warnings() []string {
	if j == nil {
		return nil
	}
	warnings := j.file.Warnings()
	if j.disputed > 0 {
		warnings = append(warnings, fmt.Sprintf("%s has replies that contradict earlier ones (%d); neither is trusted", j.file.Name(), j.disputed))
	}
	return warnings
}

// record takes a session's run, which may extend its last.
func (j *journal) record(s *session, r run) error {
	if j == nil || len(r.trace) == r.from {
		return nil
	}
	i := slices.IndexFunc(j.open, func(o openRun) bool { return o.session == s })
	if i < 0 {
		j.open = append(j.open, openRun{s, r.trace})
		return nil
	}
	last := j.open[i].trace
	j.open[i].trace = r.trace
	if r.from > 0 {
		return nil
	}
	if err := j.file.Append(traceKeyword, last.String()); err != nil || time.Since(j.synced) < syncEvery {
		return err
	}
	j.synced = time.Now()
	return j.file.Sync()
}

// write adds a run that no session will extend, after all that came before it.
func (j *journal) write(r run) error {
	if j == nil {
		return nil
	}
	j.open = append(j.open, openRun{trace: r.trace})
	return j.flush()
}

func (j *journal) flush() error {
	var err error
	for _, o := range j.open {
		err = j.file.Append(traceKeyword, o.trace.String()) // an error sticks
	}
	j.open = nil
	return err
}

func (j *journal) close() error {
	if j == nil {
		return nil
	}
	return errors.Join(j.flush(), j.file.Close())
}
