package data

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/nf"
)

const (
	nameBytes = 64 // what a name takes, besides its text
	stepWork  = 8  // what a place of the input counts as on the meter
)

// A Reader follows all runs on a word, a name at a time.
//
// A name of the automaton has a fixed number. Any other has one only while some
// register holds it, the least that is spare. The sets of configurations then
// recur even if the names never do, and a step that has been seen before is one
// look-up in a cache.
type Reader struct {
	*cache
	now    *subset // the last that had runs
	dead   bool    // no run is left
	read   int
	values values
	seen   map[string]struct{} // under global freshness, all names so far
	held   int                 // the bytes of values and seen
}

// NewReader returns a reader at the start of a word or lasso.
func (m *Model) NewReader(ctx context.Context) *Reader {
	var start []closure.Config
	for _, q := range m.machine.Start {
		start = append(start, m.machine.Initial(q))
	}
	r := &Reader{cache: newCache(m, quota.New(ctx, m.maxStates))}
	r.now = r.subsetOf(start)
	r.now.readers++
	if m.freshness == Global {
		r.seen = map[string]struct{}{}
	}
	return r
}

// Clone returns a reader at the same place, which shares r's cache and meter.
func (r *Reader) Clone() *Reader {
	clone := *r
	clone.values = r.values.clone()
	clone.seen = maps.Clone(r.seen)
	r.now.readers++
	r.meter.Alloc(r.held)
	return &clone
}

// Close gives back what r holds. No run is left.
func (r *Reader) Close() {
	r.enter(r.subsetOf(nil))
	r.dead = true
	r.hold(-r.held)
	r.values = values{}
	r.seen = nil
}

// Accepting reports whether some run is in a final state.
func (r *Reader) Accepting() bool { return r.meter.OK() && !r.dead && r.now.accepting }

// Stuck reports whether no run can read any name.
func (r *Reader) Stuck() bool { return r.dead || !r.now.hasRules }

// Step reads a name in Unicode form NFC, and reports whether any run is left. An error sticks.
func (r *Reader) Step(name string) (alive bool, err error) {
	switch {
	case !r.meter.Work(stepWork) || r.dead:
	case r.freshness == Never:
		shape := r.vocabulary.Shape(nf.Label{Letter: nf.Letter{Name: name}}, false)
		r.take(r.move(r.now, shape, use))
	default:
		r.stepData(name)
	}
	if r.meter.OK() && r.size() > r.limit {
		r.restart()
	}
	if err := r.meter.Err(); err != nil {
		return false, stoppedAt(err, r.read)
	}
	r.read++
	return !r.dead, nil
}

// Try calls read and, if that leaves no run, goes back to where r was. The names that
// were read still count as seen.
func (r *Reader) Try(read func()) {
	now, values, held := r.now, r.values.clone(), r.held
	now.readers++ // so that the cache keeps it
	read()
	if r.dead {
		r.enter(now)
		r.values = values
		r.dead = false
		r.hold(held - r.held)
	}
	now.readers--
}

func (r *Reader) stepData(name string) {
	value, ok := r.number(name)
	if !ok {
		value = r.now.spare
		r.values.put(r.indexOf(value), name)
		r.hold(nameBytes + len(name))
	}
	how := useOrBind
	if _, old := r.seen[name]; old {
		how = use
	} else if r.freshness == Global {
		r.seen[strings.Clone(name)] = struct{}{}
		r.hold(nameBytes + len(name))
	}
	r.take(r.move(r.now, value, how))
}

// Forget takes the promise that a name is not read again. Runs that differ only
// in holding it become one.
func (r *Reader) Forget(name string) {
	if _, old := r.seen[name]; old {
		delete(r.seen, name)
		r.hold(-nameBytes - len(name))
	}
	if value, ok := r.number(name); ok && !r.dead && r.meter.OK() {
		r.take(r.move(r.now, value, forget))
	}
}

// Expected returns the names that some run can read next as plain letters, sorted,
// and whether some run can bind a name. If no run is left, it is about the place
// where the last one ended.
func (r *Reader) Expected() (names []string, binds bool) {
	for _, config := range r.configsOf(r.now) {
		first, end := r.machine.From(config.State())
		for _, rule := range r.machine.Rules[first:end] {
			switch {
			case rule.Bar:
				binds = r.freshness != Never
			case r.freshness == Never:
				names = append(names, r.machine.Labels[rule.Label].Name)
			case config.Value(rule.Name) != none:
				names = append(names, r.name(config.Value(rule.Name)))
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names), binds
}

func (r *Reader) take(m move) {
	if m.to.empty {
		r.dead = true
		return
	}
	for _, value := range m.dropped {
		if i := r.indexOf(value); i >= 0 {
			name := r.values.drop(i)
			r.hold(-nameBytes - len(name))
		}
	}
	r.enter(m.to)
}

func (r *Reader) enter(s *subset) {
	r.now.readers--
	r.now = s
	r.now.readers++
}

func (r *Reader) hold(bytes int) {
	r.held += bytes
	r.meter.Alloc(bytes)
}

// number returns the value that stands for a name, if one does.
func (r *Reader) number(name string) (int32, bool) {
	if value := r.vocabulary.Number(name); value != none {
		return value, true
	}
	i, ok := r.values.find(name)
	return r.valueAt(i), ok
}

func (r *Reader) name(value int32) string {
	if i := r.indexOf(value); i >= 0 {
		return r.values.names[i].text
	}
	return r.vocabulary.Names()[value]
}

// indexOf returns a value's index in r.values, which is negative for a name of the automaton.
func (r *Reader) indexOf(value int32) int { return int(value) - len(r.vocabulary.Names()) }

func (r *Reader) valueAt(index int) int32 { return int32(index + len(r.vocabulary.Names())) }
