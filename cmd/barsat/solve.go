package main

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/batch"
	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// solving holds the flags of solve.
type solving struct {
	*limits
	in     *reading
	asJSON *bool
	jobs   int
	all    int    // the most renamings to list, or 0 for no list
	proof  string // the name of its files, less their extensions
}

func solveCommand() command {
	return command{
		name: "solve", arguments: "FILE [INPUT...]", most: many,
		summary: "find a renaming of a counterexample that a hypothesis accepts",
		about: `
Processes counterexamples for the hypothesis in FILE. The answer is one of:

  accepted           a renaming that the hypothesis accepts, with its run
  rejected           it accepts none; a renaming within its alphabet, and why
  outside-alphabet   no renaming fits; the fewest letters to add
  unknown            a limit was reached (exit status 3)

With no INPUT it solves the file's input: lines or, if there are none, the lines of
standard input. With --batch, each line of standard input is JSON,
{"id":1,"hypothesis":{...},"input":"|x x"}, and gets one line of JSON, in order. A line
with no hypothesis takes the last one given, or FILE.

For a rejected word or tree, --proof NAME writes the plain formula to NAME.cnf, and its
refutation to NAME.drat, for a checker such as drat-trim. The answer is printed first.
In --solver, {proof} is the file that the solver writes its refutation to.`,
		example: `
barsat solve testdata/paper.bar
barsat solve testdata/paper.bar --all 5
barsat generate cnf 50 | barsat solve --batch --jobs 2`,
		setup: func(fs *pflag.FlagSet) action {
			s := &solving{asJSON: jsonFlag(fs), jobs: 1}
			isBatch := fs.Bool("batch", false, "answer JSON lines from standard input")
			countFlag(fs, &s.jobs, "jobs", "use up to `N` cores, for the problems of a batch or the methods on one problem")
			fileFlag(fs, &s.proof, "proof", "back up a rejection with the files `NAME`.cnf and NAME.drat")
			countFlag(fs, &s.all, "all", "list up to `N` different accepted renamings")
			explain := fs.Bool("explain", false, "say why an input is rejected; on unless --batch or --explain=false is given")
			s.limits, s.in = engineFlags(fs), readingFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				if err := s.check(); err != nil {
					return err
				}
				s.Explain = *explain || !*isBatch && !fs.Changed("explain")
				switch {
				case *isBatch && len(args) > 1:
					return errors.New("--batch takes its inputs from standard input, not from arguments")
				case *isBatch && s.proof != "":
					return errors.New("--proof is for one problem, so it does not go with --batch")
				case *isBatch:
					return s.solveBatch(ctx, t, args)
				case len(args) == 0:
					return solveCommand().usageError("give the hypothesis's FILE, or --batch")
				}
				s.Jobs = s.jobs
				return s.solveFile(ctx, t, args[0], args[1:])
			}
		},
	}
}

// problems yields the inputs to solve for a file: the arguments, or else its
// own, or else the lines of standard input.
func (r *reading) problems(t *terminal, f format.File, args []string) iter.Seq[item] {
	if len(args) > 0 || len(f.Inputs) == 0 {
		return r.inputs(t, f.Automaton, args)
	}
	return func(yield func(item) bool) {
		for _, x := range f.Inputs {
			r.suggestCompact(t, f.Automaton, x)
			if !yield(item{x: x}) {
				return
			}
		}
	}
}

func (s *solving) solveFile(ctx context.Context, t *terminal, path string, inputs []string) error {
	f, err := s.in.file(t, path)
	if err != nil {
		return err
	}
	problems := s.in.problems(t, f, inputs)
	if s.proof != "" {
		if err := s.checkProof(path); err != nil {
			return err
		}
		x, err := only(problems)
		if err != nil {
			return err
		}
		problems = slices.Values([]item{{x: x}})
	}
	prepared := solver.New(f.Automaton, s.Options)
	answered, refused := 0, false
	err = answerEach(ctx, t, problems, func(x nf.Input) error {
		defer t.stdout.Flush()
		a := s.answerInTime(ctx, func(ctx context.Context) answer { return s.answer(ctx, f.Automaton, prepared, x) })
		if exitOf(a.err) == exitBad {
			return a.err
		}
		refused = refused || a.refuses(f.Automaton)
		if *s.asJSON {
			a.printJSON(t, s.in.Notation)
		} else {
			if answered > 0 {
				t.println()
			}
			report{t, s.in.Notation, a}.print()
		}
		answered++
		if s.proof != "" && t.stdout.Flush() == nil {
			if err := s.prove(ctx, t, prepared, a); err != nil {
				return err
			}
		}
		return exitOf(a.err)
	})
	if refused {
		t.warnOfBound(f)
	}
	return err
}

// answer solves one problem. With --all it looks for one renaming more than it lists,
// to tell whether the list is whole.
func (s *solving) answer(ctx context.Context, h *automata.Automaton, prepared *solver.Solver, x nf.Input) answer {
	a := answer{h: h, x: x, explained: s.Explain}
	for r, err := range prepared.SolveAll(ctx, x) {
		a.err = err
		if a.Status == solver.Unknown {
			a.Result = r
		}
		if r.Status != solver.Accepted || len(a.all) == s.all {
			a.more = r.Status == solver.Accepted
			break
		}
		a.all = append(a.all, r)
	}
	return a
}

func (l *limits) answerInTime(ctx context.Context, work func(context.Context) answer) answer {
	a, err := watchdog.Within(ctx, l.timeout, func(ctx context.Context) (answer, error) { return work(ctx), nil })
	a.err = cmp.Or(a.err, err)
	return a
}

func (s *solving) solveBatch(ctx context.Context, t *terminal, args []string) error {
	b := batch.Reader{Format: s.in.Options, Engines: []solver.Options{s.Options}}
	var file format.File
	if len(args) == 1 {
		var err error
		file, err = s.in.file(t, args[0])
		if err != nil {
			return err
		}
		b.Use(file.Automaton)
	}
	stdin, name, err := s.in.open(t, "-")
	if err != nil {
		return err
	}
	work := func(ctx context.Context, k batch.Task) answer {
		a := s.answerInTime(ctx, func(ctx context.Context) answer {
			p, err := k.Load()
			if err != nil {
				return answer{err: err, warnings: p.Warnings}
			}
			a := s.answer(ctx, p.Automaton, p.Solvers[0], p.Input)
			a.warnings = p.Warnings
			return a
		})
		a.id = k.ID
		return a
	}
	status, answered, refused := exitDone, 0, false
	err = batch.InOrder(ctx, s.jobs, b.Tasks(stdin, name), work, func(a answer) error {
		status.note(exitOf(a.err))
		refused = refused || a.refuses(file.Automaton)
		for _, warning := range a.warnings {
			t.warn("%s", warning)
		}
		if a.Status == solver.OutsideAlphabet {
			s.in.suggestCompact(t, a.h, a.x)
		}
		answered++
		defer t.progress("%d answered", answered)
		a.printJSON(t, s.in.Notation)
		return t.stdout.Flush()
	})
	if refused {
		t.warnOfBound(file)
	}
	return cmp.Or[error](err, status)
}
