package families

import (
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// These families are long easy words, of which a few letters decide the answer.

// dozen is enough live names that their namings cannot be listed.
const dozen = 12

// churn binds so many names, and then rebinds or uses them at random.
func churn(r *rand.Rand, nameCount, length int) []string {
	const rebinding = 0.2
	uses := variables(nameCount)
	bars := binders(uses)
	word := slices.Clone(bars)
	for range length {
		if r.Float64() < rebinding {
			word = append(word, pick(r, bars))
		} else {
			word = append(word, pick(r, uses))
		}
	}
	return word
}

func same(r *rand.Rand, size int) Problem {
	b := newBuilder(nf.Word)
	b.loops(state(0), names(dozen))
	b.Rule(state(0), "end", state(1))
	for _, name := range names(dozen) {
		b.Rule(state(1), name, "saw_"+name)
		b.Rule("saw_"+name, name, state(2))
	}
	b.Accept(state(2))
	return b.problem(wordOf(churn(r, dozen, size), []string{"end", "x0", "x1"}), solver.Rejected)
}

func pinned(r *rand.Rand, size int) Problem {
	b := newBuilder(nf.Word)
	b.loops(state(0), names(dozen))
	b.Rule(state(0), "end", state(1))
	b.Rule(state(1), names(dozen)[dozen-1], state(2))
	b.Accept(state(2))
	return b.problem(wordOf([]string{"|y"}, churn(r, dozen-1, size), []string{"end", "y"}), solver.Accepted)
}

// far tests each pair of its first binders against a random relation, which one naming meets.
func far(r *rand.Rand, size int) Problem {
	const tested, related = 8, 0.4
	const tests = tested * (tested - 1) / 2
	b, ys := newBuilder(nf.Word), series("y", tested)
	b.loops(state(0), names(dozen))
	b.Accept(state(0))
	planted, word := shuffled(r, names(dozen)), binders(ys)
	for i := range tested {
		for j := range i {
			test := numbered("test", i*tested+j)
			b.Rule(state(0), test, test)
			for _, first := range names(dozen) {
				b.Rule(test, first, test+first)
				for _, second := range names(dozen) {
					if first == planted[i] && second == planted[j] || r.Float64() < related {
						b.Rule(test+first, second, state(0))
					}
				}
			}
			word = append(word, churn(r, dozen-tested, size/tests)...)
			word = append(word, test, ys[i], ys[j])
		}
	}
	return b.problem(wordOf(word), solver.Accepted)
}

// easyStretches returns an automaton over four names, and a source of words that
// lead from q0 back to it.
func easyStretches(r *rand.Rand) (*builder, func(length int) []string) {
	m := newNFA(r, 30, 4, 2)
	for q := range m.letters {
		m.add(q, "|a0", 0)
	}
	b := m.builder()
	b.Accept(state(0))
	return b, func(length int) []string {
		word, _ := m.closedWalk(0, length)
		return append(word, "|a0")
	}
}

func core(r *rand.Rand, size int) Problem {
	b, stretch := easyStretches(r)
	chain := append(series("c", dozen), state(0))
	b.Rule(state(0), "go", chain[0])
	b.rules(chain[0], binders(names(dozen)), chain[0])
	for i, name := range names(dozen) {
		b.Rule(chain[i], name, chain[i+1])
	}
	uses := series("y", dozen)
	bars := binders(uses)
	slices.Reverse(uses)
	return b.problem(wordOf(stretch(size/2), []string{"go"}, bars, uses, stretch(size/2)), solver.Accepted)
}

func cores(r *rand.Rand, size int) Problem {
	const formulas, variableCount, easyLetters = 4, 50, 2000
	b, stretch := easyStretches(r)
	var hard [][]string
	for i := range formulas {
		entry := numbered("go", i)
		letters := b.checkClauses(plantedClauses(r, variableCount), entry+"_")
		b.Rule(state(0), entry, entry+"_"+state(0))
		b.Rule(entry+"_"+state(len(letters)), "back", state(0))
		hard = append(hard, slices.Concat([]string{entry}, letters, []string{"back"}))
	}
	var word []string
	for range size {
		word = append(word, pick(r, hard)...)
		word = append(word, stretch(easyLetters)...)
	}
	return b.problem(wordOf(word), solver.Accepted)
}
