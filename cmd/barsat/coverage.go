package main

import (
	"fmt"
	"time"

	"github.com/barsat/barsat/learn/machine"
)

// machineCoverage says as JSON how far the tests of a machine went.
type machineCoverage struct {
	Tests    int                     `json:"tests_passed,omitempty"`
	Longest  int                     `json:"tested_length,omitempty"`
	Steps    int                     `json:"tested_steps,omitempty"`
	Names    int                     `json:"tested_names,omitempty"`
	Variants map[string]variantsJSON `json:"variants,omitempty"`
}

type variantsJSON struct {
	Caught int `json:"caught"`
	Drawn  int `json:"drawn"`
}

func newMachineCoverage(c machine.Coverage) machineCoverage {
	j := machineCoverage{c.Tests, c.Longest, c.Steps, c.Names, map[string]variantsJSON{}}
	for fault, score := range map[string]machine.Score{
		"wrong_target": c.Variants.WrongTarget, "extra_guard": c.Variants.ExtraGuard, "extra_register": c.Variants.ExtraRegister,
		"extra_location": c.Variants.ExtraLocation, "hidden_counter": c.Variants.HiddenCounter,
	} {
		if score.Drawn > 0 {
			j.Variants[fault] = variantsJSON(score)
		}
	}
	return j
}

func passedTests(c machine.Coverage) string {
	return fmt.Sprintf("passed %s of up to %s", count(c.Tests, "test"), count(c.Longest, "input"))
}

// sayTested follows an answer that rests on a learned model of a system.
func (t *terminal) sayTested(c machine.Coverage) {
	t.say("tested, not proved: the model of the system %s", passedTests(c))
	t.sayTrust(c)
}

// sayTrust says how far a model that has passed its tests can be trusted.
func (t *terminal) sayTrust(c machine.Coverage) {
	if caught := c.Variants.String(); caught != "" {
		t.say("faulty variants caught: %s", caught)
	}
	t.say("not tried: some sequences of %d or more steps from a location", c.Steps+1)
}

// A pace is how fast inputs reach a system.
type pace struct {
	start  time.Time // of the first report, so that starting the system does not count
	before int       // the inputs until then
}

// timeLeft words how long the present round of tests will take if all pass, or is empty.
func (p *pace) timeLeft(now time.Time, progress machine.Progress) string {
	const leastSample = 100 // inputs; fewer say little of the speed
	sent := progress.MembershipInputs + progress.TestInputs
	if p.start.IsZero() {
		*p = pace{now, sent}
	}
	if progress.InputsLeft == 0 || sent-p.before < leastSample {
		return ""
	}
	left := now.Sub(p.start) / time.Duration(sent-p.before) * time.Duration(progress.InputsLeft)
	return fmt.Sprintf("; up to %v left if the tests pass", max(left.Round(time.Second), time.Second))
}
