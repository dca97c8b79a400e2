package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/learn/infer"
)

// sampleInference holds the flags of infer for labelled words.
type sampleInference struct {
	*inference
	options  infer.SampleOptions
	alphabet string // it is read once --compact is known
	verbose  bool
}

func sampleFlags(fs *pflag.FlagSet, shared *inference) *sampleInference {
	s := &sampleInference{inference: shared}
	fs.StringVar(&s.alphabet, "alphabet", "", "the `LETTERS` of the DFA; by default, the fewest that fit the words")
	fs.StringVar(&s.options.Solver, "solver", "", solverUsage)
	fs.BoolVarP(&s.verbose, "verbose", "v", false, "show the bounds each time that one improves")
	maxClausesFlag(fs, &s.options.MaxClauses)
	return s
}

func (s *sampleInference) run(ctx context.Context, t *terminal, paths []string) error {
	var err error
	s.options.Alphabet, err = s.in.alphabet("alphabet", s.alphabet)
	if err != nil {
		return err
	}
	words, err := s.read(ctx, t, paths)
	if err != nil {
		return err
	}
	s.options.Observe = s.observer(t)
	r, err := infer.FromSample(ctx, words, s.options)
	if r.Automaton == nil {
		return err
	}
	if failure := s.write(t, r); failure != nil {
		return failure
	}
	if !*s.asJSON {
		printBounds(t, r)
	}
	if err == nil && !r.Minimal() {
		t.warn("the sample is too large for SAT, so the search for a smaller DFA was brief (--max-clauses lets it go on)")
	}
	return err
}

func (s *sampleInference) observer(t *terminal) func(infer.SampleResult) {
	said := ""
	return func(r infer.SampleResult) {
		bounds := fmt.Sprintf("the best DFA has %s, and none has fewer than %d", count(r.States, "state"), r.LowerBound)
		if s.verbose && bounds != said {
			t.say("%s", bounds)
			said = bounds
		}
		t.progress("%s; Ctrl-C writes it", bounds)
	}
}

// read returns the words of all files, or of standard input if there are none.
func (s *sampleInference) read(ctx context.Context, t *terminal, paths []string) ([]infer.Word, error) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	var sample infer.Sample
	for _, path := range paths {
		if err := s.out.spares(path); err != nil {
			return nil, err
		}
		_, err := await(ctx, func() (done struct{}, err error) { // opening or reading a pipe may block
			in, name, err := s.in.open(t, path)
			if err != nil {
				return done, err
			}
			defer in.Close()
			return done, sample.Read(in, infer.ReadOptions{Name: name, Notation: s.in.Notation, MaxBytes: s.in.MaxBytes})
		})
		if err != nil {
			return nil, err
		}
	}
	for _, warning := range sample.Warnings {
		t.warn("%s", warning)
	}
	return sample.Words, nil
}

// write prints the result. A DFA may have taken hours, so one that cannot be written where
// or as it was asked for goes to standard output.
func (s *sampleInference) write(t *terminal, r infer.SampleResult) (err error) {
	f := format.File{Automaton: r.Automaton}
	if !s.out.isStdout() || !*s.asJSON {
		err = s.out.file(t, f)
	}
	switch {
	case *s.asJSON:
		return errors.Join(err, printInferred(t, r))
	case err != nil && format.Write(t.stdout, f, format.Bar) == nil:
		return fmt.Errorf("%w; the model is on standard output instead", err)
	}
	return err
}

func printInferred(t *terminal, r infer.SampleResult) error {
	var automaton bytes.Buffer
	if err := format.Write(&automaton, format.File{Automaton: r.Automaton}, format.JSON); err != nil {
		return err
	}
	return t.printJSON(struct {
		Automaton  json.RawMessage `json:"automaton"`
		States     int             `json:"states"`
		LowerBound int             `json:"lower_bound"`
		Minimal    bool            `json:"minimal"`
	}{automaton.Bytes(), r.States, r.LowerBound, r.Minimal()})
}

func printBounds(t *terminal, r infer.SampleResult) {
	size := count(r.States, "state")
	if r.States > r.Automaton.States() {
		size += " (one is the sink)"
	}
	size += " over " + count(r.Automaton.Alphabet().Len(), "letter")
	if r.Minimal() {
		t.say("minimal: %s", size)
	} else {
		t.say("not proved minimal: %s; no DFA has fewer than %d", size, r.LowerBound)
	}
}
