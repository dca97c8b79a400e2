package suite

import (
	"cmp"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/nf"
)

// A hypothesis that lacks a name is wrong only on inputs that keep all of its
// names live, and one more. Such inputs are long, and nearly all of them are
// nonsense, so neither chance nor the Wp-method finds the few that a system
// accepts. The tests of OneMore and FillAndUse are built for it.

// OneMore yields words or lassos that are like those of the hypothesis with the
// most live names, but have more. They start from a state's shortest path and the
// way on from there that uses the most names, the fullest states first. Then a
// value is duplicated with all that is done to it, or one that was bound but never
// used gets the uses of another. It yields no trees.
func (s Space) OneMore(h *Sampler, r *rand.Rand) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		if s.Kind == nf.Tree {
			return
		}
		unread := unread(h.h, s.Constants)
		for t := range s.fullTraces(h, r) {
			for _, variant := range slices.Concat([]trace{t}, s.duplicates(t), s.idleValuesUsed(t), s.otherReplies(t, unread)) {
				if x, ok := variant.draft().input(s.Kind); ok && !yield(x) {
					return
				}
			}
		}
	}
}

// fullTraces yields a trace for each state, with the most live names that it
// allows, and in each likely way to cut it into events. No two are α-equivalent.
func (s Space) fullTraces(h *Sampler, r *rand.Rand) iter.Seq[trace] {
	return func(yield func(trace) bool) {
		seen := map[string]bool{}
		visited := make([]bool, h.h.States())
		for _, q := range h.fullestFirst(r) {
			if visited[q] {
				continue
			}
			visited[q] = true
			path := append(h.pathTo(q), h.uses.steps(h.uses.best[q][0])...)
			x, ok := s.drawApart(h, r, path, 0)
			if !ok || seen[nf.Normal(x)] {
				continue
			}
			seen[nf.Normal(x)] = true
			for _, t := range s.cuts(h, x, path) {
				if !yield(t) {
					return
				}
			}
		}
	}
}

// fullestFirst returns the states, each twice, by the most names that can be used from them,
// and then the nearest first. Every other one is random, so that a suite that is
// cut short has had some of each.
func (s *Sampler) fullestFirst(r *rand.Rand) []int {
	sorted := make([]int, s.h.States())
	depth := make([]int, len(sorted))
	for q := range sorted {
		sorted[q] = q
		depth[q] = len(s.pathTo(q))
	}
	slices.SortStableFunc(sorted, func(p, q int) int {
		return cmp.Or(s.uses.most(q)-s.uses.most(p), depth[p]-depth[q])
	})
	var states []int
	for i, random := range r.Perm(len(sorted)) {
		states = append(states, sorted[i], random)
	}
	return states
}

// drawApart draws an input through a path, and names its binders apart.
func (s Space) drawApart(h *Sampler, r *rand.Rand, path []step, random int) (nf.Input, bool) {
	if len(path) == 0 {
		return nf.Input{}, false
	}
	d, ok := h.draw(r, path, random)
	if !ok {
		return nf.Input{}, false
	}
	x, ok := d.input(s.Kind)
	if !ok {
		return nf.Input{}, false
	}
	x, err := Apart(x, s.Constants)
	return x, err == nil
}

// cuts returns the different traces that x may be. Where the hypothesis accepts
// its prefixes, they tell. If not, an event may start with the first constant
// after a value, or with whatever follows a value.
func (s Space) cuts(h *Sampler, x nf.Input, path []step) []trace {
	afterValue := func(p int) bool { return !s.constant(x.At(p - 1).Name) }
	atConstant := func(p int) bool { return afterValue(p) && s.constant(x.At(p).Name) }
	afterAccepted := func(p int) bool {
		if p >= len(path) {
			return atConstant(p)
		}
		return h.h.Accepting(path[p].rule.From)
	}
	var traces []trace
	for _, startsEvent := range []func(int) bool{afterAccepted, atConstant, afterValue} {
		t := cut(x, startsEvent)
		same := func(u trace) bool { return slices.EqualFunc(t.events, u.events, slices.Equal) }
		if !slices.ContainsFunc(traces, same) {
			traces = append(traces, t)
		}
	}
	return traces
}

// duplicates returns t with each event duplicated that binds a value which is used.
func (s Space) duplicates(t trace) []trace {
	var variants []trace
	fresh := t.namer(s.Constants)
	for i, e := range slices.Backward(t.events) {
		if slices.ContainsFunc(e.bound(), t.uses) {
			variants = append(variants, t.duplicated(i, oldestFirst, fresh), t.duplicated(i, newestFirst, fresh))
		}
	}
	return variants
}

// idleValuesUsed returns t with one more event, a copy of one that comes after
// the last binder, for a value that t never uses.
func (s Space) idleValuesUsed(t trace) []trace {
	var values []string
	firstUse := 0
	for i, e := range t.events {
		values = append(values, e.bound()...)
		if slices.ContainsFunc(e.bound(), t.uses) {
			firstUse = i + 1
		}
	}
	var variants []trace
	fresh := t.namer(s.Constants)
	for _, idle := range slices.DeleteFunc(slices.Clone(values), t.uses) {
		for i := firstUse; i < len(t.events); i++ {
			for _, used := range values {
				if !t.events[i].uses(used) {
					continue
				}
				e := t.events[i].renamed(t.counterparts(used, idle), fresh)
				variants = append(variants, t.inserted(i, e), t.inserted(i+1, e))
			}
		}
	}
	return variants
}

// otherReplies returns t up to its last binder, and that event again with a
// constant that the hypothesis never reads. That finds what a system says when it
// is full, as in push |x ok push |y full.
func (s Space) otherReplies(t trace, unread []string) []trace {
	for len(t.events) > 0 && t.events[len(t.events)-1].bound() == nil {
		t.events = t.events[:len(t.events)-1]
	}
	if len(t.events) == 0 {
		return nil
	}
	var variants []trace
	fresh := t.namer(s.Constants)
	last := t.events[len(t.events)-1]
	for p, l := range last {
		if !s.constant(l.Name) {
			continue
		}
		for _, reply := range unread {
			e := last.renamed(map[string]string{}, fresh)
			e[p].Name = reply
			variants = append(variants, t.inserted(len(t.events), e))
		}
	}
	return variants
}
