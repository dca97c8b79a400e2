package learn

import (
	"errors"
	"fmt"

	"github.com/barsat/barsat/nf"
)

// The errors, wrapped, for a teacher or a learner that breaks the rules of its interface.
var (
	ErrBadTeacher = errors.New("bad teacher")
	ErrBadLearner = errors.New("bad learner")
)

func badTeacher(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrBadTeacher, fmt.Errorf(format, args...))
}

func badLearner(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrBadLearner, fmt.Errorf(format, args...))
}

// ModelStates is the resource that Options.MaxModelStates limits.
const ModelStates nf.Resource = "states in a hypothesis"

func isLimit(err error) bool {
	_, ok := errors.AsType[*nf.LimitError](err)
	return ok
}

// explainLimit adds the likely cause to the limit on queries, if the teacher
// tests without saying so, and so names had no bound.
func explainLimit(err error, o Options, c Counts) error {
	limit, ok := errors.AsType[*nf.LimitError](err)
	if ok && limit.Resource == nf.Queries && limit.Detail == "" && o.MaxNames == 0 && c.TestQueries > 0 {
		limit.Detail = "the system may need ever more names; set the option MaxNames, or have the teacher describe itself"
	}
	return err
}

// A ContradictionError says that a teacher gave both answers for one input, or
// for two that are α-equivalent.
type ContradictionError struct {
	Input nf.Input
	First bool // the earlier answer; the later one was its opposite
}

// Error shows the input and both answers.
func (e *ContradictionError) Error() string {
	return fmt.Sprintf("the teacher contradicts itself on %v: first it said %s, then %s",
		e.Input, answerText(e.First), answerText(!e.First))
}

// A CounterexampleError says that a teacher's counterexample is none: the
// hypothesis already gives the teacher's answer.
type CounterexampleError struct {
	Input  nf.Input
	Answer bool // of both
}

// Error shows the input and both answers.
func (e *CounterexampleError) Error() string {
	return fmt.Sprintf("%v is no counterexample: the teacher says %s, and the hypothesis says %[2]s too",
		e.Input, answerText(e.Answer))
}

// A ConstantError says that the teacher's language has an input with a free
// name that is not among Options.Constants.
type ConstantError struct {
	Input nf.Input
	Name  string
}

// Error shows the input, both answers and the fix.
func (e *ConstantError) Error() string {
	return fmt.Sprintf("the teacher says yes to %v, but the constants say no: add its free name %v to them",
		e.Input, nf.Letter{Name: e.Name})
}

func answerText(answer bool) string {
	if answer {
		return "yes"
	}
	return "no"
}

func wrongKind(what string, x nf.Input, want nf.Kind) error {
	return badOption("Kind", "the %s %v is a %v, but the run is over %vs; set the kind, or have the teacher describe itself", what, x, x.Kind(), want)
}
