package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// A batch reads lines, and remembers the hypothesis from one to the next.
type batch struct {
	*reading
	engines    []solver.Options
	hypothesis func() (*hypothesis, error) // nil before the first
	warned     map[misspelling]bool
}

// A hypothesis is an automaton, prepared for each of a batch's engines.
type hypothesis struct {
	*automata.Automaton
	solvers        []*solver.Solver
	readerWarnings []string
}

// A task is a batch line whose costly parts are left for a worker to read.
type task struct {
	number int
	id     json.RawMessage
	expect json.RawMessage
	load   func() (batchProblem, error)
}

// A batchProblem is a line that has been read. Its warnings hold beside an error too.
type batchProblem struct {
	*hypothesis
	x        nf.Input
	warnings []string
}

func (b *batch) prepare(a *automata.Automaton) *hypothesis {
	h := &hypothesis{Automaton: a}
	for _, o := range b.engines {
		h.solvers = append(h.solvers, solver.New(a, o))
	}
	return h
}

// use makes a the hypothesis of the lines that bring none.
func (b *batch) use(a *automata.Automaton) {
	h := b.prepare(a)
	b.hypothesis = func() (*hypothesis, error) { return h, nil }
}

func (b *batch) tasks(r io.Reader, name string) iter.Seq[task] {
	return func(yield func(task) bool) {
		for l := range lines(r, name, b.MaxBytes) {
			if !yield(b.task(l)) {
				return
			}
		}
	}
}

func (b *batch) task(l line) task {
	fields, fault := decodeLine(l)
	k := task{number: l.number, id: fields.ID, expect: fields.Expect}
	if k.id == nil {
		k.id = json.RawMessage("null")
	}
	switch {
	case fields.hasHypothesis():
		before, _, _ := strings.Cut(l.text, string(fields.Hypothesis))
		at := utf8.RuneCountInString(before)
		b.hypothesis = sync.OnceValues(func() (*hypothesis, error) { return b.read(l, at, fields.Hypothesis) })
	case fault != nil && (l.err != nil || strings.Contains(l.text, `"hypothesis"`)):
		// The line may have meant to replace the hypothesis; going on with the old one would mislead.
		b.hypothesis = func() (*hypothesis, error) { return nil, fault }
	}
	standing, warnings := b.hypothesis, b.newWarnings(l, fields.misspelt)
	l.text = "" // it may be very long, and is not needed again
	k.load = func() (batchProblem, error) {
		p := batchProblem{warnings: warnings}
		if fault != nil {
			return p, fault
		}
		err := b.load(&p, l, &fields, standing)
		return p, err
	}
	return k
}

// newWarnings warns of each misspelling once in a batch.
func (b *batch) newWarnings(l line, misspelt []misspelling) (warnings []string) {
	for _, m := range misspelt {
		if b.warned[m] {
			continue
		}
		if b.warned == nil {
			b.warned = map[misspelling]bool{}
		}
		b.warned[m] = true
		warnings = append(warnings, fmt.Sprintf("%s:%d: %v", l.file, l.number, m))
	}
	return warnings
}

// load fills in the hypothesis that stands for a line, and its input.
func (b *batch) load(p *batchProblem, l line, fields *batchLine, standing func() (*hypothesis, error)) (err error) {
	if standing == nil {
		return l.locate(errors.New(`there is no hypothesis; give "hypothesis" in the line, or a FILE`))
	}
	p.hypothesis, err = standing()
	switch {
	case err != nil && fields.hasHypothesis():
		return err
	case err != nil:
		return l.locate(fmt.Errorf("there is no hypothesis, as the last one was bad: %w", err))
	case fields.hasHypothesis():
		p.warnings = append(p.warnings, p.readerWarnings...)
	}
	p.x, err = b.Notation.Parse(p.Kind(), *fields.Input)
	if err != nil {
		return fmt.Errorf(`%s:%d: in "input": %w`, l.file, l.number, err)
	}
	return nil
}

// read parses the hypothesis that follows so many characters of a line.
func (b *batch) read(l line, at int, text json.RawMessage) (*hypothesis, error) {
	f, err := format.Parse(text, format.Options{Format: format.JSON, Kind: b.Kind, Notation: b.Notation, MaxBytes: b.MaxBytes})
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
		syntax.Column = cmp.Or(syntax.Column, 1) + at
	}
	if err != nil {
		return nil, l.locate(err)
	}
	h := b.prepare(f.Automaton)
	for _, warning := range f.Warnings {
		h.readerWarnings = append(h.readerWarnings, fmt.Sprintf(`%s:%d: in "hypothesis": %s`, l.file, l.number, warning))
	}
	return h, nil
}
