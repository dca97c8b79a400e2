package main

import (
	"encoding/json"
	"time"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// An answer is a result of solve, or the error in its place. With --all it may
// have both: some renamings, and why there are no more.
type answer struct {
	id json.RawMessage // nil outside a batch
	h  *automata.Automaton
	x  nf.Input
	solver.Result
	explained bool
	all       []solver.Result // with --all
	more      bool            // there are renamings besides those
	warnings  []string
	err       error
}

// refuses reports whether the answer is a no from hypothesis h.
func (a answer) refuses(h *automata.Automaton) bool {
	return a.h == h && a.err == nil && a.Status != solver.Accepted
}

// isComplete reports whether no renaming is missing from the list. Of a lasso that is never certain.
func (a answer) isComplete() bool { return a.err == nil && !a.more && a.x.Kind() != nf.Lasso }

// printJSON prints the answer on one line. It writes field by field, as a
// marshaller would hold several copies of a run of millions of states.
func (a answer) printJSON(t *terminal, n nf.Notation) {
	t.printf("{")
	if a.id != nil {
		t.printf(`"id":%s,`, a.id)
	}
	if a.err != nil && exitOf(a.err) != exitUnknown {
		t.printf(`"status":"error","error":%s}`+"\n", lex.Quote(explain(a.err)))
		return
	}
	t.printf(`"status":"%v"`, a.Status)
	if a.Status != solver.Unknown {
		t.printf(",")
		a.printRenaming(t, n, a.Result)
		printStrings(t, "extend", a.Extend, func(l nf.Letter) string { return spellLetter(l, n) })
	}
	if a.all != nil {
		a.printAll(t, n)
	}
	if a.err != nil {
		t.printf(`,"reason":%s`, lex.Quote(explain(a.err)))
	}
	if a.Status == solver.Rejected && a.explained {
		a.printExplanation(t, n)
	}
	if a.Believed {
		t.printf(`,"believed":true`)
	}
	if a.Engine != solver.Auto {
		t.printf(`,"engine":"%v"`, a.Engine)
	}
	s := a.Stats
	t.printf(`,"stats":{"variables":%d,"clauses":%d,"nodes":%d,"encode_ms":%.3f,"sat_ms":%.3f,"product_ms":%.3f`,
		s.Variables, s.Clauses, s.Nodes, milliseconds(s.Encoding), milliseconds(s.Solving), milliseconds(s.Searching))
	if a.Method != solver.NoMethod {
		t.printf(`,"method":"%v"`, a.Method)
	}
	t.printf("}}\n")
}

func (a answer) printRenaming(t *terminal, n nf.Notation, r solver.Result) {
	t.printf(`"counterexample":`)
	t.stdout.WriteString(lex.Quote(n.Format(r.Renaming)))
	printStrings(t, "run", r.Run, a.h.StateName)
}

func (a answer) printAll(t *terminal, n nf.Notation) {
	separator := `,"all":[{`
	for _, r := range a.all {
		t.printf("%s", separator)
		a.printRenaming(t, n, r)
		separator = "},{"
	}
	t.printf(`}],"complete":%t`, a.isComplete())
}

// printExplanation leaves out what the explanation's budget did not cover. Places count from 1.
func (a answer) printExplanation(t *terminal, n nf.Notation) {
	if a.Reached >= 0 {
		t.printf(`,"reached":%d`, a.Reached)
	}
	if a.Conflict == nil {
		return
	}
	t.printf(`,"conflict":{"binders":[`)
	for i, place := range a.Conflict.Binders {
		if i > 0 {
			t.printf(",")
		}
		t.printf(`{"place":%d,"letter":%s}`, place+1, lex.Quote(spellLetter(a.x.At(place).Letter, n)))
	}
	t.printf(`],"minimal":%t}`, a.Conflict.Minimal)
}

// printStrings prints a field whose value is a list of strings, unless that is empty.
func printStrings[T any](t *terminal, field string, items []T, spell func(T) string) {
	separator := `,"` + field + `":[`
	for _, item := range items {
		t.stdout.Write(lex.AppendQuote(append(t.stdout.AvailableBuffer(), separator...), spell(item)))
		separator = ","
	}
	if len(items) > 0 {
		t.printf("]")
	}
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
