package closure

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/table"
)

// blockBytes is about what a block of a [Names] takes, with its room to grow.
const blockBytes = 12

// Live returns the registers that state q may read before it sets them.
func (m *Machine) Live(q int32) Names {
	if m.live == nil {
		return nil
	}
	return m.live[q]
}

// MostLive returns the most registers that are live in one state.
func (m *Machine) MostLive() (most int) {
	for _, live := range m.live {
		most = max(most, live.Len())
	}
	return most
}

// liveRegisters takes the table that m was made of.
func (m *Machine) liveRegisters(t table.Table, meter *quota.Meter) []Names {
	if !m.reads {
		return nil
	}
	live := make([]Names, m.States())
	labels := slices.Clone(m.Labels)
	for i, l := range m.letters {
		if l.Name != None {
			labels[i].Name = m.names[l.Name] // which differs after MergeNames
		}
	}
	liveness := t.Liveness(labels)
	block := int32(0)
	for names := range slices.Chunk(m.names, blockSize) {
		states, masks := liveness.Among(names...)
		meter.Alloc(blockBytes * len(states))
		if !meter.Work(quota.Step * len(states)) {
			return nil
		}
		for i, q := range states {
			live[q] = append(live[q], block, int32(masks[i]))
		}
		block++
	}
	return live
}

// Needed returns for each state the registers that every accepting run from it
// reads. A configuration that lacks one is useless.
//
// It is the greatest solution of: a final state needs nothing, and any other
// needs what all its rules do.
func (m *Machine) Needed(meter *quota.Meter) []Names {
	needed := make([]Names, m.States())
	for q := range int32(m.States()) {
		if !m.Accept[q] {
			needed[q] = slices.Clone(m.Live(q))
			meter.Alloc(blockBytes * len(needed[q]) / 2)
		}
	}
	queued := slices.Repeat([]bool{true}, len(m.Rules))
	todo := make([]int32, len(m.Rules))
	for i := range todo {
		todo[i] = int32(len(todo) - 1 - i) // states tend to be numbered forwards
	}
	for ; len(todo) > 0; todo = todo[1:] {
		rule := todo[0]
		from := m.Rules[rule].From
		queued[rule] = false
		if !meter.Work(1 + len(needed[from])) {
			break
		}
		if !m.narrow(needed, rule) {
			continue
		}
		for _, before := range m.Into(from) {
			if !queued[before] {
				queued[before] = true
				todo = append(todo, before)
			}
		}
	}
	return needed
}

// narrow cuts what a rule's source needs down to what the rule needs: its plain
// name, and what its targets need but for its bar name. It reports any change.
func (m *Machine) narrow(needed []Names, rule int32) (changed bool) {
	r := &m.Rules[rule]
	source := needed[r.From]
	for i := 0; i < len(source); i += 2 {
		block, bits := source[i], int32(0)
		for _, q := range m.To(rule) {
			bits |= needed[q].bits(block)
		}
		if r.binds() && blockOf(r.Name) == block {
			bits &^= bitOf(r.Name)
		}
		if r.uses() && blockOf(r.Name) == block {
			bits |= bitOf(r.Name)
		}
		changed = changed || source[i+1]&^bits != 0
		source[i+1] &= bits
	}
	return changed
}
