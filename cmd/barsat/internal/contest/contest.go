// Package contest runs problems through several engines, and keeps their scores.
package contest

import (
	"context"
	"slices"
	"time"

	"github.com/barsat/barsat/cmd/barsat/internal/batch"
	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/solver"
)

// A Contest is some engines, each with the same time for a problem.
type Contest struct {
	Timeout  time.Duration // 0 for none
	Totals   []Total       // one for each engine
	Problems int
}

// Work is what an engine spent.
type Work struct {
	Engine             string
	Variables, Clauses int
	Time               time.Duration
}

// A Result is one engine's work on one problem.
type Result struct {
	Work
	Status solver.Status
	Err    error // why there is no answer
}

// A Total is one engine's work on all problems.
type Total struct {
	Work
	Answered     int
	answeredTime time.Duration
}

// Enter adds an engine. Engines are entered in the order of a problem's solvers.
func (c *Contest) Enter(engine string) {
	c.Totals = append(c.Totals, Total{Work: Work{Engine: engine}})
}

// Run gives a problem to each engine, and calls starting before each. It fails only if ctx ends.
func (c *Contest) Run(ctx context.Context, p batch.Problem, starting func(engine string)) ([]Result, error) {
	c.Problems++
	var results []Result
	for i, s := range p.Solvers {
		total := &c.Totals[i]
		starting(total.Engine)
		start := time.Now()
		r, err := watchdog.Within(ctx, c.Timeout, func(ctx context.Context) (solver.Result, error) { return s.Solve(ctx, p.Input) })
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		result := Result{Work{total.Engine, r.Stats.Variables, r.Stats.Clauses, time.Since(start)}, r.Status, err}
		total.add(result)
		results = append(results, result)
	}
	return results, nil
}

func (t *Total) add(r Result) {
	t.Variables += r.Variables
	t.Clauses += r.Clauses
	t.Time += r.Time
	if r.Err == nil {
		t.Answered++
		t.answeredTime += r.Time
	}
}

// PAR2 returns an engine's mean time, with each problem that it left open counted as
// twice the time limit. There is none without such a limit, or without a problem.
func (c *Contest) PAR2(t Total) (mean time.Duration, ok bool) {
	open := c.Problems - t.Answered
	if c.Problems == 0 || open > 0 && c.Timeout == 0 {
		return 0, false
	}
	return (t.answeredTime + 2*time.Duration(open)*c.Timeout) / time.Duration(c.Problems), true
}

// Verdicts returns the different answers among some results.
func Verdicts(results []Result) []string {
	var verdicts []string
	for _, r := range results {
		if r.Err == nil && !slices.Contains(verdicts, r.Status.String()) {
			verdicts = append(verdicts, r.Status.String())
		}
	}
	return verdicts
}
