package process

import "strings"

// A Fault is a way in which a program can fail to give a line.
type Fault uint8

// The faults.
const (
	Exited  Fault = iota + 1 // it exited, or closed its output
	Hung                     // it wrote no line in time, or did not flush it
	TooLong                  // it wrote a line of more than Options.MaxLine bytes
)

// An Error says why a program gave no line. The program has been killed.
type Error struct {
	Fault     Fault
	Cause     string // completes "the system …": what it did and, where that is known, the fix
	LastWords string // the end of its standard error
}

// Error gives the cause and the last words.
func (e *Error) Error() string { return Describe(e.Cause, "", e.LastWords) }

// maxShown is the most characters of a query in a message.
const maxShown = 1000

// Describe words the failure of a system. The query that it had to answer, and
// its last words, get lines of their own unless they are empty.
func Describe(cause, query, lastWords string) string {
	text := "the system " + cause
	if characters := []rune(query); len(characters) > maxShown {
		query = string(characters[:maxShown]) + "…"
	}
	if query != "" {
		text += "\n  query: " + query
	}
	if lastWords != "" {
		text += "\n  its last words:\n    " + strings.ReplaceAll(lastWords, "\n", "\n    ")
	}
	return text
}
