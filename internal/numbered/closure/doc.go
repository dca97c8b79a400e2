// Package closure reads a bar automaton up to renaming. Each of its names is
// then a register, which holds the name that the input has in its place: a bar
// letter stores, and a plain letter compares.
//
// A [Machine] is a trimmed automaton in that view, and a [Config] is a state
// with its registers. These are the states of the paper's closure, but where the
// paper drops registers by guessing, here a register is dropped when it is
// overwritten or can no longer be read. [Closure] follows configurations from
// the start or the root, and [Climber] from the leaves of a tree.
package closure
