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
			names := fs.StringArray("engines", nil, "the `ENGINES` to run besides each --solver, with commas between: gini, product, auto, plain (default all), or none")
			commands := fs.StringArray("solver", nil, solverUsage+"; may be repeated")
			fs.BoolVar(&c.summary, "summary", false, "print only each engine's totals")
			asCSV := fs.Bool("csv", false, "print CSV: a row for each problem and engine or, with --summary, for each engine")
			asJSON := jsonFlag(fs)
			c.limits = limitFlags(fs, 10*time.Second)
			maxClausesFlag(fs, &c.MaxClauses)
			c.reading = inputFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				if err := c.addEngines(*names, *commands); err != nil {
					return err
				}
				c.t = t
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
	batch
	printer  resultPrinter
	summary  bool
	totals   []engineResult
	problems int
	status   exit
}

// An engineResult is one engine's work on one problem, or on all.
type engineResult struct {
	Engine    string   `json:"engine"`
	Status    string   `json:"status,omitempty"`
	Reason    string   `json:"reason,omitempty"`
	TimedOut  bool     `json:"timed_out,omitempty"`
	Answered  *int     `json:"answered,omitempty"`
	Variables int      `json:"variables"`
	Clauses   int      `json:"clauses"`
	Time      float64  `json:"ms"`
	PAR2      *float64 `json:"par2_ms,omitempty"`

	solvedTime float64 // on the problems that it answered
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
	if len(c.engines) == 0 {
		return errors.New("there is no engine to run; name one in --engines, or give --solver")
	}
	return nil
}

func (c *comparison) addEngine(name string, o solver.Options) {
	o.MaxStates, o.MaxClauses = c.MaxStates, c.MaxClauses
	c.engines = append(c.engines, o)
	c.totals = append(c.totals, engineResult{Engine: name, Answered: new(int)})
}

func (c *comparison) run(ctx context.Context, path string) error {
	file, name, err := c.open(c.t, path)
	if err != nil {
		return err
	}
	defer file.Close()
	for k := range c.tasks(file, name) {
		if err := c.solveWithAll(ctx, k); err != nil {
			return err
		}
	}
	for i := range c.totals {
		c.totals[i].PAR2 = c.par2(c.totals[i])
	}
	return cmp.Or[error](c.printer.printTotals(), c.status)
}

// par2 returns an engine's mean time, with each problem that it left open counted as
// twice the time limit. It is nil if there is no such limit, or no problem.
func (c *comparison) par2(total engineResult) *float64 {
	open := c.problems - *total.Answered
	if c.problems == 0 || open > 0 && c.timeout == 0 {
		return nil
	}
	return new((total.solvedTime + 2*float64(open)*milliseconds(c.timeout)) / float64(c.problems))
}

// solveWithAll runs one problem through all engines. Reading it may take as long as one of them, or grace.
func (c *comparison) solveWithAll(ctx context.Context, k task) error {
	reading := *c.limits
	if c.timeout > 0 {
		reading.timeout = max(c.timeout, grace)
	}
	p, err := inTime(ctx, &reading, func(context.Context) (batchProblem, error) { return k.load() })
	if ctx.Err() != nil {
		return ctx.Err()
	}
	for _, warning := range p.warnings {
		c.t.warn("%s", warning)
	}
	if err != nil {
		c.status.note(exitOf(err))
		c.t.report(err)
		return nil
	}
	c.problems++
	var results []engineResult
	var verdicts []string // the different answers
	for i, s := range p.solvers {
		c.t.progress("problem %d: %s", c.problems, c.totals[i].Engine)
		start := time.Now()
		r, err := inTime(ctx, c.limits, func(ctx context.Context) (solver.Result, error) { return s.Solve(ctx, p.x) })
		if ctx.Err() != nil {
			return ctx.Err()
		}
		results = append(results, c.record(i, r, err, time.Since(start)))
		if err == nil && !slices.Contains(verdicts, r.Status.String()) {
			verdicts = append(verdicts, r.Status.String())
		}
	}
	return c.judge(k, p, results, verdicts)
}

// judge prints the results of a problem, and fails if they disagree.
func (c *comparison) judge(k task, p batchProblem, results []engineResult, verdicts []string) error {
	if len(verdicts) == 0 {
		c.status.note(exitUnknown)
	}
	var expect string
	if json.Unmarshal(k.expect, &expect) == nil && expect != "" && !slices.Contains(verdicts, expect) {
		verdicts = append(verdicts, expect)
	}
	agree := len(verdicts) <= 1
	if c.summary && agree {
		return nil
	}
	if err := cmp.Or(c.printer.printProblem(k, results, agree), c.t.stdout.Flush()); err != nil || agree {
		return err
	}
	problem, err := encodeLine(k.id, p.x, p.Automaton, k.expect)
	c.t.say("barsat: line %d: the answers disagree (%s) on this problem:\n%s", k.number, strings.Join(verdicts, ", "), problem)
	return cmp.Or[error](err, exitNo)
}

func (c *comparison) record(engine int, r solver.Result, err error, took time.Duration) engineResult {
	total := &c.totals[engine]
	result := engineResult{
		Engine: total.Engine, Status: r.Status.String(), TimedOut: errors.Is(err, context.DeadlineExceeded),
		Variables: r.Stats.Variables, Clauses: r.Stats.Clauses, Time: milliseconds(took),
	}
	total.Variables += result.Variables
	total.Clauses += result.Clauses
	total.Time += result.Time
	if err == nil {
		*total.Answered++
		total.solvedTime += result.Time
		return result
	}
	result.Reason = explain(err)
	if exitOf(err) == exitBad {
		result.Status = "error"
		c.status.note(exitBad)
		c.t.report(err)
	}
	return result
}
