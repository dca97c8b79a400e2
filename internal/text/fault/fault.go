// Package fault turns what a reader finds at offsets of a text into errors and
// warnings with files, lines and columns.
package fault

import (
	"errors"
	"fmt"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// WholeText is the offset of a fault that has no one place.
const WholeText = source.WholeText

// maxWarnings is the most that one text gets, so that they fit on a screen.
const maxWarnings = 10

// Locate turns a [*source.Error] in text into an [*nf.SyntaxError]. It returns
// any other error as it is.
func Locate(err error, text string) error { return LocateIn(err, text, "", 1) }

// LocateIn is [Locate] for a text that starts at a line of a file.
func LocateIn(err error, text, file string, firstLine int) error {
	fault, ok := errors.AsType[*source.Error](err)
	if !ok {
		return err
	}
	located := &nf.SyntaxError{File: file, Option: nf.Option(fault.Option)}
	located.Line, located.Column, located.Cause = fault.Explain(text)
	if located.Line > 0 {
		located.Line += firstLine - 1
	}
	return located
}

// Warnings collects those of a reader.
type Warnings struct{ list []source.Error }

// Add notes a warning.
func (w *Warnings) Add(warning source.Error) {
	if !w.Full() {
		w.list = append(w.list, warning)
	}
}

// Full reports whether any more warnings would be dropped.
func (w *Warnings) Full() bool { return len(w.list) == maxWarnings }

// Addf notes a warning at an offset.
func (w *Warnings) Addf(at int, format string, args ...any) {
	w.Add(source.Error{Offset: at, Cause: fmt.Sprintf(format, args...)})
}

// Locate returns the warnings with their lines and columns in text.
func (w *Warnings) Locate(text string) []*nf.SyntaxError {
	var located []*nf.SyntaxError
	for _, warning := range w.list {
		line, column := source.Position(text, warning.Offset)
		located = append(located, &nf.SyntaxError{Line: line, Column: column, Cause: warning.Cause, Option: nf.Option(warning.Option)})
	}
	return located
}
