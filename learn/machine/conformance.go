package machine

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A Report says whether a system behaves as a model says.
type Report struct {
	Failure  *Failure // nil if the system passed
	Coverage Coverage
	Counts
	// Warnings are about the journal, about replies that were outvoted, and about inputs that were not tried.
	Warnings []string
}

// A Failure is a trace of a system whose last output is not the model's.
type Failure struct {
	Trace    ra.Trace
	Expected ra.Action
}

// Test tests a system against a model, with the tests that [Learn] would end on.
// Where the model says nothing, the system may do anything. A failure is shortened,
// and asked again. The errors are those of Learn.
func Test(ctx context.Context, model *ra.Automaton, s Subject, o Options) (Report, error) {
	o, err := o.withDefaults(unlimited, unlimited)
	if err != nil {
		return Report{}, err
	}
	s, untried, err := restrictTo(model, s)
	if err != nil {
		return Report{}, err
	}
	v := newVocabulary(s)
	m, _, err := learnCopy(ctx, model, v, o.MaxStates)
	if err != nil {
		return Report{}, err
	}
	system, err := newOracle(ctx, v, o)
	if err != nil {
		return Report{}, err
	}
	if o.Observe != nil {
		system.played = func() {
			p := system.progress()
			p.Locations = len(m.Locations)
			o.Observe(p)
		}
	}
	t := newTester(system, o)
	t.skipsSilence = true
	failure, err := t.findFailure(ctx, m)
	for errors.Is(err, errRetracted) {
		t.restart()
		failure, err = t.findFailure(ctx, m)
	}
	warnings := append(system.warnings(), untried...)
	counts := system.budget.counts()
	if err == nil {
		warnings = append(warnings, warnIfUnreached(counts, o.Journal)...)
	}
	return Report{failure, t.coverage, counts, warnings}, errors.Join(err, system.close())
}

// warnIfUnreached keeps an answer from the journal alone from passing for one of the system.
func warnIfUnreached(c Counts, journal string) []string {
	if journal == "" || c.MembershipInputs+c.TestInputs > 0 {
		return nil
	}
	return []string{fmt.Sprintf("nothing was sent to the system: every reply came from the journal %s, which may be of an older version", journal)}
}

// restrictTo returns a subject with the inputs of a model alone, and a warning for each other.
func restrictTo(model *ra.Automaton, s Subject) (Subject, []string, error) {
	if err := errors.Join(checkMachine(model), checkSubject(s)); err != nil {
		return s, nil, err
	}
	if d := model.Definition(); !slices.ContainsFunc(d.Lines, func(line ra.Line) bool { return line.From == d.Initial[0].Location }) {
		return s, nil, errors.New("the model has no transition from its initial location, so there is nothing to test")
	}
	var inputs []ra.Input
	var warnings []string
	for _, input := range s.Inputs {
		if _, ok := model.Input(ra.Action{Name: input.Name, Values: input.Sorts}); ok {
			inputs = append(inputs, input)
		} else {
			warnings = append(warnings, fmt.Sprintf("the model has no input %v, so that was not tried", input))
		}
	}
	for _, input := range model.Definition().Inputs {
		if !slices.ContainsFunc(inputs, func(in ra.Input) bool { return in.Name == input.Name && len(in.Sorts) == len(input.Sorts) }) {
			return s, nil, fmt.Errorf("the model has the input %v, and the system has none of that name with %d arguments", input, len(input.Sorts))
		}
	}
	s.Inputs = inputs
	return withConstantsOf(s, model), warnings, nil
}

func (t *tester) findFailure(ctx context.Context, m *hypothesis.Machine) (*Failure, error) {
	failed, err := t.firstFailure(ctx, m)
	if err != nil || failed == nil {
		return nil, err
	}
	failed, err = t.shorten(ctx, m, failed)
	if err != nil {
		return nil, err
	}
	if err := t.oracle.Confirm(ctx, failed); err != nil {
		return nil, err
	}
	steps := failed.Suffix(t.oracle.tree.Root)
	expected, _ := m.Predict(0, steps)
	v := t.oracle.vocabulary
	return &Failure{v.spellTrace(steps, failed.Shuffled), *v.spellTrace(expected.Steps, failed.Shuffled)[len(steps)-1].Output}, nil
}

// shorten leaves out steps of a failed test for as long as it still fails.
func (t *tester) shorten(ctx context.Context, m *hypothesis.Machine, failed *tree.Node) (*tree.Node, error) {
	for shorter := failed; shorter != nil; {
		failed = shorter
		shorter = nil
		for steps := range tree.Shortened(failed.Suffix(t.oracle.tree.Root), 0) {
			q, _ := m.Predict(0, steps)
			answer, err := t.oracle.ask(ctx, tree.Query{From: t.oracle.tree.Root, Steps: spoken(q.Steps)}, forTesting, false)
			if err != nil {
				return nil, err
			}
			if !answer.Agreed {
				shorter = answer.End
				break
			}
		}
	}
	return failed, nil
}

// Tests returns the traces that [Test] would try on a system with the model's own
// inputs, without those that are part of an earlier one. Fresh values are spelled
// made1, made2 and so on.
func Tests(ctx context.Context, model *ra.Automaton, o Options) (iter.Seq[ra.Trace], error) {
	o, err := o.withDefaults(unlimited, unlimited)
	if err != nil {
		return nil, err
	}
	s, err := Mock(model)
	if err != nil {
		return nil, err
	}
	v := newVocabulary(s)
	m, _, err := learnCopy(ctx, model, v, o.MaxStates)
	if err != nil {
		return nil, err
	}
	return func(yield func(ra.Trace) bool) {
		listed := tree.New(len(s.Constants))
		for test := range v.suite(listed, o).Round(m).Tests {
			steps := spoken(test.Steps)
			if _, known := (tree.Query{From: listed.Root, Steps: steps}).Lookup(); known {
				continue
			}
			end, _ := addRun(listed, run{steps: steps}, false)
			listed.Reveal(end)
			if !yield(v.spellTrace(steps, test.Shuffled)) {
				return
			}
		}
	}, nil
}
