package families

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// hardestRatio is the number of clauses for each variable at which half of all
// random 3-SAT formulas are satisfiable.
const hardestRatio = 4.26

func cnf(r *rand.Rand, size int, yield func(Problem) bool) {
	const formulas = 4
	for range formulas {
		if !yield(reduce(randomClauses(r, size, func([]int) bool { return true }))) {
			return
		}
	}
}

// plantedClauses returns a random formula that is satisfiable.
func plantedClauses(r *rand.Rand, variableCount int) [][]int {
	model := map[int]bool{}
	for v := 1; v <= variableCount; v++ {
		model[v*randomSign(r)] = true
	}
	return randomClauses(r, variableCount, func(clause []int) bool {
		return slices.ContainsFunc(clause, func(l int) bool { return model[l] })
	})
}

// randomClauses draws clauses of three literals, and keeps those that it is told to.
func randomClauses(r *rand.Rand, variableCount int, keep func(clause []int) bool) [][]int {
	var clauses [][]int
	for len(clauses) < int(math.Round(hardestRatio*float64(variableCount))) {
		var clause []int
		for len(clause) < 3 {
			v := 1 + r.IntN(variableCount)
			if !slices.Contains(clause, v) && !slices.Contains(clause, -v) {
				clause = append(clause, v*randomSign(r))
			}
		}
		if keep(clause) {
			clauses = append(clauses, clause)
		}
	}
	return clauses
}

func randomSign(r *rand.Rand) int { return 1 - 2*r.IntN(2) }

// reduce returns a problem that is accepted exactly if the clauses can be
// satisfied, which shows that step 2 is NP-hard.
func reduce(clauses [][]int) Problem {
	b := newBuilder(nf.Word)
	word := b.checkClauses(clauses, "")
	if !slices.ContainsFunc(clauses, func(c []int) bool { return len(c) == 0 }) {
		b.Accept(state(len(word)))
	}
	return b.problem(wordOf(word), solver.Unknown)
}

// checkClauses returns a word that binds a name for each variable v, and then
// lists each clause's variables. It adds a path from q0 to qN, for a word of N
// letters, that reads each binder as |tv or |fv and checks that each clause has a
// variable with the right sign. The names of its states start with the prefix.
func (b *builder) checkClauses(clauses [][]int, prefix string) (word []string) {
	var used []int
	for _, clause := range clauses {
		for _, l := range clause {
			used = append(used, max(l, -l))
		}
	}
	slices.Sort(used)
	value := func(l int) string {
		if l < 0 {
			return numbered("f", -l)
		}
		return numbered("t", l)
	}
	// After so many letters a run is in open while its clause is not yet true, and else in met.
	open := func(letters int) string { return prefix + state(letters) }
	met := func(letters int) string { return prefix + numbered("met", letters) }

	for i, v := range slices.Compact(used) {
		values := []string{value(v), value(-v)}
		word = append(word, numbered("|x", v))
		b.rules(open(i), binders(values), open(i+1))
		b.Letters(values...) // so that no formula is outside the alphabet
	}
	for _, clause := range clauses {
		for i, l := range clause {
			at := len(word)
			satisfied := open(at + 1)
			if i < len(clause)-1 {
				satisfied = met(at + 1)
				b.Rule(open(at), value(-l), open(at+1))
			}
			b.Rule(open(at), value(l), satisfied)
			if i > 0 {
				b.rules(met(at), []string{value(l), value(-l)}, satisfied)
			}
			word = append(word, numbered("x", max(l, -l)))
		}
	}
	return word
}
