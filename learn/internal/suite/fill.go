package suite

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/nf"
)

// FillAndUse yields inputs that bind each number of values up to
// maxNames, and then use each value. It tries every constant or symbol for the uses, so it
// needs no hypothesis that knows of any.
func (s Space) FillAndUse(h *Sampler, r *rand.Rand, maxNames int) iter.Seq[nf.Input] {
	if s.Kind == nf.Tree {
		return s.fillAndUseTrees(maxNames)
	}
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
