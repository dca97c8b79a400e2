package solver

import (
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
)

// The limits that a zero [Options] stands for.
const (
	DefaultMaxStates  = quota.DefaultStates
	DefaultMaxClauses = cnf.DefaultMaxClauses
)

// Options says how questions are answered. The zero value is a good choice.
type Options struct {
	// Engine decides step 2.
	Engine Engine
	// Semantics is the language that Accepts, Subset and Equiv ask about.
	// Solve ignores it.
	Semantics Semantics
	// Command, if not empty, is a shell command that takes the place of gini.
	// It reads DIMACS on standard input and answers in the format of the SAT
	// competition. With it, the engine Auto means SAT.
	Command string
	// NoPruning leaves only the plain encoding and the plain product search, for comparisons.
	NoPruning bool
	// Explain makes Solve fill in Result.Reached and Result.Conflict. That takes more
	// searches, within a budget of a few tenths of a second and twice the answer's cost.
	Explain bool
	// MaxStates bounds a search: the states of an inclusion check, or those at
	// one place of an input. If 0, it is DefaultMaxStates.
	MaxStates int
	// MaxClauses bounds a formula. If 0, it is DefaultMaxClauses.
	MaxClauses int
	// Jobs is the most cores that one problem of step 2 may use; 0 stands for 1. Its
	// methods then run side by side. Only Result.Stats depends on it.
	Jobs int
}

func (o Options) withDefaults() Options {
	if o.MaxStates <= 0 {
		o.MaxStates = DefaultMaxStates
	}
	if o.MaxClauses <= 0 {
		o.MaxClauses = DefaultMaxClauses
	}
	return o
}

// An Engine is a way to search for an accepted renaming.
type Engine uint8

// The engines.
const (
	Auto    Engine = iota // let both take turns
	SAT                   // encode the problem as clauses
	Product               // search states and names directly, with no formula
)

var engineNames = []string{"auto", "sat", "product"}

// String returns "auto", "sat" or "product".
func (e Engine) String() string { return nameOf(engineNames, e) }

// MarshalText returns the engine's String.
func (e Engine) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText reads an engine's String.
func (e *Engine) UnmarshalText(text []byte) error { return valueOf(engineNames, text, e) }

// A Semantics is a language that an automaton stands for.
type Semantics uint8

// The semantics. Local and Global are languages of data: inputs with no bars.
const (
	Bar     Semantics = iota // every renaming of what the automaton accepts
	Literal                  // what it accepts, letter for letter
	Local                    // the bar language with the bars erased
	Global                   // likewise, but only of inputs in which no two binders share a name
)

var semanticsNames = []string{"bar", "literal", "local", "global"}

// String returns "bar", "literal", "local" or "global".
func (s Semantics) String() string { return nameOf(semanticsNames, s) }

// MarshalText returns the semantics' String.
func (s Semantics) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a semantics' String.
func (s *Semantics) UnmarshalText(text []byte) error { return valueOf(semanticsNames, text, s) }

func nameOf[T ~uint8](names []string, v T) string {
	if int(v) >= len(names) {
		return fmt.Sprintf("%T(%d)", v, uint8(v))
	}
	return names[v]
}

func valueOf[T ~uint8](names []string, text []byte, v *T) error {
	i := slices.Index(names, strings.ToLower(string(text)))
	if i < 0 {
		return fmt.Errorf("choose one of %s", strings.Join(names, ", "))
	}
	*v = T(i)
	return nil
}
