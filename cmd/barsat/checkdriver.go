package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/learn/blackbox"
	"github.com/barsat/barsat/learn/machine"
)

// systemChecking holds the flags that only check --driver has.
type systemChecking struct {
	flags        *pflag.FlagSet
	driver       *driverConfig
	all, verbose bool
	maxNames     int
}

func systemCheckingFlags(command *pflag.FlagSet) *systemChecking {
	fs := newFlagSet()
	s := &systemChecking{flags: fs, driver: driverFlags(fs, &runConfig{}), maxNames: machine.DefaultMaxNames}
	fs.BoolVar(&s.all, "all", false, "with --driver, go on after a broken rule until each rule has its answer")
	fs.BoolVarP(&s.verbose, "verbose", "v", false, "show what is sent and received")
	countFlag(fs, &s.maxNames, "max-names", "with --driver, learn a model that holds at most `N` values at once")
	s.driver.declare(fs)
	command.AddFlagSet(fs)
	return s
}

// refuse fails if one of the flags is given, for a check of a model.
func (s *systemChecking) refuse() (err error) {
	s.flags.VisitAll(func(f *pflag.Flag) {
		if f.Changed {
			err = fmt.Errorf("--%s is for checking a running system; give --driver and no model, or leave it out", f.Name)
		}
	})
	return err
}

// checkSystem learns the system of a driver until it breaks a rule.
func (c *checking) checkSystem(ctx context.Context, t *terminal) error {
	s := c.system
	subject, err := s.driver.subject(t, s.verbose)
	if err != nil {
		return err
	}
	rules, err := c.rules.read(t, c.in, subject.Constants...)
	if err != nil {
		return err
	}
	o := blackbox.Options{Options: s.driver.options(t), All: s.all}
	o.MaxNames = s.maxNames
	o.MaxStates = c.limits.MaxStates
	var plain []ra.Rule
	for _, r := range rules {
		plain = append(plain, r.Rule)
	}
	result, runErr := blackbox.Check(ctx, subject, plain, o)
	for _, warning := range result.Learned.Warnings {
		t.warn("%s", warning)
	}
	if fault, ok := errors.AsType[*blackbox.RuleError](runErr); ok {
		runErr = inFile(fault.Err, rules[fault.Rule].file)
	}
	return c.printAnswers(ctx, t, rules, result, s.driver.withAdvice(runErr))
}

// printAnswers prints what a run has found, also if an error ended it.
func (c *checking) printAnswers(ctx context.Context, t *terminal, rules []rule, result blackbox.Result, runErr error) error {
	broken := slices.ContainsFunc(result.Answers, func(a blackbox.Answer) bool { return a.Violation != nil })
	if runErr != nil && exitOf(runErr) != exitUnknown && !broken {
		return runErr
	}
	learned := result.Learned
	var list []findings.Finding
	for i, r := range rules {
		f, err := c.answer(ctx, t, r, result.Answers[i], learned.Machine, runErr)
		if err != nil {
			return err
		}
		j := jsonRule{machineCosts: new(machineCosts(learned.Counts))}
		if f.Verdict == findings.Passed || f.Verdict == findings.Partial {
			j.machineCoverage = new(machineCoverage(learned.Coverage))
		}
		if err := c.print(t, r, f, j); err != nil {
			return err
		}
		list = append(list, f)
	}
	warnOfGap(t, list, "the learned model")
	if !*c.asJSON {
		printCheckSummary(t, learned)
	}
	list, status := c.strict.judge(list)
	if broken {
		status = exitNo // a bug is certain, whatever else is unknown
	}
	if exitOf(runErr) == exitUnknown {
		runErr = nil // the answers say it
	}
	return cmp.Or[error](errors.Join(runErr, c.junit.write(findings.Suite{Name: "check " + c.system.driver.path, Findings: list})), status)
}

// answer returns the finding of one rule.
func (c *checking) answer(ctx context.Context, t *terminal, r rule, a blackbox.Answer, model *ra.Automaton, runErr error) (findings.Finding, error) {
	switch {
	case a.Violation != nil:
		return findings.OfRule(model, r.Rule, ra.Finding{Trace: a.Violation}), nil
	case runErr != nil:
		return findings.OfLimit(r.Name, explain(runErr)), nil
	case model.Definition().Unfinished:
		return findings.Finding{Name: r.Name, Verdict: findings.Skipped, Summary: "the run stopped at another rule (--all goes on)"}, nil
	}
	f, err := r.check(ctx, t, model, c.limits.MaxStates)
	if f.Verdict == findings.Failed {
		return findings.OfLimit(r.Name, fmt.Sprintf("the model has the trace %v, which the system did not repeat with these values", f.Trace)), err
	}
	return f, err
}

func printCheckSummary(t *terminal, learned machine.Result) {
	if learned.Machine != nil && !learned.Machine.Definition().Unfinished {
		t.say("tested, not proved: the model of the system %s", passedTests(learned.Coverage))
		t.say("not tried: %s", untriedTests(learned.Coverage))
	}
	t.say("sent %s after %s", count(learned.MembershipInputs+learned.TestInputs, "input"), count(learned.MembershipQueries+learned.TestQueries, "reset"))
}
