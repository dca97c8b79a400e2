package main

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func renameCommand() command {
	return command{
		name: "rename", arguments: "--alphabet 'LETTERS' [INPUT...]", most: many,
		summary: "rename inputs into an alphabet (step 1)",
		about: `
Prints a renaming of each input within the alphabet, in which each binder takes the
first name that is not live. Where there is none, it prints "add:" and the fewest
letters to add, and exits with 1.`,
		example: `barsat rename --alphabet '|a a |b b' '|x |y x |z y z'`,
		setup: func(fs *pflag.FlagSet) action {
			letters := fs.String("alphabet", "", "the `LETTERS` to rename into, such as 'put |a a'")
			asJSON, in, l := jsonFlag(fs), inputFlags(fs), &limits{}
			l.timeoutFlag(fs)
			maxClausesFlag(fs, &l.MaxClauses)
			return func(ctx context.Context, t *terminal, args []string) error {
				if !fs.Changed("alphabet") {
					return renameCommand().usageError("--alphabet is needed; --alphabet '' is the empty one")
				}
				alphabet, err := in.alphabet("alphabet", *letters)
				if err != nil {
					return err
				}
				return answerEach(ctx, t, in.inputs(t, nil, args), func(x nf.Input) error {
					r, err := watchdog.Within(ctx, l.timeout, func(ctx context.Context) (renamed, error) { return rename(ctx, l.Options, x, alphabet, *asJSON) })
					if err != nil {
						return err
					}
					return r.print(t, in.Notation, *asJSON)
				})
			}
		},
	}
}

// A renamed input lies within an alphabet and some more letters.
type renamed struct {
	y      nf.Input
	extend []nf.Letter
}

// rename leaves out the renaming if letters must be added, unless it is always wanted.
func rename(ctx context.Context, o solver.Options, x nf.Input, a nf.Alphabet, always bool) (r renamed, err error) {
	if nf.Fits(x, a) != nil {
		r.extend, err = o.Extend(ctx, a, x)
	}
	if err == nil && (always || len(r.extend) == 0) {
		r.y, err = nf.Fit(x, a.With(r.extend...))
	}
	return r, err
}

func (r renamed) print(t *terminal, n nf.Notation, asJSON bool) error {
	status := exitDone
	if len(r.extend) > 0 {
		status = exitNo
	}
	switch {
	case asJSON:
		return cmp.Or[error](t.printJSON(struct {
			Result   bool     `json:"result"`
			Renaming string   `json:"renaming"`
			Extend   []string `json:"extend,omitempty"`
		}{status == exitDone, n.Format(r.y), spellLetters(r.extend, n)}), status)
	case status == exitNo:
		t.println("add:", strings.Join(spellLetters(r.extend, n), " "))
	default:
		t.println(n.Format(r.y))
	}
	return status
}
