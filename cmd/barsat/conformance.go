package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

func testCommand() command {
	return command{
		name: "test", arguments: "MODEL [TRACE...] --driver FILE | --list", least: 1, most: many,
		summary: "test a program against a machine, with no learning",
		about: `
Plays tests that are made from a machine on the system of a driver. It prints yes, or else
no and a short trace on which they differ, and exits with 1. Where the model says nothing,
the system may do anything.

Given traces are played in place of those tests; - reads them from standard input, one a
line, as text or as --list writes them.

With --all it lists every kind of difference, as diff does. For that it learns the system.`,
		example: `barsat test testdata/logins.ra --driver testdata/logins.toml`,
		setup: func(fs *pflag.FlagSet) action {
			c := &testConfig{driver: driverFlags(fs, &runConfig{})}
			fs.BoolVar(&c.list, "list", false, "write the tests as JSON lines, and play none")
			fs.BoolVar(&c.all, "all", false, "list every kind of difference, and not only the first")
			c.known, c.junit, c.strict = knownFlag(fs), junitFlag(fs), strictFlag(fs)
			fs.BoolVarP(&c.verbose, "verbose", "v", false, "show what is sent and received")
			c.driver.declare(fs)
			c.asJSON = jsonFlag(fs)
			c.limits = limitFlags(fs, 0)
			c.in = readingFlags(fs)
			c.flags = fs
			fs.Lookup("timeout").Usage = "give up after this `TIME` in all, such as 10m"
			return c.run
		},
	}
}

// A testConfig is the flags of test.
type testConfig struct {
	flags              *pflag.FlagSet
	driver             *driverConfig
	list, all, verbose bool
	known              *knownFiles
	junit              *junitFile
	strict             *strictness
	asJSON             *bool
	limits             *limits
	in                 *reading
}

func (c *testConfig) run(ctx context.Context, t *terminal, args []string) error {
	path, traces := args[0], args[1:]
	switch {
	case c.list == (c.driver.path != ""):
		return testCommand().usageError("give either --driver or --list")
	case c.list && len(traces) > 0:
		return testCommand().usageError("--list makes its own traces")
	case c.all && (c.list || len(traces) > 0):
		return testCommand().usageError("--all goes with --driver, and takes no traces")
	case c.flags.Changed("known") && !c.all:
		return testCommand().usageError("--known goes with --all")
	case c.list && c.flags.Changed("junit"):
		return testCommand().usageError("--list plays no tests, so --junit has nothing to report")
	}
	if err := c.junit.check(); err != nil {
		return err
	}
	model, err := c.in.machine(t, path)
	if err != nil {
		return err
	}
	o := c.driver.options(t)
	o.MaxStates = c.limits.MaxStates
	if c.list {
		return listTests(ctx, t, model, o)
	}
	subject, err := c.driver.subject(t, c.verbose)
	if err != nil {
		return err
	}
	if c.all {
		return c.listDifferences(ctx, t, path, model, subject, o)
	}
	var speed pace
	o.Observe = func(p machine.Progress) {
		t.progress("%s%s", count(p.TestQueries, "test"), speed.timeLeft(time.Now(), p))
	}
	var report machine.Report
	if len(traces) > 0 {
		report, err = c.replay(ctx, t, model, subject, traces)
	} else {
		report, err = machine.Test(ctx, model, subject, o)
	}
	t.warnAll(report.Warnings)
	f := findings.Finding{Name: "the system behaves as the model says", Verdict: findings.Passed, Summary: passedTests(report.Coverage)}
	switch err = c.driver.withAdvice(err); {
	case exitOf(err) == exitUnknown:
		_ = printUnknown(t, err, *c.asJSON) // the finding gives the status
		return c.conclude(path, unanswered(f.Name, explain(err)))
	case err != nil:
		return err
	case report.Failure != nil:
		f.Verdict = findings.Failed
		f.Summary = fmt.Sprint("the model answers ", report.Failure.Expected)
		f.Trace = report.Failure.Trace
	case endsEarly(model):
		f.Verdict = findings.Partial
		t.warnOfEnd(model, path)
	}
	if err := c.print(t, report, f.Verdict == findings.Partial); err != nil {
		return err
	}
	if report.Failure == nil && len(traces) == 0 && !*c.asJSON {
		t.sayTrust(report.Coverage)
	}
	return c.conclude(path, f)
}

// conclude writes the JUnit file, if one is wanted, and returns the exit status.
func (c *testConfig) conclude(path string, list ...findings.Finding) error {
	list, status := c.strict.judge(list)
	return cmp.Or(c.junit.write(findings.Suite{Name: "test " + shownPath(path), Findings: list}), error(status))
}

func (c *testConfig) listDifferences(ctx context.Context, t *terminal, path string, model *ra.Automaton, s machine.Subject, o machine.Options) error {
	const first, second = "the model", "the system"
	known, err := c.known.read(t, c.in)
	if err != nil {
		return err
	}
	r, stopped := machine.Diff(ctx, model, s, known, o)
	t.warnAll(r.Learned.Warnings)
	stopped = c.driver.withAdvice(stopped)
	err = printDifferences(t, r.Differences, first, second, *c.asJSON)
	switch {
	case err != nil:
		return err
	case exitOf(stopped) == exitUnknown:
		_ = printUnknown(t, stopped, *c.asJSON) // the findings give the status
	case stopped != nil:
		return stopped
	case len(r.Differences) == 0:
		err = t.printYes(r.Uncompared != nil, *c.asJSON)
	}
	if stopped == nil && !*c.asJSON {
		t.sayTested(r.Learned.Coverage)
	}
	return cmp.Or(err, c.conclude(path, diffFindings(r.DiffResult, stopped, first, second)...))
}

// A listedTest is a line of --list.
type listedTest struct {
	Trace []string `json:"trace"`
}

func listTests(ctx context.Context, t *terminal, model *ra.Automaton, o machine.Options) error {
	tests, err := machine.Tests(ctx, model, o)
	if err != nil {
		return err
	}
	for trace := range tests {
		if err := cmp.Or(ctx.Err(), t.printJSON(listedTest{texts(trace)})); err != nil {
			return err
		}
	}
	return nil
}

func (c *testConfig) replay(ctx context.Context, t *terminal, model *ra.Automaton, s machine.Subject, args []string) (machine.Report, error) {
	for _, name := range []string{"journal", "jobs", "votes", "retries", "seed", "test-budget", "random-tests", "test-depth", "max-queries", "max-inputs"} {
		if c.flags.Changed(name) {
			t.warn("--%s has no effect on given traces, which are each played once", name)
		}
	}
	var traces []ra.Trace
	for trace, err := range parseEach(c.in, t, args, "trace", parseTest) {
		if err != nil {
			return machine.Report{}, err
		}
		traces = append(traces, trace)
	}
	if len(traces) == 0 {
		return machine.Report{}, errors.New("standard input has no trace")
	}
	return machine.Replay(ctx, model, s, traces)
}

// parseTest reads a trace, or a line of --list.
func parseTest(text string) (ra.Trace, error) {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return ra.ParseTrace(text)
	}
	var line listedTest
	if err := json.Unmarshal([]byte(text), &line); err != nil || line.Trace == nil {
		return nil, &nf.SyntaxError{Line: 1, Column: 1, Cause: `expected a trace, or a line such as {"trace":["put(1) / ok","get"]}`}
	}
	var trace ra.Trace
	for _, text := range line.Trace {
		step, err := ra.ParseStep(text)
		if err != nil {
			return nil, &nf.SyntaxError{Line: 1, Column: 1, Cause: fmt.Sprintf("in the step %q: %v", text, err)}
		}
		trace = append(trace, step)
	}
	return trace, nil
}

func (c *testConfig) print(t *terminal, r machine.Report, partial bool) error {
	answer := struct {
		Result   bool     `json:"result"`
		Partial  bool     `json:"partial,omitempty"`
		Trace    []string `json:"trace,omitempty"`
		Expected string   `json:"expected,omitempty"`
		Queries  int      `json:"test_queries"`
		Inputs   int      `json:"test_inputs"`
		machineCoverage
	}{Result: r.Failure == nil, Partial: partial, Queries: r.TestQueries, Inputs: r.TestInputs, machineCoverage: newMachineCoverage(r.Coverage)}
	if r.Failure != nil {
		answer.Trace = texts(r.Failure.Trace)
		answer.Expected = r.Failure.Expected.String()
	}
	switch {
	case *c.asJSON:
		return t.printJSON(answer)
	case r.Failure != nil:
		t.printf("%s  %v\n    the model answers %v\n", t.yesNo(false), r.Failure.Trace, r.Failure.Expected)
	default:
		t.printf("%s  %s\n", t.yesNo(true), passedTests(r.Coverage))
	}
	return nil
}
