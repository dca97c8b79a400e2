package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/nf"
)

func nfCommand() command {
	return command{
		name: "nf", arguments: "[INPUT...]", most: many,
		summary: "print normal forms",
		about: `
Prints the normal form of each input, or of each line of standard input. Two inputs
of one kind get the same line exactly if they are α-equivalent. With --json it adds
the free names, and whether the input is closed (it has none), and whether it is clean (no
name is bound twice, or both bound and free).`,
		example: `barsat nf '|a c |b b |a a'`,
		setup: func(fs *pflag.FlagSet) action {
			asJSON := jsonFlag(fs)
			in := inputFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				return answerEach(ctx, t, in.inputs(t, nil, args), func(x nf.Input) error {
					if !*asJSON {
						t.println(in.Notation.Normal(x))
						return nil
					}
					free := append([]string{}, x.Free()...)
					return t.printJSON(struct {
						Input  string   `json:"input"`
						Kind   string   `json:"kind"`
						Normal string   `json:"nf"`
						Free   []string `json:"free"`
						Closed bool     `json:"closed"`
						Clean  bool     `json:"clean"`
					}{in.Notation.Format(x), x.Kind().String(), in.Notation.Normal(x), free, len(free) == 0, x.Clean()})
				})
			}
		},
	}
}
