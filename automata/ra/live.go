package ra

// liveRegisters says for each register of each location whether its value can
// still reach a guard or an output.
func (d *Definition) liveRegisters() [][]bool {
	type register struct{ location, index int }
	live := each(d.Locations, func(q Location) []bool { return make([]bool, len(q.Registers)) })
	var todo []register
	use := func(location int, terms ...Term) {
		for _, t := range terms {
			if t.Origin == Register && !live[location][t.Index] {
				live[location][t.Index] = true
				todo = append(todo, register{location, t.Index})
			}
		}
	}

	entering := make([][]*Line, len(d.Locations))
	for i := range d.Lines {
		l := &d.Lines[i]
		for _, c := range l.Guard {
			if c.Relation != Fresh {
				use(l.From, c.Left, c.Right)
			}
		}
		if _, ok := l.lastFresh(); ok {
			use(l.From, d.registersOf(l.From)...)
		}
		use(l.From, l.Output.Terms...)
		if len(l.To.Terms) > 0 {
			entering[l.To.Location] = append(entering[l.To.Location], l)
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		r := todo[0]
		for _, l := range entering[r.location] {
			use(l.From, l.To.Terms[r.index])
		}
	}
	return live
}
