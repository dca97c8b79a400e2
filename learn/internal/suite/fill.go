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
// accepts. The tests in this file are built for it.

// OneMore yields words or lassos that are like those of the hypothesis with the
// most live names, but have more. They start from a state's shortest path and the
// way on from there that uses the most names, the fullest states first. Then a
// value is duplicated with all that is done to it, or one that was bound but never
// used gets the uses of another.
func (s Space) OneMore(h *Sampler, r *rand.Rand) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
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
		for _, q := range h.fullestFirst(r) {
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

// fullestFirst returns the states by the most names that can be used from them.
// The order is loose, so that a suite that is cut short has had some of each.
func (s *Sampler) fullestFirst(r *rand.Rand) []int {
	states := make([]int, s.h.States())
	for q := range states {
		states[q] = q
	}
	depth := make([]int, len(states))
	for q := range states {
		depth[q] = len(s.pathTo(q))
	}
	slices.SortStableFunc(states, func(p, q int) int {
		return cmp.Or(s.uses.most(q)-s.uses.most(p), depth[p]-depth[q])
	})
	for i := 1; i < len(states); i += 2 {
		j := i + r.IntN(len(states)-i)
		chosen := states[j]
		copy(states[i+1:j+1], states[i:j])
		states[i] = chosen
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

// FillAndUse yields words or lassos that bind each number of values up to
// maxNames, and then use each value. It tries every constant for the uses, so it
// needs no hypothesis that knows of any.
func (s Space) FillAndUse(h *Sampler, r *rand.Rand, maxNames int) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		for _, start := range s.firstBinders(h, r) {
			for d := range s.fillAndUse(start, maxNames, unread(h.h, s.Constants)) {
				if x, ok := d.input(s.Kind); ok && !yield(x) {
					return
				}
			}
		}
	}
}

// maxFullTraces is how many traces of a hypothesis are searched for ways to bind a value.
const maxFullTraces = 16

// firstBinders returns traces that end with their only event that binds values:
// those that the hypothesis starts with, and then each constant with one value or two.
func (s Space) firstBinders(h *Sampler, r *rand.Rand) []trace {
	var starts []trace
	seen := map[string]bool{}
	add := func(events ...event) {
		t := trace{events: events}
		if x, ok := t.draft().input(nf.Word); ok && !seen[nf.Normal(x)] {
			seen[nf.Normal(x)] = true
			starts = append(starts, t)
		}
	}
	for t := range Take(s.fullTraces(h, r), maxFullTraces) {
		if i := slices.IndexFunc(t.events, func(e event) bool { return e.bound() != nil }); i >= 0 {
			add(t.events[:i+1]...)
		}
	}
	fresh := namer{avoid: s.Constants}
	x, y := binder(fresh.next()), binder(fresh.next())
	for _, values := range []event{{x}, {x, y}} {
		for _, action := range s.actions() {
			add(slices.Concat(action, values))
		}
	}
	return starts
}

// actions returns what an event may start with: a constant, or nothing.
func (s Space) actions() []event {
	var actions []event
	for _, c := range s.Constants {
		actions = append(actions, event{plain(c)})
	}
	return append(actions, nil)
}

// fillAndUse repeats the last event of a trace with new values, as often as
// maxNames allows, and each time yields the ways to use them all.
func (s Space) fillAndUse(start trace, maxNames int, unread []string) iter.Seq[draft] {
	return func(yield func(draft) bool) {
		fresh := start.namer(s.Constants)
		last := start.events[len(start.events)-1]
		fill := trace{events: start.events[:len(start.events)-1]}.draft().labels
		var values []event // for each repeat, the plain letters of its values
		for range maxNames / len(last.bound()) {
			e := last.renamed(map[string]string{}, fresh)
			fill = append(fill, e...)
			var plains event
			for _, name := range e.bound() {
				plains = append(plains, plain(name))
			}
			values = append(values, plains)
			ways := s.waysToUse(values)
			if len(values) == 1 {
				ways = append(ways, s.withTwoConstants(plains, unread)...)
			}
			for _, uses := range ways {
				labels := slices.Concat(fill, uses)
				if !yield(draft{labels: labels}) {
					return
				}
				if s.Kind == nf.Lasso && !yield(draft{labels, len(fill)}) {
					return
				}
			}
		}
	}
}

// waysToUse returns words that use some groups of values, in their order or the
// reverse: with one action for each group, or one for them all.
func (s Space) waysToUse(values []event) []event {
	reversed := slices.Clone(values)
	slices.Reverse(reversed)
	var ways []event
	for _, action := range s.actions() {
		for _, groups := range [][]event{values, reversed} {
			var each event
			for _, group := range groups {
				each = slices.Concat(each, action, group)
			}
			ways = append(ways, each, slices.Concat(action, slices.Concat(groups...)))
		}
	}
	return ways
}

// withTwoConstants returns events that have some values, a constant that the
// hypothesis never reads, and another. That finds a reply, as in pop value x.
func (s Space) withTwoConstants(values event, unread []string) []event {
	var events []event
	for _, reply := range unread {
		for _, action := range s.Constants {
			a, r := event{plain(action)}, event{plain(reply)}
			events = append(events, slices.Concat(a, r, values), slices.Concat(a, values, r), slices.Concat(r, a, values), slices.Concat(r, values, a))
		}
	}
	return events
}
