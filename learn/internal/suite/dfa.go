package suite

import (
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/learn/internal/alpha"
	"github.com/barsat/barsat/nf"
)

// A DFA is the complete DFA of a bar language within an alphabet, ready for
// conformance testing.
type DFA struct {
	*table.DFA
	letters []nf.Letter
	coder   *alpha.Coder
	name    []int   // for each letter, the number of its name's bar letter; -1 for a constant
	reached []int   // the reachable states, the nearest first
	access  [][]int // for each of them, a shortest word that leads there
	leaf    []*split
}

// A split is a node of a splitting tree: the states that agree on the words of
// all nodes above it.
type split struct {
	parent *split
	depth  int
	word   []int // tells its two children apart
	states []int // only in a leaf
}

// NewDFA returns the DFA of the words over an alphabet that a deterministic
// automaton accepts literally. The alphabet's constants are the names that have
// no bar letter.
func NewDFA(ctx context.Context, h *automata.Automaton, a nf.Alphabet) (*DFA, error) {
	m := &DFA{letters: a.Letters()}
	labels := make([]nf.Label, len(m.letters))
	for i, l := range m.letters {
		labels[i].Letter = l
		m.name = append(m.name, slices.Index(m.letters, nf.Letter{Name: l.Name, Bar: true}))
	}
	m.coder = alpha.NewCoder(labels)
	t := table.Table(h.Table())
	t.Rules = nil
	for _, r := range h.Table().Rules {
		r.Label = slices.Index(m.letters, h.Labels()[r.Label].Letter)
		if r.Label >= 0 {
			t.Rules = append(t.Rules, r)
		}
	}
	complete, ok := t.Complete(len(m.letters))
	if !ok {
		return nil, errors.New("the Wp-method needs a deterministic word automaton")
	}
	m.DFA = complete
	m.explore()
	return m, m.separate(ctx)
}

// explore finds access words. None uses a name that it has not bound, since
// that would be no test.
func (m *DFA) explore() {
	m.reached = []int{m.Start}
	m.access = make([][]int, m.States())
	m.access[m.Start] = []int{}
	for i := 0; i < len(m.reached); i++ {
		word := m.access[m.reached[i]]
		for a := range m.letters {
			q := m.Next(m.reached[i], a)
			if m.access[q] == nil && m.follows(word, a) {
				m.access[q] = append(slices.Clip(word), a)
				m.reached = append(m.reached, q)
			}
		}
	}
}

// follows reports whether letter a is a constant, a binder, or a name that word binds.
func (m *DFA) follows(word []int, a int) bool {
	return m.name[a] < 0 || m.name[a] == a || slices.Contains(word, m.name[a])
}

// separate builds the splitting tree as in Moore's algorithm, with a round for
// each length of word, so that two states are told apart by a shortest one.
func (m *DFA) separate(ctx context.Context) error {
	root := &split{}
	m.leaf = slices.Repeat([]*split{root}, m.States())
	for q := range m.States() {
		root.states = append(root.states, q)
	}
	leaves := m.divide(root, nil)
	divided := true
	for length := 1; divided; length++ {
		todo := leaves
		leaves = nil
		divided = false
		for i := 0; i < len(todo); i++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			if word := m.separator(todo[i].states, length); word != nil {
				todo = append(todo, m.divide(todo[i], word)...)
				divided = true
			} else if len(todo[i].states) > 1 {
				leaves = append(leaves, todo[i])
			}
		}
	}
	return nil
}

// separator returns a word of at most this length on which some of the states
// disagree, or nil.
func (m *DFA) separator(states []int, length int) []int {
	for a := range m.letters {
		above := m.leaf[m.Next(states[0], a)]
		for _, q := range states[1:] {
			above = commonAncestor(above, m.leaf[m.Next(q, a)])
		}
		if above.states == nil && len(above.word) < length {
			return append([]int{a}, above.word...)
		}
	}
	return nil
}

func commonAncestor(s, t *split) *split {
	for s != t {
		if t.depth > s.depth {
			t = t.parent
		} else {
			s = s.parent
		}
	}
	return s
}

// divide splits a leaf by a word, and returns the leaves that take its place.
func (m *DFA) divide(s *split, word []int) []*split {
	yes, no := &split{parent: s, depth: s.depth + 1}, &split{parent: s, depth: s.depth + 1}
	for _, q := range s.states {
		side := no
		if m.Accepting[m.Run(q, word)] {
			side = yes
		}
		m.leaf[q] = side
		side.states = append(side.states, q)
	}
	s.word = word
	s.states = nil
	return slices.DeleteFunc([]*split{yes, no}, func(s *split) bool { return s.states == nil })
}

// identifier returns the words that tell q from all other states, the empty
// word first. Any two states' identifiers share a word that tells them apart.
func (m *DFA) identifier(buf [][]int, q int) [][]int {
	buf = buf[:0]
	for s := m.leaf[q].parent; s != nil; s = s.parent {
		buf = append(buf, s.word)
	}
	slices.Reverse(buf)
	return buf
}

func (m *DFA) input(word []int) (nf.Input, bool) {
	d := draft{labels: make([]nf.Label, len(word))}
	for p, a := range word {
		d.labels[p].Letter = m.letters[a]
	}
	return d.input(nf.Word)
}
