package closure

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
)

// MergeNames returns a machine with the same bar language, in which bound names
// that are never live together are one name. It colours them greedily, as a
// compiler allocates registers. Each rule keeps its Label, so a run still spells
// an input that the automaton accepts. The result means nothing if the meter fails.
func (m *Machine) MergeNames(meter *quota.Meter) *Machine {
	free := m.freeNames()
	conflicts := m.conflicts(meter)
	merged := make([]int32, len(m.names))
	var colours []int32                                    // the names that stay
	takenFor := slices.Repeat([]int32{None}, len(m.names)) // for each colour, the last name that could not have it
	for name := range int32(len(m.names)) {
		merged[name] = name
		if free[name] {
			continue
		}
		for _, other := range conflicts[name] {
			takenFor[merged[other]] = name
		}
		if i := slices.IndexFunc(colours, func(c int32) bool { return takenFor[c] != name }); i >= 0 {
			merged[name] = colours[i]
		} else {
			colours = append(colours, name)
		}
	}
	like := &Machine{Labels: m.Labels, letters: slices.Clone(m.letters), names: m.names}
	for i, l := range like.letters {
		if l.Name != None {
			like.letters[i].Name = merged[l.Name]
		}
	}
	return like.withTable(m.Table(), meter)
}

// conflicts lists for each name, with repeats, the lower names that it must differ
// from: one of the two is live across a binder of the other.
func (m *Machine) conflicts(meter *quota.Meter) [][]int32 {
	const conflictBytes = 8
	conflicts := make([][]int32, len(m.names))
	for rule, r := range m.Rules {
		if !r.binds() {
			continue
		}
		for _, q := range m.To(int32(rule)) {
			meter.Alloc(conflictBytes * m.Live(q).Len())
			if !meter.Work(quota.Lookup * m.Live(q).Len()) {
				return conflicts
			}
			for live := range m.Live(q).All() {
				if live != r.Name {
					conflicts[max(live, r.Name)] = append(conflicts[max(live, r.Name)], min(live, r.Name))
				}
			}
		}
	}
	return conflicts
}

// freeNames reports for each tracked name whether some accepted input has it free.
func (m *Machine) freeNames() []bool {
	free := make([]bool, len(m.names))
	for _, q := range m.Start {
		for name := range m.Live(q).All() {
			free[name] = true
		}
	}
	return free
}

// Names returns how many names the machine's vocabulary tracks.
func (m *Machine) Names() int { return len(m.names) }
