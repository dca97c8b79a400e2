package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/nf"
)

// marks has a bit for each Inf of the acceptance condition: it is set if a state
// or an edge is in the set that the Inf names.
type marks uint64

const maxInfs = 64

// An acceptance is a generalised Büchi condition: a conjunction of Inf(set) and
// Inf(!set), or f.
type acceptance struct {
	sets    int
	infs    []int // the set of each
	negated marks
	never   bool
}

// meets reports whether an edge with these marks counts for one Inf of the condition.
func (c *acceptance) meets(m marks, inf int32) bool { return (m^c.negated)&(1<<inf) != 0 }

func (r *hoaReader) readAcceptance() error {
	sets, err := r.number("the number of acceptance sets", math.MaxInt32)
	if err != nil {
		return err
	}
	r.acceptance.sets = sets
	// With & as the only connective, brackets need only balance.
	open := 0
	for more := true; more; more = r.eat('&') {
		for r.eat('(') {
			open++
		}
		if err := r.acceptanceAtom(); err != nil {
			return err
		}
		for open > 0 && r.eat(')') {
			open--
		}
	}
	if r.peek() == '|' {
		return r.unsupportedAcceptance(r.Pos, "a disjunction")
	}
	if open > 0 {
		return r.unexpected("a closing bracket")
	}
	return nil
}

func (r *hoaReader) unsupportedAcceptance(at int, what string) error {
	return faultf(at, "acceptance with %s (Rabin, Streett, parity, co-Büchi and the like) is not supported, only Büchi, generalised Büchi, t and f; convert it first, as autfilt --buchi does", what)
}

func (r *hoaReader) acceptanceAtom() error {
	c := &r.acceptance
	atom := r.identifier()
	switch strings.ToLower(atom.text) {
	case "t":
		return nil
	case "f":
		c.never = true
		return nil
	case "fin":
		return r.unsupportedAcceptance(atom.at, "Fin")
	}
	if !strings.EqualFold(atom.text, "inf") || !r.eat('(') {
		r.Pos = atom.at
		return r.unexpected("an acceptance condition such as Inf(0)")
	}
	if len(c.infs) == maxInfs {
		return &nf.LimitError{Resource: "acceptance sets", Max: maxInfs, Detail: "convert the automaton first, as autfilt --buchi does"}
	}
	if r.eat('!') {
		c.negated |= 1 << len(c.infs)
	}
	set, err := r.number("an acceptance set", c.sets)
	c.infs = append(c.infs, set)
	if err == nil && !r.eat(')') {
		err = r.unexpected("a closing bracket")
	}
	return err
}

// readMarks reads sets in braces, if they come next.
func (r *hoaReader) readMarks() (marks, error) {
	if !r.eat('{') {
		return 0, nil
	}
	var m marks
	for !r.eat('}') {
		set, err := r.number("an acceptance set", r.acceptance.sets)
		if err != nil {
			return 0, err
		}
		for i, inf := range r.acceptance.infs {
			if inf == set {
				m |= 1 << i
			}
		}
	}
	return m, nil
}

// buchi adds the file's automaton to the draft, with final states for its condition.
func (r *hoaReader) buchi() error {
	var err error
	if r.isStateBased() {
		err = r.copyStates()
	} else {
		err = r.degeneralize()
	}
	if len(r.start) == 0 {
		r.warnf(nowhere, "there is no Start: item, so nothing is accepted")
		r.initial = []int{r.newState("start")}
	}
	return err
}

// title returns the name that the file gives s, or else its number.
func (s hoaState) title() string {
	if !s.named {
		return strconv.Itoa(s.number)
	}
	name, _ := foreignName(s.name)
	return name
}

func (r *hoaReader) edgesOf(s hoaState) []hoaEdge { return r.edges[s.first:s.end] }

// isStateBased reports whether the states alone can say what is accepted.
func (r *hoaReader) isStateBased() bool {
	if r.acceptance.never || len(r.acceptance.infs) > 1 {
		return r.acceptance.never
	}
	return !slices.ContainsFunc(r.nodes, func(s hoaState) bool {
		edges := r.edgesOf(s)
		return slices.ContainsFunc(edges, func(e hoaEdge) bool { return e.marks != edges[0].marks })
	})
}

func (r *hoaReader) addEdge(from int, e hoaEdge, to int) error {
	for _, label := range r.sets[e.letters] {
		if err := r.addRule(from, int(label), to); err != nil {
			return err
		}
	}
	return nil
}

// copyStates keeps the file's states, in the order of their numbers.
func (r *hoaReader) copyStates() error {
	order, state := make([]int, len(r.nodes)), make([]int, len(r.nodes))
	for q := range order {
		order[q] = q
	}
	slices.SortFunc(order, func(p, q int) int { return r.nodes[p].number - r.nodes[q].number })
	r.states = make([]string, 0, len(order))
	for _, q := range order {
		state[q] = r.newState(r.nodes[q].title())
	}
	for _, q := range r.start {
		r.initial = append(r.initial, state[q])
	}
	for _, q := range order {
		m := r.nodes[q].marks
		for _, e := range r.edgesOf(r.nodes[q]) {
			if err := r.addEdge(state[q], e, state[e.to]); err != nil {
				return err
			}
			m = e.marks
		}
		if c := &r.acceptance; !c.never && (len(c.infs) == 0 || c.meets(m, 0)) {
			r.final = append(r.final, r.states[state[q]])
		}
	}
	return nil
}

// degeneralize pairs each state with how many Infs have been met in turn. It is
// final once all have been, and then the count starts again.
func (r *hoaReader) degeneralize() error {
	type pair struct{ node, met int32 }
	all := int32(len(r.acceptance.infs))
	var pairs []pair
	state := map[pair]int{}
	visit := func(p pair) int {
		q, ok := state[p]
		if !ok {
			name := r.nodes[p.node].title()
			if p.met > 0 {
				name += "_" + strconv.Itoa(int(p.met))
			}
			q = r.newState(name)
			state[p] = q
			pairs = append(pairs, p)
			if p.met == all {
				r.final = append(r.final, r.states[q])
			}
		}
		return q
	}
	for _, q := range r.start {
		r.initial = append(r.initial, visit(pair{int32(q), 0}))
	}
	for from := 0; from < len(pairs); from++ {
		for _, e := range r.edgesOf(r.nodes[pairs[from].node]) {
			if len(r.sets[e.letters]) == 0 {
				continue
			}
			met := pairs[from].met % all
			for met < all && r.acceptance.meets(e.marks, met) {
				met++
			}
			if err := r.addEdge(from, e, visit(pair{e.to, met})); err != nil {
				return err
			}
		}
	}
	return nil
}
