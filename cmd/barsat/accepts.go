package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func acceptsCommand() command {
	return command{
		name: "accepts", arguments: "FILE [INPUT...]", least: 1, most: many,
		summary: "say whether an automaton accepts inputs, or a log",
		about: `
Prints yes or no for each input, or for each line of standard input, and exits with 1
if any is no. --semantics chooses the language:

  bar       some renaming of the input is accepted (the default)
  literal   the input is accepted as it stands
  local     the input has no bars, and bars can be put in so that it is accepted
  global    likewise, but no two binders share a name

For a register automaton an input is a trace, such as 'put(7) / ok; get / value(7)'.
Where the model says nothing, the answer is unknown.`,
		example: `
barsat accepts testdata/paper.bar '|x |y x |z y z'
barsat accepts testdata/paper.bar --semantics local '1 2 1 3 2 3'
barsat accepts testdata/queue.ra 'put(7) / ok; get / value(7)'`,
		setup: func(fs *pflag.FlagSet) action { return acceptsFlags(fs).run },
	}
}

// accepting holds the flags of accepts.
type accepting struct {
	logs    []string
	asJSON  *bool
	limits  *limits
	reading *reading
}

func acceptsFlags(fs *pflag.FlagSet) *accepting {
	a := &accepting{limits: engineFlags(fs)}
	choiceFlag(fs, &a.limits.Semantics, "semantics", "the `LANGUAGE` to ask about: bar (default), literal, local or global", "bar", "literal", "local", "global")
	listFlag(fs, &a.logs, aFile, "log", "read `FILE` as one long word of data, in which any token is a name")
	a.asJSON = jsonFlag(fs)
	a.reading = readingFlags(fs)
	return a
}

func (a *accepting) run(ctx context.Context, t *terminal, args []string) error {
	inputs := args[1:]
	if len(a.logs) > 0 && len(inputs) > 0 {
		return errors.New("give either --log or inputs, not both")
	}
	f, err := a.reading.model(t, args[0])
	if err != nil {
		return err
	}
	if err := a.limits.check(); err != nil {
		return err
	}
	if f.Registers != nil {
		return a.acceptTraces(ctx, t, f.Registers, inputs)
	}
	if len(a.logs) > 0 {
		err = a.acceptLogs(ctx, t, f.Automaton)
	} else {
		s := solver.New(f.Automaton, a.limits.Options)
		err = answerEach(ctx, t, a.reading.inputs(t, f.Automaton, inputs), func(x nf.Input) error {
			return a.acceptInput(ctx, t, s, x)
		})
	}
	if errors.Is(err, exitNo) {
		t.warnOfBound(f)
	}
	return err
}

func (a *accepting) acceptInput(ctx context.Context, t *terminal, s *solver.Solver, x nf.Input) error {
	ctx, cancel := a.limits.bound(ctx)
	defer cancel()
	yes, err := s.Accepts(ctx, x)
	if exitOf(err) == exitUnknown {
		return printUnknown(t, err, *a.asJSON)
	} else if err != nil {
		return err
	}
	reason := ""
	isData := a.limits.Semantics == solver.Local || a.limits.Semantics == solver.Global
	if !yes && isData && x.Kind() == nf.Word {
		reason = whereRunsDie(ctx, s, x)
	}
	return a.printAnswer(t, yes, reason)
}

func (a *accepting) printAnswer(t *terminal, yes bool, reason string) error {
	status := exitDone
	if !yes {
		status = exitNo
	}
	if *a.asJSON {
		return cmp.Or[error](t.printJSON(struct {
			Result bool   `json:"result"`
			Reason string `json:"reason,omitempty"`
		}{yes, reason}), status)
	}
	t.println(strings.TrimSpace(t.yesNo(yes) + "  " + reason))
	return status
}

// whereRunsDie says why a data word is rejected, or nothing if a limit comes first.
func whereRunsDie(ctx context.Context, s *solver.Solver, x nf.Input) string {
	m, err := s.Monitor(ctx)
	if err != nil {
		return ""
	}
	read, err := m.Finish(x)
	if err != nil {
		return ""
	}
	if read < x.Len() {
		return fmt.Sprintf("the last run dies at letter %d, %v", read+1, x.At(read))
	}
	return "the word ends, and no run is in a final state"
}
