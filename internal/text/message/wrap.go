// Package message builds messages. It wraps errors so that a program can word each wrapped
// one in its own way, as the command does to name a flag where the library names an option.
package message

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A wrapper is an error of [fmt.Errorf] that keeps what it was made from.
type wrapper struct {
	error
	format string
	args   []any
}

func (w *wrapper) Unwrap() error { return w.error }

// Errorf is [fmt.Errorf], for wrapping an error that may name an option or be a context's.
func Errorf(format string, args ...any) error {
	return &wrapper{fmt.Errorf(format, args...), format, args}
}

// Text returns the message of err, in which word gives the text of each innermost error. It looks
// inside the errors of [Errorf], and inside any that adds no text of its own, as one of [errors.Join].
func Text(err error, word func(error) string) string {
	if w, ok := err.(*wrapper); ok { //nolint:errorlint // one level at a time
		args := slices.Clone(w.args)
		for i, arg := range args {
			if inner, ok := arg.(error); ok {
				args[i] = errors.New(Text(inner, word))
			}
		}
		return fmt.Errorf(w.format, args...).Error()
	}
	parts := unwrap(err)
	if joined := errors.Join(parts...); joined == nil || joined.Error() != err.Error() {
		return word(err)
	}
	var lines []string
	for _, part := range parts {
		lines = append(lines, Text(part, word))
	}
	return strings.Join(lines, "\n")
}

func unwrap(err error) []error {
	if several, ok := err.(interface{ Unwrap() []error }); ok {
		return several.Unwrap()
	}
	return []error{errors.Unwrap(err)}
}
