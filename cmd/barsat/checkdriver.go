package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/learn/blackbox"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

// systemChecking holds the flags that only check --driver has.
type systemChecking struct {
	flags        *pflag.FlagSet
	driver       *driverConfig
	all, verbose bool
	maxNames     int
	script       string
}

func systemCheckingFlags(command *pflag.FlagSet) *systemChecking {
	fs := newFlagSet()
	s := &systemChecking{flags: fs, driver: driverFlags(fs, &runConfig{}), maxNames: machine.DefaultMaxNames}
	fs.BoolVar(&s.all, "all", false, "with --driver, go on after a broken rule until each rule has its answer")
	fileFlag(fs, &s.script, "script", "with --driver, write to `FILE` a shell script that reproduces the first bug without barsat")
	fs.BoolVarP(&s.verbose, "verbose", "v", false, "show what is sent and received")
	countFlag(fs, &s.maxNames, "max-names", "with --driver, learn a model that holds at most `N` values at once")
	s.driver.declare(fs)
	command.AddFlagSet(fs)
	return s
}

// refuseFlags fails if one of them is given, as none applies to a model.
func (s *systemChecking) refuseFlags() (err error) {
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
	if err := checkSideFile(c.flags, "script"); err != nil {
		return err
	}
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
	checked := slices.DeleteFunc(slices.Clone(rules), rule.isForLogs)
	if len(checked) == 0 {
		return errors.New("every rule has within, which needs the times of a log; barsat monitor checks those")
	}
	result, runErr := blackbox.Check(ctx, subject, plainRules(checked), o)
	t.warnAll(result.Learned.Warnings)
	if fault, ok := errors.AsType[*blackbox.RuleError](runErr); ok {
		runErr = inFile(fault.Err, checked[fault.Rule].file)
	}
	for i, r := range rules { // so that rules and answers have the same indexes
		if r.isForLogs() {
			result.Answers = slices.Insert(result.Answers, i, blackbox.Answer{})
		}
	}
	return c.printAnswers(ctx, t, rules, result, s.driver.withAdvice(runErr))
}

// printAnswers prints what a run has found, also if an error ended it.
func (c *checking) printAnswers(ctx context.Context, t *terminal, rules []rule, result blackbox.Result, runErr error) error {
	broken := slices.ContainsFunc(result.Answers, isConfirmed)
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
			j.machineCoverage = new(newMachineCoverage(learned.Coverage))
			for _, warning := range learned.Warnings {
				f.Warnings = append(f.Warnings, nf.Warning{Cause: warning})
			}
		}
		if f.Verdict == findings.Failed {
			j.Exchanges = jsonExchanges(result.Answers[i].Recording)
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
	junitErr := c.junit.write(findings.Suite{Name: "check " + c.system.driver.path, Findings: list})
	scriptErr := c.system.writeScript(t, result)
	return cmp.Or[error](errors.Join(runErr, junitErr, scriptErr), status)
}

func isConfirmed(a blackbox.Answer) bool { return a.Confirmed }

// answer returns the finding of one rule.
func (c *checking) answer(ctx context.Context, t *terminal, r rule, a blackbox.Answer, model *ra.Automaton, runErr error) (findings.Finding, error) {
	switch {
	case r.isForLogs():
		return r.leftToLogs(), nil
	case a.Confirmed:
		f := findings.OfRule(nil, r.Rule, ra.SearchResult{Trace: a.Violation})
		f.Notes = transcript(a.Recording)
		return f, nil
	case a.Recording != nil:
		return unanswered(r.Name, fmt.Sprintf("the system gave %v, but when it was started anew it gave %v", a.Violation, a.Recording.Trace())), nil
	case a.Violation != nil:
		return unanswered(r.Name, fmt.Sprintf("the system gave %v, which was not played again: %s", a.Violation, explain(cmp.Or(runErr, ctx.Err())))), nil
	case runErr != nil:
		return unanswered(r.Name, explain(runErr)), nil
	case model.Definition().Unfinished:
		return findings.Finding{Name: r.Name, Verdict: findings.Skipped, Summary: "the run stopped at another rule (--all goes on)"}, nil
	}
	f, err := r.check(ctx, t, model, c.limits.MaxStates)
	for _, value := range a.Untried {
		w := nf.Warning{Cause: "the value " + lex.Quote(value) + " of a pattern was never sent; if the system may treat it specially, list it among the driver's constants"}
		t.warnOf(w)
		f.Warnings = append(f.Warnings, w)
	}
	if f.Verdict == findings.Failed {
		return unanswered(r.Name, fmt.Sprintf("the model has the trace %v, which the system did not repeat with these values", f.Trace)), err
	}
	return f, err
}

// writeScript writes the script of the first bug, if there is one and --script asks for it.
func (s *systemChecking) writeScript(t *terminal, result blackbox.Result) error {
	first := slices.IndexFunc(result.Answers, isConfirmed)
	if s.script == "" || first < 0 {
		return nil
	}
	script, ok := result.Answers[first].Recording.Script()
	if !ok {
		t.warn("%s is not written: there are scripts only for HTTP and shell drivers", s.script)
		return nil
	}
	return writeFile(s.script, func(w io.Writer) error {
		_, err := io.WriteString(w, script)
		return err
	})
}

func printCheckSummary(t *terminal, learned machine.Result) {
	if learned.Machine != nil && !learned.Machine.Definition().Unfinished {
		t.sayTested(learned.Coverage)
	}
	t.say("sent %s after %s", count(learned.MembershipInputs+learned.TestInputs, "input"), count(learned.MembershipQueries+learned.TestQueries, "reset"))
}
