package acceptor

import (
	"math"
	"slices"

	"github.com/barsat/barsat/internal/numbered/disjoint"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
)

// A flow says how values pass from step to step.
type flow struct {
	*corpus.Corpus
	compared []bool             // the slots that are recurring, after some input at least
	sorts    disjoint.Sets[int] // of the slots: those that share values have one sort
	uses     [][]use            // of each trace, one for each value of each step
}

// A use is a value in a slot of a step.
type use struct {
	due bool // the value's next use is in a recurring slot, so it should be remembered
	// bits is what it takes to spell the value, if it recurs here and has not been remembered.
	bits float32
}

// newFlow follows the values that recur at least so regularly. The others are left to be spelled.
func newFlow(c *corpus.Corpus, recurring map[slotAfter]recurrence, least recurrence) *flow {
	f := &flow{Corpus: c, compared: make([]bool, c.Slots())}
	f.sorts.Add(c.Slots())
	for key, r := range recurring {
		f.compared[key.slot] = r >= least
	}
	spelling := spellingBits(c)

	type lastUse struct{ trace, use, slot int }
	last := slices.Repeat([]lastUse{{trace: corpus.None}}, len(c.Texts))
	for t, trace := range c.Traces {
		var uses []use
		before := int32(corpus.None)
		for _, s := range trace.Steps {
			for i, text := range s.Values {
				slot := c.Slot(&s, i)
				var u use
				if earlier := last[text]; earlier.trace == t && recurring[slotAfter{slot, before}] != never {
					u.bits = spelling[slot]
					if f.compared[slot] {
						uses[earlier.use].due = true
						f.sorts.Join(earlier.slot, slot)
					}
				}
				last[text] = lastUse{t, len(uses), slot}
				uses = append(uses, u)
			}
			before = s.Input
		}
		f.uses = append(f.uses, uses)
	}
	return f
}

// spellingBits returns the entropy of each slot's values, and one bit to say that a value is spelled.
func spellingBits(c *corpus.Corpus) []float32 {
	var all []float32
	for _, values := range valuesBySlot(c) {
		slices.Sort(values)
		bits, first := 1.0, 0
		for i, text := range values {
			if i+1 == len(values) || values[i+1] != text {
				share := float64(i+1-first) / float64(len(values))
				bits -= share * math.Log2(share)
				first = i + 1
			}
		}
		all = append(all, float32(bits))
	}
	return all
}
