package suite

import "github.com/barsat/barsat/learn/machine/internal/tree"

// analogies takes the last step to each location, the newest first, and an identifier of it.
// It plays them wherever that step is held to be a loop. A system is often made of parts,
// so a step that quietly changes one location changes others too.
func (r *Round) analogies(yield func(*walk) bool) {
	for location := len(r.facts) - 1; location > 0; location-- {
		access, identifiers := r.machine.Locations[location].Access, r.identifiersOf(location)
		if len(identifiers) == 0 {
			continue
		}
		for _, other := range r.random.Perm(len(r.facts)) {
			lines := r.machine.Locations[other].Lines[access.In.Name]
			if r.facts[other].sink || lines[len(lines)-1].Target != other {
				continue
			}
			w := r.walkTo(other)
			w.replay(pick(r.random, identifiers...).Suffix(access.Parent), map[tree.Value]tree.Value{})
			if !yield(w) {
				return
			}
		}
	}
}
