package closure

import (
	"github.com/barsat/barsat/internal/limits/quota"
)

// Literally returns two machines of one vocabulary with no name tracked, so that
// they are compared letter for letter. Each keeps its Labels.
//
// First the bound names that only b has are changed, in order, to those that only
// a has, as b may be a renamed copy. That keeps the bar language of b. So if
// either result lies within the other, the same holds of the bar languages.
func Literally(a, b *Machine, meter *quota.Meter) (literalA, literalB *Machine) {
	rename := map[string]string{}
	from, to := b.ownBoundNames(a), a.ownBoundNames(b)
	for i := range min(len(from), len(to)) {
		rename[from[i]] = to[i]
	}
	v := NewVocabulary()
	return a.literal(v, nil, meter), b.literal(v, rename, meter)
}

// ownBoundNames returns the tracked names that m has, and never has free, and that
// the other machine lacks.
func (m *Machine) ownBoundNames(other *Machine) (names []string) {
	own := make([]bool, len(m.names))
	for _, r := range m.Rules {
		if r.Name != None {
			own[r.Name] = true
		}
	}
	for _, r := range other.Rules {
		if r.Name != None {
			own[r.Name] = false
		}
	}
	free := m.freeNames()
	for n, name := range m.names {
		if own[n] && !free[n] {
			names = append(names, name)
		}
	}
	return names
}

func (m *Machine) literal(v *Vocabulary, rename map[string]string, meter *quota.Meter) *Machine {
	like := &Machine{Labels: m.Labels}
	for _, l := range m.Labels {
		if name, ok := rename[l.Name]; ok {
			l.Name = name
		}
		like.letters = append(like.letters, v.letter(l))
	}
	return like.withTable(m.Table(), meter)
}
