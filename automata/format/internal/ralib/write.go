package ralib

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// maxBytes bounds a document, which is built in memory, and can be far larger than
// its machine. It is also the most that barsat reads by default.
const maxBytes = 256 << 20

// The tags of a transition and of an assignment take about so many bytes.
const transitionBytes, assignmentBytes = 100, 35

var errTooLarge = &nf.LimitError{Resource: "bytes of XML", Max: maxBytes, Detail: "the machine is too large for RALib's format; use ra or json"}

type document struct {
	XMLName     xml.Name `xml:"register-automaton"`
	Inputs      symbols  `xml:"alphabet>inputs"`
	Outputs     symbols  `xml:"alphabet>outputs"`
	Constants   values   `xml:"constants"`
	Globals     values   `xml:"globals"`
	Locations   []place  `xml:"locations>location"`
	Transitions struct {
		List []transition `xml:"transition"`
	} `xml:"transitions"`
}

// RALib needs each list even if it is empty, and encoding/xml writes an empty
// list only as a struct.
type (
	symbols struct {
		List []symbol `xml:"symbol"`
	}
	values struct {
		Constants []value `xml:"constant"`
		Variables []value `xml:"variable"`
	}
)

type symbol struct {
	Name   string  `xml:"name,attr"`
	Params []value `xml:"param"`
}

type value struct {
	Type  string `xml:"type,attr"`
	Name  string `xml:"name,attr"`
	Value string `xml:",chardata"`
}

type place struct {
	Name    string `xml:"name,attr"`
	Initial bool   `xml:"initial,attr,omitempty"`
}

type transition struct {
	From        string       `xml:"from,attr"`
	To          string       `xml:"to,attr"`
	Symbol      string       `xml:"symbol,attr"`
	Params      string       `xml:"params,attr,omitempty"`
	Guard       string       `xml:"guard,omitempty"`
	Assignments *assignments `xml:"assignments"`
}

type assignments struct {
	List []assignment `xml:"assign"`
}

type assignment struct {
	To     string `xml:"to,attr"`
	Source string `xml:",chardata"`
}

func (t *transition) bytes() int {
	n := transitionBytes + len(t.From) + len(t.To) + len(t.Symbol) + len(t.Params) + len(t.Guard)
	if t.Assignments != nil {
		for _, a := range t.Assignments.List {
			n += assignmentBytes + len(a.To) + len(a.Source)
		}
	}
	return n
}

func (t *transition) assign(to, source string) {
	if to == source {
		return
	}
	if t.Assignments == nil {
		t.Assignments = &assignments{}
	}
	t.Assignments.List = append(t.Assignments.List, assignment{to, source})
}

// Write writes a machine so that RALib reads it, without the lines that nothing
// leads to. If the format cannot hold the machine, it says why and writes nothing.
func Write(w io.Writer, a *ra.Automaton) error {
	if err := checkWritable(a.Definition()); err != nil {
		return fmt.Errorf("RALib's XML cannot hold %w", err)
	}
	d, err := storeMadeUpOnce(a.Definition())
	if err != nil {
		return err
	}
	if hasTooManyComparisons(d) {
		return errTooLarge
	}
	doc, err := newBuilder(d).build()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	out.WriteString(xml.Header)
	encoder := xml.NewEncoder(out)
	encoder.Indent("", "  ")
	if err := encoder.Encode(doc); err != nil {
		return err
	}
	out.WriteString("\n")
	return out.Flush()
}

// hasTooManyComparisons is a quick test, before types are inferred from each of them.
func hasTooManyComparisons(d ra.Definition) bool {
	bytes := 0
	for i := range d.Lines {
		for range comparisons(d, &d.Lines[i]) {
			bytes += len("a!=b &amp;&amp; ")
			if bytes > maxBytes {
				return true
			}
		}
	}
	return false
}

func checkWritable(d ra.Definition) error {
	if d.Kind != ra.Machine {
		return errors.New("an acceptor: it needs an output after each input")
	}
	names := slices.Clone(d.Constants)
	arities := map[action]int{}
	checkArity := func(a action, arity int) error {
		if other, ok := arities[a]; !ok {
			names = append(names, a.name)
		} else if other != arity {
			return fmt.Errorf("%s with both %d and %d values; give the two different names", lex.Excerpt(a.name), other, arity)
		}
		arities[a] = arity
		return nil
	}
	for _, in := range d.Inputs {
		names = append(names, in.Sorts...)
		if err := checkArity(action{in.Name, false}, len(in.Sorts)); err != nil {
			return err
		}
	}
	for _, l := range d.Lines {
		if err := checkArity(action{l.Output.Name, true}, len(l.Output.Terms)); err != nil {
			return err
		}
		if repeatsMadeUp(l.Output.Terms) {
			return fmt.Errorf("a fresh value that is sent twice at once, as by %s", lex.Excerpt(l.Output.Name))
		}
	}
	for _, q := range d.Locations {
		names = append(names, q.Name)
	}
	for _, name := range names {
		if strings.ContainsFunc(name, isForbidden) {
			return fmt.Errorf("the control character in %s", lex.Excerpt(name))
		}
	}
	return nil
}

func repeatsMadeUp(terms []ra.Term) bool {
	seen := map[ra.Term]bool{}
	for _, t := range terms {
		if seen[t] {
			return true
		}
		seen[t] = t.Origin == ra.MadeUp
	}
	return false
}

// isForbidden reports whether XML has no way to write r.
func isForbidden(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
}

// isPlain reports whether a name can stand in a guard, in params and in an assignment.
func isPlain(name string) bool {
	odd := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }
	return name != "" && !strings.ContainsFunc(name, odd) && name != fresh && !unicode.IsDigit([]rune(name)[0])
}

// A namer hands out names that are not yet taken.
type namer map[string]int // for each taken name, the last suffix tried

func (n namer) take(wish string) string {
	name := wish
	for {
		if _, taken := n[name]; !taken {
			n[name] = 1
			return name
		}
		n[wish]++
		name = wish + "_" + strconv.Itoa(n[wish])
	}
}
