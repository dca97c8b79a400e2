// Package ra owns register automata: models whose locations hold data values in
// registers, and whose lines compare an input's arguments with them.
//
// A machine answers each input with an output, by the first line that matches.
// Where no line matches it says nothing, which is how a model of an unbounded
// system ends. An acceptor has no outputs, may take any line that matches, and
// accepts in its final locations.
//
// [Parse] reads the .ra text of an [Automaton], and [New] makes one from a
// [Definition] in numbers.
package ra
