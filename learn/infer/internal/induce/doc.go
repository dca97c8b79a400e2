// Package induce infers a register automaton from traces alone.
//
// It merges states in the red-blue order. Each location holds visits: a place in a
// trace, with the values in the registers there. The visits of a location that go
// on with one input and one pattern of equalities wait at one edge. The edge with
// the most visits is decided first: it leads to an existing location under some
// renaming of the values at hand, or to a new location, or nowhere. Its visits then
// move on along the decided edges.
//
// For a machine, a merge must not contradict any output (machine.go). An acceptor
// has no outputs, so there the next few steps must be alike (acceptor.go). Some
// choices cannot be made edge by edge, and search.go tries those in turn. Few
// traces give too little to go on, so they also get a beam search (beam.go).
//
// Each trace follows the edges that were built from it, so the model passes it,
// however poor the merges.
package induce
