package learn

import "github.com/barsat/barsat/nf"

// A Describer is a teacher that tells [Learn] about itself, as those of [Target]
// and [Tested] do.
//
// A teacher that wraps another, say to count its queries, need not be one. With
// the method
//
//	Unwrap() Teacher
//
// it has the description of the teacher inside. Learn never calls that one directly.
type Describer interface {
	Teacher
	Describe() Description
}

// A Description is what a teacher knows of its inputs and its own method. The
// zero value says nothing, and leaves it all to [Options].
type Description struct {
	// Kind, if not nil, is the kind of its inputs, whatever Options.Kind says.
	Kind *nf.Kind
	// Signature lists symbols of its trees. They join Options.Signature.
	Signature []Symbol
	// Method is how it answers equivalence queries.
	Method Method
}

// A Method is a way to answer equivalence queries.
type Method uint8

// The methods.
const (
	// UnknownMethod may be costly, so a hypothesis must first agree with all
	// earlier answers.
	UnknownMethod Method = iota
	// ByComparison compares automata, which is faster than that.
	ByComparison
	// ByTesting asks a system, which may need ever more names and may give a wrong
	// answer. So names have a bound by default, and answers are confirmed.
	ByTesting
)

// describe returns the description of a teacher, or of the first one inside it
// that has any. See [Describer].
func describe(t Teacher) Description {
	switch t := t.(type) {
	case Describer:
		return t.Describe()
	case interface{ Unwrap() Teacher }:
		return describe(t.Unwrap())
	case Func, *Func:
		// A method would also pass to the types that embed a Func and have a Check of their own.
		return Description{Method: ByTesting}
	}
	return Description{}
}
