package format

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/nf"
)

// An encoding gives each letter of a file a valuation.
type encoding struct {
	propositions []string
	letters      []nf.Letter
	holds        [][]string // the true propositions of each letter
	property     string     // what the header says of them, or ""
}

// copiesValuations reports whether f came from a HOA file whose propositions are
// more than names for letters.
func copiesValuations(f File) bool {
	m := f.currentMeaning()
	return m != nil && !m.closed
}

func encodeValuations(f File) encoding {
	e := encoding{propositions: f.meaning.propositions}
	for _, l := range f.Automaton.Labels() {
		e.letters = append(e.letters, l.Letter)
		e.holds = append(e.holds, f.meaning.holding(f.meaning.covers[l.Letter][0]))
	}
	return e
}

func encodeLetters(alphabet nf.Alphabet) encoding {
	e := encoding{letters: alphabet.Letters(), property: classicalAlphabet}
	e.holds = each(e.letters, letterValuation)
	seen := map[string]bool{}
	for _, holds := range e.holds {
		if len(holds) != 1 {
			e.property = closedAlphabet
		}
		for _, p := range holds {
			if !seen[p] {
				seen[p] = true
				e.propositions = append(e.propositions, p)
			}
		}
	}
	return e
}

func (e encoding) check() error {
	switch {
	case len(e.propositions) > maxPropositions:
		return tooManyPropositions()
	case len(e.letters) > maxValuations:
		return tooManyValuations()
	case len(e.letters)*len(e.propositions) >= maxFormulaSize:
		return &nf.LimitError{Resource: "literals", Max: maxFormulaSize, Detail: "there are too many letters and propositions for HOA; use bar, json or ba"}
	}
	return nil
}

// writeAliases names each letter's valuation, and returns the names.
func (e encoding) writeAliases(w *bufio.Writer) map[nf.Letter]string {
	number := map[string]int{}
	allFalse := make([]string, len(e.propositions))
	for i, p := range e.propositions {
		number[p] = i
		allFalse[i] = "!" + strconv.Itoa(i)
	}
	aliases := make(map[nf.Letter]string, len(e.letters))
	for i, l := range e.letters {
		literals := slices.Clone(allFalse)
		for _, p := range e.holds[i] {
			literals[number[p]] = strconv.Itoa(number[p])
		}
		if len(literals) == 0 {
			literals = []string{"t"}
		}
		aliases[l] = "@" + strconv.Itoa(i)
		put(w, "Alias: ", aliases[l], " ", strings.Join(literals, " & "), "\n")
	}
	return aliases
}

func hoaString(text string) string {
	return `"` + strings.ReplaceAll(strings.ReplaceAll(text, `\`, `\\`), `"`, `\"`) + `"`
}

// writeHOA writes one initial state, as ROLL refuses a second Start: item.
func writeHOA(w *bufio.Writer, f File) error {
	if f.Automaton.Kind() != nf.Lasso {
		return errors.New("HOA is for infinite words, so it holds only Büchi automata; write bar, json or dot")
	}
	var e encoding
	if copiesValuations(f) {
		e = encodeValuations(f)
	} else {
		e = encodeLetters(f.Automaton.Alphabet())
	}
	if err := e.check(); err != nil {
		return err
	}
	a, err := withOneInitialState(f.Automaton)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "HOA: v1\ntool: \"barsat\"\nStates: %d\nStart: %d\n", a.States(), a.Table().Start[0])
	putList(w, "AP: "+strconv.Itoa(len(e.propositions)), each(e.propositions, hoaString))
	aliases := e.writeAliases(w)
	put(w, "acc-name: Buchi\nAcceptance: 1 Inf(0)\n")
	put(w, strings.TrimSpace("properties: trans-labels explicit-labels state-acc "+e.property), "\n")
	if f.MaxNames > 0 {
		fmt.Fprintln(w, "barsat-max-names:", f.MaxNames)
	}
	if f.Unfinished {
		put(w, "barsat-unfinished: t\n")
	}
	put(w, "--BODY--\n")
	labels := each(a.Labels(), func(l nf.Label) string { return aliases[l.Letter] })
	for q := range a.States() {
		number := strconv.Itoa(q)
		put(w, "State: ", number)
		if a.StateName(q) != number {
			put(w, " ", hoaString(quoteIfNeeded(a.StateName(q))))
		}
		if a.Accepting(q) {
			put(w, " {0}")
		}
		put(w, "\n")
		for _, r := range a.Rules(q) {
			put(w, "[", labels[r.Label], "] ", strconv.Itoa(r.To[0]), "\n")
		}
	}
	put(w, "--END--\n")
	return nil
}

// lostValuations knows that only a file of plain letters declares them.
func lostValuations(f File) nf.Warning {
	if copiesValuations(f) {
		return lostLetters(f)
	}
	return nf.Warning{}
}
