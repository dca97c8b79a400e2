package machine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// The limits that a zero [Options] stands for.
const (
	DefaultMaxNames     = 8 // for a system; a target has no default
	DefaultMaxLocations = 500
	DefaultMaxQueries   = 2_000_000
	DefaultMaxInputs    = 10_000_000
)

// defaultMaxDepth is how many locations may come in a row, beside one for each name,
// unless MaxLocations is set. A system that counts makes such a row, at a cost that
// grows with the cube of its length.
const defaultMaxDepth = 56

// Options say how to learn or test. The zero value is a good start.
type Options struct {
	// MaxNames is the most registers of a location. Where the system holds more
	// values, the model ends, and says so.
	MaxNames int
	// MaxLocations, MaxQueries and MaxInputs end the run with an [*nf.LimitError].
	// A query is a reset and the inputs after it. By default a system may also
	// have no more than 56 locations in a row beyond MaxNames, and a target has no
	// limit on locations.
	MaxLocations, MaxQueries, MaxInputs int
	// MaxStates bounds each comparison with a known machine, as in [ra.EquivOptions].
	MaxStates int

	// RandomTests is how many random tests a model must pass, beside the systematic
	// ones. If 0, it grows with the model.
	RandomTests int
	// TestDepth adds tests: from each location, each sequence of TestDepth+1 steps, followed by
	// each suffix that identifies where it ends. They are many.
	TestDepth int
	// TestBudget is the most inputs that one round of tests sends, the most telling
	// first. A model that passes them is finished. If 0, it grows with the model.
	TestBudget int
	// Seed chooses the tests.
	Seed uint64
	// Jobs is how many copies of the system play tests side by side. The result
	// does not depend on it.
	Jobs int
	// Votes outvotes a flaky system: each query is played until more than half this
	// many runs agree. If 0 or 1, a reply that contradicts another is an error.
	Votes int
	// Retries gets past a rare wrong reply: one that contradicts another is asked up to
	// so many times more, and the majority stands.
	Retries int
	// Journal is the path of a file that keeps the system's replies. A later run
	// with the same file asks for none of them again.
	Journal string
	// FromModel is an earlier model of the system. What told its locations apart is
	// tried before any test, and nothing in it is trusted.
	FromModel *ra.Automaton

	// Observe, if not nil, is called after each query that reaches the system, one
	// call at a time.
	Observe func(Progress)
	// Inspect, if not nil, sees each hypothesis of [Learn] before it is tested, and may play
	// traces on the system. One that the hypothesis gets wrong is a counterexample, and
	// Inspect is called again with the next. An error ends the run, and Learn returns it.
	Inspect func(ctx context.Context, hypothesis *ra.Automaton, system Player) error
	// Watch, if not nil, sees the trace of each query that the learner or the tests ask
	// for the first time, and may play others. An error ends the run, and Learn returns it.
	Watch func(ctx context.Context, trace ra.Trace, system Player) error
	// Keep, if not nil, gets the outcome of [Learn] before the system is stopped, which
	// may take long or fail. It is not called if the system never started.
	Keep func(Result, error)
}

// withDefaults checks the options, and fills in the limits.
func (o Options) withDefaults(maxNames, maxLocations int) (Options, error) {
	for _, field := range []struct {
		name  nf.Option
		value int
	}{
		{"MaxNames", o.MaxNames}, {"MaxLocations", o.MaxLocations}, {"MaxQueries", o.MaxQueries}, {"MaxInputs", o.MaxInputs},
		{"RandomTests", o.RandomTests}, {"TestDepth", o.TestDepth}, {"TestBudget", o.TestBudget}, {"Votes", o.Votes}, {"Retries", o.Retries},
	} {
		if field.value < 0 {
			return o, &nf.OptionError{Option: field.name, Cause: fmt.Sprintf("%d is negative", field.value)}
		}
	}
	o.MaxNames = cmp.Or(o.MaxNames, maxNames)
	o.MaxLocations = cmp.Or(o.MaxLocations, maxLocations)
	o.MaxQueries = cmp.Or(o.MaxQueries, DefaultMaxQueries)
	o.MaxInputs = cmp.Or(o.MaxInputs, DefaultMaxInputs)
	return o, nil
}

const unlimited = math.MaxInt

// defaultMaxNames leaves room for all that the sorts' own bounds allow.
func defaultMaxNames(s Subject) int {
	sum := 0
	for _, most := range s.MaxValues {
		sum += min(most, DefaultMaxLocations) // no model fills more, and the sum cannot overflow
	}
	return max(DefaultMaxNames, sum)
}

// checkSubject returns what is wrong with a subject, if anything.
func checkSubject(s Subject) error {
	switch {
	case s.Start == nil:
		return errors.New("the subject has no Start")
	case len(s.Inputs) == 0:
		return errors.New("the subject has no inputs")
	}
	for _, sort := range slices.Sorted(maps.Keys(s.MaxValues)) {
		if s.MaxValues[sort] < 0 {
			return fmt.Errorf("the bound on values of the sort %q is negative", sort)
		}
	}
	_, err := ra.New(ra.Definition{Constants: s.Constants, Inputs: s.Inputs, Locations: []ra.Location{{Name: "q0"}}, Initial: []ra.Target{{}}})
	return err
}

func checkMachine(m *ra.Automaton) error {
	switch {
	case m == nil:
		return errors.New("the model is nil")
	case m.Kind() != ra.Machine:
		return errors.New("the model is an acceptor, which has no outputs; only a machine can be learned or tested against")
	}
	return nil
}

// withConstantsOf returns a subject that also has the constants of a model.
func withConstantsOf(s Subject, m *ra.Automaton) Subject {
	s.Constants = slices.Clone(s.Constants)
	for _, c := range m.Definition().Constants {
		if !slices.ContainsFunc(s.Constants, func(known string) bool { return lex.Canonical(known) == c }) {
			s.Constants = append(s.Constants, c)
		}
	}
	return s
}
