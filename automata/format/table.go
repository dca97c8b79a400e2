package format

import (
	"bufio"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
)

// A Format is a way to write an automaton down.
type Format uint8

// The formats.
const (
	Detect Format = iota // told by content when reading; Bar or RA when writing
	Bar                  // barsat's own, for people
	JSON                 // barsat's own, for programs
	DOT                  // Graphviz, as LearnLib and AALpy use it
	BA                   // RABIT, ROLL and GOAL
	HOA                  // the Hanoi Omega-Automata format of Spot and others
	Timbuk               // tree automata, as libVATA reads them
	RA                   // barsat's own, for register automata
	XML                  // machines with registers, as RALib reads them
)

// A row is all that the package knows of a format.
type row struct {
	name       string
	extensions []string
	detect     func(preview) evidence
	read       func(*draft) error
	write      func(*bufio.Writer, File) error // it refuses a file before it writes anything
	losses     []loss

	// The same for a register automaton. A format may lack either writer.
	writeRegisters func(*bufio.Writer, *ra.Automaton) error
	registerLosses []loss
}

var table = [...]row{
	Detect: {name: "auto"},
	Bar:    {name: "bar", extensions: []string{".bar"}, detect: detectBar, read: readBar, write: writeBar},
	JSON: {name: "json", extensions: []string{".json"}, detect: detectJSON, read: readJSON, write: writeJSON,
		writeRegisters: writeRegisterJSON},
	DOT: {name: "dot", extensions: []string{".dot", ".gv"}, detect: detectDOT, read: readDOT, write: writeDOT,
		losses:         []loss{lostInputs, lostTree, beyondLatin1("LearnLib")},
		writeRegisters: writeMealy, registerLosses: []loss{lostIdleInputs, beyondLatin1("LearnLib")}},
	BA: {name: "ba", extensions: []string{".ba"}, detect: detectBA, read: readBA, write: writeBA,
		losses: []loss{lostInputs, lostKind, lostLetters, lostBound, lostUnfinished, noTransitions, beyondLatin1("ROLL")}},
	HOA: {name: "hoa", extensions: []string{".hoa"}, detect: detectHOA, read: readHOA, write: writeHOA,
		losses: []loss{lostInputs, lostValuations, beyondLatin1("ROLL")}},
	Timbuk: {name: "timbuk", extensions: []string{".timbuk", ".tmb"}, detect: detectTimbuk, read: readTimbuk, write: writeTimbuk,
		losses: []loss{lostInputs, lostLetters, lostBound, lostUnfinished}},
	RA: {name: "ra", extensions: []string{".ra"}, detect: detectRA, read: readRA, writeRegisters: writeRA},
	XML: {name: "xml", extensions: []string{".xml"}, detect: detectXML, read: readXML,
		writeRegisters: writeXML, registerLosses: []loss{lostRegisterMarks, lostEmptiness}},
}

// Holds reports whether the format is one for the model in f: a bar automaton, or
// a register automaton. [Write] may still refuse that very model.
func (f Format) Holds(file File) bool {
	switch {
	case f == Detect || !f.exists():
		return f == Detect
	case file.Registers != nil:
		return table[f].writeRegisters != nil
	}
	return table[f].write != nil
}

// All returns every format but [Detect].
func All() []Format {
	var all []Format
	for f := Bar; f.exists(); f++ {
		all = append(all, f)
	}
	return all
}

func (f Format) exists() bool { return int(f) < len(table) }

// String returns the format's name in lower case, and "auto" for [Detect].
func (f Format) String() string {
	if !f.exists() {
		return fmt.Sprintf("Format(%d)", uint8(f))
	}
	return table[f].name
}

// MarshalText returns the format's name.
func (f Format) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText reads a format's name, in any case.
func (f *Format) UnmarshalText(text []byte) error {
	i := slices.IndexFunc(table[:], func(r row) bool { return strings.EqualFold(r.name, string(text)) })
	if i < 0 {
		names := each(All(), Format.String)
		last := len(names) - 1
		return fmt.Errorf("%q is no format; choose %s or %s", text, strings.Join(names[:last], ", "), names[last])
	}
	*f = Format(i)
	return nil
}

// ByExtension returns the format that a file's name asks for, or [Detect] if it
// asks for none.
func ByExtension(path string) Format {
	extension := strings.ToLower(filepath.Ext(path))
	for _, f := range All() {
		if slices.Contains(table[f].extensions, extension) {
			return f
		}
	}
	return Detect
}
