package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
)

func checkCommand() command {
	return command{
		name: "check", arguments: "MODEL --never PATTERN", least: 1, most: 1,
		summary: "say whether no trace of a model contains a pattern",
		about: `
Prints yes if no trace of a machine or an acceptor contains the pattern. Otherwise it
prints no and a shortest such trace, and exits with 1.

A pattern is steps that occur in this order, with any others between them. A name is one
value throughout, _ is any value, and a step with no output matches any output. A step
after "not" must not occur between its neighbours.`,
		example: `barsat check testdata/logins.ra --never 'logout(t) / ok; use(t) / ok'`,
		setup: func(fs *pflag.FlagSet) action {
			c := &checking{}
			listFlag(fs, &c.patterns, anyText, "never", "a `PATTERN` that no trace may contain")
			c.asJSON = jsonFlag(fs)
			c.limits = limitFlags(fs, 0)
			c.reading = readingFlags(fs)
			return c.run
		},
	}
}

// checking holds the flags of check.
type checking struct {
	patterns []string
	asJSON   *bool
	limits   *limits
	reading  *reading
}

func (c *checking) run(ctx context.Context, t *terminal, args []string) error {
	if len(c.patterns) == 0 {
		return errors.New("give a pattern, as in --never 'logout(t); use(t) / ok'")
	}
	model, err := c.reading.registers(t, args[0])
	if err != nil {
		return err
	}
	status, passed := exitDone, false
	for _, text := range c.patterns {
		err := c.checkPattern(ctx, t, model, text)
		if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
			syntax.File = "--never"
		}
		if hasMessage(err) {
			t.report(err)
		}
		status.note(exitOf(err))
		passed = passed || exitOf(err) == exitDone
	}
	if passed {
		t.warnOfEnd(model, args[0])
	}
	return status
}

func (c *checking) checkPattern(ctx context.Context, t *terminal, model *ra.Automaton, text string) error {
	pattern, err := ra.ParsePattern(text, model.Definition().Constants...)
	if err != nil {
		return err
	}
	for _, w := range pattern.Warnings(model) {
		w.File = "--never"
		t.warn("%v", w)
	}
	trace, err := model.Find(ctx, pattern, c.limits.MaxStates)
	if exitOf(err) == exitUnknown {
		return printUnknown(t, err, *c.asJSON)
	} else if err != nil {
		return err
	}
	status := exitDone
	if trace != nil {
		status = exitNo
	}
	switch {
	case *c.asJSON:
		return cmp.Or[error](t.printJSON(struct {
			Result bool     `json:"result"`
			Trace  []string `json:"trace,omitempty"`
		}{trace == nil, texts(trace)}), status)
	case trace == nil:
		t.println(t.yesNo(true))
	default:
		t.printf("%s  %v\n", t.yesNo(false), trace)
	}
	return status
}
