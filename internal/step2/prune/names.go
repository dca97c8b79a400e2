package prune

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/step2/problem"
)

// competes reports whether an entity has a domain of names that others must keep clear of.
func (r *pruner) competes(e int32) bool { return r.Names[e] != problem.Any }

// A reservation is what is known of a name that some entity must have.
type reservation struct {
	held  bool  // that entity is live
	since int32 // when it was bound, counted in binders
}

// reserveNames takes the only name of an entity from all that are live together with it.
func (r *pruner) reserveNames() error {
	if r.Refuted != "" || !slices.ContainsFunc(r.Names, r.isReserved) {
		return nil
	}
	ledger := problem.Ledger[reservation]{Values: make([]reservation, len(r.H.Names))}
	boundAt := make([]int32, len(r.Entities))
	checked := make([]int32, len(r.Entities)) // latest, when the entity was last checked
	var now, latest int32
	var err error
	exclude := func(place int, e int32) {
		names := r.Sets.Members(r.Names[e])
		r.values = r.values[:0]
		for _, name := range names {
			v := ledger.Values[name]
			if v.since == boundAt[e] || !v.held && v.since < boundAt[e] {
				r.values = append(r.values, name)
			}
		}
		if len(r.values) < len(names) {
			r.shrink(&r.Names[e], r.Sets.Add(r.values))
		}
		if len(r.values) == 0 {
			r.refuteNames(place)
		}
		checked[e] = latest
		if err == nil {
			err = r.meter.Spend(stepsPerPlace + len(names))
		}
	}
	ledger.Walk(r.Problem, r.Whole(), problem.Visitor{
		Bind: func(place int, e int32, used bool) bool {
			now++
			boundAt[e] = now
			if r.competes(e) {
				exclude(place, e)
			}
			if r.isReserved(r.Names[e]) {
				ledger.Set(r.Sets.Only(r.Names[e]), reservation{used, now})
				latest = now
			}
			return err == nil && r.Refuted == "" && r.Sets.Quota.OK()
		},
		Use: func(place int, e int32) {
			if r.competes(e) && checked[e] < latest {
				exclude(place, e)
			}
		},
		Release: func(_ int, e int32) {
			name := r.Sets.Only(r.Names[e])
			if name != problem.None && ledger.Values[name].since == boundAt[e] {
				ledger.Set(name, reservation{false, boundAt[e]})
			}
		},
	})
	return err
}

// isReserved reports whether a domain has one name, which a binder could take.
func (r *pruner) isReserved(names problem.Set) bool {
	name := r.Sets.Only(names)
	return name != problem.None && name < r.H.Bindable
}

func (r *pruner) refuteNames(place int) {
	r.Refuted = fmt.Sprintf("the names that are live at %s %d cannot all differ", r.PlaceNoun(), place+1)
}

// matchLive refutes pigeonholes, on which resolution takes exponential time.
// Entities that are live together need different names, so there must be a
// bipartite matching between them and the names left to them (Hall's theorem).
// One matching is kept up to date, with an augmenting path for each binder.
func (r *pruner) matchLive() error {
	if r.Refuted != "" {
		return nil
	}
	// The ledger has an owner for each name, and after those a name for each slot.
	m := matching{pruner: r, scanned: map[problem.Set]bool{}}
	m.Values = slices.Repeat([]int32{problem.None}, len(r.H.Names)+r.Slots+1)
	var err error
	m.Walk(r.Problem, r.Whole(), problem.Visitor{
		Bind: func(place int, e int32, used bool) bool {
			if !r.competes(e) {
				return true
			}
			m.work = stepsPerPlace
			r.marks.clear()
			clear(m.scanned)
			if !m.augment(e) {
				r.refuteNames(place)
				return false
			}
			if !used {
				m.release(place, e)
			}
			err = r.meter.Spend(m.work)
			return err == nil
		},
		Release: m.release,
	})
	return err
}

type matching struct {
	*pruner
	problem.Ledger[int32]
	scanned map[problem.Set]bool // the domains that this augmentation has tried
	cursor  int                  // where a free name was last found
	work    int
}

// cell returns where the ledger has the name of an entity.
func (m *matching) cell(e int32) int32 { return int32(len(m.H.Names)) + m.Entities[e].Slot + 1 }

func (m *matching) assign(e, name int32) {
	m.Set(name, e)
	m.Set(m.cell(e), name)
}

func (m *matching) release(_ int, e int32) {
	if m.competes(e) {
		m.Set(m.Values[m.cell(e)], problem.None)
	}
}

// augment finds a name for e, and others for the entities that it displaces.
func (m *matching) augment(e int32) bool {
	if m.scanned[m.Names[e]] {
		return false
	}
	names := m.Sets.Members(m.Names[e])
	for range names {
		m.work++
		m.cursor = (m.cursor + 1) % len(names)
		if m.Values[names[m.cursor]] == problem.None {
			m.assign(e, names[m.cursor])
			return true
		}
	}
	m.scanned[m.Names[e]] = true
	for _, name := range names {
		if m.marks.has(name) {
			continue
		}
		m.marks.add(name)
		if m.augment(m.Values[name]) {
			m.assign(e, name)
			return true
		}
	}
	return false
}
