package ra

import "slices"

// A diffBound has at least all that a search can find, so a search that has found as much can stop.
// It then need not visit the k! orders in which, say, a queue and a stack hold k values.
type diffBound struct {
	kinds   map[DifferenceKind]bool
	silence bool // a machine may say nothing
}

// maxLinePairs keeps findBound to some milliseconds.
const maxLinePairs = 100_000

// findBound goes through the pairs of locations as if any transition could match, and any values
// could differ. It returns nil if the pairs are too many.
func (d *differ) findBound() *diffBound {
	bound := &diffBound{kinds: map[DifferenceKind]bool{}}
	pairs := 0
	start := [2]int{d.first.def.Initial[0].Location, d.second.def.Initial[0].Location}
	seen := map[[2]int]bool{start: true}
	for queue := [][2]int{start}; len(queue) > 0; queue = queue[1:] {
		for input := range d.inputs {
			firsts, seconds := d.first.lines(queue[0][0], input), d.second.lines(queue[0][1], input)
			bound.silence = bound.silence || !d.first.alwaysMatches(firsts) || !d.second.alwaysMatches(seconds)
			pairs += 1 + len(firsts)*len(seconds)
			if pairs > maxLinePairs {
				return nil
			}
			for _, i := range firsts {
				for _, j := range seconds {
					k, l := d.first.line(i), d.second.line(j)
					next := [2]int{k.To.Location, l.To.Location}
					if goesOn := d.addToBound(bound, k, l); goesOn && !seen[next] {
						seen[next] = true
						queue = append(queue, next)
					}
				}
			}
		}
	}
	return bound
}

// addToBound adds the kind of two transitions if they may differ, and reports whether a trace may go on after them.
func (d *differ) addToBound(bound *diffBound, k, l *Line) bool {
	kind := d.kindOf(k, l)
	if d.known[kind] {
		return true
	}
	alike := k.Output.signature() == l.Output.signature()
	if !alike || !k.Output.allMadeUpAs(l.Output) {
		bound.kinds[kind] = true
	}
	return alike
}

// allMadeUpAs reports whether two outputs show only fresh values, and those alike.
func (o Output) allMadeUpAs(other Output) bool {
	return slices.Equal(o.Terms, other.Terms) && !slices.ContainsFunc(o.Terms, func(t Term) bool { return t.Origin != MadeUp })
}

// alwaysMatches reports whether one of some transitions has no guard.
func (m *symbolic) alwaysMatches(lines []int) bool {
	return slices.ContainsFunc(lines, func(line int) bool { return len(m.def.Lines[line].Guard) == 0 })
}
