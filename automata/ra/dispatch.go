package ra

import "slices"

// A dispatch is transitions in a row that each compare one term with a constant,
// as the cases of a switch do. A step goes straight to those of the term's value.
type dispatch struct {
	term      Term
	length    int   // in transitions
	constants []int // in the order of their first transitions
	lines     map[int][]int
}

// minDispatch is the fewest constants for which a table is quicker than trying each transition.
const minDispatch = 8

// findDispatches returns the dispatches of a, by their first transitions.
func (a *Automaton) findDispatches() map[int]*dispatch {
	if len(a.def.Constants) < minDispatch {
		return nil
	}
	dispatches := map[int]*dispatch{}
	for group := range a.groups() {
		for len(group) > 0 {
			d := a.longestDispatch(group)
			if len(d.constants) >= minDispatch {
				dispatches[group[0]] = d
			}
			group = group[max(1, d.length):]
		}
	}
	return dispatches
}

// longestDispatch returns the dispatch at the start of some transitions, which may be empty.
func (a *Automaton) longestDispatch(lines []int) *dispatch {
	d := &dispatch{lines: map[int][]int{}}
	for _, line := range lines {
		term, c, ok := a.def.Lines[line].constantTest()
		if !ok || d.length > 0 && term != d.term {
			break
		}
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

// chooseByDispatch is [symbolic.choose] for the transitions of a dispatch and those after it.
func (m *symbolic) chooseByDispatch(s *search, d *dispatch, after []int, f *frame, take func(line int)) {
	takeOrGoOn := func(line int) {
		if line == noLine {
			m.choose(s, after, f, take)
		} else {
			take(line)
		}
	}
	takeCase := func(value symbol) {
		var lines []int
		if c, ok := m.ownConstant(value); ok {
			lines = d.lines[c]
		}
		m.choose(s, lines, f, takeOrGoOn)
	}
	if x := s.store.Find(f.symbol(d.term)); s.store.IsVariable(x) {
		s.store.Switch(x, each(d.constants, func(c int) symbol { return m.constants[c] }), takeCase)
	} else {
		takeCase(x)
	}
}
