// Package automata owns bar automata: NFAs, Büchi automata and tree automata
// whose letters may bind names. All three are one type, [Automaton]. A [Builder]
// makes one from names and letters, and [New] from a table of numbers.
//
// Here an automaton is read literally, letter for letter. Its bar language is
// every renaming of what it accepts; questions about that are for package
// solver. Package format reads and writes automata as files.
package automata
