package ra

import "slices"

// A dispatch is a machine's lines in a row that each compare one term with a constant,
// as the cases of a switch do. A search goes straight to those of the term's value.
type dispatch struct {
	term      Term
	length    int      // in lines
	constants []symbol // in the order of their first lines
	lines     map[symbol][]int
}

// minDispatch is the fewest constants for which a table is quicker than trying each line.
const minDispatch = 8

// findDispatches returns the dispatches of m, by their first lines.
func (m *symbolic) findDispatches() map[int]*dispatch {
	if m.def.Kind != Machine || len(m.constants) < minDispatch {
		return nil
	}
	dispatches := map[int]*dispatch{}
	for group := range m.groups() {
		for len(group) > 0 {
			d := m.longestDispatch(group)
			if len(d.constants) >= minDispatch {
				dispatches[group[0]] = d
			}
			group = group[max(1, d.length):]
		}
	}
	return dispatches
}

// longestDispatch returns the dispatch at the start of some lines, which may be empty.
func (m *symbolic) longestDispatch(lines []int) *dispatch {
	d := &dispatch{lines: map[symbol][]int{}}
	for _, line := range lines {
		term, constant, ok := m.def.Lines[line].constantTest()
		if !ok || d.length > 0 && term != d.term {
			break
		}
		c := m.constants[constant]
		if d.lines[c] == nil {
			d.constants = append(d.constants, c)
		}
		d.lines[c] = append(d.lines[c], line)
		d.term = term
		d.length++
	}
	return d
}

// constantTest returns the first term that the guard requires to be a constant.
func (l *Line) constantTest() (t Term, constant int, ok bool) {
	i := slices.IndexFunc(l.Guard, func(c Condition) bool {
		return c.Relation == Equal && (c.Left.Origin == Constant || c.Right.Origin == Constant)
	})
	if i < 0 {
		return Term{}, 0, false
	}
	c := l.Guard[i]
	if c.Right.Origin == Constant {
		return c.Left, c.Right.Index, true
	}
	return c.Right, c.Left.Index, true
}

// chooseByDispatch is [symbolic.choose] for the lines of a dispatch and those after it.
func (m *symbolic) chooseByDispatch(s *search, d *dispatch, after []int, f *frame, take func(line int)) {
	takeOrGoOn := func(line int) {
		if line == noLine {
			m.choose(s, after, f, take)
		} else {
			take(line)
		}
	}
	s.store.Switch(f.symbol(d.term), d.constants, func(value symbol) { m.choose(s, d.lines[value], f, takeOrGoOn) })
}
