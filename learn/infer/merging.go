package infer

import (
	"context"
	"math"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/infer/internal/labelled"
	"github.com/barsat/barsat/learn/infer/internal/merge"
)

// widestBeam bounds the memory of a beam search.
const widestBeam = 1 << 14

// merging lowers the upper bound by merging states. That sees only literal words: one
// renaming of each word, and those others of each no that step 2 has found so far.
type merging struct {
	*bounds
	words  []labelled.Word
	width  int   // of the next beam
	cost   int64 // what the next beam is expected to take
	effort int64
}

func newMerging(b *bounds) *merging { return &merging{bounds: b, words: b.sample.Words(), width: 1} }

func (m *merging) newTree() *merge.Tree { return merge.NewTree(m.words, !m.sample.Literal) }

// first finds the first DFA, even if ctx ends.
func (m *merging) first(ctx context.Context) error {
	candidate := m.newTree().Greedy(ctx)
	if m.sample.Literal {
		return m.offer(ctx, candidate)
	}
	canonical, err := m.sample.Canonical(candidate)
	if err != nil {
		return err
	}
	if err := m.offer(ctx, canonical); err != nil {
		return err
	}
	_, err = m.try(ctx, candidate)
	return err
}

// try offers a candidate if it is right, and otherwise learns the renamings that it wrongly accepts.
func (m *merging) try(ctx context.Context, candidate automata.Table) (right bool, err error) {
	judge, err := m.sample.Judge(candidate)
	if err != nil {
		return false, err
	}
	mistakes, err := judge.Mistakes(ctx, math.MaxInt)
	m.effort += judge.Effort
	if err != nil {
		return false, err
	}
	for _, mistake := range mistakes {
		m.words = append(m.words, mistake.Word)
	}
	if len(mistakes) > 0 {
		return false, nil
	}
	return true, m.offer(ctx, candidate)
}

func (m *merging) spent() int64 { return m.effort }

func (m *merging) work(ctx context.Context, steps int64) error {
	if m.cost > steps || m.width > widestBeam {
		return nil
	}
	tree := m.newTree()
	candidate := tree.Beam(ctx, m.width, m.States, steps)
	m.effort += tree.Effort()
	m.cost = tree.Effort()
	if candidate != nil {
		if right, err := m.try(ctx, *candidate); !right {
			return err
		}
	}
	m.cost *= 2
	if tree.Effort() < steps {
		m.width *= 2
	}
	return nil
}
