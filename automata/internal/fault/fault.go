// Package fault turns what a reader finds at offsets of a text into errors and
// warnings with lines and columns.
package fault

import (
	"errors"
	"fmt"
	"strings"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// WholeText is the offset of a fault that has no one place.
const WholeText = -1

// maxWarnings is the most that one text gets, however many it earns.
const maxWarnings = 10

// Locate turns a [*source.Error] in text into an [*nf.SyntaxError]. It returns
// any other error as it is.
func Locate(err error, text string) error {
	fault, ok := errors.AsType[*source.Error](err)
	if !ok {
		return err
	}
	located := locate(fault, text)
	if fault.Offset >= 0 && fault.Offset < len(text) {
		const longestRune = 4
		start := text[fault.Offset:min(len(text), fault.Offset+longestRune)]
		if l, ok := source.FindLookAlike(start); ok && l.Offset == 0 && strings.HasPrefix(fault.Cause, "expected") {
			located.Cause += "; " + l.String()
		}
	}
	return located
}

func locate(fault *source.Error, text string) *nf.SyntaxError {
	located := &nf.SyntaxError{Cause: fault.Cause}
	if fault.Offset != WholeText {
		located.Line, located.Column = source.Position(text, fault.Offset)
	}
	return located
}

// Warnings collects a reader's doubts.
type Warnings struct{ list []source.Error }

// Addf notes a doubt at an offset.
func (w *Warnings) Addf(at int, format string, args ...any) {
	if len(w.list) < maxWarnings {
		w.list = append(w.list, source.Error{Offset: at, Cause: fmt.Sprintf(format, args...)})
	}
}

// Locate returns the doubts with their lines and columns in text.
func (w *Warnings) Locate(text string) []*nf.SyntaxError {
	var located []*nf.SyntaxError
	for i := range w.list {
		located = append(located, locate(&w.list[i], text))
	}
	return located
}
