package induce

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
)

// DefaultCaution suits most logs.
const DefaultCaution = 2

// Options says how boldly to generalise. Both must be positive.
type Options struct {
	Caution  int
	MaxNames int
}

// A Result is a model, with what it leaves out.
type Result struct {
	Definition ra.Definition
	// Conflicts has pairs of steps that a machine would have to answer alike, and that
	// differ. The second of a pair is the rarer; the first may be zero.
	Conflicts [][2]Place
}

// assumptions are the choices that hold for a whole model.
type assumptions struct {
	compared     []bool  // the slots whose equalities may matter
	muted        []int32 // the inputs whose outputs no machine can tell
	doubted      []code  // the edges that are not merged, whatever they seem to fit
	recencyFirst bool    // registers are likelier in the order of their last use than of their age
	noisy        bool    // a few steps are wrong
}

// A model's cost is its size in lines, and so much more for what it does not check.
const (
	locationCost  = 2
	uncheckedCost = 400 // for the whole log
	dissentCost   = 5
)

// searchEffort bounds the work, on the meter, after which no more assumptions are tried.
const searchEffort = 40_000_000

// Infer returns a model that passes all traces. If ctx ends it is an unfinished one.
func Infer(ctx context.Context, c *Corpus, o Options) Result {
	meter := quota.New(ctx, 0)
	var l *log
	if c.kind() == ra.Machine {
		l = chooseConstants(c)
	} else {
		l = newLog(c, nil)
	}
	plain := assumptions{compared: l.slotsToCompare()}
	best := newLearner(l, o, plain, meter)
	best.start()
	best.finish(math.Inf(1))
	if c.kind() == ra.Machine {
		best = best.improve()
	}
	if c.kind() == ra.Machine && c.Traces() <= beamTraces && best.isPoor() {
		if other := beamSearch(l, o, plain, meter); other != nil && meter.OK() && other.cost() < best.cost() {
			best = other
		}
	}
	d := best.definition()
	d.Unfinished = !meter.OK()
	return Result{d, best.conflicts()}
}

// improve changes one assumption at a time, each time the one that lowers the cost most.
func (l *learner) improve() *learner {
	best := l
	least := l.cost()
	for _, a := range l.alternatives() {
		if l.meter.Spent() > searchEffort || !l.meter.OK() {
			break
		}
		other := newLearner(l.log, l.Options, a, l.meter)
		other.start()
		if other.finish(least) && l.meter.OK() && other.cost() < least {
			best = other
			least = other.cost()
		}
	}
	if best == l {
		return l
	}
	return best.improve()
}

func (l *log) slotsToCompare() []bool {
	if l.kind() == ra.Machine {
		return slices.Repeat([]bool{true}, l.inputs.slots)
	}
	compared := make([]bool, l.inputs.slots)
	for s := range l.recurring {
		compared[s.slot] = true
	}
	return compared
}

// alternatives returns the assumptions that differ from l's in one way that might help.
func (l *learner) alternatives() []assumptions {
	var list []assumptions
	add := func(change func(a *assumptions)) {
		a := l.assumptions
		change(&a)
		list = append(list, a)
	}
	for _, slot := range l.slotsWithEqualities() {
		add(func(a *assumptions) {
			a.compared = slices.Clone(a.compared)
			a.compared[slot] = false
		})
	}
	add(func(a *assumptions) { a.recencyFirst = !a.recencyFirst })
	add(func(a *assumptions) { a.noisy = !a.noisy })
	for _, input := range l.unruly() {
		add(func(a *assumptions) { a.muted = append(slices.Clip(a.muted), input) })
	}
	for _, e := range l.doubtful() {
		add(func(a *assumptions) { a.doubted = append(slices.Clip(a.doubted), e.path) })
	}
	return list
}

// doubtful returns the merges that were guessed or later blamed, the earliest first.
func (l *learner) doubtful() []*edge {
	const most = 12
	var edges []*edge
	for e := range l.allEdges() {
		if e.guessed || slices.Contains(l.blamed, e) {
			edges = append(edges, e)
		}
	}
	slices.SortFunc(edges, func(a, b *edge) int { return a.number - b.number })
	return edges[:min(len(edges), most)]
}

func (l *learner) allEdges() iter.Seq[*edge] {
	return func(yield func(*edge) bool) {
		for _, q := range l.locations {
			for _, e := range q.edges {
				if !yield(e) {
					return
				}
			}
		}
	}
}

func (l *learner) slotsWithEqualities() []int {
	var slots []int
	for e := range l.allEdges() {
		for _, eq := range e.pattern {
			slots = append(slots, l.inputs.firstSlot[e.input]+eq.argument)
		}
	}
	slices.Sort(slots)
	return slices.Compact(slots)
}

// unruly returns the inputs that have had outputs which no edge explains.
func (l *learner) unruly() []int32 {
	var inputs []int32
	for e := range l.allEdges() {
		if e.silent {
			inputs = append(inputs, e.input)
		}
	}
	slices.Sort(inputs)
	return slices.Compact(inputs)
}

// leastCost is a cheap bound on the cost that a model under way will have.
func (l *learner) leastCost() float64 {
	return locationCost*float64(len(l.locations)) + uncheckedCost*float64(l.unchecked)/float64(l.steps)
}

// isPoor reports whether a model has the look of wrong merges: it is large, or it soon says nothing.
func (l *learner) isPoor() bool {
	const manyLocations, stepsPerUnchecked = 10, 3
	return len(l.locations) > manyLocations || l.unchecked*stepsPerUnchecked > l.steps
}

func (l *learner) cost() float64 {
	return l.leastCost() + float64(len(l.definition().Lines)) + dissentCost*float64(len(l.dissent))
}

func (l *learner) conflicts() [][2]Place {
	var conflicts [][2]Place
	for _, at := range l.dissent {
		if l.noisy {
			conflicts = append(conflicts, [2]Place{{}, l.placeOf(&l.all[at])})
		}
	}
	if result := l.contradictions(); result.conflicts > 0 && len(conflicts) == 0 {
		conflicts = append(conflicts, [2]Place{l.placeOf(&l.all[result.first[0]]), l.placeOf(&l.all[result.first[1]])})
	}
	return conflicts
}
