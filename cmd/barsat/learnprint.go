package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/nf"
)

type learnedJSON struct {
	Automaton    json.RawMessage `json:"automaton"`
	Exact        bool            `json:"exact"`
	Membership   int             `json:"membership_queries"`
	Test         int             `json:"test_queries"`
	Confirming   *int            `json:"confirming_queries,omitempty"`
	CacheHits    int             `json:"cache_hits"`
	Equivalence  int             `json:"equivalence_queries"`
	JournalHits  int             `json:"journal_hits,omitempty"`
	Restarts     int             `json:"restarts"`
	TestsPassed  int             `json:"tests_passed,omitempty"`
	TestedNames  int             `json:"tested_names,omitempty"`
	TestedDepth  int             `json:"tested_depth,omitempty"`
	WpNames      int             `json:"wp_names,omitempty"`
	TestedLength int             `json:"tested_length,omitempty"`
	NotTried     []string        `json:"not_tried,omitempty"`
	MaxNames     int             `json:"max_names,omitempty"`
	Unfinished   bool            `json:"unfinished,omitempty"`
}

func (l *learnConfig) printJSON(t *terminal, f format.File, r learn.Result) error {
	var automaton bytes.Buffer
	if err := format.Write(&automaton, f, format.JSON); err != nil {
		return err
	}
	c := r.Coverage
	j := learnedJSON{
		Automaton: automaton.Bytes(), Exact: r.Exact, MaxNames: f.MaxNames, Unfinished: f.Unfinished,
		Membership: r.MembershipQueries, Test: r.TestQueries, Equivalence: r.EquivalenceQueries,
		CacheHits: r.CacheHits, JournalHits: r.StoreHits, Restarts: r.Restarts,
		TestsPassed: c.Tests, TestedNames: c.Names, TestedDepth: c.Depth, WpNames: c.WpNames, TestedLength: c.Length,
	}
	if l.target == "" {
		j.Confirming = &r.ConfirmingQueries
	}
	if c.Tests > 0 {
		j.NotTried = notTried(r, l.system.barTesting())
	}
	return t.printJSON(j)
}

func (l *learnConfig) printSummary(t *terminal, r learn.Result, cutShort bool) {
	size := count(r.Automaton.States(), "state") + " over " + count(r.Automaton.Alphabet().Len(), "letter")
	switch {
	case cutShort:
		t.say("unfinished: %s", size)
	case r.Exact:
		t.say("equivalent: %s", size)
	case l.target != "":
		t.say("equivalent within the bound on names: %s", size)
	default:
		t.say("tested: %s, %s", size, passed(r.Coverage))
		t.say("not tried: %s", strings.Join(notTried(r, l.system.barTesting()), "; "))
	}
	costs := fmt.Sprintf("queries: %d membership, ", r.MembershipQueries)
	if l.target == "" {
		costs += fmt.Sprintf("%d test, %d confirming, ", r.TestQueries, r.ConfirmingQueries)
	}
	costs += fmt.Sprintf("%d equivalence; %d more from the cache", r.EquivalenceQueries, r.CacheHits)
	if r.StoreHits > 0 {
		costs += fmt.Sprintf(" and %d from the journal", r.StoreHits)
	}
	t.say("%s", costs)
}

// passed says what a tested model has passed.
func passed(c learn.Coverage) string {
	text := fmt.Sprintf("passed %s with up to %s", count(c.Tests, "test"), count(c.Names, "live name"))
	if c.Depth > 0 {
		text += fmt.Sprintf(", and the Wp-method to depth %d", c.Depth)
	}
	return text
}

// notTried says where the tests of a model ended.
func notTried(r learn.Result, testing learn.Testing) []string {
	c := r.Coverage
	unit := "letter"
	if r.Automaton.Kind() == nf.Tree {
		unit = "node"
	}
	untried := []string{"more than " + count(c.Names, "live name"), "more than " + count(c.Length, unit)}
	switch {
	case c.Depth > 0 && c.WpNames < c.Names:
		return append(untried, "the Wp-method with more than "+count(c.WpNames, "name"))
	case c.Depth > 0:
		return untried
	case r.Automaton.Kind() == nf.Word && testing.Depth > 0:
		return append(untried, "the Wp-method, for which the model is too large")
	}
	return append(untried, "a test of every transition")
}

// printStep shows a counterexample, and what steps 1 and 2 made of it.
func printStep(t *terminal, p learn.Progress, n nf.Notation) {
	s := p.Step
	source := fmt.Sprint("round ", p.EquivalenceQueries)
	if s.Cached {
		source = "for free"
	}
	fault := "accepts"
	if s.In {
		fault = "rejects"
	}
	t.say("%s: the hypothesis of %s wrongly %s %s", source, count(p.States, "state"), fault, n.Format(s.Counterexample))
	if s.Grew || s.Restarted {
		how := "the learner goes on"
		if s.Restarted {
			how = "the learner starts again"
		}
		t.say("  alphabet: %s; %s", strings.Join(spellLetters(s.Alphabet.Letters(), n), " "), how)
	}
	if s.In {
		t.say("  step 1: %s", n.Format(s.Renaming))
	} else if fitted, err := nf.Fit(s.Counterexample, s.Alphabet); err == nil {
		t.say("  step 1: %s\n  step 2: %s", n.Format(fitted), n.Format(s.Renaming))
	}
}
