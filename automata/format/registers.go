package format

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/format/internal/ralib"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Package ra owns the .ra text and its JSON form, and package ralib the XML. This
// file tells those formats from the others, and passes them on.

var (
	registerKinds    = []string{"machine", "register", "acceptor", "mealy"}
	registerKeywords = []string{"constants", "inputs", "locations"}
)

// detectRA goes by the kind or, if there is none that it knows, by what no .bar file has.
func detectRA(p preview) evidence {
	if !strings.Contains(p.text, ":") {
		return noEvidence
	}
	var hasInitial, foreignToBar bool
	for line := range strings.Lines(p.text) {
		line = line[:lex.CommentStart(line)]
		keyword, end := barKeyword(line)
		switch keyword {
		case "kind":
			kind := strings.ToLower(strings.TrimSpace(line[end:]))
			if slices.Contains(registerKinds, kind) {
				return byKeyword
			}
			if _, ok := barKind(kind); ok {
				return noEvidence
			}
		case "initial":
			hasInitial = true
		case "":
			foreignToBar = foreignToBar || hasUnquoted(line, '/') || p.extension == RA && hasUnquoted(line, '(')
		default:
			foreignToBar = foreignToBar || slices.Contains(registerKeywords, keyword) && (keyword != "inputs" || p.extension == RA)
		}
	}
	if hasInitial && foreignToBar {
		return byKeyword
	}
	return noEvidence
}

func hasUnquoted(line string, sign byte) bool {
	if strings.IndexByte(line, sign) >= 0 {
		for _, c := range lex.Unquoted(line) {
			if c == sign {
				return true
			}
		}
	}
	return false
}

func detectXML(p preview) evidence {
	for _, start := range []string{"<?xml ", "<!--", "<register-automaton"} {
		if strings.HasPrefix(p.start, start) {
			return byHeader
		}
	}
	return noEvidence
}

// isRegisterJSON reports whether a JSON file gives its kind as that of a register automaton.
func isRegisterJSON(d *draft) bool {
	found := false
	w := jsonwalk.New(d.text)
	done := errors.New("the kind is known")
	_ = w.Object("", func(key jsonwalk.Value) error { // a fault is for the reader to report
		switch key.Text {
		case "kind":
			kind, _ := w.String("")
			found = slices.Contains(registerKinds, strings.ToLower(kind.Text))
			return done
		case "transitions":
			return done
		}
		return w.Skip()
	})
	return found
}

// readRA also reads the JSON form.
func readRA(d *draft) error {
	a, err := ra.Parse(d.text)
	if err != nil {
		return err
	}
	return d.setParsed(a, a.Warnings())
}

func readXML(d *draft) error {
	a, warnings, err := ralib.Parse(d.text)
	if err != nil {
		return err
	}
	return d.setParsed(a, warnings)
}

func (d *draft) setParsed(a *ra.Automaton, warnings []*nf.SyntaxError) error {
	d.addLocated(warnings)
	return d.setRegisters(a, nowhere)
}

// setRegisters makes a register automaton the result, if the caller is ready for one.
// The offset is of what shows that the file holds one.
func (d *draft) setRegisters(a *ra.Automaton, at int) error {
	if !d.options.Registers {
		return optionFaultf("Registers", at, "this is a register automaton or a Mealy machine, not a bar automaton")
	}
	if want := d.options.Kind; want != nil {
		return optionFaultf("Kind", at, "this is a register automaton, so it cannot read a %v; ask for no kind", *want)
	}
	d.file.Registers = a
	d.file.MaxNames = a.Definition().MaxNames
	d.file.Unfinished = a.Definition().Unfinished
	return d.ctx.Err()
}

func writeRegisters(w io.Writer, a *ra.Automaton, to Format) error {
	out := bufio.NewWriter(w)
	if err := table[to].writeRegisters(out, a); err != nil {
		return err
	}
	return out.Flush()
}

// maxNameBytes bounds the text and the JSON of a register automaton, which are made
// in memory. A long name that a small file has once may be written in every transition.
const maxNameBytes = DefaultMaxBytes

func checkWrittenSize(d ra.Definition) error {
	locationBytes := each(d.Locations, func(q ra.Location) int { return len(q.Name) + len(strings.Join(q.Registers, "")) })
	bytes := 0
	for _, l := range d.Lines {
		bytes += locationBytes[l.From] + len(d.Inputs[l.Input].Name) + len(l.Output.Name)
		if l.To.Location != ra.Nowhere {
			bytes += len(d.Locations[l.To.Location].Name)
		}
		terms := slices.Concat(l.Output.Terms, l.To.Terms)
		for _, c := range l.Guard {
			terms = append(terms, c.Left, c.Right)
		}
		for _, t := range terms {
			switch t.Origin {
			case ra.Register:
				bytes += len(d.Locations[l.From].Registers[t.Index])
			case ra.Constant:
				bytes += len(d.Constants[t.Index])
			}
		}
	}
	if bytes > maxNameBytes {
		return &nf.LimitError{Resource: "bytes of names in all transitions", Max: maxNameBytes, Detail: "the text would be too large; shorten the names"}
	}
	return nil
}

func writeRA(w *bufio.Writer, a *ra.Automaton) error {
	if err := checkWrittenSize(a.Definition()); err != nil {
		return err
	}
	put(w, a.String())
	return nil
}

func writeRegisterJSON(w *bufio.Writer, a *ra.Automaton) error {
	if err := checkWrittenSize(a.Definition()); err != nil {
		return err
	}
	data, err := a.MarshalJSON()
	put(w, string(data), "\n")
	return err
}

func writeXML(w *bufio.Writer, a *ra.Automaton) error { return ralib.Write(w, a) }

func lostRegisterMarks(f File) nf.Warning {
	d := f.Registers.Definition()
	return lostIf(d.MaxNames > 0 || d.Unfinished, "cannot say that learning stopped at a bound, or was cut short")
}

func lostEmptiness(f File) nf.Warning {
	left, right, found := ralib.EmptyComparison(f.Registers.Definition())
	return lostIf(found, "has no empty registers: where "+lex.Excerpt(left)+" and "+lex.Excerpt(right)+" are both empty they differ, but RALib finds them equal; give each a constant of its own")
}

func lostIdleInputs(f File) nf.Warning {
	d := f.Registers.Definition()
	used := asSet(len(d.Inputs), each(d.Lines, func(l ra.Line) int { return l.Input }))
	return lostIf(slices.Contains(used, false), "cannot store the inputs that are in no transition")
}
