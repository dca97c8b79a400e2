package formula

import (
	"slices"

	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/learn/infer/internal/labelled"
	"github.com/barsat/barsat/nf"
)

// A name is one that binders can take.
type name struct {
	labelled.Name
	// twin is the index of the last name before it that could be swapped with it in any
	// DFA, as they have the same letters and neither is free in any word; or noTwin.
	twin int
}

const noTwin = -1

func namesWithTwins(s *labelled.Sample) []name {
	if s.Literal {
		return nil
	}
	free := map[string]bool{}
	for _, c := range s.Classes {
		for _, text := range c.Input.Free() {
			free[text] = true
		}
	}
	names := make([]name, len(s.Names))
	last := noTwin
	for i, n := range s.Names {
		names[i] = name{n, noTwin}
		if free[n.Text] {
			continue
		}
		if last != noTwin && names[last].Paired == n.Paired {
			names[i].twin = last
		}
		last = i
	}
	return names
}

// A naming has, for each name, a literal that says that an entity takes it.
type naming []cnf.Lit

// renamings holds the clauses that make a DFA accept some renaming of a word.
type renamings struct {
	*runs
	names []name
	taken []cnf.Lit // for each name: some binder so far takes it
}

func newRenamings(r *runs, names []name) *renamings {
	return &renamings{runs: r, names: names, taken: slices.Repeat([]cnf.Lit{cnf.False}, len(names))}
}

// addClass writes that the DFA accepts a renaming of c, which the solver guesses.
func (r *renamings) addClass(c *labelled.Class) {
	binding := nf.Bind(*c.Input)
	namings := make([]naming, binding.Len()) // nil for a free name
	live := r.freeRivals(c, binding, namings)
	p := r.start
	for place := 0; place < len(c.Letters) && r.b.Err() == nil; place++ {
		entity := binding.Entity(place)
		usedLater := binding.NextUse(place) >= 0
		switch {
		case c.Input.At(place).Bar:
			namings[entity] = r.guessName(usedLater)
			for _, rival := range live {
				r.differ(namings[entity], namings[rival])
			}
			live = append(live, entity)
			p = r.readNamed(p, namings[entity], true)
		case c.Input.At(binding.First(entity)).Bar:
			p = r.readNamed(p, namings[entity], false)
		default:
			p = r.read(p, c.Letters[place])
		}
		if !usedLater {
			live = slices.DeleteFunc(live, func(e int) bool { return e == entity })
		}
	}
	r.end(p, true)
}

// freeRivals returns the free names of c that a binder could capture, and fills in their namings.
func (r *renamings) freeRivals(c *labelled.Class, binding *nf.Binding, namings []naming) (entities []int) {
	for entity := range binding.Len() {
		first := binding.First(entity)
		i := slices.IndexFunc(r.names, func(n name) bool { return n.Paired && n.Plain == c.Letters[first] })
		if i >= 0 {
			namings[entity] = slices.Repeat(naming{cnf.False}, len(r.names))
			namings[entity][i] = cnf.True
			entities = append(entities, entity)
		}
	}
	return entities
}

// guessName returns the naming of a new binder. Twins come into use in order, which
// spares the solver their permutations.
func (r *renamings) guessName(used bool) naming {
	guess := make(naming, len(r.names))
	for i, n := range r.names {
		guess[i] = cnf.False
		if n.Paired || !used {
			guess[i] = r.b.Fresh()
		}
		if n.twin != noTwin {
			r.b.Clause(-guess[i], r.taken[n.twin])
		}
	}
	r.b.ExactlyOne(guess...)
	for i := range r.names {
		r.taken[i] = r.b.Or(r.taken[i], guess[i])
	}
	return guess
}

func (r *renamings) differ(a, b naming) {
	for i := range r.names {
		r.b.Clause(-a[i], -b[i])
	}
}

// readNamed returns the position after the bar letter or the plain letter of a guessed name.
func (r *renamings) readNamed(from position, guess naming, bar bool) position {
	to := r.newPosition()
	for i, n := range r.names {
		switch {
		case guess[i] == cnf.False:
		case bar:
			r.link(guess[i], from, n.Bar, to)
		default:
			r.link(guess[i], from, n.Plain, to)
		}
	}
	return to
}
