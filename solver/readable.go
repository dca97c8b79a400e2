package solver

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
)

// A nodeLabel is the label of a node up to renaming. Its name is None if it can be bound.
type nodeLabel struct {
	symbol, name int32
	bar          bool
}

// labelsOf returns the labels that some transition reads.
func labelsOf(h *problem.Hypothesis) map[nodeLabel]bool {
	labels := map[nodeLabel]bool{}
	for i, e := range h.Edges {
		from, to := h.Reading(e.From, &problem.Place{Symbol: e.Symbol, Bar: true}, e.Name)
		bar := from <= int32(i) && int32(i) < to
		labels[nodeLabel{e.Symbol, e.Name, bar}] = true
		if e.Name < h.Bindable {
			labels[nodeLabel{e.Symbol, problem.None, bar}] = true
		}
	}
	return labels
}

// findUnreadable rejects a tree with a node that no transition reads, whatever the names. A
// learner tries each symbol with each letter, so most of its trees have one, and a search
// would first try all namings of the nodes before it.
func (a attempt) findUnreadable(_ *quota.Meter, posed posed) (decision, error) {
	p, labels := posed.problem, a.labels()
	for _, at := range p.Places[:p.Stop] {
		if !labels[nodeLabel{at.Symbol, p.Entities[at.Entity].Fixed, at.Bar}] {
			return a.refuted(), nil
		}
	}
	return decision{}, quota.ErrGaveUp
}
