// Package families makes the benchmark problems that "barsat generate", the
// tests and the benchmarks share. One size and seed give one sequence.
package families

import (
	"fmt"
	"iter"
	"math/rand/v2"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// A Problem is a counterexample for a hypothesis.
type Problem struct {
	Hypothesis *automata.Automaton
	Input      nf.Input
	Expect     solver.Status // Unknown unless the construction gives the answer
}

// A Family is a kind of problem that comes in all sizes.
type Family struct {
	Name, About string
	least, most int // sizes; at the most, a problem is near a limit on input or memory
	make        maker
}

type maker func(r *rand.Rand, size int, yield func(Problem) bool)

// single is the maker of a family with one problem of each size.
func single(problem func(r *rand.Rand, size int) Problem) maker {
	return func(r *rand.Rand, size int, yield func(Problem) bool) { yield(problem(r, size)) }
}

// All lists the families.
func All() []Family {
	const manyPlaces = nf.MaxPlaces / 2
	return []Family{
		{"learner", "SIZE short words for one hypothesis of 200 states and 4 names", 1, 1 << 30, learner},
		{"long", "one word of SIZE letters, over 4 names", 1, nf.MaxPlaces, single(long)},
		{"tight", "SIZE names live at once, so that the closure has SIZE! states", 2, 100_000, tight},
		{"late", "SIZE binders that may take any name, until their uses decide", 1, 1000, single(late)},
		{"hall", "pigeonholes: SIZE live names, of which the hypothesis takes one fewer", 1, 100_000, single(hall)},
		{"hall2", "pigeonholes behind two initial states, which each lack another name", 2, 100_000, single(hall2)},
		{"pigeons", "a tree with SIZE live names, and SIZE choices that each lack one", 2, 1000, single(pigeons)},
		{"hamilton", "a Hamiltonian path, planted in a sparse graph of SIZE vertices", 5, 100_000, single(hamilton)},
		{"cnf", "four random 3-SAT formulas of SIZE variables, at the hardest ratio", 3, 50_000, cnf},
		{"sparse", "a random run of SIZE letters in a sparse NFA with 12 names", 1, manyPlaces, single(sparse)},
		{"deadend", "SIZE letters over 5 names, then two that no run reads", 1, manyPlaces, single(deadend)},
		{"same", "SIZE letters over 12 names, then two that would have to be equal", 1, manyPlaces, single(same)},
		{"pinned", "SIZE letters, whose first binder gets its one name from the last", 1, manyPlaces, single(pinned)},
		{"far", "8 binders, then SIZE letters among which pairs of them are tested", 1, manyPlaces, single(far)},
		{"core", "SIZE easy letters around 12 binders that are used in reverse", 1, manyPlaces, single(core)},
		{"cores", "SIZE satisfiable 3-SAT formulas, with 2,000 easy letters after each", 1, 2000, single(cores)},
		{"lasso", "a stem and a loop of about SIZE letters each", 1, nf.MaxPlaces / 4, single(lasso)},
		{"orbit", "a lasso whose loop is a sparse run of about SIZE letters", 1, manyPlaces, single(orbit)},
		{"rotate", "a loop of 2 letters whose accepted renaming has 2·SIZE", 2, 100_000, rotate},
		{"shift", "a loop that passes SIZE names along, so that they return after SIZE turns", 2, 1000, single(shift)},
		{"finitely", "a loop that carries SIZE names and ticks, against finitely many ticks", 1, 100_000, single(finitely)},
		{"modulo", "the same loop, against a count of its ticks modulo 5", 1, 100_000, single(modulo)},
		{"tree", "one tree of SIZE nodes, over 3 names", 1, nf.MaxPlaces, single(tree)},
		{"wide", "12 binders above a balanced tree of SIZE leaves", 1, manyPlaces / 2, single(wide)},
		{"myciel", "Mycielski's graph that needs one colour more than the SIZE given", 2, 8, single(myciel)},
		{"pool", "the same, where each colour is a pool of names that any vertex may take", 2, 8, single(pool)},
		{"queen", "the queen's graph of a SIZE × SIZE board, with the fewest colours", 4, 9, single(queen)},
		{"registers", "16 registers, nearly all live, for SIZE instructions that need classes", 1, manyPlaces / 4, single(registers)},
		{"parity", "SIZE bits whose sum is even in one order, and odd in another", 1, 100_000, single(parity)},
		{"checksum", "SIZE digits, and half as many checks modulo 97 on six of them", 2, 1000, single(checksum)},
		{"binpack", "3·SIZE items that fill SIZE bins exactly", 1, 30, single(binpack)},
		{"adders", "two circuits that add numbers of SIZE bits, and would have to differ", 1, 5000, single(adders)},
		{"nonogram", "a picture of SIZE × SIZE cells, from the blocks in its rows and columns", 1, 100, single(nonogram)},
		{"schur", "a lasso: 4 colours for 1 to SIZE, and no a, b and a+b alike", 2, 1000, single(schur)},
		{"equations", "a tree: SIZE polynomial equations modulo 5, in SIZE unknowns", 2, 5000, single(equations)},
		{"golomb", "a ruler with SIZE marks at different distances, one shorter than can be", 3, 10, single(golomb)},
		{"network", "a lasso: a Boolean network of SIZE bits, one of which must blink for ever", 2, 10_000, single(network)},
		{"dominating", "a tree: a fifth of SIZE vertices, among which each vertex has a neighbour", 5, 1000, single(dominating)},
	}
}

// Problems yields the family's problems of a size.
func (f Family) Problems(size int, seed uint64) (iter.Seq[Problem], error) {
	if size < f.least || size > f.most {
		return nil, fmt.Errorf("the size of %s must be from %d to %d", f.Name, f.least, f.most)
	}
	return func(yield func(Problem) bool) { f.make(rand.New(rand.NewPCG(seed, 0)), size, yield) }, nil
}
