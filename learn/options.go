package learn

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/learn/dfta"
	"github.com/barsat/barsat/learn/fdfa"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/learn/ttt"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// DefaultMaxQueries is the limit that a zero [Options] stands for. The cache
// keeps every answer, so it bounds memory too.
const DefaultMaxQueries = 2_000_000

// Options says what is known of a language, and how to learn it. The zero value
// learns words, from an empty alphabet.
type Options struct {
	// Kind is the kind of the inputs. A [Target] brings its own.
	Kind nf.Kind
	// Signature lists the symbols of trees. A [Target] adds its own.
	Signature []Symbol
	// Algorithm is the learner of ordinary automata. If nil, it is ttt.New for
	// words, fdfa.New for lassos and dfta.New for trees.
	Algorithm mat.Algorithm
	// Alphabet holds the letters to start from. More are added as needed.
	Alphabet nf.Alphabet
	// Growth says what becomes of the learner when they are.
	Growth Growth
	// Constants are the only names that occur free in the language; an input
	// with another free name is answered no, unasked. If Constants is nil, any
	// name may be free. If it is empty but not nil, none may. The name _, which
	// a tree node carries when it is written with none, is always allowed.
	Constants []string
	// MaxNames is the most bar letters in the result, which says nothing of inputs
	// that have more bound names live at once. If 0, there is no bound, save that
	// for a teacher that tests, such as [Tested] or a [Func], it is DefaultMaxNames,
	// or as many as Alphabet has.
	MaxNames int
	// MaxQueries is the most membership and test queries that may reach the
	// teacher. Past it, the error is an [*nf.LimitError]. If 0, it is DefaultMaxQueries.
	MaxQueries int
	// Seed is for teachers that test at random.
	Seed uint64
	// Plain runs the paper's assistant as it stands, for comparison: every
	// query of the learner goes to the teacher, and the learner starts again
	// whenever the alphabet grows.
	Plain bool
	// Store, if not nil, keeps the teacher's answers across runs.
	Store Store
	// Solver says how step 2 and a Target's comparisons are done. Its Semantics is ignored.
	Solver solver.Options
	// Observe, if not nil, is called as the run goes on.
	Observe func(Progress)
	// MaxModelStates is the most states in a trimmed hypothesis of the learner,
	// which may have more than the result. Past it, the error is an
	// [*nf.LimitError]. If 0, there is no limit.
	MaxModelStates int
}

// A Growth is a way for a learner to go on with a larger alphabet.
type Growth uint8

// The ways to grow. A learner that is no [mat.Grower] always starts again, and
// so does any learner when a letter is withdrawn or a bound name turns out free.
const (
	AutoGrowth Growth = iota // whichever usually asks less
	InPlace                  // the learner is given the new labels
	Restart                  // a new learner starts; the cache and the counterexamples stay
)

var defaultAlgorithms = [...]mat.Algorithm{nf.Word: ttt.New, nf.Lasso: fdfa.New, nf.Tree: dfta.New}

// complete returns a checked copy of o, with its defaults and with what the teacher brings.
func (o Options) complete(d Description) (Options, error) {
	if d.Kind != nil {
		o.Kind = *d.Kind
	}
	o.Signature = slices.Concat(o.Signature, d.Signature)
	if err := o.check(); err != nil {
		return o, err
	}
	if d.Method == ByTesting {
		o.MaxNames = cmp.Or(o.MaxNames, max(DefaultMaxNames, countBars(o.Alphabet)))
	}
	o.MaxQueries = cmp.Or(o.MaxQueries, DefaultMaxQueries)
	if o.Algorithm == nil {
		o.Algorithm = defaultAlgorithms[o.Kind]
	}
	o.Constants = slices.Clone(o.Constants)
	for i, name := range o.Constants {
		o.Constants[i] = lex.Canonical(name)
	}
	o.Solver.Semantics = solver.Bar
	o.Solver.Explain = false

	symbols := o.Signature
	o.Signature = nil
	if _, err := o.addSymbols(symbols); err != nil {
		return o, err
	}
	if o.Kind == nf.Tree && d.Method == ByTesting {
		return o, checkTestable(o.Signature)
	}
	return o, nil
}

func (o *Options) check() error {
	switch {
	case o.Kind > nf.Tree:
		return badOption("Kind", "%v is no kind of input", o.Kind)
	case o.Kind != nf.Tree && len(o.Signature) > 0:
		return badOption("Signature", "a signature is for trees, not for %vs", o.Kind)
	case o.Growth > Restart:
		return badOption("Growth", "Growth(%d) is no way to grow", o.Growth)
	case o.MaxNames < 0:
		return badOption("MaxNames", "a limit of %d is negative", o.MaxNames)
	case o.MaxQueries < 0:
		return badOption("MaxQueries", "a limit of %d is negative", o.MaxQueries)
	case o.MaxModelStates < 0:
		return badOption("MaxModelStates", "a limit of %d is negative", o.MaxModelStates)
	case o.bindsTooMany(o.Alphabet):
		return badOption("MaxNames", "the alphabet binds %d names, but the most allowed is %d", countBars(o.Alphabet), o.MaxNames)
	}
	return nil
}

func badOption(option nf.Option, format string, args ...any) error {
	return &nf.OptionError{Option: option, Cause: fmt.Sprintf(format, args...)}
}
