// Package format owns automata as text. It reads and writes barsat's own .bar
// and JSON files, and the DOT, BA, HOA and Timbuk files of other tools, and it
// draws automata. On request it also reads register automata: .ra files, their
// JSON form, RALib's XML, and Mealy machines in DOT.
//
// In every format a label that starts with | is a bar letter, so an ordinary
// automaton is a bar automaton with no binders. What a bar automaton cannot
// represent is refused, with the cause. What may have been meant otherwise gets
// a warning.
package format

import (
	"errors"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/nf"
)

// A File is an automaton with what its file says beside it. Not every format
// can store it all; see [Losses].
type File struct {
	Automaton *automata.Automaton
	// Registers is a register automaton, in place of Automaton, which is then nil. A
	// reader sets it only with [Options.Registers]. It carries its own MaxNames and
	// Unfinished, which a reader copies here and a writer takes from there.
	Registers *ra.Automaton
	// Moore says that Registers was read from a Moore machine, whose output before any input it lacks.
	Moore bool

	Inputs     []nf.Input // to be solved against the automaton
	MaxNames   int        // if not 0, learning stopped at this bound on names
	Unfinished bool       // learning was cut short, and this is its last hypothesis

	Diagnostics []nf.Warning // what the reader found doubtful; never written
	Warnings    []string     // the same, as text

	meaning *meaning // of the letters of a HOA file
}

// version is the latest version of the Bar and JSON formats. A file that names
// none is of version 1.
const version = 1

// kindNames spells each nf.Kind as a kind of automaton.
var kindNames = [...]string{nf.Word: "nfa", nf.Lasso: "buchi", nf.Tree: "tree"}

// The errors for nil arguments.
var (
	errNoAutomaton = errors.New("there is no automaton")
	errNoContext   = quota.ErrNoContext
	errNoReader    = errors.New("the reader is nil")
	errNoWriter    = errors.New("the writer is nil")
)
