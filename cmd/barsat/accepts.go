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
  global    likewise, but no two binders share a name`,
		example: `
barsat accepts testdata/paper.bar '|x |y x |z y z'
barsat accepts testdata/paper.bar --semantics local '1 2 1 3 2 3'`,
		setup: func(fs *pflag.FlagSet) action {
			var semantics solver.Semantics
			choiceFlag(fs, &semantics, "semantics", "the `LANGUAGE` to ask about: bar (default), literal, local or global")
			log := fs.String("log", "", "read `FILE` as one long word of data, in which any token is a name")
			asJSON, l, in := jsonFlag(fs), engineFlags(fs), readingFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				if *log != "" && len(args) > 1 {
					return errors.New("give either --log or inputs, not both")
				}
				f, err := in.file(t, args[0])
				if err = cmp.Or(err, l.check()); err != nil {
					return err
				}
				l.Semantics = semantics
				s := solver.New(f.Automaton, l.Options)
				if *log != "" {
					ctx, cancel := l.bound(ctx)
					defer cancel()
					err = checkLog(ctx, t, s, *log, logFlags{in, *asJSON, semantics})
				} else {
					err = answerEach(ctx, t, in.inputs(t, f.Automaton, args[1:]), func(x nf.Input) error {
						ctx, cancel := l.bound(ctx)
						defer cancel()
						return printAccepts(ctx, t, s, x, semantics, *asJSON)
					})
				}
				if errors.Is(err, exitNo) {
					t.warnOfBound(f)
				}
				return err
			}
		},
	}
}

func printAccepts(ctx context.Context, t *terminal, s *solver.Solver, x nf.Input, semantics solver.Semantics, asJSON bool) error {
	yes, err := s.Accepts(ctx, x)
	if exitOf(err) == exitUnknown {
		return printUnknown(t, err, asJSON)
	} else if err != nil {
		return err
	}
	answer := struct {
		Result bool   `json:"result"`
		Reason string `json:"reason,omitempty"`
	}{Result: yes}
	status := exitDone
	if !yes {
		if status = exitNo; x.Kind() == nf.Word && (semantics == solver.Local || semantics == solver.Global) {
			answer.Reason = whereRunsDie(ctx, s, x)
		}
	}
	if asJSON {
		return cmp.Or[error](t.printJSON(answer), status)
	}
	t.println(strings.TrimSpace(t.yesNo(yes) + "  " + answer.Reason))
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
