package system

import (
	"github.com/barsat/barsat/learn/internal/process"
	"github.com/barsat/barsat/nf"
)

// A Fault is a way in which a program can fail.
type Fault uint8

// The faults.
const (
	Exited  Fault = iota + 1 // it exited, or closed its output, before it answered
	Hung                     // it gave no answer in time, or did not flush it
	Babbled                  // it wrote a line that is no answer, or more answers than it had queries
	Wavered                  // it gave both answers to one query
)

// An Error says how a program failed.
type Error struct {
	Fault     Fault
	Query     nf.Input // what it had to answer; if it answered too often, its last query
	Cause     string   // what it did and, where that is known, the fix
	LastWords string   // the end of its standard error
}

// Error gives the cause, the query and the last words, each on lines of their own.
func (e *Error) Error() string { return process.Describe(e.Cause, e.Query.String(), e.LastWords) }
