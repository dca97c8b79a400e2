package fdfa

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/internal/words"
)

// leading is the leading automaton and its learner. It starts in state 0. Some
// lasso tells the access words of any two states apart, so it never has more
// states than the language has residuals.
type leading struct {
	oracle *oracle
	labels int
	access []words.Word
	next   [][]*class // by state and label
	root   *class
}

// A class is a node of the discrimination tree.
type class struct {
	test    lasso
	no, yes *class // nil in a leaf
	state   int    // of a leaf
}

func (c *class) child(in bool) *class {
	if in {
		return c.yes
	}
	return c.no
}

func newLeading(o *oracle, labels int) *leading {
	return &leading{oracle: o, labels: labels, access: []words.Word{nil}, next: [][]*class{nil}, root: &class{}}
}

func (m *leading) step(q, label int) int { return m.next[q][label].state }

func (m *leading) read(q int, w words.Word) int {
	for _, label := range w {
		q = m.step(q, label)
	}
	return q
}

func (m *leading) graph() [][]int {
	next := make([][]int, len(m.next))
	for q := range next {
		for label := range m.labels {
			next[q] = append(next[q], m.step(q, label))
		}
	}
	return next
}

// sift takes every transition down to a leaf, and asks a whole level at a time.
func (m *leading) sift(ctx context.Context) error {
	for {
		var moving []**class
		var batch []lasso
		for q := range m.next {
			for len(m.next[q]) < m.labels {
				m.next[q] = append(m.next[q], m.root)
			}
			for label, c := range m.next[q] {
				if c.yes != nil {
					moving = append(moving, &m.next[q][label])
					batch = append(batch, lasso{slices.Concat(m.access[q], words.Word{label}, c.test.stem), c.test.loop})
				}
			}
		}
		in, err := m.oracle.ask(ctx, batch...)
		if err != nil || len(batch) == 0 {
			return err
		}
		for i, c := range moving {
			*c = (*c).child(in[i])
		}
	}
}

// check asks whether x keeps its answer when an access word stands for its
// stem. If not, it adds a state by Rivest and Schapire's search, and says so.
func (m *leading) check(ctx context.Context, x lasso) (grew bool, err error) {
	w := x.stem
	replaced := func(i int) lasso { return lasso{slices.Concat(m.access[m.read(0, w[:i])], w[i:]), x.loop} }
	in, err := m.oracle.ask(ctx, replaced(0), replaced(len(w)))
	if err != nil || in[0] == in[1] {
		return false, err
	}
	i, err := words.Breakpoint(len(w), func(i int) (bool, error) {
		answer, err := m.oracle.ask(ctx, replaced(i))
		return err == nil && answer[0] == in[0], err
	})
	if err != nil {
		return false, err
	}
	q := m.read(0, w[:i])
	c := m.next[q][w[i]]
	*c = class{test: lasso{w[i+1:], x.loop}, no: &class{state: c.state}, yes: &class{state: c.state}}
	c.child(in[0]).state = len(m.access)
	m.access = append(m.access, words.Append(m.access[q], w[i]))
	m.next = append(m.next, nil)
	return true, m.sift(ctx)
}

// A cycle is a lasso cut so that its loop leads from a state back to that state.
type cycle struct {
	lasso
	states []int // before each label of the loop
}

// cycle cuts x at its head: the least state that it visits for ever.
func (m *leading) cycle(x lasso) cycle {
	turn := map[int]int{} // the first that starts in each state
	q := m.read(0, x.stem)
	for {
		if _, seen := turn[q]; seen {
			break
		}
		turn[q] = len(turn)
		q = m.read(q, x.loop)
	}
	c := cycle{lasso: lasso{
		slices.Concat(x.stem, slices.Repeat(x.loop, turn[q])),
		slices.Repeat(x.loop, len(turn)-turn[q]),
	}}
	for _, label := range c.loop {
		c.states = append(c.states, q)
		q = m.step(q, label)
	}
	return c.from(c.head())
}

func (c cycle) head() int { return slices.Min(c.states) }

// from cuts c at its next visit to a state.
func (c cycle) from(q int) cycle {
	i := slices.Index(c.states, q)
	return cycle{lasso{slices.Concat(c.stem, c.loop[:i]), rotate(c.loop, i)}, rotate(c.states, i)}
}

func rotate[T any](s []T, i int) []T { return slices.Concat(s[i:], s[:i]) }

// returns reports whether w is a loop of the head: not empty, and leading back
// to it through no lesser state.
func (m *leading) returns(head int, w words.Word) bool {
	q := head
	for _, label := range w {
		q = m.step(q, label)
		if q < head {
			return false
		}
	}
	return q == head && len(w) > 0
}
