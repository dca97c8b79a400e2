package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/learn/system"
)

// A runConfig is the flags that say how a program is run and tested, whether
// through --system or --driver. A zero count stands for the library's default.
type runConfig struct {
	journal             string
	jobs                int
	queryTimeout        time.Duration
	testDepth           *int // nil unless it is given
	randomTests         int
	testBudget, retries int
	maxQueries          int
	seed                *uint64
}

func (r *runConfig) declare(fs *pflag.FlagSet) {
	*r = runConfig{jobs: 1, queryTimeout: system.DefaultTimeout, maxQueries: learn.DefaultMaxQueries}
	fileFlag(fs, &r.journal, "journal", "keep the system's answers in `FILE`, and ask none that it holds")
	countFlag(fs, &r.jobs, "jobs", "run `N` copies of the system")
	durationFlag(fs, &r.queryTimeout, "query-timeout", "the longest `TIME` to wait for an answer of the system; 0 for no limit")
	fs.Var(parsed{set: func(text string) error {
		depth, err := strconv.Atoi(text)
		if err != nil || depth < 0 {
			return errors.New("give a whole number, 0 or more")
		}
		r.testDepth = &depth
		return nil
	}}, "test-depth", fmt.Sprintf("test every way to go `N` steps beyond each transition; by default %d letters for a word automaton, "+
		"and for a machine what is cheap", learn.DefaultDepth))
	countFlag(fs, &r.randomTests, "random-tests", fmt.Sprintf("test each model `N` times at random too; by default %d for a bar automaton, "+
		"and for a machine more the larger it is", learn.DefaultRandomTests))
	countFlag(fs, &r.testBudget, "test-budget", "send at most `N` inputs in each round of a machine's tests, the most telling first")
	countFlag(fs, &r.retries, "retries", "when a machine's reply contradicts another, ask up to `N` times more, and let the majority stand")
	countFlag(fs, &r.maxQueries, "max-queries", "give up past `N` membership and test queries")
	r.seed = seedFlag(fs)
}

// wait returns the longest wait for an answer. To the libraries 0 is their default.
func (r *runConfig) wait() time.Duration { return cmp.Or(r.queryTimeout, math.MaxInt64) }

func (r *runConfig) barTesting() learn.Testing {
	testing := learn.Testing{Depth: learn.DefaultDepth, RandomTests: r.randomTests}
	if r.testDepth != nil {
		const none = -1
		testing.Depth = cmp.Or(*r.testDepth, none)
	}
	return testing
}

func (r *runConfig) machineOptions() machine.Options {
	o := machine.Options{Journal: r.journal, Jobs: r.jobs, RandomTests: r.randomTests, MaxQueries: r.maxQueries, Seed: *r.seed}
	o.TestBudget = r.testBudget
	o.Retries = r.retries
	if r.testDepth != nil {
		o.TestDepth = *r.testDepth
	}
	return o
}
