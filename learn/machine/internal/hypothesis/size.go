package hypothesis

import "slices"

// Reachable returns the locations that some lines lead to, breadth first.
func (m *Machine) Reachable() []int {
	order := []int{0}
	seen := map[int]bool{0: true, End: true}
	for i := 0; i < len(order); i++ {
		for _, line := range slices.Concat(m.Locations[order[i]].Lines...) {
			if !seen[line.Target] {
				seen[line.Target] = true
				order = append(order, line.Target)
			}
		}
	}
	return order
}

// Lines returns the number of lines.
func (m *Machine) Lines() int {
	n := 0
	for _, q := range m.Locations {
		for _, lines := range q.Lines {
			n += len(lines)
		}
	}
	return n
}

// MostRegisters returns the most registers of a location.
func (m *Machine) MostRegisters() int {
	most := 0
	for _, q := range m.Locations {
		most = max(most, len(q.Registers))
	}
	return most
}
