// Package ra owns register automata: models whose locations hold data values in
// registers, and whose transitions compare an input's arguments with them.
//
// A machine answers each input with an output, by the first transition that matches.
// Where none matches it says nothing, which is how a model of an unbounded system ends.
// An acceptor has no outputs, may take any transition that matches, and accepts in its
// final locations.
//
// [Parse] reads the .ra text of an [Automaton], and [New] makes one from a
// [Definition] in numbers. A transition is one line of that text, and so its type is [Line].
//
//   - [Automaton.Run] and a [Runner] judge a trace, and a [Simulator] answers inputs.
//   - [Automaton.Search] looks for a [Pattern] in all the traces of a model.
//   - [Equiv] and [Diff] compare two machines.
//   - [Automaton.Trim] and [Automaton.Minimize] shrink a model, and [Automaton.Picture] draws it.
//   - [FromBar] and [Automaton.ToBar] translate from and to bar automata.
package ra

// The files, by job:
//
//	the model    definition, validate, automaton, action
//	reading      scan; parse and jsonread, which fill a draft and resolve its names
//	writing      spell; write and jsonwrite
//	one trace    step and dispatch; runner and runmachine; run, expected, simulator
//	all traces   search, on the symbols of symbolic and vocabulary; witness
//	patterns     pattern, patternparse, patterncheck, rules; find and probe
//	comparing    comparison and symmetry; equiv; diff, diffbound, diffunordered
//	shrinking    live, prover, explore; simplify, trim, minimize
//	pictures     draw, drawlabel, drawhide, drawtraffic
//	bar automata frombar, tobar
