// Package learn owns the learning of bar languages from a teacher.
//
// [Learn] is the paper's teaching assistant. It stands between a [Teacher] of a
// bar language and any learner of ordinary automata (see package mat), and is
// the same for words, lassos and trees. It relays membership queries through a
// cache, renames each counterexample so that the learner can use it, and grows
// the alphabet when no renaming fits.
//
// [Target] is the exact teacher for a known automaton. [Tested] makes a teacher
// of any [Oracle], such as a [Func] or a program run by package system, and
// package journal keeps its answers from run to run. A teacher that wraps one of
// these needs an Unwrap method; see [Describer].
package learn
