package automata

import (
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// pollEvery is the number of places between two looks at the context.
const pollEvery = 256

// Accepts reports whether a accepts x literally, with no renaming. It fails if
// x is of another kind, or if ctx ends.
func (a *Automaton) Accepts(ctx context.Context, x nf.Input) (bool, error) {
	if err := a.checkNil(ctx); err != nil {
		return false, err
	}
	if x.Kind() != a.Kind() {
		return false, fmt.Errorf("a %v automaton cannot read a %v", a.Kind(), x.Kind())
	}
	labels, ok := a.labelsOf(x)
	if !ok {
		return false, nil
	}
	if x.Kind() == nf.Tree {
		return a.acceptsTree(ctx, labels)
	}
	r := reader{a: a, index: make([]int, a.States())}
	var start []visit
	for _, q := range a.table.Start {
		start = append(start, visit{state: q})
	}
	if x.Kind() == nf.Lasso {
		return r.acceptsLasso(ctx, start, labels[:x.Stem()], labels[x.Stem():])
	}
	end, err := r.read(ctx, start, labels)
	return slices.ContainsFunc(end, func(v visit) bool { return a.accepting[v.state] }), err
}

// IsRun reports whether run is an accepting run of a on x, read literally.
//
// A run on a word has one state more than the word has letters. So has a run on
// a lasso, whose last state is again the one after the stem. A run on a tree has
// a state for each node, in preorder.
func (a *Automaton) IsRun(x nf.Input, run []int) bool {
	n := x.Len()
	if x.Kind() != nf.Tree {
		n++
	}
	labels, ok := a.labelsOf(x)
	if !ok || x.Kind() != a.Kind() || len(run) != n || !slices.Contains(a.table.Start, run[0]) {
		return false
	}
	var to []int
	for p, label := range labels {
		if x.Kind() != nf.Tree {
			to = run[p+1 : p+2]
		} else {
			to = to[:0]
			for child := p + 1; child < x.End(p); child = x.End(child) {
				to = append(to, run[child])
			}
		}
		// run[p] is a state: it is initial, or an earlier rule led to it.
		if _, ok := slices.BinarySearchFunc(a.Rules(run[p]), Rule{From: run[p], Label: int(label), To: to}, table.Compare); !ok {
			return false
		}
	}
	switch x.Kind() {
	case nf.Word:
		return a.accepting[run[n-1]]
	case nf.Lasso:
		return run[x.Stem()] == run[n-1] && slices.ContainsFunc(run[x.Stem():], a.Accepting)
	default:
		return true
	}
}

// labelsOf returns the labels of x as numbers, if a has them all.
func (a *Automaton) labelsOf(x nf.Input) ([]int32, bool) {
	labels := make([]int32, x.Len())
	for p, l := range x.All() {
		i, ok := a.label[l]
		if !ok {
			return nil, false
		}
		labels[p] = int32(i)
	}
	return labels, true
}

// A visit is a state that some run is in, and whether one came through a final state.
type visit struct {
	state int
	final bool
}

// A reader follows all runs on a word at once.
type reader struct {
	a     *Automaton
	index []int // where a state may be in the set being built
}

// read returns the visits after the labels. It reuses now.
func (r *reader) read(ctx context.Context, now []visit, labels []int32) ([]visit, error) {
	var next []visit
	for p, label := range labels {
		if p%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		next = next[:0]
		for _, v := range now {
			final := v.final || r.a.accepting[v.state]
			for _, rule := range r.a.reading(v.state, int(label)) {
				q := rule.To[0]
				if i := r.index[q]; i < len(next) && next[i].state == q {
					next[i].final = next[i].final || final
				} else {
					r.index[q] = len(next)
					next = append(next, visit{q, final})
				}
			}
		}
		now, next = next, now
		if len(now) == 0 {
			break
		}
	}
	return now, nil
}

// acceptsLasso looks for a cycle through a final state in the graph whose edges
// are whole turns of the loop.
func (r *reader) acceptsLasso(ctx context.Context, start []visit, stem, loop []int32) (bool, error) {
	vertices, err := r.read(ctx, start, stem)
	if err != nil {
		return false, err
	}
	vertex := make(map[int]int, len(vertices))
	for i, v := range vertices {
		vertex[v.state] = i
	}
	var next [][]int
	var throughFinal [][2]int
	for i := 0; i < len(vertices); i++ {
		ends, err := r.read(ctx, []visit{{state: vertices[i].state}}, loop)
		if err != nil {
			return false, err
		}
		next = append(next, nil)
		for _, v := range ends {
			j, ok := vertex[v.state]
			if !ok {
				j = len(vertices)
				vertex[v.state] = j
				vertices = append(vertices, v)
			}
			next[i] = append(next[i], j)
			if v.final {
				throughFinal = append(throughFinal, [2]int{i, j})
			}
		}
	}
	component := graph.Components(next)
	return slices.ContainsFunc(throughFinal, func(e [2]int) bool { return component[e[0]] == component[e[1]] }), nil
}

// An upwardIndex has the rules of a tree automaton by their label and the state of their
// first child, which is 0 for a leaf.
type upwardIndex map[[2]int][]*Rule

func (a *Automaton) upwardIndex() upwardIndex {
	if known := a.upward.Load(); known != nil {
		return *known
	}
	index := upwardIndex{}
	for i, r := range a.table.Rules {
		key := [2]int{r.Label}
		if len(r.To) > 0 {
			key[1] = r.To[0]
		}
		index[key] = append(index[key], &a.table.Rules[i])
	}
	a.upward.Store(&index)
	return index
}

// parents returns the sorted states of a node, given those of its children from the last to the first.
func (index upwardIndex) parents(label int, children [][]int) []int {
	firsts := []int{0}
	if len(children) > 0 {
		firsts = children[len(children)-1]
	}
	var states []int
	for _, first := range firsts {
	rules:
		for _, r := range index[[2]int{label, first}] {
			for rank := 1; rank < len(r.To); rank++ {
				if _, ok := slices.BinarySearch(children[len(children)-1-rank], r.To[rank]); !ok {
					continue rules
				}
			}
			states = append(states, r.From)
		}
	}
	slices.Sort(states)
	return slices.Compact(states)
}

// acceptsTree works bottom-up. In reverse preorder, the sorted state sets of a
// node's children are on top of the stack, the first child's uppermost.
func (a *Automaton) acceptsTree(ctx context.Context, labels []int32) (bool, error) {
	index := a.upwardIndex()
	var stack [][]int
	for p, label := range slices.Backward(labels) {
		if p%pollEvery == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		rest := len(stack) - a.names.Labels[label].Arity
		states := index.parents(int(label), stack[rest:])
		if len(states) == 0 {
			return false, nil
		}
		stack = append(stack[:rest], states)
	}
	return slices.ContainsFunc(stack[0], func(q int) bool {
		_, ok := slices.BinarySearch(a.table.Start, q)
		return ok
	}), nil
}
