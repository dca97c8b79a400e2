package learner

import (
	"iter"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// These bound the steps of a quick search for a renaming, and of the thorough one that
// follows if it gives up. If both do, that costs at worst a twin location.
const quickSteps, thoroughSteps = 500, 20_000

// A matcher searches for a renaming under which the tree does not show two
// prefixes to be apart. This is the paper's step 2 again.
//
// The renaming must pair each register of either prefix. Outputs imply many
// pairs, and a bipartite matching refutes most dead ends at once.
type matcher struct {
	prefixes [2]*prefix
	domains  [2][]tree.Value // the values that may be paired, the likeliest first
	sorts    [2][]tree.Sort  // of each value
	hint     *tree.Renaming  // its pairs are tried first; may be nil

	// thorough looks ahead anew after each guess, and guesses for the register with
	// the fewest partners. A quick search looks ahead once, and goes in order.
	thorough  bool
	stepsLeft int
	renaming  *tree.Renaming
	implied   *tree.Renaming     // the renaming at the last look ahead
	possible  map[tree.Pair]bool // whether each pair can be added to that
}

// match returns such a renaming, or nil.
func (l *Learner) match(m matcher) *tree.Renaming {
	for side, p := range m.prefixes {
		if len(p.registers) > len(m.domains[tree.Side(side).Other()]) {
			return nil
		}
		m.sorts[side] = l.sortsOf(p)
	}
	m.renaming = l.tree.NewRenaming()
	m.stepsLeft = quickSteps
	found := m.search()
	if !found && m.stepsLeft < 0 {
		m.thorough = true
		m.stepsLeft = thoroughSteps
		found = m.search()
	}
	if !found {
		return nil
	}
	return m.renaming
}

func (m *matcher) search() bool {
	m.stepsLeft--
	if m.stepsLeft < 0 || !m.propagate(m.renaming) {
		return false
	}
	side := tree.Right
	todo := m.unpairedRegisters(side)
	if len(todo) == 0 {
		side = tree.Left
		todo = m.unpairedRegisters(side)
	}
	if len(todo) == 0 {
		return true
	}
	if m.implied == nil || m.thorough {
		m.implied = m.renaming.Clone()
		m.possible = map[tree.Pair]bool{}
	}
	if !m.enoughPartners(tree.Left) || !m.enoughPartners(tree.Right) {
		return false
	}
	pairs := m.renaming.Len()
	for p := range m.guesses(side, todo) {
		m.renaming.Add(p)
		if m.search() {
			return true
		}
		m.renaming.Truncate(pairs)
	}
	return false
}

// guesses returns the possible pairs of the register that is to be paired next.
func (m *matcher) guesses(side tree.Side, todo []tree.Value) iter.Seq[tree.Pair] {
	if !m.thorough {
		return m.possiblePairs(side, todo[0])
	}
	var choices [][]tree.Pair
	for _, v := range todo {
		choices = append(choices, slices.Collect(m.possiblePairs(side, v)))
	}
	return slices.Values(slices.MinFunc(choices, func(a, b []tree.Pair) int { return len(a) - len(b) }))
}

func (m *matcher) possiblePairs(side tree.Side, v tree.Value) iter.Seq[tree.Pair] {
	return func(yield func(tree.Pair) bool) {
		for _, partner := range m.partners(side, v) {
			if p := tree.NewPair(side, v, partner); m.isPossible(p) && !yield(p) {
				return
			}
		}
	}
}

// propagate adds the implied pairs, and reports whether all are within the domains and sorts.
func (m *matcher) propagate(r *tree.Renaming) bool {
	known := r.Len()
	if !tree.Propagate(m.prefixes[tree.Left].node, m.prefixes[tree.Right].node, r) {
		return false
	}
	return !slices.ContainsFunc(r.Pairs()[known:], func(p tree.Pair) bool {
		return !slices.Contains(m.domains[tree.Left], p[tree.Left]) || !slices.Contains(m.domains[tree.Right], p[tree.Right]) || !m.sortsFit(p)
	})
}

func (m *matcher) sortsFit(p tree.Pair) bool {
	return m.sorts[tree.Left][p[tree.Left]].Fits(m.sorts[tree.Right][p[tree.Right]])
}

func (m *matcher) unpairedRegisters(side tree.Side) []tree.Value {
	return m.unpaired(side, m.prefixes[side].registers)
}

func (m *matcher) unpaired(side tree.Side, values []tree.Value) []tree.Value {
	return slices.DeleteFunc(slices.Clone(values), func(v tree.Value) bool { return m.renaming.Partner(side, v) != tree.None })
}

// partners returns the unpaired values of the other side, in the order to try them.
func (m *matcher) partners(side tree.Side, v tree.Value) []tree.Value {
	partners := m.unpaired(side.Other(), m.domains[side.Other()])
	if m.hint == nil {
		return partners
	}
	hinted := m.hint.Partner(side, v)
	if i := slices.Index(partners, hinted); i > 0 {
		partners = slices.Insert(slices.Delete(partners, i, i+1), 0, hinted)
	}
	return partners
}

func (m *matcher) isPossible(p tree.Pair) bool {
	possible, known := m.possible[p]
	if !known && m.sortsFit(p) {
		pairs := m.implied.Len()
		m.implied.Add(p)
		possible = m.propagate(m.implied)
		m.implied.Truncate(pairs)
		m.possible[p] = possible
	}
	return possible
}

// enoughPartners reports whether the unpaired registers of a side have different
// possible partners, by augmenting paths.
func (m *matcher) enoughPartners(side tree.Side) bool {
	partners := m.unpaired(side.Other(), m.domains[side.Other()])
	owner := slices.Repeat([]tree.Value{tree.None}, len(partners))
	visited := make([]bool, len(partners))
	var augment func(v tree.Value) bool
	augment = func(v tree.Value) bool {
		for _, wantFree := range [...]bool{true, false} { // a free partner saves looks at the tree
			for i, partner := range partners {
				if visited[i] || (owner[i] == tree.None) != wantFree || !m.isPossible(tree.NewPair(side, v, partner)) {
					continue
				}
				visited[i] = true
				if wantFree || augment(owner[i]) {
					owner[i] = v
					return true
				}
			}
		}
		return false
	}
	for _, v := range m.unpairedRegisters(side) {
		clear(visited)
		if !augment(v) {
			return false
		}
	}
	return true
}
