package main

import (
	"context"

	"github.com/spf13/pflag"
)

func convertCommand() command {
	return command{
		name: "convert", arguments: "FILE", least: 1, most: 1,
		summary: "write an automaton in another format, trimmed or minimised",
		about: `
Reads an automaton in any format, and writes it in the one that --to or the extension
after -o asks for. --trim and --minimize keep the literal language.`,
		example: `barsat convert testdata/paper.bar --to json`,
		setup: func(fs *pflag.FlagSet) action {
			out := writingFlags(fs)
			trim := fs.Bool("trim", false, "drop the states that no accepting run visits")
			minimize := fs.Bool("minimize", false, "make it deterministic and minimal; a Büchi automaton is shrunk by simulation")
			l := limitFlags(fs, 0)
			in := readingFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				f, err := in.file(t, args[0])
				if err != nil {
					return err
				}
				if *trim {
					f.Automaton = f.Automaton.Trim()
				}
				if *minimize {
					f.Automaton, err = f.Automaton.Minimize(ctx, l.MaxStates)
					if err != nil {
						return err
					}
				}
				return out.file(t, f)
			}
		},
	}
}
