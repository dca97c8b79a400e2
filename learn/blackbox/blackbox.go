// Package blackbox checks rules on a running system of which there is no model.
//
// The method is known as black-box checking: learn the system, search
// each hypothesis for a trace that breaks a rule, and play that trace. Either the system
// breaks the rule too, or the trace is a counterexample that improves the hypothesis.
// Each query is searched too, so a bug is found even in a system that cannot be learned.
package blackbox

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
)

// Options say how to learn the system, and when to stop. Inspect and Watch are not used.
type Options struct {
	machine.Options
	// All goes on after a broken rule, until all are broken or the model passes its tests.
	All bool
}

// A Result says which rules the system breaks.
type Result struct {
	// Learned has the last hypothesis, which is unfinished unless it passed its tests.
	Learned machine.Result
	// Answers has an answer for each rule, in their order.
	Answers []Answer
}

// An Answer is what is known of one rule. If its Violation is nil and the model is finished,
// [ra.Automaton.Search] of the model says how far the rule holds.
type Answer struct {
	// Violation is a trace that the system gave twice, that contains the pattern, and from which no
	// step can be dropped. Its values are only names, as in a trace of a model.
	Violation ra.Trace
	// Recording is what a newly started system answered to the same inputs. It is nil if an error came first.
	Recording *driver.Recording
	// Confirmed says that the recording contains the pattern too. It may not if a reset leaves
	// something behind, or if the pattern has a literal value that is no constant of the system.
	Confirmed bool
	// Untried has the literal values in the pattern's inputs that are no constants of the system.
	// Learning never sends them, so it cannot see the system treat them specially.
	Untried []string
}

// Check learns a system until it is seen to break a rule. Its errors are those of
// [machine.Learn], and a [*RuleError]. With an error, the result has what was found until then.
func Check(ctx context.Context, s machine.Subject, rules []ra.Rule, o Options) (Result, error) {
	if len(rules) == 0 || slices.ContainsFunc(rules, func(r ra.Rule) bool { return r.Pattern == nil }) {
		return Result{}, errors.New("there must be a rule to check, and each must have a pattern")
	}
	c := &checker{all: o.All, constants: s.Constants, answers: make([]Answer, len(rules))}
	for _, r := range rules {
		c.rules = append(c.rules, forbidden{r.Pattern, o.MaxStates})
	}
	o.Inspect = c.inspect
	o.Watch = c.watch
	learned, err := machine.Learn(ctx, s, o.Options)
	if errors.Is(err, errDone) {
		err = nil
	}
	for i := range c.answers {
		a := &c.answers[i]
		a.Untried = untried(rules[i].Pattern, s.Constants)
		if a.Violation != nil && ctx.Err() == nil {
			err = cmp.Or(err, a.record(ctx, s, c.rules[i]))
		}
	}
	return Result{learned, c.answers}, err
}

func untried(p *ra.Pattern, constants []string) []string {
	var values []string
	for probe := range pattern.Probes((*pattern.Pattern)(p).Written()...) {
		for _, h := range probe.Input.Holes {
			if h.Name == pattern.FixedValue && !slices.Contains(constants, h.Value) && !slices.Contains(values, h.Value) {
				values = append(values, h.Value)
			}
		}
	}
	return values
}

// A RuleError says that the search for a rule's pattern failed: the rule does not suit
// the system, or a limit was reached.
type RuleError struct {
	Rule int // its index
	Err  error
}

// Error returns the text of Err.
func (e *RuleError) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *RuleError) Unwrap() error { return e.Err }

var errDone = errors.New("no more needs to be learned")

type checker struct {
	rules     []forbidden
	all       bool
	constants []string
	answers   []Answer
	inspected bool // there has been a hypothesis
	broken    int  // how many rules have a violation
}

// inspect plays the traces in which a hypothesis breaks a rule. One that the system
// answers otherwise becomes the learner's next counterexample.
func (c *checker) inspect(ctx context.Context, hypothesis *ra.Automaton, system machine.Player) error {
	c.inspected = true
	return c.trySuspects(ctx, system, func(rule forbidden) (ra.Trace, error) {
		return hypothesis.Find(ctx, rule.pattern, rule.maxStates)
	})
}

// watch looks for the patterns in a trace that the system has given. It waits for the first
// hypothesis, since a search of that refuses a rule that does not suit the system.
func (c *checker) watch(ctx context.Context, trace ra.Trace, system machine.Player) error {
	if !c.inspected {
		return nil
	}
	return c.trySuspects(ctx, system, func(rule forbidden) (ra.Trace, error) {
		if occurs, err := rule.occursIn(ctx, trace); !occurs {
			return nil, err
		}
		return trace, nil
	})
}

// trySuspects plays a suspect, which is a trace that may break a rule, for each rule that still
// holds and has one. It returns errDone if enough rules are broken.
func (c *checker) trySuspects(ctx context.Context, system machine.Player, suspectOf func(forbidden) (ra.Trace, error)) error {
	for i, rule := range c.rules {
		if c.answers[i].Violation != nil {
			continue
		}
		suspect, err := suspectOf(rule)
		if err != nil {
			return &RuleError{i, err}
		}
		if suspect == nil {
			continue
		}
		violation, err := rule.confirm(ctx, system, suspect)
		if err != nil {
			return err
		}
		if violation != nil {
			c.answers[i].Violation = rule.withPlainNames(ctx, violation, c.constants)
			c.broken++
		}
	}
	if c.broken == len(c.rules) || c.broken > 0 && !c.all {
		return errDone
	}
	return nil
}
