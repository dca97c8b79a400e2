package learn

import (
	"context"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// An Oracle answers membership queries about a bar language.
type Oracle interface {
	// Member says of each input whether it is in the language. It may answer
	// them in parallel. Inputs that are α-equivalent must get the same answer.
	//
	// In a query from [Learn] each binder has a name of its own, v1, v2 and so
	// on, that is neither free nor a constant. Only a loop that carries a value
	// from turn to turn binds a name twice: |v1 (v1 |v1)^w.
	Member(ctx context.Context, inputs []nf.Input) ([]bool, error)
}

// A Streamer is an Oracle that can hand over each answer as it arrives. [Learn]
// then calls Stream in place of Member, so that a failure or a kill in the middle
// of a batch loses none of the answers before it.
type Streamer interface {
	Oracle
	// Stream calls answer once for each input, with its index, in any order but
	// one call at a time. It stops at the first error, which it returns.
	Stream(ctx context.Context, inputs []nf.Input, answer func(i int, in bool) error) error
}

// A Teacher answers membership and equivalence queries. [Learn] makes one call
// at a time, save those that Check itself causes through [Question.Ask]. See
// [Describer] for what else a teacher can say.
type Teacher interface {
	Oracle
	// Check compares the bar language of a hypothesis with the teacher's.
	//
	// A counterexample that needs more than Options.MaxNames bound names at
	// once ends the run, so Check gives one only if it has no other.
	Check(ctx context.Context, q Question) (Verdict, error)
}

// A Question is an equivalence query.
type Question struct {
	// Hypothesis is trimmed, and has the whole of the present alphabet.
	Hypothesis *automata.Automaton
	// Ask leads to the teacher's own Member by way of the cache, the constants
	// and the limit on queries. What gets through is counted as test queries,
	// and no two of them are α-equivalent. Ask is not for concurrent use.
	Ask Oracle
	// Options are those of the run, with Kind and Signature filled in.
	Options Options
	// Round counts the equivalence queries, from 1.
	Round int
}

// A Verdict answers a [Question].
type Verdict struct {
	// Counterexample is in exactly one of the two languages, under any names.
	// It is nil if the teacher found none.
	Counterexample *nf.Input
	// In says whether the teacher's language is the one that contains it.
	In bool
	// Exact says that there is no counterexample, and not just that none was found.
	Exact bool
	// Coverage says how far the tests reached, if none failed.
	Coverage Coverage
}

// A Store keeps answers from one run to the next. [Learn] looks an input up only
// when it would otherwise ask the teacher, so a resumed run takes the same
// course as one that was never stopped.
type Store interface {
	// Lookup returns the answer for the input with this [nf.Normal] form.
	Lookup(normal string) (answer, ok bool)
	// Record is given each of the teacher's answers as it arrives.
	Record(x nf.Input, answer bool) error
	// Sync is called after each batch of answers, before any of them is used.
	Sync() error
}

// A ConfirmingStore also keeps which answers the teacher has given twice, so that
// a resumed run need not confirm them again.
type ConfirmingStore interface {
	Store
	// Confirm is called in place of Record for an answer that repeats an earlier one.
	Confirm(x nf.Input, answer bool) error
	// Confirmed reports whether it has been, for the input with this [nf.Normal] form.
	Confirmed(normal string) bool
}
