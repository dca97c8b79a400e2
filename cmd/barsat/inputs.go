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
	"github.com/barsat/barsat/internal/lex"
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
		if len(args) == 0 {
			args = []string{"-"}
		}
		for i, arg := range args {
			if arg == "-" {
				if !r.yieldLines(t, h, yield) {
					return
				}
				continue
			}
			x, err := r.argument(t, h, arg, i)
			if !yield(item{x, err}) {
				return
			}
		}
	}
}

// yieldLines yields the lines of standard input, and reports whether to go on.
func (r *reading) yieldLines(t *terminal, h *automata.Automaton, yield func(item) bool) bool {
	in, name, err := r.open(t, "-")
	if err != nil {
		yield(item{err: err})
		return false
	}
	for l := range lines(in, name, r.MaxBytes) {
		if !yield(r.lineItem(t, h, l)) {
			return false
		}
	}
	return true
}

func (r *reading) lineItem(t *terminal, h *automata.Automaton, l line) item {
	if l.err != nil {
		return item{err: l.err}
	}
	x, err := r.parse(t, h, l.text[:lex.CommentStart(l.text)])
	if err != nil {
		return item{err: l.locate(err)}
	}
	return item{x: x}
}

// argument parses the input with this index among the arguments.
func (r *reading) argument(t *terminal, h *automata.Automaton, text string, index int) (nf.Input, error) {
	x, err := r.parse(t, h, text)
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
		syntax.File = fmt.Sprintf("<input %d>", index+1)
	}
	return x, err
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
		_, writeErr := t.stdout.Write(nil) // that of any earlier write
		if writeErr != nil || ctx.Err() != nil {
			return errors.Join(writeErr, ctx.Err())
		}
		if hasMessage(err) {
			t.report(err)
		}
		status.note(exitOf(err))
	}
	return status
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
