// Package simplify makes a formula smaller before a solver sees it. It propagates
// units, merges equivalent literals, drops subsumed clauses and eliminates variables.
// The result is satisfiable exactly if the formula is, and its models can be extended.
//
// Each clause that it adds follows from the earlier ones by unit propagation, so the
// list of them is the start of a DRAT proof.
package simplify

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
)

// The work is cut off after leastEffort steps and effortPerClause for each clause, which
// keeps it linear. The benchmark families end well before that.
const leastEffort, effortPerClause = 1 << 24, 1 << 11

// mostClauses is the size of the largest formula that is simplified, which takes some 500 MiB.
const mostClauses = 2_000_000

// A Result is a simplified formula. Its variables are numbered anew.
type Result struct {
	cnf.Formula
	original  []cnf.Lit // for each of its variables
	variables int       // of the original
	removed   []removal
}

// A removal is a clause that was taken out with the variable of its literal pivot. A model
// that makes all its lits false is mended by making the pivot true. Until then, a removed
// variable is false.
type removal struct {
	pivot cnf.Lit
	lits  []cnf.Lit
}

// Run simplifies f. Each clause that it derives also goes to lemmas.
func Run(m *quota.Meter, f cnf.Formula, lemmas cnf.Sink) (*Result, error) {
	variables, clauses := f.Size()
	if clauses > mostClauses {
		return unchanged(f), nil
	}
	s := newStore(m, variables, clauses)
	if err := f.Emit(m.Context(), s); err != nil {
		return nil, err
	}
	s.lemmas = lemmas
	s.deadline = m.Spent() + leastEffort + effortPerClause*int64(clauses)
	s.propagate()
	for progress := true; progress && s.mayGoOn(); {
		merged := s.mergeEquivalents()
		s.subsume()
		progress = s.eliminate() || merged
	}
	if s.err != nil {
		return nil, s.err
	}
	return s.result(), m.Err()
}

func unchanged(f cnf.Formula) *Result {
	variables, _ := f.Size()
	r := &Result{Formula: f, original: make([]cnf.Lit, variables+1), variables: variables}
	for v := range r.original {
		r.original[v] = cnf.Lit(v)
	}
	return r
}

func (s *store) result() *Result {
	left := &cnf.Clauses{}
	r := &Result{Formula: left, original: []cnf.Lit{0}, variables: s.variables, removed: s.removed}
	if s.refuted {
		_ = left.Add(nil) // it never fails
		return r
	}
	renumbered := make([]cnf.Lit, s.variables+1)
	for v := cnf.Lit(1); int(v) <= s.variables; v++ {
		if len(s.occurrences(v))+len(s.occurrences(-v)) > 0 {
			renumbered[v] = cnf.Lit(len(r.original))
			r.original = append(r.original, v)
		}
	}
	var lits []cnf.Lit
	for _, c := range s.clauses {
		if c.lits != nil {
			lits = translate(lits[:0], c.lits, renumbered)
			_ = left.Add(lits)
		}
	}
	return r
}

// translate appends the literals, each with its variable replaced as the table says.
func translate(to, lits, table []cnf.Lit) []cnf.Lit {
	for _, l := range lits {
		if l > 0 {
			to = append(to, table[l])
		} else {
			to = append(to, -table[-l])
		}
	}
	return to
}

// Original appends the literals of the original formula that these stand for.
func (r *Result) Original(to, lits []cnf.Lit) []cnf.Lit { return translate(to, lits, r.original) }

// Extend turns a model of the result into one of the original formula.
func (r *Result) Extend(model cnf.Model) cnf.Model {
	extended := make(cnf.Model, r.variables+1)
	for v := 1; v < len(r.original); v++ {
		extended[r.original[v]] = model.Holds(cnf.Lit(v))
	}
	for _, c := range slices.Backward(r.removed) {
		if !slices.ContainsFunc(c.lits, extended.Holds) {
			extended[c.pivot.Var()] = c.pivot > 0
		}
	}
	return extended
}
