package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/cmd/barsat/internal/lines"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// An item is an input, or the reason why a text is none.
type item struct {
	x   nf.Input
	err error
}

// inputs yields the arguments as inputs or, if there are none, the lines of
// standard input. Their kind is that of h, if h is not nil.
func (r *reading) inputs(t *terminal, h *automata.Automaton, args []string) iter.Seq[item] {
	return func(yield func(item) bool) {
		for x, err := range parseEach(r, t, args, "input", func(text string) (nf.Input, error) { return r.parse(t, h, text) }) {
			if !yield(item{x, err}) {
				return
			}
		}
	}
}

// parseEach parses the arguments or, for - or if there are none, the lines of
// standard input. An error calls an argument by the noun and its number.
func parseEach[T any](r *reading, t *terminal, args []string, noun string, parse func(string) (T, error)) iter.Seq2[T, error] {
	if len(args) == 0 {
		args = []string{"-"}
	}
	return func(yield func(T, error) bool) {
		for i, arg := range args {
			if arg == "-" {
				if !parseLines(r, t, parse, yield) {
					return
				}
				continue
			}
			x, err := parse(arg)
			if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
				syntax.File = fmt.Sprintf("<%s %d>", noun, i+1)
			}
			if !yield(x, err) {
				return
			}
		}
	}
}

// parseLines yields the lines of standard input, and reports whether to go on.
func parseLines[T any](r *reading, t *terminal, parse func(string) (T, error), yield func(T, error) bool) bool {
	var none T
	in, name, err := r.open(t, "-")
	if err != nil {
		yield(none, err)
		return false
	}
	parseLine := func(l lines.Line) (T, error) {
		if l.Err != nil {
			return none, l.Err
		}
		x, err := parse(l.Text[:lex.CommentStart(l.Text)])
		if err != nil {
			return none, l.Locate(err)
		}
		return x, nil
	}
	for l := range lines.Read(in, name, r.MaxBytes) {
		if !yield(parseLine(l)) {
			return false
		}
	}
	return true
}

func (r *reading) parse(t *terminal, h *automata.Automaton, text string) (nf.Input, error) {
	switch {
	case h != nil:
		x, err := r.Notation.Parse(h.Kind(), text)
		if err == nil {
			r.suggestCompact(t, h, x)
		}
		return x, err
	case r.Kind != nil:
		return r.Notation.Parse(*r.Kind, text)
	}
	return r.Notation.Parse(nf.KindOf(text), text)
}

// suggestCompact warns, once, of an input that was likely meant for --compact.
func (r *reading) suggestCompact(t *terminal, h *automata.Automaton, x nf.Input) {
	if !r.suggested && r.Notation != nf.Compact && looksCompact(x, h.Alphabet()) {
		r.suggested = true
		t.warn("%v is read as one name, which the automaton lacks; --compact reads it character by character", x)
	}
}

// looksCompact reports whether x is a lone unknown name made of known ones.
func looksCompact(x nf.Input, a nf.Alphabet) bool {
	known := func(name string) bool { return a.Has(nf.Letter{Name: name}) || a.Has(nf.Letter{Name: name, Bar: true}) }
	if x.Len() != 1 || x.Kind() == nf.Tree {
		return false
	}
	name := x.At(0).Name
	return utf8.RuneCountInString(name) > 1 && !known(name) &&
		!strings.ContainsFunc(name, func(r rune) bool { return !known(string(r)) })
}

// answerEach prints an answer for each input. A bad input is reported and loses
// no other; the result is the gravest exit status.
func answerEach(ctx context.Context, t *terminal, items iter.Seq[item], answer func(nf.Input) error) error {
	// Answers wait in the buffer only while more inputs are at hand.
	t.stdin = flushing{t.stdin, t}
	status := exitDone
	for it := range items {
		err := it.err
		if err == nil {
			err = answer(it.x)
		}
		if err := t.noteAnswer(ctx, &status, err); err != nil {
			return err
		}
	}
	return status
}

// noteAnswer reports how one answer ended, and notes its status. It returns an
// error only if no more answers can follow.
func (t *terminal) noteAnswer(ctx context.Context, status *exit, outcome error) error {
	_, writeErr := t.stdout.Write(nil) // that of any earlier write
	if writeErr != nil || ctx.Err() != nil {
		return errors.Join(writeErr, ctx.Err())
	}
	if hasMessage(outcome) {
		t.report(outcome)
	}
	status.note(exitOf(outcome))
	return nil
}

// flushing flushes the results before each read.
type flushing struct {
	io.Reader
	t *terminal
}

func (f flushing) Read(p []byte) (int, error) {
	f.t.stdout.Flush()
	return f.Reader.Read(p)
}

// alphabet parses the letters given to a flag.
func (r *reading) alphabet(flag, text string) (nf.Alphabet, error) {
	a, err := r.Notation.ParseAlphabet(text)
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
		syntax.File = "--" + flag
	}
	return a, err
}
