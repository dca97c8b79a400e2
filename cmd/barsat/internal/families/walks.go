package families

import (
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// These families have random hypotheses. Their inputs are the letters of random runs.

// A randomAutomaton has the transitions of each state, and no dead end.
type randomAutomaton struct {
	r       *rand.Rand
	names   []string
	letters [][]string
	targets [][]int
	// useBias is how often a walk takes a plain letter though it could bind.
	useBias float64
}

func newRandom(r *rand.Rand, states, nameCount int) *randomAutomaton {
	return &randomAutomaton{r: r, names: names(nameCount), letters: make([][]string, states), targets: make([][]int, states)}
}

func (m *randomAutomaton) add(from int, letter string, to int) {
	m.letters[from] = append(m.letters[from], letter)
	m.targets[from] = append(m.targets[from], to)
}

// newDFA returns a deterministic automaton with about 70% of its transitions.
func newDFA(r *rand.Rand, states, nameCount int) *randomAutomaton {
	const density = 0.7
	m := newRandom(r, states, nameCount)
	for q := range states {
		for _, name := range m.names {
			for _, l := range []string{name, "|" + name} {
				if l == "|a0" || r.Float64() < density {
					m.add(q, l, r.IntN(states))
				}
			}
		}
	}
	return m
}

// newNFA returns an automaton with so many transitions for each state and
// letter, on average, and a cycle of binders through all its states.
func newNFA(r *rand.Rand, states, nameCount int, density float64) *randomAutomaton {
	m := newRandom(r, states, nameCount)
	m.useBias = 0.75
	for q := range states {
		for _, l := range slices.Concat(m.names, binders(m.names)) {
			for left := density; r.Float64() < left; left-- {
				m.add(q, l, r.IntN(states))
			}
		}
		m.add(q, "|"+pick(r, m.names), (q+1)%states)
	}
	return m
}

func newSparse(r *rand.Rand) *randomAutomaton { return newNFA(r, 20, 12, 0.5) }

func (m *randomAutomaton) addTo(b *builder) {
	b.States(series("q", len(m.letters))...)
	for q, letters := range m.letters {
		for i, l := range letters {
			b.Rule(state(q), l, state(m.targets[q][i]))
		}
	}
}

// builder returns a word automaton with these transitions, which starts at q0.
func (m *randomAutomaton) builder() *builder {
	b := newBuilder(nf.Word)
	m.addTo(b)
	return b
}

// walk returns the letters of a random run from q, and where it ends.
func (m *randomAutomaton) walk(q, steps int) ([]string, int) {
	return m.walkWith(q, steps, func(string) bool { return true })
}

// closedWalk is like walk, but uses no name before it has bound it.
func (m *randomAutomaton) closedWalk(q, steps int) ([]string, int) {
	bound := map[string]bool{}
	return m.walkWith(q, steps, func(letter string) bool {
		if letter[0] == '|' {
			bound[letter[1:]] = true
			return true
		}
		return bound[letter]
	})
}

// walkWith draws each letter until take agrees to it.
func (m *randomAutomaton) walkWith(q, steps int, take func(letter string) bool) ([]string, int) {
	word := make([]string, 0, steps)
	for len(word) < steps {
		i := m.r.IntN(len(m.letters[q]))
		letter := m.letters[q][i]
		passOver := letter[0] == '|' && m.useBias > 0 && m.r.Float64() < m.useBias
		if !passOver && take(letter) {
			word = append(word, letter)
			q = m.targets[q][i]
		}
	}
	return word, q
}

// way returns the letters of a shortest run between two states, if there is one.
func (m *randomAutomaton) way(from, to int) (word []string, ok bool) {
	path := graph.Path(m.targets, []int{from}, to)
	for i := 1; i < len(path); i++ {
		q := path[i-1]
		word = append(word, m.letters[q][slices.Index(m.targets[q], path[i])])
	}
	return word, path != nil
}

func learner(r *rand.Rand, size int, yield func(Problem) bool) {
	const states, finalStates, shortest, longest = 200, 20, 10, 40
	m := newDFA(r, states, 4)
	b := m.builder()
	for _, q := range r.Perm(states)[:finalStates] {
		b.Accept(state(q))
	}
	h := must(b.Automaton())
	for range size {
		word, end := m.walk(0, shortest+r.IntN(longest-shortest+1))
		p := Problem{Hypothesis: h, Input: wordOf(word)}
		if h.Accepting(end) {
			p.Expect = solver.Accepted
		}
		if !yield(p) {
			return
		}
	}
}

// endingIn returns the problem of a word that is accepted in one state.
func (m *randomAutomaton) endingIn(word []string, end int) Problem {
	b := m.builder()
	b.Accept(state(end))
	return b.problem(wordOf(word), solver.Accepted)
}

func long(r *rand.Rand, size int) Problem {
	m := newDFA(r, 50, 4)
	return m.endingIn(m.walk(0, size))
}

func sparse(r *rand.Rand, size int) Problem {
	m := newSparse(r)
	return m.endingIn(m.closedWalk(0, size))
}

func deadend(r *rand.Rand, size int) Problem {
	m := newNFA(r, 200, 5, 2)
	word, end := m.closedWalk(0, size)
	b := m.builder()
	b.Rule(state(end), "end", "done")
	b.Accept("done")
	return b.problem(wordOf(word, []string{"end", "end"}), solver.Rejected)
}
