package learner

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// separatorEffort is the number of looks at the tree after which a separator that
// tells something apart is good enough.
const separatorEffort = 2000

// A cursor follows a line's suffix below a location. The line is on the left.
type cursor struct {
	node     *tree.Node
	renaming *tree.Renaming
}

// resetCost is what a reset is taken to cost, in inputs.
const resetCost = 3

// separator returns the query that tells most pairs of placements apart for its
// cost, as far as the tree knows: one branch of an adaptive distinguishing sequence.
// The system is at last, so a query from there needs no reset.
func (l *Learner) separator(line, last *tree.Node, open []placement) (tree.Query, bool) {
	var best tree.Query
	bestRate := 0.0
	for _, from := range slices.Compact([]*tree.Node{last, line}) {
		var cursors []cursor
		for _, at := range open {
			c := cursor{at.target.node, at.renaming.Clone()}
			if c.follow(line, from) {
				cursors = append(cursors, c)
			}
		}
		overhead := 0
		if from != last {
			overhead = resetCost + int(line.Depth)
		}
		if steps, rate := deepen(cursors, from.Count, overhead, bestRate); steps != nil {
			best = tree.Query{From: from, Steps: steps}
			bestRate = rate
		}
	}
	return best, best.Steps != nil
}

// follow moves c along the steps between two nodes, and reports whether the tree has them.
func (c *cursor) follow(from, to *tree.Node) bool {
	count := from.Count
	for _, s := range to.Suffix(from) {
		output, ok := c.step(s.In, count)
		if !ok {
			return false
		}
		count = output.Count(s.In.Count(count))
	}
	return true
}

// step moves c by an input of the line, and returns the output as the line would give it.
func (c *cursor) step(input tree.Action, count tree.Value) (tree.Action, bool) {
	var buffer [tree.UsualArity]tree.Value
	renamed, _ := c.renaming.Rename(tree.Left, input, tree.Pair{count, c.node.Count}, tree.Forget, buffer[:0])
	child := c.node.Child(renamed)
	if child == nil {
		return tree.Action{}, false
	}
	counts := tree.Pair{input.Count(count), renamed.Count(c.node.Count)}
	c.node = child
	return c.renaming.Rename(tree.Right, child.Out, counts, tree.Skip, nil)
}

// A branch is steps, and how many pairs the sequence that they belong to tells apart.
type branch struct {
	steps []tree.Step
	pairs int
}

type branchSearch struct {
	work           int
	depth, deepest int // of the branch now, and of any so far
}

// deepen searches ever longer branches for one that tells more pairs apart for each
// input than a given rate. It returns nil if it finds none.
func deepen(cursors []cursor, count tree.Value, overhead int, rate float64) ([]tree.Step, float64) {
	var s branchSearch
	var steps []tree.Step
	rateOf := func(pairs, length int) float64 { return float64(pairs) / float64(overhead+length) }
	for length := 1; rateOf(pairsAmong(len(cursors)), length) > rate; length += 1 + length/4 {
		b := s.best(cursors, count, length)
		if b.pairs > 0 && rateOf(b.pairs, length) > rate {
			steps = b.steps
			rate = rateOf(b.pairs, length)
		}
		if s.deepest < length || rate > 0 && s.work > separatorEffort {
			break
		}
	}
	return steps, rate
}

func pairsAmong(n int) int { return n * (n - 1) / 2 }

func (s *branchSearch) best(cursors []cursor, count tree.Value, length int) branch {
	var best branch
	if len(cursors) < 2 {
		return best
	}
	s.deepest = max(s.deepest, s.depth)
	if length == 0 {
		return best
	}
	for _, input := range knownInputs(cursors, count) {
		s.work += len(cursors)
		s.depth++
		b := s.try(cursors, input, count, length)
		s.depth--
		if b.pairs > best.pairs || b.pairs == best.pairs && len(b.steps) < len(best.steps) {
			best = b
		}
		if best.pairs == pairsAmong(len(cursors)) {
			length = len(best.steps) - 1 // only a shorter one can be better
		}
		if length == 0 {
			break
		}
	}
	return best
}

// try returns the best branch that starts with an input.
func (s *branchSearch) try(cursors []cursor, input tree.Action, count tree.Value, length int) branch {
	var outputs []tree.Action
	var groups [][]cursor // for each output
	pairs := make([]int, len(cursors))
	answered := 0
	for i, c := range cursors {
		pairs[i] = c.renaming.Len()
		output, ok := c.step(input, count)
		if !ok {
			continue
		}
		group := slices.IndexFunc(outputs, output.Equal)
		if group < 0 {
			group = len(groups)
			outputs = append(outputs, output)
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], c)
		answered++
	}
	whole := branch{pairs: pairsAmong(answered)}
	mostPairs := -1
	for i, group := range groups {
		rest := s.best(group, outputs[i].Count(input.Count(count)), length-1)
		whole.pairs += rest.pairs - pairsAmong(len(group))
		if rest.pairs > mostPairs {
			mostPairs = rest.pairs
			whole.steps = slices.Insert(rest.steps, 0, tree.Step{In: input, Out: outputs[i]})
		}
	}
	for i, c := range cursors {
		c.renaming.Truncate(pairs[i])
	}
	return whole
}

// knownInputs returns the inputs that the tree has below some cursor, as the line has them.
func knownInputs(cursors []cursor, count tree.Value) []tree.Action {
	var inputs []tree.Action
	var buffer [tree.UsualArity]tree.Value
	for _, c := range cursors {
		pairs := c.renaming.Len()
		for _, child := range c.node.Children() {
			input, ok := c.renaming.Rename(tree.Right, child.In, tree.Pair{count, c.node.Count}, tree.Skip, buffer[:0])
			c.renaming.Truncate(pairs)
			if ok && !slices.ContainsFunc(inputs, input.Equal) {
				inputs = append(inputs, tree.Action{Name: input.Name, Values: slices.Clone(input.Values)})
			}
		}
	}
	return inputs
}
