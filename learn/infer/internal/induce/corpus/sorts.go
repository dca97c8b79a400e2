package corpus

// Sorts partitions the slots: those that share values have one sort.
type Sorts []int

// NewSorts gives each slot a sort of its own.
func (c *Corpus) NewSorts() Sorts {
	s := make(Sorts, c.Slots())
	for slot := range s {
		s[slot] = slot
	}
	return s
}

// Of returns the sort of a slot, which is the first slot that has it.
func (s Sorts) Of(slot int) int {
	for s[slot] != slot {
		s[slot] = s[s[slot]]
		slot = s[slot]
	}
	return slot
}

// Join gives two slots one sort.
func (s Sorts) Join(a, b int) {
	a, b = s.Of(a), s.Of(b)
	s[max(a, b)] = min(a, b)
}
