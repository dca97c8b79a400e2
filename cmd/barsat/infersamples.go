package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/learn/infer"
)

// defaultSearchTime ends the search for a smaller DFA, which may never end by itself.
// Unlike --timeout, it does not count the wait for the sample.
const defaultSearchTime = time.Minute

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
	commandFlag(fs, &s.options.Solver, "solver", solverUsage)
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
	if !s.given("timeout") {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, defaultSearchTime)
		defer cancel()
	}
	r, err := infer.FromSample(ctx, words, s.options)
	if r.Automaton == nil {
		return err
	}
	f := format.File{Automaton: r.Automaton, Unfinished: err != nil}
	if failure := s.out.result(t, f, *s.asJSON, func() error { return printInferred(t, f, r) }); failure != nil {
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
		if err := s.out.checkNotInput(path); err != nil {
			return nil, err
		}
		_, err := watchdog.Await(ctx, func() (done struct{}, err error) { // opening or reading a pipe may block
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
	t.warnAll(sample.Warnings)
	return sample.Words, nil
}

func printInferred(t *terminal, f format.File, r infer.SampleResult) error {
	var automaton bytes.Buffer
	if err := format.Write(&automaton, f, format.JSON); err != nil {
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
