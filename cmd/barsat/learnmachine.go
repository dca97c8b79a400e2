package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine"
)

func (l *learnConfig) machineOptions(t *terminal) (machine.Options, error) {
	o := l.driver.options(t)
	o.MaxNames = l.MaxNames
	o.MaxLocations = l.MaxModelStates
	o.MaxStates = l.limits.MaxStates
	return o, l.refuseFlags(barOnlyFlags, "is for bar automata, not for machines")
}

// learnDriver learns the system of a driver.
func (l *learnConfig) learnDriver(ctx context.Context, t *terminal) error {
	o, err := l.machineOptions(t)
	if err != nil {
		return err
	}
	if err := l.out.checkNotInput(l.driver.path); err != nil {
		return err
	}
	if err := l.out.checkNotJournal(o.Journal); err != nil {
		return err
	}
	subject, err := l.driver.subject(t, l.verbose)
	if err != nil {
		return err
	}
	if l.fromModel != "" {
		if o.FromModel, err = l.in.machine(t, l.fromModel); err != nil {
			return err
		}
	}
	var outcome error
	o.Keep = func(r machine.Result, err error) { outcome = l.finishMachine(ctx, t, r, l.driver.withAdvice(err)) }
	_, err = machine.Learn(ctx, subject, o)
	return cmp.Or(outcome, l.driver.withAdvice(err))
}

// learnMachine learns a target with an exact teacher.
func (l *learnConfig) learnMachine(ctx context.Context, t *terminal, target *ra.Automaton) error {
	if target.Kind() != ra.Machine {
		return fmt.Errorf("%s is an acceptor, which has no outputs to learn from; learn its bar language from: barsat convert %s --to bar",
			shownPath(l.target), l.target)
	}
	o, err := l.machineOptions(t)
	if err != nil {
		return err
	}
	r, err := machine.LearnTarget(ctx, target, o)
	return l.finishMachine(ctx, t, r, err)
}

// finishMachine writes what there is to write after a run that ended with runErr.
func (l *learnConfig) finishMachine(ctx context.Context, t *terminal, r machine.Result, runErr error) error {
	for _, warning := range r.Warnings {
		t.warn("%s", warning)
	}
	if r.Machine == nil || runErr != nil && !isCutShort(ctx, runErr) {
		return runErr
	}
	d := r.Machine.Definition()
	err := l.write(t, format.File{Registers: r.Machine}, func() error {
		return t.printJSON(struct {
			Machine string `json:"machine"`
			Exact   bool   `json:"exact"`
			machineCosts
			machineCoverage
			MaxNames   int  `json:"max_names,omitempty"`
			Unfinished bool `json:"unfinished,omitempty"`
		}{r.Machine.String(), r.Exact, machineCosts(r.Counts), newMachineCoverage(r.Coverage), d.MaxNames, d.Unfinished})
	})
	if err != nil {
		return errors.Join(err, runErr)
	}
	if !*l.asJSON {
		printMachineSummary(t, r, runErr != nil)
	}
	for _, sort := range r.FullSorts {
		t.warn("the model ends in ... where the system holds more values of the sort %s (max in [sorts.%[1]s] raises it)", sort)
	}
	if d.MaxNames > 0 && (len(r.FullSorts) == 0 || d.MaxNames == l.MaxNames) {
		t.warn("the model holds at most %s, and ends in ... where the system holds more (--max-names raises it)", count(d.MaxNames, "value"))
	}
	return runErr
}

func printMachineSummary(t *terminal, r machine.Result, cutShort bool) {
	d := r.Machine.Definition()
	size := count(len(d.Locations), "location") + " and " + count(len(d.Lines), "transition")
	switch {
	case cutShort:
		t.say("unfinished: %s", size)
	case r.Exact:
		t.say("equivalent: %s", size)
	case r.Coverage.Tests == 0:
		t.say("equivalent within the bound on names: %s", size)
	default:
		t.say("tested: %s, %s", size, passedTests(r.Coverage))
		t.sayTrust(r.Coverage)
	}
	costs := fmt.Sprintf("queries: %d membership (%s), ", r.MembershipQueries, count(r.MembershipInputs, "input"))
	if r.TestQueries > 0 {
		costs += fmt.Sprintf("%d test (%s), ", r.TestQueries, count(r.TestInputs, "input"))
	}
	t.say("%s%d equivalence", costs, r.EquivalenceQueries)
}
