package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
)

// A model is a bar automaton or a register automaton. These helpers read the kind
// that a command needs, and name the convert that helps with the other.

var errNoSemantics = errors.New("a register automaton has only one language, so --semantics does not apply")

// file reads the bar automaton at path.
func (r *reading) file(t *terminal, path string) (format.File, error) {
	f, err := r.model(t, path)
	if err == nil && f.Registers != nil {
		return format.File{}, needsBar(path)
	}
	return f, err
}

func needsBar(path string) error {
	return fmt.Errorf("%s is a register automaton, and this applies only to bar automata; make one with: barsat convert %s --to bar", shownPath(path), path)
}

// registers reads the machine or the acceptor at path.
func (r *reading) registers(t *terminal, path string) (*ra.Automaton, error) {
	f, err := r.model(t, path)
	if err == nil && f.Registers == nil {
		return nil, fmt.Errorf("%s is a bar automaton, and this applies only to register automata; for words, make an acceptor with: barsat convert %s --to ra", shownPath(path), path)
	}
	return f.Registers, err
}

// machine reads the machine at path.
func (r *reading) machine(t *terminal, path string) (*ra.Automaton, error) {
	f, err := r.model(t, path)
	if err == nil && (f.Registers == nil || f.Registers.Kind() != ra.Machine) {
		return nil, fmt.Errorf("%s has no outputs, and this applies only to machines; barsat accepts and barsat monitor check inputs against it", shownPath(path))
	}
	return f.Registers, err
}

// shownPath names a path in a message.
func shownPath(path string) string {
	if path == "-" {
		return stdinName
	}
	return path
}

// warnOfEnd goes with a result that covers only what a model says, if it ends somewhere.
func (t *terminal) warnOfEnd(a *ra.Automaton, path string) {
	if endsEarly(a) {
		t.warn("%s ends before its system does, and this result does not cover what comes after", shownPath(path))
	}
}

func endsEarly(a *ra.Automaton) bool {
	d := a.Definition()
	return d.MaxNames > 0 || slices.ContainsFunc(d.Lines, func(l ra.Line) bool { return l.To.Location == ra.Nowhere })
}

// texts spells each item.
func texts[T fmt.Stringer](items []T) []string {
	spelled := make([]string, len(items))
	for i, item := range items {
		spelled[i] = item.String()
	}
	return spelled
}
