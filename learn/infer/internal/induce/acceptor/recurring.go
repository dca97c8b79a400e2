package acceptor

import (
	"slices"

	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
)

const (
	// A value's age is how many other values its trace has had since. Those from maxAge on
	// count as maxAge, which is twice the registers that a model has by default. A new value is unseen.
	maxAge = 16
	unseen = maxAge + 1
	// chanceFactor is how much rarer than by chance the exceptions to a rule must be. There are
	// some where a log has lost lines, or starts in the middle of its traces.
	chanceFactor = 10
	// leastByChance is how many exceptions chance must give, for their absence to mean much.
	leastByChance = 8
)

// A slotAfter is a slot, in the steps that follow some input.
type slotAfter struct {
	slot  int
	input int32
}

// ages counts the values of a slot by age. Values from a small pool come back by chance, so
// it also counts the ages that the slot's values from elsewhere in the log would have had.
type ages struct{ actual, byChance [unseen + 1]int }

// recur reports whether the values are younger than some age far more often than by chance.
func (a *ages) recur() bool {
	actual, byChance := 0, 0
	for age := unseen; age > 0; age-- {
		actual += a.actual[age]
		byChance += a.byChance[age]
		if byChance >= leastByChance && actual*chanceFactor <= byChance {
			return true
		}
	}
	return false
}

// A recurrence says when a slot's values come from earlier steps by rule.
type recurrence uint8

const (
	never      recurrence = iota
	afterInput            // as where one action first gives a value, and later shows it
	always
)

func recurrences(c *corpus.Corpus) map[slotAfter]recurrence {
	whole, parts := countAges(c)
	found := map[slotAfter]recurrence{}
	for key, part := range parts {
		if all := &whole[key.slot]; all.actual[unseen] == 0 || all.recur() {
			found[key] = always
		} else if part.actual[unseen] == 0 && part.recur() {
			found[key] = afterInput
		}
	}
	return found
}

func countAges(c *corpus.Corpus) (whole []ages, parts map[slotAfter]*ages) {
	whole, parts = make([]ages, c.Slots()), map[slotAfter]*ages{}
	values := valuesBySlot(c)
	met := make([]int, c.Slots())
	h := history{lastTrace: slices.Repeat([]int{corpus.None}, len(c.Texts))}
	for h.trace = range c.Traces {
		h.recent = h.recent[:0]
		before := int32(corpus.None)
		for _, s := range c.Traces[h.trace].Steps {
			for i, text := range s.Values {
				key := slotAfter{c.Slot(&s, i), before}
				if parts[key] == nil {
					parts[key] = &ages{}
				}
				all := values[key.slot]
				elsewhere := all[(met[key.slot]+len(all)/2)%len(all)]
				met[key.slot]++
				for _, a := range []*ages{&whole[key.slot], parts[key]} {
					a.actual[h.age(text)]++
					a.byChance[h.age(elsewhere)]++
				}
				h.add(text)
			}
			before = s.Input
		}
	}
	return whole, parts
}

func valuesBySlot(c *corpus.Corpus) [][]int32 {
	values := make([][]int32, c.Slots())
	for _, t := range c.Traces {
		for _, s := range t.Steps {
			for i, text := range s.Values {
				slot := c.Slot(&s, i)
				values[slot] = append(values[slot], text)
			}
		}
	}
	return values
}

// A history knows the ages of the values in the trace at hand.
type history struct {
	trace     int
	lastTrace []int   // for each text, the last that had it
	recent    []int32 // the youngest first
}

func (h *history) age(text int32) int {
	if h.lastTrace[text] != h.trace {
		return unseen
	}
	if age := slices.Index(h.recent, text); age >= 0 {
		return age
	}
	return maxAge
}

func (h *history) add(text int32) {
	if age := h.age(text); age < maxAge {
		h.recent = slices.Delete(h.recent, age, age+1)
	}
	h.recent = slices.Insert(h.recent[:min(len(h.recent), maxAge-1)], 0, text)
	h.lastTrace[text] = h.trace
}
