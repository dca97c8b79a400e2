package main

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/findings"
)

// strictness is the flag --strict. A yes is partial if it holds only as far as a model says something.
type strictness struct{ strict bool }

func strictFlag(fs *pflag.FlagSet) *strictness {
	s := &strictness{}
	fs.BoolVar(&s.strict, "strict", false, "exit with 3 if a yes holds only as far as a model says something")
	return s
}

// status returns the exit status of a yes.
func (s *strictness) status(partial bool) exit {
	if partial && s.strict {
		return exitUnknown
	}
	return exitDone
}

// judge returns the findings as CI should count them, and the exit status that they call for.
// A run that skips every question has not passed.
func (s *strictness) judge(list []findings.Finding) ([]findings.Finding, exit) {
	status := exitDone
	skipsAll := !slices.ContainsFunc(list, func(f findings.Finding) bool { return f.Verdict != findings.Skipped })
	judged := make([]findings.Finding, len(list))
	for i, f := range list {
		incomplete := f.Verdict == findings.Partial || f.Verdict == findings.Skipped
		if incomplete && s.strict || skipsAll {
			f.Verdict = findings.Unknown
		}
		switch f.Verdict {
		case findings.Failed:
			status.note(exitNo)
		case findings.Unknown:
			status.note(exitUnknown)
		}
		judged[i] = f
	}
	return judged, status
}

// unanswered returns the finding of a question that a limit or a fault left open.
func unanswered(name, reason string) findings.Finding {
	return findings.Finding{Name: name, Verdict: findings.Unknown, Summary: reason}
}

// partialYes follows a yes that is partial.
const partialYes = "as far as the model goes"

// printYes prints a yes about machines, and says whether it is partial.
func (t *terminal) printYes(partial, asJSON bool) error {
	switch {
	case asJSON:
		return t.printJSON(struct {
			Result  bool `json:"result"`
			Partial bool `json:"partial,omitempty"`
		}{true, partial})
	case partial:
		t.printf("%s  %s\n", t.yesNo(true), partialYes)
	default:
		t.println(t.yesNo(true))
	}
	return nil
}
