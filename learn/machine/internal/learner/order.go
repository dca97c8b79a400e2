package learner

import (
	"cmp"
	"slices"
)

// When two registers hold one value, several lines match, and the first is taken.
// So the right order of lines often does what would otherwise take a location for
// each partition of the registers: a savepoint hides an older one of its name.

// newValues returns how many values a line's input brings. Fewer means more equalities.
func (t *line) newValues() int {
	return int(t.node.In.Count(t.parent.node.Count) - t.parent.node.Count)
}

// compareLines puts the lines with more equalities first, and then those that ask
// for the oldest register, or for the newest.
func compareLines(a, b *line, newestFirst bool) int {
	byAge := slices.Compare(a.node.In.Values, b.node.In.Values)
	if newestFirst {
		byAge = -byAge
	}
	return cmp.Or(cmp.Compare(a.newValues(), b.newValues()), byAge)
}

func (l *Learner) insertLine(q *location, t *line) {
	input := t.node.In.Name
	at := slices.IndexFunc(q.lines[input], func(other *line) bool { return compareLines(t, other, l.newestFirst[input]) < 0 })
	if at < 0 {
		at = len(q.lines[input])
	}
	q.lines[input] = slices.Insert(q.lines[input], at, t)
	l.changes++
}

// reorder tries to mend a counterexample by the order of the lines alone, and
// reports whether it did.
func (l *Learner) reorder(c *counterexample) bool {
	for i, s := range c.steps {
		q, input := l.locations[c.configs[i].Location], s.In.Name
		matching := l.hypothesis.Matching(c.configs[i], s.In)
		taken := matching[0]
		for _, other := range matching[1:] {
			if q.lines[input][other].newValues() != q.lines[input][taken].newValues() {
				break
			}
			if l.tryOrder(c, input, func() { l.reverseOrder(input) }) || l.tryOrder(c, input, func() { moveBefore(q.lines[input], other, taken) }) {
				return true
			}
		}
	}
	return false
}

// tryOrder keeps a change to the order of an input's lines if it mends the
// counterexample, and breaks nothing else in the tree.
func (l *Learner) tryOrder(c *counterexample, input int, change func()) bool {
	newestFirst := l.newestFirst[input]
	saved := make([][]*line, len(l.locations))
	for i, q := range l.locations {
		saved[i] = slices.Clone(q.lines[input])
	}
	change()
	changed := l.snapshot()
	if changed.Agrees(c.end) && changed.NoWorseThan(l.hypothesis) {
		l.changes++
		return true
	}
	l.newestFirst[input] = newestFirst
	for i, q := range l.locations {
		q.lines[input] = saved[i]
	}
	return false
}

// reverseOrder turns the order of an input's lines round at every location, as
// one habit of the system is likelier than many.
func (l *Learner) reverseOrder(input int) {
	l.newestFirst[input] = !l.newestFirst[input]
	for _, q := range l.locations {
		slices.SortFunc(q.lines[input], func(a, b *line) int { return compareLines(a, b, l.newestFirst[input]) })
	}
}

func moveBefore(lines []*line, from, to int) {
	moved := lines[from]
	copy(lines[to+1:], lines[to:from])
	lines[to] = moved
}
