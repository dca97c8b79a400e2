package learner

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// horizonStep is how much deeper than the known locations new ones may be, before
// the hypothesis is tested. A store that tells its size has a location for each size,
// and only tests find the registers that end that row.
const horizonStep = 6

// Deepen lets the learner go on where a partial hypothesis ends.
func (l *Learner) Deepen() { l.horizon = int(l.Deepest().Depth) + horizonStep }

// ends reports whether the hypothesis says nothing after a prefix.
func (l *Learner) ends(p *prefix) bool { return p.node.Silent() || l.overfull(p) }

func (l *Learner) overfull(p *prefix) bool { return len(p.registers) > l.options.MaxRegisters }

// dropOverfullLocations drops those that turned out to need too many registers,
// and those whose access trace passes through one.
func (l *Learner) dropOverfullLocations() {
	dropped := map[*prefix]bool{}
	l.locations = slices.DeleteFunc(l.locations, func(q *location) bool {
		if l.overfull(q.prefix) || dropped[q.parent] {
			dropped[q.prefix] = true
			l.changes++
		}
		return dropped[q.prefix]
	})
	if len(dropped) > 0 {
		l.unplace(func(t *line) bool { return dropped[t.target.prefix] })
	}
}

// guessLinesAtBound looks where an input with new values needs too many registers.
// With a value that is held it may need none, as when a full table overwrites a key,
// but no test can show that while the hypothesis ends there. So it guesses lines like
// those of the location before.
func (l *Learner) guessLinesAtBound(ctx context.Context, q *location) error {
	before := slices.IndexFunc(l.locations, func(other *location) bool { return other.prefix == q.parent })
	if before < 0 {
		return nil
	}
	for input, lines := range q.lines {
		last := lines[len(lines)-1]
		if !l.overfull(last.prefix) {
			continue
		}
		for _, model := range l.locations[before].lines[input] {
			for _, action := range inputsLike(model, q) {
				if slices.ContainsFunc(q.lines[input], func(t *line) bool { return t.node.In.Equal(action) }) {
					continue
				}
				t, err := l.addLine(ctx, q, action)
				if err != nil {
					return err
				}
				t.guessed = t.node.Out.Name == last.node.Out.Name
			}
		}
	}
	return nil
}

// inputsLike returns, if a line's guard is one equality with a register, the inputs
// that have it with each of a location's registers that came by the same way.
func inputsLike(model *line, q *location) []tree.Action {
	arguments := model.node.In.Values
	guarded := slices.IndexFunc(arguments, func(v tree.Value) bool { return slices.Contains(model.parent.registers, v) })
	if guarded < 0 || model.newValues() != len(arguments)-1 {
		return nil
	}
	var inputs []tree.Action
	for _, register := range q.registers {
		if originOf(q.node, register) != originOf(model.node, arguments[guarded]) {
			continue
		}
		input := tree.Action{Name: model.node.In.Name}
		for i := range len(arguments) - 1 {
			input.Values = append(input.Values, q.node.Count+tree.Value(i))
		}
		input.Values = slices.Insert(input.Values, guarded, register)
		inputs = append(inputs, input)
	}
	return inputs
}

// An origin is an input, and a place among the values of its step.
type origin struct{ input, place int }

func originOf(n *tree.Node, v tree.Value) origin {
	s := n.First(v)
	return origin{s.In.Name, slices.Index(slices.Concat(s.In.Values, s.Out.Values), v)}
}
