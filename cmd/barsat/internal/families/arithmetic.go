package families

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// In these families, the states of the hypothesis count.

// remainders lets a path read digits, and then the remainder of their number as a constant.
func (p *puzzle) remainders(base, modulus int) {
	remainder := append([]string{ready}, series("r", modulus)[1:]...)
	for before, from := range remainder {
		for digit := range p.values {
			p.onValue(from, digit, remainder[(before*base+digit)%modulus])
		}
		p.Rule(from, numbered("is", before), ready)
	}
}

func parity(r *rand.Rand, size int) Problem {
	p := newPuzzle(nf.Word, size, 2)
	p.remainders(1, 2)
	for sum := range 2 {
		p.uses(r.Perm(size)...)
		p.says(numbered("is", sum))
	}
	return p.expecting(solver.Rejected)
}

func checksum(r *rand.Rand, size int) Problem {
	const base, modulus, checked = 10, 97, 6
	p := newPuzzle(nf.Word, size, base)
	p.remainders(base, modulus)
	digits := make([]int, size)
	for i := range digits {
		digits[i] = r.IntN(base)
	}
	for range size / 2 {
		number := 0
		for _, x := range r.Perm(size)[:min(checked, size)] {
			p.uses(x)
			number = number*base + digits[x]
		}
		p.says(numbered("is", number%modulus))
	}
	return p.expecting(solver.Accepted)
}

// binpack has a variable for each item, whose value is its bin.
func binpack(r *rand.Rand, size int) Problem {
	const capacity, lightest, heaviest = 40, 10, 18
	var weights []int
	for len(weights) < 3*size {
		a, b := lightest+r.IntN(heaviest-lightest+1), lightest+r.IntN(heaviest-lightest+1)
		if c := capacity - a - b; c >= lightest {
			weights = append(weights, a, b, c)
		}
	}
	slices.SortFunc(weights, func(a, b int) int { return b - a })
	p := newPuzzle(nf.Word, len(weights), size)
	for bin := range size {
		loaded := func(items, load int) string {
			if items == len(weights) {
				return ready
			}
			return fmt.Sprintf("bin%d_%d_%d", bin, items, load)
		}
		p.says(numbered("bin", bin))
		p.Rule(ready, numbered("bin", bin), loaded(0, 0))
		loads := []int{0}
		for item, weight := range weights {
			p.uses(item)
			for _, load := range loads {
				for other := range size {
					if other != bin {
						p.Rule(loaded(item, load), valueName(item, other), loaded(item+1, load))
					}
				}
				if load+weight <= capacity {
					p.Rule(loaded(item, load), valueName(item, bin), loaded(item+1, load+weight))
					loads = append(loads, load+weight)
				}
			}
			slices.Sort(loads)
			loads = slices.Compact(loads)
		}
	}
	return p.expecting(solver.Accepted)
}

// nonogram has a variable for each cell of a random picture. Each row and column has a
// path that checks the lengths of its black blocks.
func nonogram(r *rand.Rand, size int) Problem {
	const white, black, blackShare = 0, 1, 0.4 // fuller pictures are solved line by line
	p := newPuzzle(nf.Word, size*size, 2)
	picture := make([]bool, size*size)
	for cell := range picture {
		picture[cell] = r.Float64() < blackShare
	}
	for line := range 2 * size {
		first, stride := line*size, 1
		if line >= size {
			first, stride = line-size, size
		}
		// The clue is the line with one white cell for each gap, and one at each end.
		cells, clue := make([]int, size), []int{white}
		for i := range cells {
			cells[i] = first + i*stride
			if picture[cells[i]] {
				clue = append(clue, black)
			} else if clue[len(clue)-1] == black {
				clue = append(clue, white)
			}
		}
		if clue[len(clue)-1] == black {
			clue = append(clue, white)
		}
		at := series(fmt.Sprintf("line%d_", line), len(clue))
		p.Rule(ready, numbered("line", line), at[0])
		p.Rule(at[max(len(at)-2, 0)], "end", ready)
		p.Rule(at[len(at)-1], "end", ready)
		for i, colour := range clue {
			for _, cell := range cells {
				if colour == white {
					p.Rule(at[i], valueName(cell, white), at[i])
				}
				if i > 0 {
					p.Rule(at[i-1], valueName(cell, colour), at[i])
				}
			}
		}
		p.says(numbered("line", line))
		p.uses(cells...)
		p.says("end")
	}
	return p.expecting(solver.Accepted)
}

// equations is a tree. Below a binder for each unknown, it has as many equations, each
// between a random term of sums and products and its value modulo a prime.
func equations(r *rand.Rand, size int) Problem {
	const modulus, leaves = 5, 5
	b, value, planted := newBuilder(nf.Tree), series("v", modulus), make([]int, size)
	for x := range planted {
		planted[x] = r.IntN(modulus)
		for v := range modulus {
			b.Rule(state(x), "|"+valueName(x, v)+".bind", state(x+1))
			b.Rule(value[v], valueName(x, v)+".leaf")
		}
	}
	holds := state(size)
	b.Rule(holds, "_.and", holds, holds)
	for v := range modulus {
		b.Rule(holds, numbered("_.is", v), value[v])
		for w := range modulus {
			b.Rule(value[(v+w)%modulus], "_.plus", value[v], value[w])
			b.Rule(value[v*w%modulus], "_.times", value[v], value[w])
		}
	}
	var term func(unknowns []int) (string, int)
	term = func(unknowns []int) (string, int) {
		if len(unknowns) == 1 {
			return use(unknowns[0]) + ".leaf", planted[unknowns[0]]
		}
		cut := 1 + r.IntN(len(unknowns)-1)
		left, v := term(unknowns[:cut])
		right, w := term(unknowns[cut:])
		if r.IntN(2) == 0 {
			return "plus(" + left + "," + right + ")", (v + w) % modulus
		}
		return "times(" + left + "," + right + ")", v * w % modulus
	}
	all := make([]string, size)
	for i := range all {
		text, v := term(r.Perm(size)[:min(leaves, size)])
		all[i] = fmt.Sprintf("is%d(%s)", v, text)
	}
	conjunction := "and(" + strings.Join(all[:size-1], ",and(") + "," + all[size-1] + strings.Repeat(")", size-1)
	return b.problem(disguised(nf.Tree, below(variables(size), conjunction)), solver.Accepted)
}
