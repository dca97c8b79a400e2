package format

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// epsilon is the label of a move that reads no letter.
const epsilon = -1

type move struct{ label, to int32 }

// looksLikeEpsilon reports whether text is one of the characters that pass for ε.
func looksLikeEpsilon(text string) bool {
	r, size := utf8.DecodeRuneInString(text)
	return size > 1 && size == len(text) && strings.ContainsRune("ϵɛԑƐℇ∊𝛆𝛜𝜀𝜖𝜺𝝐𝝴𝞊𝞮𝟄", r)
}

// spellsEpsilon reports whether text is how some tool or textbook writes the empty
// word: ε, λ, eps, <eps>, @epsilon, $\varepsilon$, &epsi; and the like.
func spellsEpsilon(text string) bool {
	word := strings.Trim(text, "$\\<>()[]{}@&;_ \n")
	switch strings.ToLower(word) {
	case lex.Epsilon, "λ", "𝜆", "eps", "epsi", "epsilon", "varepsilon", "lambda":
		return true
	case "ambda": // Graphviz takes the \l of \lambda for a line end
		return true
	}
	return looksLikeEpsilon(word) || text == "@0@"
}

// removeEpsilon replaces the draft's ε-moves by transitions, and drops the states
// that only ε-moves lead to.
//
// A word automaton's state becomes final if ε-moves lead from it to a final one.
// In a Büchi automaton that would accept too much, so a transition that skips a
// final state goes to a final copy of its target.
func (d *draft) removeEpsilon() error {
	r := newEpsilonRemover(d)
	for from := 0; from < len(r.original); from++ {
		if err := r.addRulesFrom(from); err != nil {
			return err
		}
	}
	return nil
}

type epsilonRemover struct {
	d *draft

	// These are indexed by the old states.
	moves     [][]move
	final     []bool
	state     []int // the new state
	finalCopy []int // 0 if there is none yet

	original []int32        // the old state of each new one
	seenFrom map[detour]int // one more than the new state whose closure last had it
	work     int
}

// A detour is where some ε-moves lead, and whether they enter a final state.
type detour struct {
	to           int32
	enteredFinal bool
}

// newEpsilonRemover empties the draft, and puts back the states that stay.
func newEpsilonRemover(d *draft) *epsilonRemover {
	n := len(d.states)
	r := &epsilonRemover{
		d: d, moves: make([][]move, n), final: make([]bool, n), state: make([]int, n), finalCopy: make([]int, n),
		seenFrom: map[detour]int{},
	}
	byEpsilon, otherwise := make([]bool, n), make([]bool, n) // how each state is entered
	for rule := range slices.Chunk(d.rules, packedWordRule) {
		from, m := rule[0], move{rule[1], rule[2]}
		r.moves[from] = append(r.moves[from], m)
		if m.label == epsilon {
			byEpsilon[m.to] = true
		} else {
			otherwise[m.to] = true
		}
	}
	for _, q := range d.initial {
		otherwise[q] = true
	}
	for _, name := range d.final {
		r.final[d.state[name]] = true
	}

	names := d.states
	d.states, d.final, d.rules = nil, nil, nil
	d.numRules = 0
	clear(d.state)
	for q, name := range names {
		if otherwise[q] || !byEpsilon[q] {
			r.state[q] = d.stateNamed(name)
			r.original = append(r.original, int32(q))
		}
	}
	for i, q := range d.initial {
		d.initial[i] = r.state[q]
	}
	return r
}

func (r *epsilonRemover) addRulesFrom(from int) error {
	old := r.original[from]
	final := r.final[old] || from != r.state[old]
	closure := []detour{{to: old}}
	for i := 0; i < len(closure); i++ {
		here := closure[i]
		final = final || here.enteredFinal && r.d.kind == nf.Word
		r.work += len(r.moves[here.to])
		if err := r.d.checkSize(0, r.work); err != nil {
			return err
		}
		for _, m := range r.moves[here.to] {
			if m.label != epsilon {
				if err := r.d.addRule(from, int(m.label), r.target(m.to, here.enteredFinal)); err != nil {
					return err
				}
				continue
			}
			next := detour{m.to, here.enteredFinal || r.final[m.to]}
			if r.seenFrom[next] != from+1 {
				r.seenFrom[next] = from + 1
				closure = append(closure, next)
			}
		}
	}
	if final {
		r.d.final = append(r.d.final, r.d.states[from])
	}
	return nil
}

// target returns the new state for a transition to an old one.
func (r *epsilonRemover) target(q int32, skippedFinal bool) int {
	if !skippedFinal || r.final[q] || r.d.kind == nf.Word {
		return r.state[q]
	}
	if r.finalCopy[q] == 0 {
		r.finalCopy[q] = r.d.newState(r.d.states[r.state[q]] + "'")
		r.original = append(r.original, q)
	}
	return r.finalCopy[q]
}
