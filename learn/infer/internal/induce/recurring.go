package induce

import "slices"

const (
	// oddShare is how many of a recurring slot's values may be new, as they are where a
	// log starts in the middle of some traces.
	oddShare = 0.1
	// leastByChance is how many new values must be missing to call a slot recurring after one input.
	leastByChance = 8
)

// A slotAfter is a slot, in the steps that follow some input.
type slotAfter struct {
	slot  int
	input int32
}

// A novelty counts the values of a slot that are new in their trace. Values from a small
// pool come back by chance, so it also counts how often one from another trace would be new.
type novelty struct{ actual, byChance int }

func (n *novelty) add(other novelty) {
	n.actual += other.actual
	n.byChance += other.byChance
}

// recurringSlots returns where values come from earlier steps by rule: in a slot as a
// whole, or only after some input.
func recurringSlots(c *Corpus) map[slotAfter]bool {
	novelties := countNovelties(c)
	whole := make([]novelty, c.slots())
	for key, n := range novelties {
		whole[key.slot].add(n)
	}
	recurring := map[slotAfter]bool{}
	for key, n := range novelties {
		always := float64(whole[key.slot].actual) <= oddShare*float64(whole[key.slot].byChance)
		if always || n.actual == 0 && n.byChance >= leastByChance {
			recurring[key] = true
		}
	}
	return recurring
}

func countNovelties(c *Corpus) map[slotAfter]novelty {
	type latest struct {
		trace         int   // the last that had the slot
		text, foreign int32 // its last value there, and in the trace before
	}
	bySlot := slices.Repeat([]latest{{none, none, none}}, c.slots())
	lastTrace := slices.Repeat([]int{none}, len(c.texts))
	novelties := map[slotAfter]novelty{}
	for trace, steps := range c.traces {
		before := int32(end)
		for _, s := range steps {
			for i, text := range s.values {
				key := slotAfter{c.slot(&s, i), before}
				l := &bySlot[key.slot]
				if l.trace != trace {
					l.trace = trace
					l.foreign = l.text
				}
				l.text = text
				n := novelties[key]
				if lastTrace[text] != trace {
					n.actual++
				}
				if l.foreign == none || lastTrace[l.foreign] != trace {
					n.byChance++
				}
				novelties[key] = n
			}
			for _, text := range s.values {
				lastTrace[text] = trace
			}
			before = s.input
		}
	}
	return novelties
}
