package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/cmd/barsat/internal/batch"
	"github.com/barsat/barsat/cmd/barsat/internal/contest"
	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/solver"
)

// comparedEngines are the engines that compare knows by name.
var comparedEngines = map[string]solver.Options{
	"gini":    {Engine: solver.SAT},
	"sat":     {Engine: solver.SAT}, // as solve calls it
	"product": {Engine: solver.Product},
	"auto":    {},
	"plain":   {Engine: solver.SAT, NoPruning: true},
}

var defaultEngines = []string{"gini", "product", "auto", "plain"}

func compareCommand() command {
	return command{
		name: "compare", arguments: "[BATCH]", most: 1,
		summary: "run batch lines through every engine, and compare them",
		about: `
Solves each line of BATCH, or of standard input, with gini, the product search, auto,
gini on the plain encoding, and each --solver, and prints their answers, sizes and
times. If two answers differ, or one differs from the line's "expect", it prints the
problem and exits with 1. It exits with 3 only if no engine answered some problem.

The totals say how many problems each engine solved, and its PAR-2: the mean time, where
a problem with no answer counts as twice the time limit.`,
		example: `
barsat generate cnf 50 | barsat compare --timeout 1s --solver cadical
barsat generate tight 9 | barsat compare --engines auto,gini --csv`,
		setup: func(fs *pflag.FlagSet) action {
			c := &comparison{}
			var names, commands []string
			listFlag(fs, &names, anyText, "engines", "the `ENGINES` to run besides each --solver, with commas between: gini, product, auto, plain (default all), or none")
			listFlag(fs, &commands, aCommand, "solver", solverUsage)
			fs.BoolVar(&c.summary, "summary", false, "print only each engine's totals")
			asCSV := fs.Bool("csv", false, "print CSV: a row for each problem and engine or, with --summary, for each engine")
			asJSON := jsonFlag(fs)
			c.limits = limitFlags(fs, 10*time.Second)
			maxClausesFlag(fs, &c.MaxClauses)
			c.in = inputFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				if err := c.addEngines(names, commands); err != nil {
					return err
				}
				c.t = t
				c.contest.Timeout = c.timeout
				c.batch.Format = c.in.Options
				switch {
				case *asJSON && *asCSV:
					return errors.New("choose --json or --csv, not both")
				case *asJSON:
					c.printer = jsonResults{c}
				case *asCSV:
					c.printer = &csvResults{comparison: c}
				default:
					c.printer = textResults{c}
				}
				return c.run(ctx, append(args, "-")[0])
			}
		},
	}
}

type comparison struct {
	t *terminal
	*limits
	in      *reading
	batch   batch.Reader
	contest contest.Contest
	printer resultPrinter
	summary bool
	status  exit
}

func (c *comparison) addEngines(lists, commands []string) error {
	names := defaultEngines
	if lists != nil {
		names = strings.Fields(strings.ToLower(strings.ReplaceAll(strings.Join(lists, " "), ",", " ")))
	}
	for i, name := range names {
		o, known := comparedEngines[name]
		switch {
		case name == "none" || slices.Contains(names[:i], name):
		case known:
			c.addEngine(name, o)
		default:
			return fmt.Errorf("unknown engine %q%s\nThe engines are %s; any other goes in --solver", name, suggest(name, defaultEngines), strings.Join(defaultEngines, ", "))
		}
	}
	for _, command := range commands {
		c.addEngine(command, solver.Options{Engine: solver.SAT, Command: command})
	}
	if len(c.batch.Engines) == 0 {
		return errors.New("there is no engine to run; name one in --engines, or give --solver")
	}
	return nil
}

func (c *comparison) addEngine(name string, o solver.Options) {
	o.MaxStates, o.MaxClauses = c.MaxStates, c.MaxClauses
	c.batch.Engines = append(c.batch.Engines, o)
	c.contest.Enter(name)
}

func (c *comparison) run(ctx context.Context, path string) error {
	file, name, err := c.in.open(c.t, path)
	if err != nil {
		return err
	}
	defer file.Close()
	for k := range c.batch.Tasks(file, name) {
		if err := c.solveWithAll(ctx, k); err != nil {
			return err
		}
	}
	return cmp.Or[error](c.printer.printTotals(), c.status)
}

// solveWithAll runs one problem through all engines. Reading it may take as long as one of them.
func (c *comparison) solveWithAll(ctx context.Context, k batch.Task) error {
	timeout := c.timeout
	if timeout > 0 {
		timeout = max(timeout, watchdog.Grace)
	}
	p, err := watchdog.Within(ctx, timeout, func(context.Context) (batch.Problem, error) { return k.Load() })
	if ctx.Err() != nil {
		return ctx.Err()
	}
	for _, warning := range p.Warnings {
		c.t.warn("%s", warning)
	}
	if err != nil {
		c.status.note(exitOf(err))
		c.t.report(err)
		return nil
	}
	results, err := c.contest.Run(ctx, p, func(engine string) { c.t.progress("problem %d: %s", c.contest.Problems, engine) })
	if err != nil {
		return err
	}
	for _, r := range results {
		if exitOf(r.Err) == exitBad {
			c.status.note(exitBad)
			c.t.report(r.Err)
		}
	}
	return c.judge(k, p, results)
}

// judge prints the results of a problem, and fails if they disagree.
func (c *comparison) judge(k batch.Task, p batch.Problem, results []contest.Result) error {
	verdicts := contest.Verdicts(results)
	if len(verdicts) == 0 {
		c.status.note(exitUnknown)
	}
	var expect string
	if json.Unmarshal(k.Expect, &expect) == nil && expect != "" && !slices.Contains(verdicts, expect) {
		verdicts = append(verdicts, expect)
	}
	agree := len(verdicts) <= 1
	if c.summary && agree {
		return nil
	}
	if err := cmp.Or(c.printer.printProblem(k, resultRows(results), agree), c.t.stdout.Flush()); err != nil || agree {
		return err
	}
	problem, err := batch.Encode(k.ID, p.Input, p.Automaton, k.Expect)
	c.t.say("barsat: line %d: the answers disagree (%s) on this problem:\n%s", k.Line, strings.Join(verdicts, ", "), problem)
	return cmp.Or[error](err, exitNo)
}
