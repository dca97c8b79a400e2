package main

import (
	"errors"
	"io"
	"time"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

// A driverConfig is the flags that learn and test share for a system with a driver.
type driverConfig struct {
	*runConfig
	path                       string
	votes, maxInputs, maxReply int
}

func driverFlags(fs *pflag.FlagSet, run *runConfig) *driverConfig {
	d := &driverConfig{runConfig: run, maxInputs: machine.DefaultMaxInputs}
	fileFlag(fs, &d.path, "driver", "talk to the system as the TOML `FILE` says")
	countFlag(fs, &d.votes, "votes", "outvote a flaky system: play each query until more than half of `N` runs agree")
	countFlag(fs, &d.maxInputs, "max-inputs", "give up past `N` inputs sent to a machine")
	countFlag(fs, &d.maxReply, "max-reply", "refuse a reply through a driver of more than `N` bytes; by default 1 MiB")
	return d
}

// subject reads the driver. If verbose, it shows all that is sent and received.
func (d *driverConfig) subject(t *terminal, verbose bool) (machine.Subject, error) {
	var log io.Writer
	if verbose {
		log = t.stderr
		t.showsProgress = false
	}
	warn := func(w *driver.Error) { t.warn("%v", w) }
	return watchdog.Await(t.ctx, func() (machine.Subject, error) {
		return driver.ReadFile(d.path, driver.Options{Timeout: d.wait(), MaxReply: d.maxReply, Log: log, Warn: warn})
	})
}

func (d *driverConfig) options(t *terminal) machine.Options {
	o := d.machineOptions()
	o.Votes = d.votes
	o.MaxInputs = d.maxInputs
	var speed pace
	o.Observe = func(p machine.Progress) {
		t.progress("round %d: %s, %d queries%s", p.EquivalenceQueries, count(p.Locations, "location"),
			p.MembershipQueries+p.TestQueries, speed.timeLeft(time.Now(), p))
	}
	return o
}

// withAdvice adds to a fault of the system what the user can do about it.
func (d *driverConfig) withAdvice(err error) error {
	if fault, ok := errors.AsType[*driver.Error](err); ok {
		if fault.TimedOut {
			return message.Errorf("%w\n  --query-timeout sets the wait", err)
		}
		if _, tooLong := errors.AsType[*nf.LimitError](fault); tooLong {
			return message.Errorf("%w\n  --max-reply raises the limit", err)
		}
	}
	if _, ok := errors.AsType[*machine.UnsettledError](err); ok {
		return err
	}
	if _, ok := errors.AsType[*machine.ContradictionError](err); ok {
		if d.journal != "" {
			err = message.Errorf("%w\n  if the system has changed since %s was begun, start a new journal", err, d.journal)
		}
		return message.Errorf("%w\n  --retries N or --votes N outvotes a flaky system; in the driver, fields or a made pattern find tokens and ids, and ignore cuts out what else changes", err)
	}
	return err
}

// machineCosts are the counts of learn and test, as JSON.
type machineCosts struct {
	MembershipQueries  int `json:"membership_queries"`
	MembershipInputs   int `json:"membership_inputs"`
	TestQueries        int `json:"test_queries"`
	TestInputs         int `json:"test_inputs"`
	EquivalenceQueries int `json:"equivalence_queries"`
}
