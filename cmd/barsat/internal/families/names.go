package families

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// These families have as many names as their size.

// tight is the paper's witness that the closure needs k! states.
func tight(_ *rand.Rand, size int, yield func(Problem) bool) {
	const uses = 5
	b, word := newBuilder(nf.Word), binders(names(size))
	for _, name := range names(size) {
		word = append(word, slices.Repeat([]string{name}, uses)...)
	}
	for i, l := range word {
		b.Rule(state(i), l, state(i+1))
	}
	b.Accept(state(len(word)))
	accepted := b.problem(wordOf(word), solver.Accepted)
	if yield(accepted) {
		last := len(word) - 1
		word[last], word[last-uses] = word[last-uses], word[last]
		yield(Problem{accepted.Hypothesis, wordOf(word), solver.Rejected})
	}
}

func late(r *rand.Rand, size int) Problem {
	const uses, readable = 3, 0.6
	b, all := newBuilder(nf.Word), names(size)
	planted, bars := shuffled(r, all), binders(all)
	for i := range size {
		b.rules(state(i), bars, state(i+1))
	}
	used := slices.Repeat(planted, uses)
	for i, want := range used {
		for _, name := range all {
			if name == want || r.Float64() < readable {
				b.Rule(state(size+i), name, state(size+i+1))
			}
		}
	}
	b.Accept(state(size + len(used)))
	return b.problem(wordOf(binders(planted), used), solver.Accepted)
}

// allLive returns the word that binds so many names, and then uses each.
func allLive(size int) nf.Input { return wordOf(binders(variables(size)), variables(size)) }

func hall(_ *rand.Rand, size int) Problem {
	b, lacking := newBuilder(nf.Word), names(size)[size-1]
	b.loops(state(0), names(size-1))
	b.rules(state(0), []string{"|" + lacking, lacking}, "sink")
	b.Accept(state(0))
	return b.problem(allLive(size), solver.Rejected)
}

func hall2(_ *rand.Rand, size int) Problem {
	b := newBuilder(nf.Word)
	b.loops(state(0), names(size)[1:])
	b.loops(state(1), names(size)[:size-1])
	b.Start(state(1))
	b.Accept(state(0), state(1))
	return b.problem(allLive(size), solver.Rejected)
}

// pigeons has no two names alike: choice i lacks name i.
func pigeons(_ *rand.Rand, size int) Problem {
	b, all := newBuilder(nf.Tree), names(size)
	for i, name := range all {
		choice := numbered("c", i)
		b.Rule(state(0), "|"+name+".bind", state(0))
		b.Rule(state(0), "_.choose", choice)
		b.Rule(choice, "_.pair", choice, choice)
		for _, other := range all {
			if other != name {
				b.Rule(choice, other+".leaf")
			}
		}
	}
	var balanced func(leaves []string) string
	balanced = func(leaves []string) string {
		half := len(leaves) / 2
		if half == 0 {
			return leaves[0] + ".leaf"
		}
		return "pair(" + balanced(leaves[:half]) + "," + balanced(leaves[half:]) + ")"
	}
	text := below(variables(size), "choose("+balanced(variables(size))+")")
	return b.problem(disguised(nf.Tree, text), solver.Rejected)
}

// below returns the text of a tree under a binder for each of some names.
func below(names []string, tree string) string {
	return strings.Join(binders(names), ".bind(") + ".bind(" + tree + strings.Repeat(")", len(names))
}

// hamilton has a name and a state for each vertex. As all its binders are live
// together, their uses spell a path that visits no vertex twice.
func hamilton(r *rand.Rand, size int) Problem {
	const edgesPerVertex = 1.6
	b, vertices := newBuilder(nf.Word), names(size)
	b.rules(state(0), binders(vertices), state(0))
	for _, v := range vertices {
		b.Rule(state(0), v, v)
	}
	b.Accept(vertices...)
	path := r.Perm(size)
	edges, seen := [][2]int{}, map[[2]int]bool{}
	for float64(len(edges)) < edgesPerVertex*float64(size) {
		u, v := r.IntN(size), r.IntN(size)
		if len(edges) < size-1 {
			u, v = path[len(edges)], path[len(edges)+1]
		}
		edge := [2]int{min(u, v), max(u, v)}
		if u != v && !seen[edge] {
			seen[edge] = true
			edges = append(edges, edge)
			b.Rule(vertices[u], vertices[v], vertices[v])
			b.Rule(vertices[v], vertices[u], vertices[u])
		}
	}
	return b.problem(allLive(size), solver.Accepted)
}
