package main

import (
	"fmt"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// A report is a result of solve, for a person.
type report struct {
	t        *terminal
	notation nf.Notation
	answer
}

// bindersShown is how many binders a report lists.
const bindersShown = 12

func (r report) print() {
	r.t.printf("%s: %s\n", r.t.verdict(r.Status.String(), r.Status == solver.Accepted), r.headline())
	if r.Status == solver.Unknown {
		return
	}
	r.printRows()
	r.printRow("binders", r.binders())
	if r.Status == solver.Rejected && r.explained {
		r.printRow("runs", r.howFar())
		r.printRow("conflict", r.conflict())
	}
	if r.all != nil {
		for _, other := range r.all[1:] {
			r.printRow("also", r.notation.Format(other.Renaming))
		}
		r.printRow("in all", r.howMany())
	}
}

func (r report) printRow(title, text string) {
	if text != "" {
		r.t.printf(rowFormat, title, text)
	}
}

func (r report) headline() string {
	switch {
	case r.Status == solver.Accepted:
		return "found by " + r.method()
	case r.Believed:
		return "no renaming is accepted, says the outside solver; that is not checked"
	case r.Status == solver.Rejected:
		return "no renaming is accepted; proved by " + r.method()
	case r.Status == solver.OutsideAlphabet:
		return "no renaming fits; the fewest letters to add are " + strings.Join(spellLetters(r.Extend, r.notation), " ")
	}
	return explain(r.err)
}

func (r report) method() string {
	engine := "the product search"
	if r.Engine == solver.SAT {
		engine = "SAT"
	}
	switch r.Method {
	case solver.Pruning:
		return engine + ", already in pruning"
	case solver.Formula:
		return fmt.Sprintf("SAT, with %s and %s", count(r.Stats.Variables, "variable"), count(r.Stats.Clauses, "clause"))
	case solver.Branching:
		return "branching on states and names"
	case solver.Windows:
		return engine + ", on windows of the input"
	}
	return engine
}

// printRows sets the input over its renaming and, under each place, the state that reads it.
func (r report) printRows() {
	y := r.Renaming
	titles := []string{"input", "renaming"}
	rows := [][]string{r.cells(r.x), r.cells(y)}
	if y.Len() != r.x.Len() || y.Stem() != r.x.Stem() {
		r.printRow("input", r.notation.Format(r.x))
		unrolled := make([]string, y.Len(), y.Len()+1)
		for p := range unrolled {
			unrolled[p] = r.letterAt(p)
		}
		titles[0] = "unrolled"
		rows[0] = append(unrolled, "…")
	}
	if r.Status == solver.Accepted {
		run := make([]string, len(r.Run))
		for i, q := range r.Run {
			run[i] = lex.Spell(r.h.StateName(q), false)
		}
		titles = append(titles, "run")
		rows = append(rows, run)
	}
	printColumns(r.t, titles, rows)
}

func (r report) letterAt(place int) string { return spellLetter(r.x.At(place).Letter, r.notation) }

// cells returns the text of x, cut before each place.
func (r report) cells(x nf.Input) []string {
	switch {
	case x.Len() == 0:
		return []string{lex.Epsilon}
	case x.Kind() == nf.Tree:
		return treeCells(x)
	}
	cells := make([]string, x.Len())
	for p, l := range x.All() {
		cells[p] = spellLetter(l.Letter, r.notation)
	}
	if x.Kind() == nf.Lasso {
		cells[x.Stem()] = "(" + cells[x.Stem()]
		cells[x.Len()-1] += ")^w"
	}
	return cells
}

func treeCells(x nf.Input) []string {
	cells := make([]string, x.Len())
	var ends []int // of the subtrees that are open
	for p, l := range x.All() {
		if l.Arity > 0 {
			cells[p] = l.String() + "("
			ends = append(ends, x.End(p))
			continue
		}
		open := len(ends)
		for len(ends) > 0 && ends[len(ends)-1] == p+1 {
			ends = ends[:len(ends)-1]
		}
		cells[p] = l.String() + strings.Repeat(")", open-len(ends))
		if len(ends) > 0 {
			cells[p] += ","
		}
	}
	return cells
}

// binders says which binder got which name.
func (r report) binders() string {
	var places []int
	for p, l := range r.Renaming.All() {
		if l.Bar {
			places = append(places, p)
		}
	}
	return listBinders(places, func(p int) string { return r.letterAt(p) + " → " + spellLetter(r.Renaming.At(p).Letter, r.notation) })
}

func listBinders(places []int, describe func(place int) string) string {
	var shown []string
	for _, p := range places[:min(len(places), bindersShown)] {
		shown = append(shown, describe(p))
	}
	if len(places) > bindersShown {
		shown = append(shown, fmt.Sprintf("and %d more", len(places)-bindersShown))
	}
	return strings.Join(shown, ", ")
}

const beyondBudget = "not found within the time or the budget for explanations"

func (r report) howFar() string {
	const turnsTried = 3 // see solver.Result.Reached
	x, noun := r.x, placeNoun(r.x)
	switch {
	case r.Reached < 0:
		return "how far they get was " + beyondBudget
	case x.Kind() == nf.Lasso && r.Reached == x.Stem()+turnsTried*(x.Len()-x.Stem()):
		return "some read three turns of the loop, but none passes a final state again and again"
	case x.Kind() != nf.Lasso && r.Reached == x.Len():
		return "some read the whole word, but none ends in a final state"
	}
	return fmt.Sprintf("the furthest reads %s; none that could accept gets past %s %d, %v",
		count(r.Reached, noun), noun, r.Reached+1, x.At(r.Reached))
}

func (r report) conflict() string {
	c := r.Conflict
	switch {
	case c == nil:
		return "the binders at fault were " + beyondBudget
	case len(c.Binders) == 0 && r.binders() == "":
		return ""
	case len(c.Binders) == 0:
		return "none between binders: no run accepts, even with any names in their places"
	}
	text := listBinders(c.Binders, func(p int) string { return fmt.Sprintf("%s at %s %d", r.letterAt(p), placeNoun(r.x), p+1) })
	if len(c.Binders) == 1 {
		return text + " cannot be named"
	}
	text += " cannot be named together"
	if !c.Minimal {
		text += "; fewer may do"
	}
	return text
}

func (r report) howMany() string {
	found := count(len(r.all), "renaming")
	switch {
	case r.err != nil:
		return found + " so far: " + explain(r.err)
	case r.more:
		return found + ", and there are more"
	case r.isComplete():
		return found + "; there is no other"
	}
	return found + "; one that differs from these only after many turns was not looked for"
}
