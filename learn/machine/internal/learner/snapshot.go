package learner

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// snapshot returns the locations and lines, which must be stable, as a machine.
func (l *Learner) snapshot() *hypothesis.Machine {
	m := &hypothesis.Machine{Tree: l.tree}
	number := map[*location]int{nil: hypothesis.End}
	for i, q := range l.locations {
		number[q] = i
	}
	for _, q := range l.locations {
		lines := make([][]hypothesis.Line, len(q.lines))
		for input := range q.lines {
			for _, t := range q.lines[input] {
				m.Partial = m.Partial || t.placeless && !t.guessed
				m.AtBound = m.AtBound || l.overfull(t.prefix)
				if sort, ok := l.overfullSort(t.prefix); ok && !slices.Contains(m.FullSorts, sort) {
					m.FullSorts = append(m.FullSorts, sort)
				}
				lines[input] = append(lines[input], l.snapshotLine(t, number[t.target]))
			}
		}
		m.Locations = append(m.Locations, hypothesis.Location{Access: q.node, Registers: q.registers, Lines: lines, Tests: q.allTests()})
	}
	return m
}

func (l *Learner) snapshotLine(t *line, target int) hypothesis.Line {
	var frame []tree.Value
	for c := range l.tree.Root.Count {
		frame = append(frame, c)
	}
	frame = append(frame, t.parent.registers...)
	frame = append(frame, t.node.In.Values...)
	for v := t.node.In.Count(t.parent.node.Count); v < t.node.Count; v++ {
		frame = append(frame, v)
	}
	terms := func(values []tree.Value) []hypothesis.Term {
		terms := make([]hypothesis.Term, len(values))
		for i, v := range values {
			terms[i] = hypothesis.Term(slices.Index(frame, v))
		}
		return terms
	}
	return hypothesis.Line{
		Trace:     t.node,
		Arguments: terms(t.node.In.Values),
		Output:    terms(t.node.Out.Values),
		Target:    target,
		Assign:    terms(t.kept()),
	}
}

// kept returns the line's value for each register of its target.
func (t *line) kept() []tree.Value {
	switch {
	case t.target == nil:
		return nil
	case t.isAccess():
		return t.registers
	}
	values := make([]tree.Value, len(t.target.registers))
	for i, v := range t.target.registers {
		values[i] = t.renaming.Partner(tree.Right, v)
	}
	return values
}
