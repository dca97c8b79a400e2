// Package states finds the states of a deterministic automaton from words that it must
// accept, by local search on the score.
//
// It starts from the directly-follows graph, and has one move: to redirect edges. One edge
// that is sent to a new location splits a state, and all the edges into a location that are
// sent to another merge the two. The automaton reads all words throughout, so each step of
// a log is evidence for each move. In a prefix tree that is merged from its root, a few long
// words would give next to none.
package states

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// A Symbol is a letter of the words, counted from 1.
type Symbol int32

// A Letter is what is known of a symbol.
type Letter struct {
	Class  int // only symbols of one class lead to one location
	Action int // several symbols may be one action, with different values
}

// End follows each word.
const End Symbol = 0

const (
	// candidates is how many locations an edge is redirected to on trial, and lookahead how many
	// in a row are split, in the hope that the last will pay for all. More gain nothing on the corpus.
	candidates = 4
	lookahead  = 6
	// leastGain is above the rounding errors, so that the search ends.
	leastGain = 0.01
	// movesPerEffort is how many nodes may be moved: a few seconds' work.
	movesPerEffort = 30_000_000
)

// A Result is an automaton that accepts the words.
type Result struct {
	Bits float64
	Caps score.Caps

	initial  *Location
	words    [][]Symbol
	alphabet []Letter
	prices   score.Prices
}

// Search returns an automaton with a low score, or the best so far if the meter fails.
func Search(meter *quota.Meter, words [][]Symbol, alphabet []Letter, prices score.Prices, o score.Options) Result {
	s := search{automaton: newAutomaton(words, alphabet, prices), meter: meter, options: o}
	for s.improved = true; s.improved; s.sweep++ {
		s.improved = false
		s.prune()
		s.moveEdges()
		s.mergeLocations()
	}
	s.prune()
	return Result{Bits: s.bits, Caps: s.caps, initial: s.initial, words: words, alphabet: alphabet, prices: prices}
}

type search struct {
	*automaton
	meter    *quota.Meter
	options  score.Options
	sweep    int
	improved bool // in this sweep
	metered  int  // the work that the meter knows of
	caps     score.Caps
}

func (s *search) goesOn() bool {
	s.meter.Work(s.work - s.metered)
	s.metered = s.work
	s.caps.Effort = s.work/movesPerEffort >= s.options.Effort
	return s.meter.OK() && !s.caps.Effort
}

// prune drops the locations and edges that no word takes.
func (s *search) prune() {
	s.locations = slices.DeleteFunc(s.locations, func(q *Location) bool { return q.visits == 0 })
	for _, q := range append(s.locations, s.initial) {
		q.Edges = slices.DeleteFunc(q.Edges, func(e *Edge) bool { return e.Count == 0 })
	}
}

func byCount(a, b *Edge) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Symbol, b.Symbol)) }

// edges returns those that lead somewhere, the most taken first.
func (s *search) edges() []*Edge {
	var edges []*Edge
	for _, q := range append(s.locations, s.initial) {
		for _, e := range q.Edges {
			if e.Count > 0 && e.Symbol != End {
				edges = append(edges, e)
			}
		}
	}
	slices.SortStableFunc(edges, byCount)
	return edges
}

// moveEdges gives each edge its best target, old or new.
func (s *search) moveEdges() {
	for _, e := range s.edges() {
		if e.Count == 0 || e.Count == e.To.visits || !s.goesOn() {
			continue
		}
		edges, takers := []*Edge{e}, s.takers(e)
		before := s.bits
		to, bits := s.bestTarget(edges, takers)
		s.split(e, takers, bits)
		if len(s.journal) == 0 && to != nil {
			s.redirect(edges, takers, to)
		}
		s.commit(before)
	}
}

// mergeLocations gives all the edges into each location their best target.
func (s *search) mergeLocations() {
	into := map[*Location][]*Edge{}
	for _, e := range s.edges() {
		into[e.To] = append(into[e.To], e)
	}
	// From the last, as two paths can only be merged from their ends.
	for _, q := range slices.Backward(s.locations) {
		edges := slices.DeleteFunc(into[q], func(e *Edge) bool { return e.Count == 0 || e.To != q })
		if len(edges) == 0 || !s.goesOn() {
			continue
		}
		var takers []int32
		for _, e := range edges {
			takers = append(takers, s.takers(e)...)
		}
		slices.Sort(takers)
		before := s.bits
		if to, _ := s.bestTarget(edges, takers); to != nil {
			s.redirect(edges, takers, to)
			into[to] = append(into[to], edges...)
		}
		s.commit(before)
	}
}

func (s *search) commit(before float64) {
	s.improved = s.improved || s.bits < before-leastGain
	s.journal = s.journal[:0]
}

// bestTarget returns the location to which some edges should lead, or nil if they do, and the score to beat then.
func (s *search) bestTarget(edges []*Edge, takers []int32) (best *Location, bits float64) {
	bits = s.bits - leastGain
	for _, q := range s.likelyTargets(edges[0].To, takers) {
		s.redirect(edges, takers, q)
		if s.bits < bits {
			best, bits = q, s.bits-leastGain
		}
		s.undo(0)
	}
	return best, bits
}

// likelyTargets returns the other locations that describe the next step of some nodes in the
// fewest bits. The initial one is never among them: where a log starts in the middle of some
// traces, it has edges that no other location should get.
func (s *search) likelyTargets(now *Location, takers []int32) []*Location {
	var next Location
	for _, parent := range takers {
		for _, n := range s.children(parent) {
			next.edge(n.symbol).Count += int(n.count)
			next.visits += int(n.count)
		}
	}
	commonest := slices.MinFunc(next.Edges, byCount).Symbol

	var targets []*Location
	bits := map[*Location]float64{}
	for _, q := range s.locations {
		if e := q.Next(commonest); e != nil && e.Count > 0 && q != now && q.class == now.class {
			targets = append(targets, q)
			bits[q] = s.bitsToAdd(&next, q)
		}
	}
	s.work += len(targets) + (len(takers)+len(s.locations))/scansPerStep
	slices.SortStableFunc(targets, func(p, q *Location) int { return cmp.Compare(bits[p], bits[q]) })
	return targets[:min(len(targets), candidates)]
}

// bitsToAdd returns what a location would cost more with the counts of another.
func (s *search) bitsToAdd(other, q *Location) float64 {
	bits := score.Place(q.visits+other.visits) - score.Place(q.visits)
	for _, added := range other.Edges {
		if e := q.Next(added.Symbol); e != nil && e.Count > 0 {
			bits -= score.Choice(e.Count+added.Count) - score.Choice(e.Count)
		} else {
			bits += s.prices.Transition - score.Choice(added.Count)
		}
	}
	return bits
}

// split sends an edge to a new location, then that location's most taken edge, and so on, for
// a difference may show only some steps later. It keeps as many of these as give the lowest
// score, if that is below a bound.
func (s *search) split(e *Edge, takers []int32, bound float64) {
	locations, changes := len(s.locations), 0
	for range lookahead {
		q := s.addLocation(e.To.class)
		s.redirect([]*Edge{e}, takers, q)
		if s.bits < bound && s.visited > s.options.MaxLocations {
			s.caps.Locations = true
		} else if s.bits < bound {
			bound = s.bits - leastGain
			locations, changes = len(s.locations), len(s.journal)
		}
		if e = q.mainExit(); e == nil {
			break
		}
		takers = s.takers(e)
	}
	s.undo(changes)
	s.locations = s.locations[:locations]
}

// mainExit returns the most taken edge to another location, or nil.
func (q *Location) mainExit() (main *Edge) {
	for _, e := range q.Edges {
		if e.Count > 0 && e.To != nil && e.To != q && (main == nil || e.Count > main.Count) {
			main = e
		}
	}
	return main
}
