// Package batch is the protocol of solve --batch: problems as lines of JSON, of which
// each may bring a hypothesis, and answers in their order.
package batch

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"sync"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/lines"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// A Reader reads lines, and remembers the hypothesis from one to the next.
type Reader struct {
	Format  format.Options   // for hypotheses and inputs
	Engines []solver.Options // each hypothesis is prepared for these

	hypothesis func() (*Hypothesis, error) // nil before the first
	warned     map[misspelling]bool
}

// A Hypothesis is an automaton, with a solver for each engine.
type Hypothesis struct {
	Automaton      *automata.Automaton
	Solvers        []*solver.Solver
	readerWarnings []string
}

// A Task is a line whose costly parts are left for a worker to load.
type Task struct {
	Line       int
	ID, Expect json.RawMessage
	Load       func() (Problem, error)
}

// A Problem is a line that has been loaded. Its warnings hold beside an error too.
type Problem struct {
	*Hypothesis
	Input    nf.Input
	Warnings []string
}

func (b *Reader) prepare(a *automata.Automaton) *Hypothesis {
	h := &Hypothesis{Automaton: a}
	for _, o := range b.Engines {
		h.Solvers = append(h.Solvers, solver.New(a, o))
	}
	return h
}

// Use makes a the hypothesis of the lines that bring none.
func (b *Reader) Use(a *automata.Automaton) {
	h := b.prepare(a)
	b.hypothesis = func() (*Hypothesis, error) { return h, nil }
}

// Tasks yields the lines of r as they arrive.
func (b *Reader) Tasks(r io.Reader, name string) iter.Seq[Task] {
	return func(yield func(Task) bool) {
		for l := range lines.Read(r, name, b.Format.MaxBytes) {
			if !yield(b.task(l)) {
				return
			}
		}
	}
}

func (b *Reader) task(l lines.Line) Task {
	fields, input, fault := decodeLine(l)
	k := Task{Line: l.Number, ID: json.RawMessage(cmp.Or(fields.id.Text, "null"))}
	if fields.expect.Text != "" {
		k.Expect = json.RawMessage(fields.expect.Text)
	}
	switch {
	case fields.hasHypothesis():
		_, column := source.Position(l.Text, fields.hypothesis.Offset)
		b.hypothesis = sync.OnceValues(func() (*Hypothesis, error) { return b.read(l, column, fields.hypothesis.Text) })
	case fault != nil && (l.Err != nil || strings.Contains(l.Text, `"hypothesis"`)):
		// The line may have meant to replace the hypothesis; going on with the old one would mislead.
		b.hypothesis = func() (*Hypothesis, error) { return nil, fault }
	}
	standing, warnings := b.hypothesis, b.newWarnings(l, fields.misspellings())
	k.Load = func() (Problem, error) {
		p := Problem{Warnings: warnings}
		if fault != nil {
			return p, fault
		}
		err := b.load(&p, l, input, fields.hasHypothesis(), standing)
		return p, err
	}
	return k
}

// newWarnings warns of each misspelling once in a batch.
func (b *Reader) newWarnings(l lines.Line, misspelt []misspelling) (warnings []string) {
	for _, m := range misspelt {
		if b.warned[m] {
			continue
		}
		if b.warned == nil {
			b.warned = map[misspelling]bool{}
		}
		b.warned[m] = true
		warnings = append(warnings, fmt.Sprintf("%s:%d: %v", l.File, l.Number, m))
	}
	return warnings
}

// load fills in the hypothesis that stands for a line, and its input.
func (b *Reader) load(p *Problem, l lines.Line, input string, bringsOne bool, standing func() (*Hypothesis, error)) (err error) {
	if standing == nil {
		return l.Locate(errors.New(`there is no hypothesis; give "hypothesis" in the line, or a FILE`))
	}
	p.Hypothesis, err = standing()
	switch {
	case err != nil && bringsOne:
		return err
	case err != nil:
		return l.Locate(message.Errorf("there is no hypothesis, as the last one was bad: %w", err))
	case bringsOne:
		p.Warnings = append(p.Warnings, p.readerWarnings...)
	}
	p.Input, err = b.Format.Notation.Parse(p.Automaton.Kind(), input)
	if err != nil {
		return message.Errorf(`%s:%d: in "input": %w`, l.File, l.Number, err)
	}
	return nil
}

// read parses the hypothesis that starts at a column of a line.
func (b *Reader) read(l lines.Line, column int, text string) (*Hypothesis, error) {
	f, err := format.Parse([]byte(text), format.Options{Format: format.JSON, Kind: b.Format.Kind, Notation: b.Format.Notation, MaxBytes: b.Format.MaxBytes})
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
		syntax.Column = cmp.Or(syntax.Column, 1) + column - 1
	}
	if err != nil {
		return nil, l.Locate(err)
	}
	h := b.prepare(f.Automaton)
	for _, warning := range f.Warnings {
		h.readerWarnings = append(h.readerWarnings, fmt.Sprintf(`%s:%d: in "hypothesis": %s`, l.File, l.Number, warning))
	}
	return h, nil
}
