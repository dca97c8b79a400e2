package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
)

func checkCommand() command {
	return command{
		name: "check", arguments: "[MODEL] --never PATTERN | --rules FILE", most: 1,
		summary: "say whether no trace of a model, or of a running system, contains a pattern",
		about: `
Prints yes if no trace of a machine or an acceptor contains the pattern. Otherwise it
prints no and a shortest such trace, and exits with 1. A yes is partial if the pattern
might still occur where the model says nothing.

A pattern is steps that occur in this order, with any others between them. A name is one
value throughout, _ is any value, and a step with no output matches any output. A step
after "not" must not occur between its neighbours.

With --driver there is no model. It learns the system, checks each hypothesis, and plays
any trace that it finds. It stops at the first that the system repeats, shortens it, and
prints what was sent and received. A yes is then tested, not proved.`,
		example: `
barsat check testdata/logins.ra --never 'logout(t) / ok; use(t) / ok'
barsat check --driver testdata/logins.toml --never 'logout(t) / ok; use(t) / ok'`,
		setup: func(fs *pflag.FlagSet) action {
			c := &checking{flags: fs, rules: rulesFlags(fs), junit: junitFlag(fs), strict: strictFlag(fs), asJSON: jsonFlag(fs)}
			c.limits = limitFlags(fs, 0)
			c.system = systemCheckingFlags(fs)
			c.in = readingFlags(fs)
			return c.run
		},
	}
}

// checking holds the flags of check.
type checking struct {
	flags  *pflag.FlagSet
	rules  *ruleSources
	junit  *junitFile
	strict *strictness
	asJSON *bool
	limits *limits
	in     *reading
	system *systemChecking
}

func (c *checking) run(ctx context.Context, t *terminal, args []string) error {
	if !c.rules.given() {
		return errors.New("give a pattern, as in --never 'logout(t); use(t) / ok', or a file of them with --rules")
	}
	if err := c.junit.check(); err != nil {
		return err
	}
	hasDriver, hasModel := c.system.driver.path != "", len(args) > 0
	if hasDriver == hasModel {
		return checkCommand().usageError("give either a model or --driver")
	}
	if hasDriver {
		return c.checkSystem(ctx, t)
	}
	if err := c.system.refuseFlags(); err != nil {
		return err
	}
	return c.checkModel(ctx, t, args[0])
}

// checkModel answers each rule. A faulty rule is reported, and the others are still answered.
func (c *checking) checkModel(ctx context.Context, t *terminal, path string) error {
	model, err := c.in.registers(t, path)
	if err != nil {
		return err
	}
	var list []findings.Finding
	status := exitDone
	noteFault := func(name string, err error) {
		t.report(err)
		status.note(exitOf(err))
		list = append(list, unanswered(name, explain(err)))
	}
	rules, err := c.rules.read(t, c.in, model.Definition().Constants...)
	if err != nil {
		noteFault("reading the rules", err)
	}
	for _, r := range rules {
		f, err := r.check(ctx, t, model, c.limits.MaxStates)
		if t.running.Err() != nil {
			return err
		}
		if err != nil {
			noteFault(r.Name, err)
			continue
		}
		list = append(list, f)
		if err := c.print(t, r, f, jsonRule{}); err != nil {
			return err
		}
	}
	warnOfGap(t, list, shownPath(path))
	list, verdict := c.strict.judge(list)
	status.note(verdict)
	if err := c.junit.write(findings.Suite{Name: "check " + shownPath(path), Findings: list}); err != nil {
		return err
	}
	return status
}

// check searches a model for the rule's pattern. At a limit it returns an unknown finding, and no error.
func (r rule) check(ctx context.Context, t *terminal, model *ra.Automaton, maxStates int) (findings.Finding, error) {
	if r.isForLogs() {
		return r.leftToLogs(), nil
	}
	found, err := model.Search(ctx, r.Pattern, maxStates)
	if exitOf(err) == exitUnknown {
		return unanswered(r.Name, explain(err)), nil
	}
	if err != nil {
		return findings.Finding{}, inFile(err, r.file)
	}
	f := findings.OfRule(model, r.Rule, found)
	for i := range f.Warnings {
		f.Warnings[i].File = r.file
	}
	t.warnOf(f.Warnings...)
	return f, nil
}

// leftToLogs returns what a model says of a rule that has a deadline.
func (r rule) leftToLogs() findings.Finding {
	return findings.Finding{Name: r.Name, Verdict: findings.Skipped, Summary: "within needs the times of a log"}
}

// warnOfGap says why a yes is partial, for the first such one.
func warnOfGap(t *terminal, list []findings.Finding, model string) {
	i := slices.IndexFunc(list, func(f findings.Finding) bool { return f.Verdict == findings.Partial })
	switch {
	case i < 0:
	case list[i].Trace == nil:
		t.warn("a yes about %s is partial: %s", model, list[i].Notes[0])
	default:
		t.warn("%s ends before its system does, and a yes does not cover what comes after %v", model, list[i].Trace)
	}
}

// A jsonRule is the answer to a rule. Its result is null if that is unknown.
type jsonRule struct {
	Rule     string   `json:"rule,omitempty"`
	Result   *bool    `json:"result"`
	Partial  bool     `json:"partial,omitempty"`
	Trace    []string `json:"trace,omitempty"`
	Reason   string   `json:"reason,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// With --driver:
	Exchanges []jsonExchange `json:"exchanges,omitempty"`
	*machineCosts
	*machineCoverage
}

// print prints the answer to a rule. As JSON, it adds to the fields that j has.
func (c *checking) print(t *terminal, r rule, f findings.Finding, j jsonRule) error {
	var verdict string
	var words []string
	if r.named {
		j.Rule = r.Name
		words = append(words, spellKey(r.Name))
	}
	switch f.Verdict {
	case findings.Passed:
		verdict = t.yesNo(true)
		j.Result = new(true)
	case findings.Partial:
		verdict = t.yesNo(true)
		words = append(words, partialYes)
		j.Result = new(true)
		j.Partial = true
	case findings.Failed:
		verdict = t.yesNo(false)
		words = append(words, f.Trace.String())
		j.Result = new(false)
		j.Trace = texts(f.Trace)
	default:
		verdict = f.Verdict.String()
		words = append(words, f.Summary)
		j.Reason = f.Summary
	}
	if *c.asJSON {
		j.Warnings = texts(f.Warnings)
		return t.printJSON(j)
	}
	t.println(strings.TrimSpace(verdict + "  " + strings.Join(words, ": ")))
	if f.Verdict == findings.Failed {
		for _, note := range f.Notes {
			t.println("   ", note)
		}
	}
	return nil
}
