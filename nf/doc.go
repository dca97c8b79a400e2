// Package nf owns bar inputs: words, lassos and trees whose letters may bind
// names. It reads and writes them, decides α-equivalence by normal forms, finds
// where each name is live, and renames an input into a finite alphabet, which
// is step 1 of counterexample processing.
//
// All three kinds are one type, [Input]: a sequence of places, numbered from 0,
// in reading order or in preorder. The package also holds the error types
// that all of barsat shares: [SyntaxError], [OptionError] and [LimitError].
package nf
