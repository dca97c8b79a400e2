package main

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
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
--never there is none.

Prints the first fault of each trace, and then a summary. Exits with 1 if there is a
fault, and with 2 if a record is malformed. A trace that goes where the model says
nothing is unchecked, which is no fault.`,
		example: `
barsat monitor testdata/logins.ra examples/lockers/couriers.csv --event '{op}({token}) / {reply}({issued})' --by van
barsat monitor --never 'expire(c); collect(c)' examples/lockers/tuesday.jsonl --event '{op}({ref})' --by parcel`,
		setup: func(fs *pflag.FlagSet) action { return monitorFlags(fs).run },
	}
}

// monitoring holds the flags of monitor.
type monitoring struct {
	trace.MonitorOptions
	never     []string
	semantics solver.Semantics
	asJSON    *bool
	logs      *logReading
	limits    *limits
}

func monitorFlags(fs *pflag.FlagSet) *monitoring {
	m := &monitoring{semantics: solver.Local}
	listFlag(fs, &m.never, anyText, "never", "steps that no trace may have, as a `PATTERN`: 'logout(t); use(t) / ok'")
	fs.BoolVar(&m.IgnoreUnknown, "ignore-unknown", false, "skip the actions that the model lacks")
	fs.BoolVar(&m.Complete, "complete", false, "each trace must end in a final state")
	choiceFlag(fs, &m.semantics, "semantics", "the `LANGUAGE` of a bar automaton: local (default) or global", "local", "global")
	m.asJSON = jsonFlag(fs)
	m.limits = limitFlags(fs, 0)
	fs.Lookup("timeout").Usage = "stop after this `TIME` in all, such as 10s"
	m.logs = logReadingFlags(fs, readingFlags(fs))
	return m
}

func (m *monitoring) run(ctx context.Context, t *terminal, args []string) error {
	model, paths, err := m.model(t, args)
	if err != nil {
		return err
	}
	logs, err := m.logs.reader(ctx, t, paths)
	if err != nil {
		return err
	}
	m.MaxStates = m.limits.MaxStates
	monitor, err := trace.NewMonitor(ctx, model, m.MonitorOptions)
	if err != nil {
		return err
	}
	return printFaults(ctx, t, monitor, logs, *m.asJSON)
}

// model returns the patterns or the model, and the arguments that are logs.
func (m *monitoring) model(t *terminal, args []string) (trace.Model, []string, error) {
	switch {
	case len(m.never) > 0:
		model, err := m.patterns()
		return model, args, err
	case len(args) == 0:
		return trace.Model{}, nil, errors.New("give a model, or a pattern with --never; see barsat help monitor")
	}
	model, err := m.readModel(t, args[0])
	return model, args[1:], err
}

func (m *monitoring) patterns() (trace.Model, error) {
	var patterns []*ra.Pattern
	for _, text := range m.never {
		p, err := ra.ParsePattern(text)
		if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
			syntax.File = "--never"
		}
		if err != nil {
			return trace.Model{}, err
		}
		patterns = append(patterns, p)
	}
	return trace.Never(patterns...), nil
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
