package merge

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
)

// beamWindow is how many blue nodes a beam compares for each decision.
const beamWindow = 8

// A path is a list of decisions, from the last. The empty path is nil.
type path struct {
	before *path
	decision
	length int
	total  int // the evidence of all its decisions
}

// A beam moves one tree from path to path.
type beam struct {
	tree    *Tree
	applied []*path // the present path's prefixes
	marks   []mark  // before each of them
}

// Beam is greedy merging that follows, side by side, the so many paths of decisions with
// the most evidence. It returns the smallest DFA that it finds with fewer than bound red
// nodes, or nil. It gives up after so many steps, and leaves the tree as it was.
func (t *Tree) Beam(ctx context.Context, width, bound int, steps int64) (smallest *automata.Table) {
	b := beam{tree: t}
	defer b.moveTo(nil)
	limit := t.Effort() + steps
	for level := []*path{nil}; len(level) > 0; {
		var next []*path
		for _, p := range level {
			if ctx.Err() != nil || t.Effort() > limit {
				return smallest
			}
			b.moveTo(p)
			if len(t.red) >= bound {
				continue
			}
			blue := t.blue(nil)
			if len(blue) == 0 {
				smallest = new(t.table())
				bound = len(t.red)
				continue
			}
			for _, d := range t.choices(blue, beamWindow) {
				if d.into != none || len(t.red)+1 < bound {
					next = append(next, p.then(d))
				}
			}
		}
		t.hops += hopsPerStep * int64(len(next))
		level = strongest(next, width)
	}
	return smallest
}

func (p *path) then(d decision) *path {
	if p == nil {
		return &path{decision: d, length: 1, total: d.evidence}
	}
	return &path{before: p, decision: d, length: p.length + 1, total: p.total + d.evidence}
}

// strongest keeps the paths with the most evidence. They stay in order, as neighbours
// share most of their decisions.
func strongest(paths []*path, width int) []*path {
	if len(paths) <= width {
		return paths
	}
	totals := make([]int, len(paths))
	for i, p := range paths {
		totals[i] = p.total
	}
	slices.Sort(totals)
	least := totals[len(totals)-width]
	stronger, _ := slices.BinarySearch(totals, least+1)
	ties := width - (len(totals) - stronger)
	return slices.DeleteFunc(paths, func(p *path) bool {
		if p.total == least {
			ties--
			return ties < 0
		}
		return p.total < least
	})
}

// moveTo undoes the decisions that p does not share, and makes the rest of p's.
func (b *beam) moveTo(p *path) {
	var missing []*path
	for p != nil && (p.length > len(b.applied) || b.applied[p.length-1] != p) {
		missing = append(missing, p)
		p = p.before
	}
	shared := 0
	if p != nil {
		shared = p.length
	}
	if shared < len(b.applied) {
		b.tree.undo(b.marks[shared])
		b.applied = b.applied[:shared]
		b.marks = b.marks[:shared]
	}
	for _, step := range slices.Backward(missing) {
		b.applied = append(b.applied, step)
		b.marks = append(b.marks, b.tree.mark())
		b.tree.apply(step.decision)
	}
}
