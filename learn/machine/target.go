package machine

import (
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A mock is a machine as a system.
type mock struct {
	simulator *ra.Simulator
	silence   string // its output where the machine says nothing
}

func (m mock) Reset(context.Context) error {
	m.simulator.Reset()
	return nil
}

func (m mock) Step(_ context.Context, input ra.Action) (ra.Action, error) {
	output, speaks := m.simulator.Step(input)
	if !speaks {
		return ra.Action{Name: m.silence}, nil
	}
	return output, nil
}

// Mock returns a machine as a subject, to be learned or tested as if it were a system.
func Mock(m *ra.Automaton) (Subject, error) {
	if err := checkMachine(m); err != nil {
		return Subject{}, err
	}
	d := m.Definition()
	s := Subject{Inputs: d.Inputs, Constants: d.Constants}
	silence := Silence
	if slices.ContainsFunc(d.Lines, func(line ra.Line) bool { return line.Output.Name == Silence }) {
		s.AlwaysAnswers = true
		silence = saysNothing
	}
	s.Start = func(context.Context, int) (System, error) {
		simulator, err := ra.NewSimulator(m)
		return mock{simulator, silence}, err
	}
	return s, nil
}

// An exactTeacher knows the target.
type exactTeacher struct {
	oracle          *oracle
	target          *ra.Automaton // with an output for silence
	maxStates       int
	counterexamples [][]tree.Step
}

// newTargetLoop returns a loop that learns a target over the inputs, constants and
// outputs of a vocabulary.
func newTargetLoop(ctx context.Context, target *ra.Automaton, v *vocabulary, o Options) (*loop, *exactTeacher, error) {
	s, err := Mock(target)
	if err != nil {
		return nil, nil, err
	}
	s.Inputs = v.Inputs
	s.Constants = v.Constants
	system, err := newOracle(ctx, &vocabulary{Subject: s, outputTable: v.outputTable, mixesSorts: true}, Options{MaxQueries: o.MaxQueries, MaxInputs: o.MaxInputs})
	if err != nil {
		return nil, nil, err
	}
	system.trusted = true
	t := &exactTeacher{oracle: system, maxStates: o.MaxStates}
	t.target, err = ra.New(withOutputForSilence(target.Definition()))
	return newLoop(system, t, o), t, err
}

func (*exactTeacher) restart() {} // a target never retracts a reply

func (t *exactTeacher) check(ctx context.Context, m *hypothesis.Machine) (verdict, error) {
	v := t.oracle.vocabulary
	model, err := ra.New(v.define(m))
	if err != nil {
		return verdict{}, err
	}
	difference, err := ra.Equiv(ctx, model, t.target, ra.EquivOptions{MaxStates: t.maxStates})
	if err != nil || difference == nil {
		return verdict{right: true}, err
	}
	r, err := v.newSpelling(false).readTrace(append(difference.Trace, ra.Step{Input: difference.Input, Output: difference.Second}))
	if err != nil {
		return verdict{}, err
	}
	r.steps = t.generalize(ctx, m, r.steps)
	t.counterexamples = append(t.counterexamples, r.steps)
	end, agrees := addRun(t.oracle.tree, r, true)
	if !agrees {
		return verdict{}, errors.New("the target contradicts itself; this is a fault in barsat")
	}
	t.oracle.tree.Reveal(end)
	return verdict{generic: end}, nil
}

// generalize frees a counterexample of the equalities that it does not need. The
// teacher may choose its counterexample, so it plays the target at no cost.
func (t *exactTeacher) generalize(ctx context.Context, m *hypothesis.Machine, steps []tree.Step) []tree.Step {
	v := t.oracle.vocabulary
	system, err := v.Start(ctx, 0)
	if err != nil {
		return steps
	}
	own := &session{system: system, vocabulary: v, budget: &budget{maxQueries: unlimited, maxInputs: unlimited}}
	for step := 0; step < len(steps); step++ {
		for freed := true; freed && step < len(steps); {
			freed = false
			for fewer := range tree.Freed(steps, step, t.oracle.tree.Root.Count) {
				q, _ := m.Predict(0, fewer)
				r, err := own.play(ctx, play{steps: q.Steps})
				if err == nil && !r.steps[len(r.steps)-1].Out.Equal(q.Steps[len(r.steps)-1].Out) {
					steps = slices.Clone(r.steps)
					freed = true
					break
				}
			}
		}
	}
	return steps
}

// learnCopy learns a model, to have it in the form that tests are made from, and
// the counterexamples that led there.
func learnCopy(ctx context.Context, model *ra.Automaton, v *vocabulary, maxStates int) (*hypothesis.Machine, [][]tree.Step, error) {
	o, _ := Options{MaxStates: maxStates}.withDefaults(unlimited, unlimited)
	l, t, err := newTargetLoop(ctx, model, v, o)
	if err != nil {
		return nil, nil, err
	}
	if err := l.run(ctx); err != nil {
		return nil, nil, err
	}
	return l.hypothesis, t.counterexamples, nil
}

// equivalent reports whether two hypotheses are known to say the same.
func (v *vocabulary) equivalent(ctx context.Context, a, b *hypothesis.Machine) bool {
	const maxStates = 100_000 // a change that is this hard to check is not worth it
	first, err1 := ra.New(withOutputForSilence(v.define(a)))
	second, err2 := ra.New(withOutputForSilence(v.define(b)))
	if err1 != nil || err2 != nil {
		return false
	}
	difference, err := ra.Equiv(ctx, first, second, ra.EquivOptions{MaxStates: maxStates})
	return err == nil && difference == nil
}

// hintsFrom returns the counterexamples that lead to an earlier model, as far as
// the system still has their inputs.
func hintsFrom(ctx context.Context, model *ra.Automaton, v *vocabulary, maxStates int) ([][]tree.Step, error) {
	s, err := Mock(model)
	if err != nil {
		return nil, err
	}
	own := newVocabulary(s)
	_, counterexamples, err := learnCopy(ctx, model, own, maxStates)
	if err != nil {
		return nil, err
	}
	var hints [][]tree.Step
	reader := newVocabulary(Subject{Inputs: v.Inputs, Constants: v.Constants}) // hints need no outputs, and must teach v none
	for _, steps := range counterexamples {
		r, err := reader.newSpelling(false).readTrace(own.spellTrace(steps, false))
		if err != nil {
			return nil, err
		}
		hints = append(hints, r.steps)
	}
	return hints, nil
}
