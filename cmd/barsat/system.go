package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/journal"
	"github.com/barsat/barsat/learn/system"
	"github.com/barsat/barsat/nf"
)

// A systemConfig is the flags of learn for a program that answers yes or no.
type systemConfig struct {
	*runConfig
	command string
	recheck float64
}

func systemFlags(fs *pflag.FlagSet, run *runConfig) *systemConfig {
	s := &systemConfig{runConfig: run}
	commandFlag(fs, &s.command, "system", "learn a bar automaton from a shell `COMMAND` that reads an input a line, and answers yes or no")
	shareFlag(fs, func(share float64) { s.recheck = share }, "recheck", "ask this `SHARE` of the queries again, such as 0.1, to catch a system that is not deterministic")
	return s
}

// learn runs the program for as long as it takes to learn it.
func (s *systemConfig) learn(ctx context.Context, t *terminal, out *output, o learn.Options) (r learn.Result, err error) {
	if o.Constants == nil {
		o.Constants = []string{}
	}
	if s.journal != "" {
		j, openErr := s.openJournal(ctx, t, out, o.Kind)
		if openErr != nil {
			return r, openErr
		}
		defer func() { err = cmp.Or(err, j.Close()) }()
		o.Store = j
	}
	pool, err := watchdog.Await(ctx, func() (*system.Pool, error) { // many copies take seconds
		return system.Start(s.command, system.Options{Jobs: s.jobs, Timeout: s.wait(), Recheck: s.recheck, Seed: o.Seed})
	})
	if err != nil {
		return r, err
	}
	defer func() { err = cmp.Or(err, pool.Close()) }()

	r, err = learn.Learn(ctx, learn.Tested(pool, s.barTesting()), o)
	if err != nil {
		return r, s.withAdvice(err)
	}
	warnIfIncomplete(t, r, o.Constants)
	return r, nil
}

func (s *systemConfig) openJournal(ctx context.Context, t *terminal, out *output, k nf.Kind) (*journal.Journal, error) {
	if err := out.checkNotJournal(s.journal); err != nil {
		return nil, err
	}
	j, err := watchdog.Await(ctx, func() (*journal.Journal, error) { // a long one takes seconds to read
		return journal.Open(s.journal, journal.Options{Kind: k, Command: s.command})
	})
	if err != nil {
		return nil, err
	}
	for _, warning := range j.Warnings() {
		t.warn("%s", warning)
	}
	return j, nil
}

// withAdvice adds to a fault of the system what the user can do about it.
func (s *systemConfig) withAdvice(err error) error {
	if fault, ok := errors.AsType[*system.Error](err); ok && fault.Fault == system.Hung {
		fault.Cause += " (--query-timeout sets the wait)"
	}
	if _, ok := errors.AsType[*learn.ContradictionError](err); !ok {
		return err
	}
	err = fmt.Errorf("%w\n  the system must be deterministic, and start afresh on each line", err)
	if s.journal != "" {
		err = fmt.Errorf("%w\n  %s has the first answer; if that is the wrong one, delete its line", err, s.journal)
	}
	return err
}

// warnIfIncomplete points out a model that most likely lacks some of the program.
func warnIfIncomplete(t *terminal, r learn.Result, constants []string) {
	alphabet := r.Automaton.Alphabet()
	var unused []nf.Letter
	for _, name := range constants {
		if l := (nf.Letter{Name: name}); !alphabet.Has(l) {
			unused = append(unused, l)
		}
	}
	switch {
	case len(r.Automaton.Table().Rules) == 0:
		t.warn("the system accepted nothing, or nothing but ε; name all its actions with --constants, and check the harness")
	case len(unused) > 0:
		t.warn("the system accepted no test with these constants: %v; check their spelling, or raise --test-depth", nf.NewAlphabet(unused...))
	}
	names, _ := alphabet.Bindable()
	if r.MaxNames == 0 && len(names) > 0 && r.Coverage.Names <= len(names) {
		t.warn("no test had more live names than the model, so it may lack some; raise --random-tests")
	}
}
