package merge

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
)

// Greedy merging takes less care as its effort grows, so that it always ends in seconds.
const (
	widestWindow = 64          // how many blue nodes it compares at first
	stage        = 8_000_000   // the steps after which it compares half as many
	hastyRed     = 24          // how many red nodes it tries once the window has closed
	greedyEffort = 120_000_000 // the steps after which it merges no more
)

// decisive is so much evidence for a merge that no other blue node is looked at.
const decisive = 200

// Greedy is evidence-driven state merging (EDSM). It makes its decisions for good. If ctx
// ends, the DFA is larger, and still right on every word.
func (t *Tree) Greedy(ctx context.Context) automata.Table {
	for ctx.Err() == nil && t.Effort() < greedyEffort {
		blue := t.blue(nil)
		if len(blue) == 0 {
			break
		}
		window := widestWindow >> (t.Effort() / stage)
		if window > 0 {
			t.commit(best(t.choices(blue, window)))
		} else {
			t.decideHastily(ctx, blue)
		}
	}
	return t.table()
}

func (t *Tree) commit(d decision) {
	t.apply(d)
	t.trail = t.trail[:0]
}

// choices picks one of the heaviest blue nodes, and returns what can be done with it, the
// promotion last. It picks one that fits no red node, or else that with the most evidence.
func (t *Tree) choices(blue []id, window int) []decision {
	var picked []decision
	for _, v := range t.heaviest(blue, window) {
		choices := t.choicesOf(v, t.red)
		if len(choices) == 1 || best(choices).evidence >= decisive {
			return choices
		}
		if picked == nil || best(choices).evidence > best(picked).evidence {
			picked = choices
		}
	}
	return picked
}

func (t *Tree) choicesOf(blue id, red []id) []decision {
	return append(t.merges(nil, blue, red), decision{blue: blue})
}

// best returns the first of the decisions with the most evidence.
func best(choices []decision) decision {
	return slices.MaxFunc(choices, func(a, b decision) int { return a.evidence - b.evidence })
}

// decideHastily takes the blue nodes in turn, and tries only the newest red ones, which
// have the fewest words to disagree with.
func (t *Tree) decideHastily(ctx context.Context, blue []id) {
	for _, v := range blue {
		if ctx.Err() != nil || t.Effort() >= greedyEffort {
			return
		}
		t.commit(best(t.choicesOf(v, t.red[max(0, len(t.red)-hastyRed):])))
	}
}
