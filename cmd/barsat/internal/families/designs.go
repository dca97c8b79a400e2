package families

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// shortestRulers has the length of the shortest Golomb ruler for each number of marks.
var shortestRulers = [...]int{3: 3, 6, 11, 17, 25, 34, 44, 55}

// golomb binds a name for each mark of a ruler that is one too short, and then one for the
// distance between each two. Those are all live together, so the naming alone keeps them apart.
func golomb(_ *rand.Rand, size int) Problem {
	length := shortestRulers[size] - 1
	b, position, distance := newBuilder(nf.Word), names(length+1), series("d", length+1)
	b.Accept(state(0))
	b.rules(state(0), binders(position), state(0))
	b.Rule(state(0), "end", "rest")
	b.Accept("rest")
	b.rules("rest", distance[1:], "rest")
	for from := range length {
		b.Rule(state(0), position[from], numbered("from", from))
		for to := from + 1; to <= length; to++ {
			b.Rule(numbered("from", from), position[to], numbered("span", to-from))
		}
		b.Rule(numbered("span", from+1), "|"+distance[from+1], state(0))
	}
	marks := variables(size)
	word := binders(marks)
	var spans []string
	for j, to := range marks {
		for _, from := range marks[:j] {
			spans = append(spans, from+to)
			word = append(word, from, to, "|"+from+to)
		}
	}
	return b.problem(wordOf(word, []string{"end"}, spans), solver.Rejected)
}

// network is a lasso that carries the bits of a Boolean network round its loop. Each next bit
// is a random function of a few present ones. The loop makes two steps, and after each some bit
// must have a given value. Two planted states lead to each other.
func network(r *rand.Rand, size int) Problem {
	const banks, read = 2, 5
	b := newBuilder(nf.Lasso)
	b.Accept(state(0))
	var planted [banks][]int
	for bank := range planted {
		for range size {
			planted[bank] = append(planted[bank], r.IntN(2))
		}
	}
	planted[0][0], planted[1][0] = 0, 1
	bit := func(bank, i int) int { return bank*size + i }
	var stem []string
	var steps [banks][]string
	for i := range size {
		stem = append(stem, "|"+use(i))
		b.rules(state(0), binders([]string{valueName(i, 0), valueName(i, 1)}), state(0))

		// The inputs lead down a decision tree, whose node n has the children 2n and 2n+1.
		inputs := append([]int{0}, r.Perm(size)[:min(read-1, size)]...)
		if i > 0 {
			inputs[0] = r.IntN(size)
		}
		table, ends := make([]int, 2<<len(inputs)), [banks]int{}
		for leaf := range table {
			table[leaf] = r.IntN(2)
		}
		for ends[0] == ends[1] {
			for bank := range banks {
				ends[bank] = 1
				for _, input := range inputs {
					ends[bank] = 2*ends[bank] + planted[bank][input]
				}
				table[ends[bank]] = planted[1-bank][i]
			}
			if ends[0] == ends[1] {
				inputs[0] = 0 // on which the two states differ
			}
		}
		node := func(n int) string { return fmt.Sprintf("f%d_%d", i, n) }
		b.Rule(state(0), numbered("next", i), node(1))
		for bank := range banks {
			steps[bank] = append(steps[bank], numbered("next", i))
			for depth, input := range inputs {
				steps[bank] = append(steps[bank], use(bit(bank, input)))
				for n := 1 << depth; n < 2<<depth; n++ {
					b.Rule(node(n), valueName(bit(bank, input), 0), node(2*n))
					b.Rule(node(n), valueName(bit(bank, input), 1), node(2*n+1))
				}
			}
			steps[bank] = append(steps[bank], "|"+use(bit(1-bank, i)))
			for leaf := len(table) / 2; leaf < len(table); leaf++ {
				b.Rule(node(leaf), "|"+valueName(bit(1-bank, i), table[leaf]), state(0))
			}
		}
	}
	for bank := range banks {
		b.Rule(state(0), valueName(bit(bank, 0), planted[bank][0]), state(0))
	}
	return b.problem(lassoOf(stem, slices.Concat([]string{use(bit(0, 0))}, steps[0], []string{use(bit(1, 0))}, steps[1])), solver.Accepted)
}

// dominating is a tree. Below a binder for each vertex of a random graph, it checks that each vertex
// or one of its neighbours is chosen, and counts the chosen ones in a balanced sum. A fifth may be.
func dominating(r *rand.Rand, size int) Problem {
	const neighbours, share = 4, 5
	b, chosen := newBuilder(nf.Tree), size/share
	count, holds := series("count", chosen+2), state(size)
	for x := range size {
		for v := range 2 {
			b.Rule(state(x), "|"+valueName(x, v)+".bind", state(x+1))
			b.Rule(count[v], valueName(x, v)+".leaf")
		}
	}
	b.Rule(holds, "_.and", holds, holds)
	for n := range chosen + 1 {
		b.Rule(holds, "_.few", count[n])
		if n > 0 {
			b.Rule(holds, "_.some", count[n])
		}
		for left := range n + 1 {
			b.Rule(count[n], "_.plus", count[left], count[n-left])
		}
	}
	var sum func(vertices []int) string
	sum = func(vertices []int) string {
		if len(vertices) == 1 {
			return use(vertices[0]) + ".leaf"
		}
		return "plus(" + sum(vertices[:len(vertices)/2]) + "," + sum(vertices[len(vertices)/2:]) + ")"
	}
	order := r.Perm(size)
	var text strings.Builder
	for x := range size {
		near := slices.Concat(r.Perm(size)[:neighbours], []int{x})
		slices.Sort(near)
		text.WriteString("and(some(" + sum(slices.Compact(near)) + "),")
	}
	text.WriteString("few(" + sum(order) + ")" + strings.Repeat(")", size))
	return b.problem(disguised(nf.Tree, below(variables(size), text.String())), solver.Unknown)
}
