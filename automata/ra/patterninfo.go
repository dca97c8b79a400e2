package ra

import "slices"

// Inputs returns the inputs that the pattern names, each once, with no sorts.
func (p *Pattern) Inputs() []Input {
	var inputs []Input
	for i := range p.stages {
		for _, b := range p.stages[i].probes() {
			in := Input{Name: b.input.name.text, Sorts: make([]string, len(b.input.holes))}
			same := func(other Input) bool { return other.signature() == in.signature() }
			if !b.input.name.blank() && !slices.ContainsFunc(inputs, same) {
				inputs = append(inputs, in)
			}
		}
	}
	return inputs
}

// Size returns how many choices of values the matcher holds, so that a caller can bound them.
func (m *Matcher) Size() int {
	n := 0
	for _, w := range m.stages {
		n += len(w.all)
		for _, seen := range w.lastSeen {
			n += len(seen)
		}
	}
	return n
}
