package pattern

import "slices"

// A plan says how a [Matcher] keeps the partial matches that wait at one stage.
type plan struct {
	*Stage
	waiting store
	// Some forbidden steps cannot end a partial match when they occur, as they use a
	// guessed name, or as nothing has matched yet. Their latest occurrences are kept.
	forbidden []*store // for each forbidden step, or nil
	// A stage is deferred if its partial matches would be all pairs of those before
	// it and the occurrences of a step, as in open(f); open(g); move(f, g). Then only
	// the occurrences are kept, and a later step joins those that it needs.
	deferred    bool
	occurrences []store // for each alternative of the step before a deferred stage
	// A partial match moves on if it has nothing more to gain from this stage.
	movesOn bool
	// Of two partial matches with one key, the later is kept if it can do all that the
	// earlier can, and more. Otherwise the earlier is.
	keepsLater bool
}

// A store is one of the tables of a trace, with the names that tell its entries apart.
type store struct {
	table int
	key   []int
}

// makePlans returns a plan for each stage, and the number of tables. With all, partial
// matches are told apart by every name, and not just by those that are still needed.
func (p *Pattern) makePlans(all bool) (plans []plan, tables int) {
	newStore := func(key []int) store {
		tables++
		return store{tables - 1, key}
	}
	plans = make([]plan, len(p.stages))
	var bound []int
	for i := range plans {
		pl := &plans[i]
		pl.Stage = &p.stages[i]
		pl.waiting = newStore(pl.Held)
		if all {
			pl.waiting.key = bound
		}
		for _, b := range pl.Wanted {
			bound = slices.DeleteFunc(union(bound, namesOf(b.binders())), p.Hidden)
		}
		for _, b := range pl.Forbidden {
			var kept *store
			if i == 0 || len(common(namesOf(b.binders(), b.compared()), pl.Guessed)) > 0 {
				kept = new(newStore(b.key(pl.Held, pl.Guessed)))
			}
			pl.forbidden = append(pl.forbidden, kept)
		}
		pl.keepsLater = pl.Wanted != nil && (all || pl.Within > 0 || len(pl.Guessed) > 0)
		if i < 2 {
			continue
		}
		before := &plans[i-1]
		pl.deferred = pl.Wanted != nil && before.isPlain() && pl.isPlain() && before.multiplies(pl.waiting.key)
		before.movesOn = pl.isPlain() && !pl.deferred && !before.deferred && covers(before.waiting.key, pl.waiting.key)
		for j := 0; pl.deferred && j < len(before.Wanted); j++ {
			before.keepsLater = false
			pl.occurrences = append(pl.occurrences, newStore(before.Wanted[j].key(before.Held, pl.waiting.key)))
		}
	}
	return plans, tables
}

// isPlain reports whether a partial match may wait at the stage for ever.
func (st *Stage) isPlain() bool { return len(st.Forbidden) == 0 && st.Within == 0 }

// multiplies reports whether the next stage, whose key is given, would hold a product of
// partial matches. It would if the wanted step passes on a name that it does not look at,
// and either the step binds a new name or this stage is already deferred.
func (pl *plan) multiplies(next []int) bool {
	carried := common(pl.waiting.key, next)
	passesOn := slices.ContainsFunc(pl.Wanted, func(b Probe) bool { return !covers(namesOf(b.binders()), carried) })
	return passesOn && (pl.deferred || len(carried) < len(next))
}

// key returns the names that b binds and that matter: those in its conditions, and in some lists.
func (b *Probe) key(needed ...[]int) []int {
	return common(namesOf(b.binders()), union(namesOf(b.compared()), union(needed...)))
}
