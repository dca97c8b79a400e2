// Package machine learns a system with inputs and outputs as a machine: a
// deterministic register automaton. It finds the locations, registers, guards and
// made-up values by itself. A system with no data gives a Mealy machine.
//
// The system must treat values alike but for its constants: it may store them,
// compare them for equality, show them and make them up.
package machine
