package families

import (
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// In these families, exchanging two colours moves states as well as names.

type undirected struct {
	vertices int
	edges    [][2]int
}

// mycielskian returns a graph with no triangle that needs so many colours.
func mycielskian(colours int) undirected {
	g := undirected{2, [][2]int{{0, 1}}}
	for range colours - 2 {
		n, old := g.vertices, g.edges
		for _, e := range old { // the twin of v is n+v, and has the neighbours of v
			g.edges = append(g.edges, [2]int{e[0], n + e[1]}, [2]int{n + e[0], e[1]})
		}
		for v := range n {
			g.edges = append(g.edges, [2]int{n + v, 2 * n})
		}
		g.vertices = 2*n + 1
	}
	return g
}

// checkEdges lists the edges in a random order, and has their ends differ.
func (p *puzzle) checkEdges(r *rand.Rand, g undirected) {
	for first := range p.values {
		seen := numbered("saw", first)
		p.onValue(ready, first, seen)
		for second := range p.values {
			if second != first {
				p.onValue(seen, second, ready)
			}
		}
	}
	for _, i := range r.Perm(len(g.edges)) {
		p.uses(g.edges[i][:]...)
	}
}

func myciel(r *rand.Rand, size int) Problem {
	g := mycielskian(size + 1)
	p := newPuzzle(nf.Word, g.vertices, size)
	p.checkEdges(r, g)
	return p.expecting(solver.Rejected)
}

// pool is myciel, but each vertex may take any name of a colour.
func pool(r *rand.Rand, size int) Problem {
	g := mycielskian(size + 1)
	p := &puzzle{newBuilder(nf.Word), g.vertices, size, binders(variables(g.vertices))}
	p.Start(ready)
	p.Accept(ready)
	for x := range g.vertices {
		for colour := range size {
			p.Rule(ready, "|"+valueName(x, colour), ready)
		}
	}
	p.checkEdges(r, g)
	return p.expecting(solver.Rejected)
}

// queen colours a chessboard so that no two queens of one colour attack each other.
func queen(r *rand.Rand, size int) Problem {
	fewestColours := []int{4: 5, 5: 5, 6: 7, 7: 7, 8: 9, 9: 10}
	g := undirected{vertices: size * size}
	for v := range g.vertices {
		for u := range v {
			down, across := v/size-u/size, v%size-u%size
			if down == 0 || across == 0 || down == across || down == -across {
				g.edges = append(g.edges, [2]int{u, v})
			}
		}
	}
	p := newPuzzle(nf.Word, g.vertices, fewestColours[size])
	p.checkEdges(r, g)
	return p.expecting(solver.Accepted)
}

// schur colours the numbers up to its size so that no a, b and a+b have one colour.
// The sums are the loop of a lasso.
func schur(r *rand.Rand, size int) Problem {
	const colours, schurNumber = 4, 44
	p := newPuzzle(nf.Lasso, size, colours)
	for c := range colours {
		once, twice := numbered("once", c), numbered("twice", c)
		p.onValue(ready, c, once)
		p.onValue(once, c, twice)
		p.onValue("mixed", c, ready)
		for other := range colours {
			if other != c {
				p.onValue(once, other, "mixed")
				p.onValue(twice, other, ready)
			}
		}
	}
	var sums [][]int
	for a := 1; 2*a <= size; a++ {
		for b := a; a+b <= size; b++ {
			sums = append(sums, []int{a - 1, b - 1, a + b - 1})
		}
	}
	for _, i := range r.Perm(len(sums)) {
		p.uses(sums[i]...)
	}
	expect := solver.Accepted
	if size > schurNumber {
		expect = solver.Rejected
	}
	return p.problem(lassoOf(p.word[:size], p.word[size:]), expect)
}

// registers allocates registers to a straight-line program, which was written with an
// allocation in hand. Each operand follows the class of registers that it needs.
func registers(r *rand.Rand, size int) Problem {
	const count, leastLive = 16, 14
	const pinned, classed = 0.04, 0.3 // the shares of operands that need one register, and at least a class
	b, all := newBuilder(nf.Word), names(count)
	b.Accept(state(0))
	classesOf := func(register int) []string {
		return []string{numbered("only", register), numbered("half", 2*register/count), numbered("parity", register%2), "any"}
	}
	for register, name := range all {
		for _, class := range classesOf(register) {
			b.Rule(state(0), class, class)
			b.rules(class, []string{name, "|" + name}, state(0))
		}
	}
	var word []string
	operand := func(bar string, register int) {
		classes := classesOf(register)
		class := classes[3]
		if draw := r.Float64(); draw < pinned {
			class = classes[0]
		} else if draw < classed {
			class = pick(r, classes[1:3])
		}
		word = append(word, class, bar+all[register])
	}
	var live []int
	free := r.Perm(count)
	move := func(from, to *[]int) int {
		i := r.IntN(len(*from))
		register := (*from)[i]
		*from, *to = slices.Delete(*from, i, i+1), append(*to, register)
		return register
	}
	for range size {
		if len(free) == 0 || len(live) >= leastLive && r.IntN(3) == 0 {
			operand("", move(&live, &free))
		}
		operand("|", move(&free, &live))
	}
	for _, register := range live {
		operand("", register)
	}
	return b.problem(wordOf(word), solver.Accepted)
}
