package format

import (
	"bufio"
	"cmp"
	"fmt"
	"io"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Write writes f in a format, or as [Bar] or [RA] if that is [Detect]. If the
// format cannot hold the automaton, it says why and writes nothing.
func Write(w io.Writer, f File, to Format) error {
	switch {
	case w == nil:
		return errNoWriter
	case f.Automaton == nil && f.Registers == nil:
		return errNoAutomaton
	case !to.exists():
		return fmt.Errorf("cannot write %v", to)
	case !to.Holds(f):
		return fmt.Errorf("%v is no format for this kind of model; package ra translates between bar automata and register automata", to)
	case f.Registers != nil:
		return writeRegisters(w, f.Registers, cmp.Or(to, RA))
	}
	for _, x := range f.Inputs {
		if x.Kind() != f.Automaton.Kind() {
			return fmt.Errorf("a %v cannot be an input of a %v automaton", x.Kind(), f.Automaton.Kind())
		}
	}
	out := bufio.NewWriter(w) // it keeps the first error for Flush, so the writers check none
	if err := table[cmp.Or(to, Bar)].write(out, f); err != nil {
		return err
	}
	return out.Flush()
}

func put(w *bufio.Writer, pieces ...string) {
	for _, piece := range pieces {
		w.WriteString(piece)
	}
}

// putList writes a line of items after a heading.
func putList(w *bufio.Writer, heading string, items []string) {
	put(w, heading)
	for _, item := range items {
		put(w, " ", item)
	}
	put(w, "\n")
}

// spellLabel spells a label as inputs do, where a tree node may leave out its letter.
func spellLabel(l nf.Label) string {
	if l.Symbol != "" && l.Letter == blank {
		return lex.Spell(l.Symbol, false)
	}
	return l.String()
}
