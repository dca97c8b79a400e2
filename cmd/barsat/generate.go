package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/batch"
	"github.com/barsat/barsat/cmd/barsat/internal/families"
	"github.com/barsat/barsat/cmd/barsat/internal/lines"
	"github.com/barsat/barsat/solver"
)

func generateCommand() command {
	var listing strings.Builder
	for _, f := range families.All() {
		fmt.Fprintf(&listing, "\n  %-9s %s", f.Name, f.About)
	}
	return command{
		name: "generate", arguments: "FAMILY SIZE", most: 2,
		summary: "write benchmark problems as batch lines",
		about: `
Writes problems for solve --batch and compare. Where the answer is known, a line has
it in "expect". With --dimacs it writes the one problem that is accepted exactly if
that formula is satisfiable. The families:
` + listing.String(),
		example: `barsat generate late 20 --seed 7 | barsat compare`,
		setup: func(fs *pflag.FlagSet) action {
			seed := seedFlag(fs)
			dimacs := new(string)
			fileFlag(fs, dimacs, "dimacs", "turn the CNF in `FILE` into a problem")
			standalone := fs.Bool("standalone", false, "put the hypothesis on every line, so that the batch can be split anywhere")
			out := outputFlag(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				id := "dimacs"
				var problems iter.Seq[families.Problem]
				var err error
				if *dimacs != "" {
					problems, err = fromDIMACS(t, *dimacs, args)
				} else {
					id = strings.Join(args, "-")
					problems, err = fromFamily(args, *seed)
				}
				if err := cmp.Or(err, out.checkNotInput(*dimacs)); err != nil {
					return err
				}
				return out.write(t, func(w io.Writer) error { return writeBatch(ctx, w, id, problems, *standalone) })
			}
		},
	}
}

func fromFamily(args []string, seed uint64) (iter.Seq[families.Problem], error) {
	if len(args) != 2 {
		return nil, generateCommand().usageError("give a family and a size, or --dimacs")
	}
	var names []string
	for _, f := range families.All() {
		names = append(names, f.Name)
		if f.Name != args[0] {
			continue
		}
		size, err := strconv.Atoi(args[1])
		if err != nil {
			return nil, fmt.Errorf("the size %q is no whole number", args[1])
		}
		return f.Problems(size, seed)
	}
	return nil, fmt.Errorf("unknown family %q%s\nThe families are %s", args[0], suggest(args[0], names), strings.Join(names, ", "))
}

func fromDIMACS(t *terminal, path string, args []string) (iter.Seq[families.Problem], error) {
	if len(args) > 1 || len(args) == 1 && args[0] != "cnf" {
		return nil, generateCommand().usageError("--dimacs takes no size, and no family but cnf")
	}
	file, name, err := new(reading).open(t, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	d := families.DIMACS{File: name}
	for l := range lines.Read(file, name, format.DefaultMaxBytes) {
		if err := cmp.Or(l.Err, d.Line(l.Number, l.Text)); err != nil {
			return nil, err
		}
	}
	p, err := d.Problem()
	return slices.Values([]families.Problem{p}), err
}

func writeBatch(ctx context.Context, w io.Writer, prefix string, problems iter.Seq[families.Problem], standalone bool) error {
	var last *automata.Automaton
	number := 0
	for p := range problems {
		h := p.Hypothesis
		var expect []byte
		if h == last && !standalone {
			h = nil
		}
		if p.Expect != solver.Unknown {
			expect = strconv.AppendQuote(nil, p.Expect.String())
		}
		text, err := batch.Encode(fmt.Appendf(nil, `"%s-%d"`, prefix, number), p.Input, h, expect)
		if err == nil {
			_, err = w.Write(append(text, '\n'))
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		last = p.Hypothesis
		number++
	}
	return nil
}
