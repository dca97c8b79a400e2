package main

import (
	"context"

	"github.com/spf13/pflag"
)

func closureCommand() command {
	return command{
		name: "closure", arguments: "FILE", least: 1, most: 1,
		summary: "write an automaton that accepts every renaming literally",
		about: `
Writes an automaton whose literal language is the bar language of FILE, within its
alphabet. With k names it can be k! times as large; accepts, subset and equiv answer
their questions without it.`,
		example: `barsat closure testdata/paper.bar --alphabet '|e e'`,
		setup: func(fs *pflag.FlagSet) action {
			letters := fs.String("alphabet", "", "close over these `LETTERS` too, besides the automaton's own")
			out := writingFlags(fs)
			l := limitFlags(fs, 0)
			in := readingFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				alphabet, err := in.alphabet("alphabet", *letters)
				if err != nil {
					return err
				}
				f, err := in.file(t, args[0])
				if err != nil {
					return err
				}
				f.Automaton, err = f.Automaton.Closure(ctx, alphabet, l.MaxStates)
				if err != nil {
					return err
				}
				return out.file(t, f)
			}
		},
	}
}
