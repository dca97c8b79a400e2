package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/encode"
	"github.com/barsat/barsat/nf"
)

func cnfCommand() command {
	return command{
		name: "cnf", arguments: "FILE [INPUT]", least: 1, most: 2,
		summary: "print step 2 as a DIMACS formula",
		about: `
Prints a formula that is satisfiable exactly if the automaton accepts a renaming of
the input, with comments that name its variables. With no INPUT it takes the file's
input: line, or else a line of standard input.

A lasso's formula covers the renamings of one unrolling only: if it is unsatisfiable,
a longer one may still be accepted.`,
		example: `barsat cnf testdata/paper.bar | cadical`,
		setup: func(fs *pflag.FlagSet) action {
			turns := 1
			countFlag(fs, &turns, "unroll", "for a lasso: put `N` turns of its loop into the renaming's loop")
			lead := fs.Uint("unroll-stem", 0, "for a lasso: add `N` turns of its loop to the renaming's stem")
			var o encode.Options
			fs.BoolVar(&o.BreakSymmetry, "break-symmetry", false, "keep only some of the models that differ by a symmetry of names, as solve does")
			noPruningFlag(fs, &o.NoPruning)
			maxClausesFlag(fs, &o.MaxClauses)
			new(limits).timeoutFlag(fs) // it bounds the whole run
			out, in := outputFlag(fs), readingFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				file, err := in.file(t, args[0])
				if err := cmp.Or(err, out.checkNotInput(args[0])); err != nil {
					return err
				}
				x, err := only(in.problems(t, file, args[1:]))
				if err != nil {
					return err
				}
				x, comment, err := unroll(x, int(min(*lead, nf.MaxPlaces+1)), min(turns, nf.MaxPlaces+1))
				if err != nil {
					return err
				}
				f, err := encode.New(file.Automaton).Encode(ctx, x, o)
				if err != nil {
					return err
				}
				return out.write(t, func(w io.Writer) error {
					fmt.Fprintf(w, "c barsat: is a renaming of this %v accepted?\nc input: %v\n%s", x.Kind(), x, comment)
					return f.WriteDIMACS(ctx, w)
				})
			}
		},
	}
}

// only returns the one input among items.
func only(items iter.Seq[item]) (x nf.Input, err error) {
	seen := 0
	for it := range items {
		seen++
		if it.err != nil || seen > 1 {
			return x, cmp.Or(it.err, errors.New("there are several inputs; give one as an argument"))
		}
		x = it.x
	}
	if seen == 0 {
		err = errors.New("there is no input; give one as an argument")
	}
	return x, err
}

// unroll returns the unrolled lasso, and a DIMACS comment that says how.
func unroll(x nf.Input, lead, turns int) (nf.Input, string, error) {
	if x.Kind() != nf.Lasso {
		if lead != 0 || turns != 1 {
			return x, "", fmt.Errorf("only a lasso can be unrolled, and this is a %v", x.Kind())
		}
		return x, "", nil
	}
	turn := x.Len() - x.Stem()
	x, err := x.Cut(x.Stem()+lead*turn, turns*turn)
	return x, fmt.Sprintf("c unrolling: --unroll-stem %d --unroll %d; unsatisfiable says nothing of longer ones\n", lead, turns), err
}
