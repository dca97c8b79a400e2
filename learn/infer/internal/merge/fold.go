package merge

// A decision merges a blue node into a red one or, if into is none, promotes it.
type decision struct {
	blue, into id
	evidence   int // how many labels of the two agree
}

// A mark is a point to which decisions can be undone.
type mark struct{ trail, red int }

func (t *Tree) mark() mark { return mark{len(t.trail), len(t.red)} }

func (t *Tree) undo(m mark) {
	for i := len(t.trail) - 1; i >= m.trail; i-- {
		*t.trail[i].field = t.trail[i].old
	}
	t.trail = t.trail[:m.trail]
	t.red = t.red[:m.red]
}

func (t *Tree) set(field *int32, value int32) {
	t.trail = append(t.trail, change{field, *field})
	*field = value
}

// apply makes a decision. If that puts a yes and a no in one state, it reports false,
// and must be undone.
func (t *Tree) apply(d decision) bool {
	if d.into == none {
		t.red = append(t.red, d.blue)
		t.set(&t.nodes[d.blue].redAt, int32(len(t.red)))
		return true
	}
	_, ok := t.fold(d.blue, d.into, true)
	return ok
}

// merges appends the merges that are possible for a blue node, among some red ones.
func (t *Tree) merges(possible []decision, blue id, red []id) []decision {
	m := t.mark()
	for _, q := range red {
		evidence, ok := t.fold(blue, q, false)
		t.undo(m)
		if ok {
			possible = append(possible, decision{blue, q, evidence})
		}
	}
	return possible
}

// fold sends the transition into a blue node to a red one, and folds the tree below it
// into the graph, so that the DFA stays deterministic. A trial need not add up weights.
func (t *Tree) fold(blue, red id, weigh bool) (evidence int, ok bool) {
	t.set(&t.nodes[blue].target, red)
	t.pending = append(t.pending[:0], pair{red, blue})
	for len(t.pending) > 0 {
		p := t.pending[len(t.pending)-1]
		t.pending = t.pending[:len(t.pending)-1]
		t.hops += hopsPerStep
		into, from := &t.nodes[p.into], &t.nodes[p.from]
		switch {
		case from.label == unlabelled:
		case into.label == unlabelled:
			t.set(&into.label, from.label)
		case into.label == from.label:
			evidence++
		default:
			return 0, false
		}
		t.foldChildren(into, from, weigh)
	}
	return evidence, true
}

// foldChildren pairs the children that have the same letter, and moves the others over.
func (t *Tree) foldChildren(into, from *node, weigh bool) {
	link := &into.child
	for v := from.child; v != none; {
		child := &t.nodes[v]
		next := child.sibling
		for *link != none && t.nodes[*link].letter < child.letter {
			link = &t.nodes[*link].sibling
			t.hops++
		}
		twin := &t.nodes[*link]
		if *link != none && twin.letter == child.letter {
			t.pending = append(t.pending, pair{twin.target, v})
			if weigh {
				t.set(&twin.weight, twin.weight+child.weight)
			}
		} else {
			t.set(&child.sibling, *link)
			t.set(link, v)
		}
		v = next
	}
}
