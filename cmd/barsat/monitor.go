package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/solver"
	"github.com/barsat/barsat/trace"
)

func monitorCommand() command {
	return command{
		name: "monitor", arguments: "[MODEL] [LOG...]", most: many,
		summary: "check the traces of logs against a model, or against patterns",
		about: `
Reads JSON lines, CSV, logfmt, XES or plain text, gzipped or not, from the files or else
from standard input as it arrives. --event says which step a record stands for, and --by
which trace it belongs to. MODEL is a machine, an acceptor or a bar word automaton; with
--never or --rules there is none.

Prints the first fault of each trace, and then a summary. Exits with 1 if there is a
fault, and with 2 if a record is malformed. A trace that goes where the model says
nothing is unchecked, and one in which something is still due is pending. Neither is a
fault, and neither has passed.`,
		example: `
barsat monitor testdata/logins.ra examples/lockers/couriers.csv --event '{op}({token}) / {reply}({issued})' --by van
barsat monitor --never 'expire(c); collect(c)' examples/lockers/tuesday.jsonl --event '{op}({ref})' --by parcel`,
		setup: func(fs *pflag.FlagSet) action { return monitorFlags(fs).run },
	}
}

// monitoring holds the flags of monitor.
type monitoring struct {
	trace.MonitorOptions
	rules     *ruleSources
	grouped   bool
	junit     *junitFile
	strict    *strictness
	semantics solver.Semantics
	asJSON    *bool
	logs      *logReading
	limits    *limits
}

func monitorFlags(fs *pflag.FlagSet) *monitoring {
	m := &monitoring{semantics: solver.Local, rules: rulesFlags(fs), junit: junitFlag(fs), strict: strictFlag(fs)}
	fs.BoolVar(&m.All, "all", false, "go on after a fault, and give one for each set of values that completes a pattern")
	fs.BoolVar(&m.grouped, "summary", false, "group the faults by location and action, or by rule, and print the first of each")
	conformityFlags(fs, &m.MonitorOptions)
	choiceFlag(fs, &m.semantics, "semantics", "the `LANGUAGE` of a bar automaton: local (default) or global", "local", "global")
	m.asJSON = jsonFlag(fs)
	m.limits = limitFlags(fs, 0)
	fs.Lookup("timeout").Usage = "stop after this `TIME` in all, such as 10s"
	m.logs = logReadingFlags(fs, readingFlags(fs))
	return m
}

// conformityFlags declares the flags that say how closely a trace must follow a model.
func conformityFlags(fs *pflag.FlagSet, o *trace.MonitorOptions) {
	fs.BoolVar(&o.IgnoreUnknown, "ignore-unknown", false, "skip the actions that the model lacks")
	fs.BoolVar(&o.Complete, "complete", false, "each trace must end in a final state")
}

func (m *monitoring) run(ctx context.Context, t *terminal, args []string) error {
	if err := m.junit.check(); err != nil {
		return err
	}
	subject, paths, err := m.subject(t, args)
	if err != nil {
		return err
	}
	logs, err := m.logs.reader(ctx, t, paths)
	if err != nil {
		return err
	}
	m.MaxStates = m.limits.MaxStates
	monitor, err := trace.NewMonitor(ctx, subject.model, m.MonitorOptions)
	if err != nil {
		return err
	}
	p := faultPrinter{t: t, asJSON: *m.asJSON, grouped: m.grouped}
	if err := p.printAll(ctx, monitor, logs); err != nil {
		return err
	}
	if p.status == exitDone {
		p.status = m.strict.status(monitor.Summary().Partial())
	}
	list, _ := m.strict.judge(findings.OfLogs(monitor, subject.rules, p.groups.Sorted(), p.readErr))
	suite := findings.Suite{Name: subject.name, Findings: list, Warnings: withFlags(logs.Diagnostics(), monitor.Diagnostics())}
	return cmp.Or[error](m.junit.write(suite), p.status)
}

// A monitored is what the logs are held to.
type monitored struct {
	name  string
	model trace.Model
	rules []ra.Rule // if the model is of patterns
}

// subject returns the patterns or the model, and the arguments that are logs.
func (m *monitoring) subject(t *terminal, args []string) (monitored, []string, error) {
	switch {
	case m.rules.given():
		subject, err := m.patterns(t)
		return subject, args, err
	case len(args) == 0:
		return monitored{}, nil, errors.New("give a model, or patterns with --never or --rules; see barsat help monitor")
	}
	model, err := m.readModel(t, args[0])
	return monitored{name: "monitor " + shownPath(args[0]), model: model}, args[1:], err
}

// patterns judges each on its own if each gets a verdict. Otherwise a trace is over at
// the first that occurs.
func (m *monitoring) patterns(t *terminal) (monitored, error) {
	rules, err := m.rules.read(t, m.logs.reading)
	subject := monitored{name: "monitor", rules: plainRules(rules)}
	var patterns []*ra.Pattern
	for _, r := range rules {
		t.warnOfTypos(r.Pattern, r.file, nil)
		patterns = append(patterns, r.Pattern)
	}
	subject.model = trace.Never(patterns...)
	if len(m.rules.paths) > 0 || m.junit.path != "" {
		subject.model = trace.Rules(subject.rules...)
	}
	return subject, err
}

func (m *monitoring) readModel(t *terminal, path string) (trace.Model, error) {
	f, err := m.logs.model(t, path)
	switch {
	case err != nil:
		return trace.Model{}, err
	case f.Registers == nil:
		t.warnOfBound(f)
		return trace.Bar(f.Automaton, m.semantics), nil
	case m.logs.given("semantics"):
		return trace.Model{}, errNoSemantics
	}
	return trace.Registers(f.Registers), nil
}
