package labelled

import "github.com/barsat/barsat/automata"

// A nameSet holds indices into Sample.Names.
type nameSet [MaxNames / 64]uint64

func (s *nameSet) add(name int)    { s[name/64] |= 1 << (name % 64) }
func (s *nameSet) remove(name int) { s[name/64] &^= 1 << (name % 64) }

// Canonical turns a DFA that is right on the sample's Words into one that is right on all
// their renamings, by making it reject every word that step 1 would not give.
//
// Step 1 gives a binder the first name that is not live. So the names before that one are
// owed: each must be used before it is bound again, and before the end. The result is the
// product of the DFA with the set of owed names, and has only the transitions and final
// states that some yes needs. Those never break the rule.
func (s *Sample) Canonical(t automata.Table) (automata.Table, error) {
	dfa, err := s.Automaton(t)
	if err != nil {
		return automata.Table{}, err
	}
	type state struct {
		inDFA int
		owed  nameSet
	}
	type transition struct{ from, letter int32 }
	states := []state{{inDFA: t.Start[0]}}
	number := map[state]int32{states[0]: 0}
	next := map[transition]int32{}
	product := automata.Table{Start: []int{0}}
	for _, c := range s.Classes {
		if !c.Yes {
			continue
		}
		var q int32
		for _, letter := range c.Letters {
			to, known := next[transition{q, letter}]
			if !known {
				target := state{step(dfa, states[q].inDFA, letter), s.owedAfter(states[q].owed, letter)}
				to, known = number[target]
				if !known {
					to = int32(len(states))
					number[target] = to
					states = append(states, target)
				}
				next[transition{q, letter}] = to
				product.Rules = append(product.Rules, automata.Rule{From: int(q), Label: int(letter), To: []int{int(to)}})
			}
			q = to
		}
		product.Accept = append(product.Accept, int(q))
	}
	product.States = len(states)
	return product, nil
}

func (s *Sample) owedAfter(owed nameSet, letter int32) nameSet {
	name := s.nameOf[letter]
	switch {
	case name == constant:
	case s.labels[letter].Bar:
		for earlier := range name {
			owed.add(earlier)
		}
	default:
		owed.remove(name)
	}
	return owed
}
