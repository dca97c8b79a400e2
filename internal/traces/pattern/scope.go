package pattern

import (
	"slices"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
)

// A name gets its value from the first wanted step that has it. A name that no
// wanted step has is local: it is any value, and the same within one step.
type scope struct {
	local   bool
	stage   int  // the one whose wanted step binds it
	certain bool // each alternative of that step does
	lastUse int
}

// scopeNames works out which names each stage holds and guesses, and then spells
// out the negated outputs.
func (p *Pattern) scopeNames() error {
	scopes := p.findBinders()
	for i := range p.stages {
		if err := p.checkUses(i, scopes); err != nil {
			return err
		}
	}
	for i := range p.stages {
		st := &p.stages[i]
		for name, s := range scopes {
			if !s.local && s.stage < i && i <= s.lastUse {
				st.Held = append(st.Held, name)
			}
		}
		st.Forbidden = p.expand(st.Forbidden, scopes)
		st.Wanted = p.expand(st.Wanted, scopes)
	}
	return nil
}

func (p *Pattern) findBinders() []scope {
	scopes := slices.Repeat([]scope{{local: true}}, len(p.names))
	for i, st := range slices.Backward(p.stages) {
		alternatives := map[int]int{} // how many have each name
		for _, b := range st.Wanted {
			for _, name := range namesOf(b.binders()) {
				alternatives[name]++
				scopes[name] = scope{stage: i, certain: alternatives[name] == len(st.Wanted)}
			}
		}
	}
	return scopes
}

// checkUses refuses a name that has no value where stage i needs one. It notes
// the last uses, and the names that the stage guesses.
func (p *Pattern) checkUses(i int, scopes []scope) error {
	st := &p.stages[i]
	for j, b := range slices.Concat(st.Forbidden, st.Wanted) {
		forbidden := j < len(st.Forbidden)
		own := namesOf(b.binders())
		for _, h := range b.compared() {
			if h.Name >= 0 && scopes[h.Name].local && !has(own, h.Name) {
				return p.refuse(h, "gets its value from no step; if it is meant as a value, put it in double quotes")
			}
		}
		for _, h := range slices.Concat(b.binders(), b.negated(), b.compared()) {
			if h.Name < 0 || scopes[h.Name].local {
				continue
			}
			s := &scopes[h.Name]
			s.lastUse = i
			switch {
			case s.stage == i && !forbidden && has(own, h.Name):
			case s.stage > i && forbidden:
				return p.refuse(h, "gets its value too late for this not; use it in an earlier step, or in the next one")
			case s.stage > i:
				return p.refuse(h, "gets its value only in a later step; compare it there, with if")
			case !s.certain:
				return p.refuse(h, "gets its value from only some alternatives of a step; use it in each of them")
			case s.stage == i:
				st.Guessed = append(st.Guessed, h.Name)
			}
		}
	}
	st.Guessed = union(st.Guessed)
	return nil
}

func (p *Pattern) refuse(h Hole, cause string) error {
	return source.Errorf(h.At, "%s %s", lex.Spell(p.names[h.Name], false), cause)
}

// expand replaces each negated output that has values by alternatives: an output of
// another signature, or one of this signature that differs in some position. So
// get / not value(v) is get / not value(_), or get / value(hidden) if hidden != v.
func (p *Pattern) expand(probes []Probe, scopes []scope) []Probe {
	var expanded []Probe
	for _, b := range probes {
		if len(b.negated()) == 0 {
			expanded = append(expanded, b)
			continue
		}
		other, same := *b.Output, *b.Output
		other.Holes = slices.Repeat([]Hole{{Name: AnyValue}}, len(other.Holes))
		same.Holes = slices.Clone(other.Holes)
		same.Negated = false
		expanded = append(expanded, Probe{b.Input, &other, b.Conditions})

		own := namesOf(b.binders())
		first := map[int]Hole{} // a local name is the value at its first position
		for i, h := range b.Output.Holes {
			if h.Name == AnyValue {
				continue
			}
			same.Holes[i].Name = p.Names()
			p.hidden++
			if h.Name >= 0 && scopes[h.Name].local && !has(own, h.Name) {
				if _, ok := first[h.Name]; !ok {
					first[h.Name] = same.Holes[i]
				}
				h = first[h.Name]
			}
			differs := Condition{Left: same.Holes[i], Right: h}
			expanded = append(expanded, Probe{b.Input, &same, append(slices.Clip(b.Conditions), differs)})
		}
	}
	return expanded
}
