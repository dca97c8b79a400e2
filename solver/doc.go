// Package solver owns the questions that are asked up to renaming.
//
// The main one is counterexample processing: [Solve] renames an input into a
// hypothesis's alphabet (step 1), and looks for a renaming that the hypothesis
// literally accepts (step 2), by SAT or by a product search. [Solver.SolveAll]
// lists such renamings, and [Extend] finds the fewest letters that let inputs fit
// an alphabet. [Solver.Accepts] decides membership, and
// [Subset] and [Equiv] compare languages.
//
// Every witness is checked before it is returned. Where work stops early, the
// error is an [*nf.LimitError] or that of the context, and the answer is unknown.
package solver
