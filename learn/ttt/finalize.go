package ttt

import (
	"slices"

	"github.com/barsat/barsat/learn/internal/words"
)

// finalize gives one block a final discriminator, if it can: a label, and then
// a final discriminator that separates the block's successors under that label. It
// takes the shortest, and asks no query.
func (l *learner) finalize() bool {
	var block, separator *node
	var label int
	for _, b := range l.blocks {
		states := b.states()
		for a := range l.Labels {
			n := states[0].next[a].target
			for _, q := range states[1:] {
				n = commonAncestor(n, q.next[a].target)
			}
			if !n.endsSifting() && (separator == nil || len(n.suffix) < len(separator.suffix)) {
				block, separator, label = b, n, a
			}
		}
	}
	if block == nil {
		return false
	}
	answers := map[*state]bool{}
	for _, q := range block.states() {
		n := q.next[label].target
		for n.parent != separator {
			n = n.parent
		}
		answers[q] = n.side()
	}
	l.replace(block, slices.Concat(words.Word{label}, separator.suffix), answers)
	return true
}

// replace puts a final discriminator at the root of a block. Below it, on each
// side, stays as much of the block as tells the states of that side apart.
func (l *learner) replace(block *node, suffix words.Word, answers map[*state]bool) {
	nodes := block.nodes()
	for _, n := range nodes {
		for _, t := range n.takeIncoming() {
			if t.spanning {
				t.moveTo(n)
			} else {
				t.target = block
				l.open = append(l.open, t)
			}
		}
	}
	no, yes := extract(nodes, answers, false), extract(nodes, answers, true)
	block.suffix = suffix
	block.temporary = false
	l.blocks = slices.DeleteFunc(l.blocks, func(b *node) bool { return b == block })
	for _, half := range [...]*node{block.setChild(false, no), block.setChild(true, yes)} {
		if half.temporary {
			l.blocks = append(l.blocks, half)
		}
		for _, n := range half.nodes() {
			n.depth = n.parent.depth + 1
		}
	}
}

// extract returns a copy of a block, given parents first, that has only the
// leaves of the states with one answer.
func extract(nodes []*node, answers map[*state]bool, answer bool) *node {
	copies := make(map[*node]*node, len(nodes))
	for _, n := range slices.Backward(nodes) {
		no, yes := copies[n.children[0]], copies[n.children[1]]
		switch {
		case n.state != nil && answers[n.state] == answer:
			copies[n] = n
		case no == nil:
			copies[n] = yes
		case yes == nil:
			copies[n] = no
		default:
			copies[n] = &node{suffix: n.suffix, temporary: true}
			copies[n].setChild(false, no)
			copies[n].setChild(true, yes)
		}
	}
	return copies[nodes[0]]
}
