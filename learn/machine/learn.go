package machine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/learner"
	"github.com/barsat/barsat/learn/machine/internal/tree"
	"github.com/barsat/barsat/nf"
)

// Learn learns a system. Its model is tested, not proved.
//
// A system that fails gives a [*SystemError], one that is not deterministic a
// [*ContradictionError], and one that seems to be no machine an [*UnsettledError]. If
// it only fails to stop, the model beside the error is finished.
func Learn(ctx context.Context, s Subject, o Options) (Result, error) {
	boundsDepth := o.MaxLocations == 0
	o, err := o.withDefaults(defaultMaxNames(s), DefaultMaxLocations)
	if err != nil {
		return Result{}, err
	}
	if err := checkSubject(s); err != nil {
		return Result{}, err
	}
	v := newVocabulary(s)
	var hints [][]tree.Step
	if o.FromModel != nil {
		if hints, err = hintsFrom(ctx, o.FromModel, v, o.MaxStates); err != nil {
			return Result{}, err
		}
	}
	system, err := newOracle(ctx, v, o)
	if err != nil {
		return Result{}, err
	}
	t := newTester(system, o)
	t.hints = hints
	l := newLoop(system, t, o)
	if boundsDepth {
		l.maxDepth = defaultMaxDepth + min(o.MaxNames, DefaultMaxLocations)
	}
	err = l.run(ctx)
	result, err := l.result(ctx, t.coverage.comment(err), err)
	result.Coverage = t.coverage
	result.Warnings = system.warnings()
	if err == nil {
		result.Warnings = slices.Concat(result.Warnings, warnIfUnreached(result.Counts, o.Journal), warnIfOneOutput(result.Machine))
	}
	if o.Keep != nil {
		o.Keep(result, err)
	}
	return result, errors.Join(err, system.close())
}

// warnIfOneOutput keeps a system that refuses every input, as at a wrong password, from passing for a tested one.
func warnIfOneOutput(model *ra.Automaton) []string {
	d := model.Definition()
	differs := func(t ra.Line) bool { return t.Output.Name != d.Lines[0].Output.Name || len(t.Output.Terms) > 0 }
	if len(d.Inputs) < 2 || len(d.Lines) == 0 || slices.ContainsFunc(d.Lines, differs) {
		return nil
	}
	return []string{fmt.Sprintf("the system gave %v to every input, so the result says little; check the address, the credentials and the inputs", ra.Action{Name: d.Lines[0].Output.Name})}
}

// LearnTarget learns a known machine, with a teacher that proves the result right.
// It is for measuring the learner: of the options, only the limits and Observe apply.
func LearnTarget(ctx context.Context, target *ra.Automaton, o Options) (Result, error) {
	o, err := o.withDefaults(unlimited, unlimited)
	if err != nil {
		return Result{}, err
	}
	if err := checkMachine(target); err != nil {
		return Result{}, err
	}
	d := target.Definition()
	l, _, err := newTargetLoop(ctx, target, newVocabulary(Subject{Inputs: d.Inputs, Constants: d.Constants}), o)
	if err != nil {
		return Result{}, err
	}
	l.marks = d
	result, err := l.result(ctx, "", l.run(ctx))
	result.Exact = err == nil && !l.hypothesis.AtBound
	return result, err
}

// A teacher answers equivalence queries.
type teacher interface {
	// check reveals a counterexample in the tree, or reports that it has none.
	check(ctx context.Context, m *hypothesis.Machine) (verdict, error)
	// restart forgets the hypotheses so far.
	restart()
}

type verdict struct {
	right bool
	// generic is the counterexample, if it is short and has no needless equality.
	generic *tree.Node
}

// A loop has a learner and a teacher take turns.
type loop struct {
	oracle     *oracle
	teacher    teacher
	options    Options
	maxDepth   int
	marks      ra.Definition // its MaxNames and Unfinished carry over to the result
	hypothesis *hypothesis.Machine
	rounds     int
}

func newLoop(system *oracle, t teacher, o Options) *loop {
	l := &loop{oracle: system, teacher: t, options: o, maxDepth: unlimited}
	if o.Observe != nil {
		system.played = func() { o.Observe(l.progress()) }
	}
	return l
}

func (l *loop) progress() Progress {
	p := l.oracle.progress()
	p.EquivalenceQueries = l.rounds
	if l.hypothesis != nil {
		p.Locations = len(l.hypothesis.Locations)
	}
	return p
}

// run learns, and starts again whenever a reply is retracted.
func (l *loop) run(ctx context.Context) error {
	for {
		if err := l.converge(ctx); !errors.Is(err, errRetracted) {
			return err
		}
		l.teacher.restart()
	}
}

func (l *loop) converge(ctx context.Context) error {
	v := l.oracle.vocabulary
	o := learner.Options{
		Signature: v.signature(), MaxRegisters: l.options.MaxNames, MaxOfSort: v.boundsBySort(),
		MaxLocations: l.options.MaxLocations, MaxDepth: l.maxDepth,
	}
	student := learner.New(l.oracle.tree, l.oracle, o)
	for last := (verdict{}); !last.right; {
		m, err := student.Hypothesis(ctx, last.generic)
		switch {
		case errors.Is(err, learner.ErrTooManyLocations):
			err = &nf.LimitError{Resource: Locations, Max: o.MaxLocations}
		case errors.Is(err, learner.ErrTooDeep):
			err = &nf.LimitError{Resource: Locations, Max: o.MaxDepth, Detail: "so many come in a row"}
		case err == nil:
			l.hypothesis = m
			l.rounds++
			last, err = l.teacher.check(ctx, m)
		}
		// A limit that the system reports says nothing of whether it settles.
		_, fromSystem := errors.AsType[*SystemError](err)
		if limit, ok := errors.AsType[*nf.LimitError](err); ok && !fromSystem {
			return l.explainLimit(ctx, limit, student.Deepest())
		}
		if err != nil {
			return err
		}
		if last.right && m.Partial {
			student.Deepen()
			last = verdict{}
		}
	}
	return nil
}

// result returns the last hypothesis, beside the error that ended the run.
func (l *loop) result(ctx context.Context, comment string, stopped error) (Result, error) {
	r := Result{Counts: l.progress().Counts}
	if l.hypothesis == nil {
		return r, stopped
	}
	v := l.oracle.vocabulary
	m := l.hypothesis.Simplify(ctx, func(a, b *hypothesis.Machine) bool { return v.equivalent(ctx, a, b) })
	d := withEndlessDotsAsSilence(v.define(m))
	d.MaxNames = l.marks.MaxNames
	for _, sort := range l.hypothesis.FullSorts {
		r.FullSorts = append(r.FullSorts, v.sorts[sort])
	}
	if l.hypothesis.AtBound {
		d.MaxNames = min(l.options.MaxNames, max(1, l.hypothesis.MostRegisters()))
	}
	d.Comment = comment
	d.Unfinished = stopped != nil || l.marks.Unfinished
	model, err := ra.New(withoutSilence(d))
	if err != nil {
		return r, errors.Join(stopped, message.Errorf("the learned machine cannot be written down: %w", err))
	}
	r.Machine = model.Simplify()
	return r, stopped
}
