package fdfa

import (
	"context"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// A buchi is a Büchi automaton whose states are copies of leading states: each
// of its runs follows the leading automaton's. The first copies are the leading
// automaton itself, and lead to every final copy.
type buchi struct {
	lead   *leading
	copies [][]stateCopy // by leading state
	search search
}

// A stateCopy is a copy of a leading state.
type stateCopy struct {
	final  bool
	next   [][]int // by label, copies of the next leading state
	merged int     // the copy that stands for this one; itself at first
}

func newBuchi(lead *leading, c *cover) *buchi {
	b := &buchi{lead: lead, copies: make([][]stateCopy, len(lead.access))}
	for q, final := range c.final {
		b.add(q, final)
	}
	boundaries := make([][]int, len(b.copies))
	for _, k := range c.components {
		boundaries[k.head] = append(boundaries[k.head], b.addComponent(k))
	}
	for q, copies := range b.copies {
		for label := range copies[0].next {
			copies[0].next[label] = append([]int{0}, boundaries[lead.step(q, label)]...)
		}
	}
	return b
}

func (b *buchi) add(q int, final bool) int {
	i := len(b.copies[q])
	b.copies[q] = append(b.copies[q], stateCopy{final, make([][]int, b.lead.labels), i})
	return i
}

// addComponent returns the component's boundary: the final state between two blocks.
func (b *buchi) addComponent(k *component) (boundary int) {
	type visit struct{ state, lead, copy int }
	boundary = b.add(k.head, true)
	todo := []visit{{0, k.head, boundary}}
	copyOf := map[int]int{} // by state of the blocks
	for ; len(todo) > 0; todo = todo[1:] {
		from := todo[0]
		next := b.copies[from.lead][from.copy].next
		for label, state := range k.blocks.next[from.state] {
			if k.blocks.final(state) {
				next[label] = append(next[label], boundary)
			}
			if state == dead || slices.Max(k.blocks.next[state]) == dead {
				continue
			}
			if _, ok := copyOf[state]; !ok {
				q := b.lead.step(from.lead, label)
				copyOf[state] = b.add(q, false)
				todo = append(todo, visit{state, q, copyOf[state]})
			}
			next[label] = append(next[label], copyOf[state])
		}
	}
	return boundary
}

// table returns b in numbers, trimmed and shrunk by simulation.
func (b *buchi) table(ctx context.Context) (automata.Table, error) {
	t := automata.Table{Kind: nf.Lasso, Start: []int{0}}
	first := make([]int, len(b.copies))
	for q, copies := range b.copies {
		first[q] = t.States
		t.States += len(copies)
	}
	number := func(q, i int) int { return first[q] + b.copies[q][i].merged }
	for q, copies := range b.copies {
		for i, c := range copies {
			if c.final {
				t.Accept = append(t.Accept, number(q, i))
			}
			for label, next := range c.next {
				for _, to := range next {
					t.Rules = append(t.Rules, automata.Rule{From: number(q, i), Label: label, To: []int{number(b.lead.step(q, label), to)}})
				}
			}
		}
	}
	labels := make([]nf.Label, b.lead.labels)
	for i := range labels {
		labels[i].Name = strconv.Itoa(i)
	}
	a, err := automata.New(t, automata.Names{Labels: labels})
	if err != nil {
		return automata.Table{}, err
	}
	a, err = a.Minimize(ctx, 0)
	if err != nil {
		return automata.Table{}, err
	}
	return a.Table(), nil
}
