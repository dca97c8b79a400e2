// Package barsat has no code. It leads from a task to the package that does it.
//
// barsat implements "Learning Automata with Name Allocation". It learns automata
// over data, such as ids, keys and session tokens. Its engine processes the paper's
// counterexamples: it finds a renaming of one that a hypothesis accepts.
//
// # Process counterexamples
//
//   - [github.com/barsat/barsat/nf] parses words, lassos and trees with binders, and compares them up to renaming.
//   - [github.com/barsat/barsat/automata] builds bar automata, and [github.com/barsat/barsat/automata/format] reads and writes them.
//   - [github.com/barsat/barsat/solver] finds the renaming. It also decides membership, inclusion and equivalence.
//   - [github.com/barsat/barsat/encode] gives the search as clauses, for another SAT solver.
//
// # Learn a program
//
//   - [github.com/barsat/barsat/learn/driver] connects to it, by a TOML file or through the methods of a Go type.
//   - [github.com/barsat/barsat/learn/driver/openapi] writes that file from an OpenAPI description.
//   - [github.com/barsat/barsat/learn/machine] learns a register machine of it, or tests it against one.
//   - [github.com/barsat/barsat/automata/ra] runs and compares such machines, and searches them for patterns.
//   - [github.com/barsat/barsat/learn/blackbox] checks rules on it with no model, and stops at the first bug.
//   - [github.com/barsat/barsat/findings] writes what was found, for people and for CI.
//
// # Check logs
//
//   - [github.com/barsat/barsat/trace] reads logs, and monitors them against a model or patterns.
//   - [github.com/barsat/barsat/learn/infer] infers a model from logs, or from labelled words.
//
// # Learn a bar language
//
//   - [github.com/barsat/barsat/learn] is the paper's algorithm, with its teachers.
//   - [github.com/barsat/barsat/learn/system] makes a teacher of a program that answers yes or no.
//   - [github.com/barsat/barsat/learn/mat] is what a learner of ordinary automata must offer, as
//     [github.com/barsat/barsat/learn/ttt] does.
//
// All packages share the error types of nf. Long work takes a context, and at a
// limit it returns an *nf.LimitError: the answer is then unknown, and never no.
//
// The command is [github.com/barsat/barsat/cmd/barsat], and docs/guide has a page for each of the four jobs.
package barsat
