// Package infer learns automata passively: from what has been seen, with no queries.
//
// [FromSample] finds a smallest bar DFA that is right on some labelled words, which
// [Sample.Read] reads from files. [FromLogs] finds a machine or an acceptor that
// passes the traces of some logs, which package trace reads.
package infer
