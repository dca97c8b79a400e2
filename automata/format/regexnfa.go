package format

import (
	"slices"
	"strconv"

	"github.com/barsat/barsat/nf"
)

// maxRegexWork bounds the steps that remove ε-moves, and so the transitions that
// come out. Some expressions, such as a? a? a? …, need quadratically many.
const maxRegexWork = 5_000_000

// An epsilonNFA is the automaton of an expression, with ε-moves. The parts of a
// union share their ends, so (a + b + …)* is one state where the position
// automaton would be quadratic.
type epsilonNFA struct {
	moves [][]move
	omega []int32 // for a state within some (…)^w, its ω-state, which lies between its turns; else 0
}

// The first two states.
const (
	regexStart = iota
	regexEnd
)

func (n *epsilonNFA) newState(omega int32) int32 {
	n.moves = append(n.moves, nil)
	n.omega = append(n.omega, omega)
	return int32(len(n.moves) - 1)
}

func (n *epsilonNFA) link(from, label, to int32) {
	n.moves[from] = append(n.moves[from], move{label, to})
}

// add makes the words of e lead from one state to another. Unless the two are the
// same, no new move enters from or leaves to, which is why they can be shared.
func (n *epsilonNFA) add(e *regex, from, to, omega int32) {
	switch e.op {
	case opLetter:
		n.link(from, int32(e.label), to)
	case opOptional:
		n.link(from, epsilon, to)
		n.add(e.parts[0], from, to, omega)
	case opUnion:
		for _, part := range e.parts {
			n.add(part, from, to, omega)
		}
	case opConcat:
		if len(e.parts) == 0 {
			n.link(from, epsilon, to)
		}
		for i, part := range e.parts {
			next := to
			if i < len(e.parts)-1 {
				next = n.newState(omega)
			}
			n.add(part, from, next, omega)
			from = next
		}
	case opStar:
		loop := n.newState(omega)
		n.link(from, epsilon, loop)
		n.link(loop, epsilon, to)
		n.add(e.parts[0], loop, loop, omega)
	case opOmega:
		omega = n.newState(int32(len(n.moves)))
		n.link(from, epsilon, omega)
		n.add(e.parts[0], omega, omega, omega)
	}
}

func (n *epsilonNFA) isOmegaState(q int32) bool { return q != 0 && n.omega[q] == q }

// forward skips states whose only move is an ε-move. They form no cycle: each
// cycle has an ω-state, or a star's state with its two moves.
func (n *epsilonNFA) forward(q int32) int32 {
	idle := func(q int32) bool {
		return len(n.moves[q]) == 1 && n.moves[q][0].label == epsilon && !n.isOmegaState(q)
	}
	end := q
	for idle(end) {
		end = n.moves[end][0].to
	}
	for q != end {
		m := &n.moves[q][0]
		q = m.to
		m.to = end
	}
	return end
}

// endsTurn reports for each state whether ε-moves lead from it to its ω-state.
func (n *epsilonNFA) endsTurn() []bool {
	ends, into := make([]bool, len(n.moves)), make([][]int32, len(n.moves))
	var todo []int32
	for q, moves := range n.moves {
		for _, m := range moves {
			if m.label == epsilon && n.omega[q] != 0 {
				into[m.to] = append(into[m.to], int32(q))
			}
		}
		if n.isOmegaState(int32(q)) {
			todo = append(todo, int32(q))
		}
	}
	for i := 0; i < len(todo); i++ {
		for _, q := range into[todo[i]] {
			if !ends[q] && !n.isOmegaState(q) {
				ends[q] = true
				todo = append(todo, q)
			}
		}
	}
	return ends
}

// compileRegex adds the reachable part of e's automaton to d, without ε-moves. A
// letter that may end a turn of (…)^w also leads to the ω-state, which is final.
// So it needs no copies of states, as [draft.removeEpsilon] would.
func compileRegex(d *draft, e *regex) error {
	n := &epsilonNFA{}
	n.add(e, n.newState(0), n.newState(0), 0)
	c := &regexCompiler{
		d: d, epsilonNFA: n, ends: n.endsTurn(),
		state:    slices.Repeat([]int{unseen}, len(n.moves)),
		seenFrom: slices.Repeat([]int{unseen}, len(n.moves)),
	}
	d.initial = []int{c.keep(regexStart)}
	for from := 0; from < len(c.kept); from++ {
		if err := c.addRulesFrom(from); err != nil {
			return err
		}
		if n.isOmegaState(c.kept[from]) || d.kind == nf.Word && c.seenFrom[regexEnd] == from {
			d.final = append(d.final, d.states[from])
		}
	}
	return nil
}

const unseen = -1

type regexCompiler struct {
	d *draft
	*epsilonNFA
	ends     []bool  // as endsTurn reports
	state    []int   // the draft's state for each of the epsilonNFA
	kept     []int32 // the inverse
	seenFrom []int   // the draft's state whose ε-closure last had each
	closure  []int32
	work     int
}

// keep returns the draft's state for q, which it adds if it is new.
func (c *regexCompiler) keep(q int32) int {
	q = c.forward(q)
	if c.state[q] == unseen {
		c.state[q] = c.d.stateNamed("q" + strconv.Itoa(len(c.kept)))
		c.kept = append(c.kept, q)
	}
	return c.state[q]
}

func (c *regexCompiler) addRulesFrom(from int) error {
	c.closure = append(c.closure[:0], c.kept[from])
	c.seenFrom[c.kept[from]] = from
	for i := 0; i < len(c.closure); i++ {
		moves := c.moves[c.closure[i]]
		c.work += len(moves)
		if c.work > maxRegexWork {
			return &nf.LimitError{Resource: nf.Rules, Max: maxRegexWork, Detail: "the regular expression has too many optional parts in a row; give states and transitions"}
		}
		for _, m := range moves {
			if err := c.follow(from, m); err != nil {
				return err
			}
		}
	}
	return nil
}

// follow adds a move's transitions or, for an ε-move, adds its target to the closure.
func (c *regexCompiler) follow(from int, m move) error {
	if m.label == epsilon {
		q := c.forward(m.to)
		if c.seenFrom[q] != from {
			c.seenFrom[q] = from
			c.closure = append(c.closure, q)
		}
		return nil
	}
	if err := c.d.addRule(from, int(m.label), c.keep(m.to)); err != nil || !c.ends[m.to] {
		return err
	}
	return c.d.addRule(from, int(m.label), c.keep(c.omega[m.to]))
}
