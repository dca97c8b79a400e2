package machine

import (
	"container/heap"
	"encoding/binary"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// A visit is a trace at a location: its next step, and the values in the registers.
type visit struct {
	at        int32
	registers []value
}

type location struct {
	number int
	sorts  []int // of its registers
	depth  int
	edges  []*edge
	byKey  map[string]*edge // by input and pattern
}

// An equality says that an argument has the value of a register, a constant or an earlier argument.
type equality struct {
	argument int
	other    ra.Term
}

// An edge is what a location does on one input, with one pattern of equalities.
//
// In its terms, the arguments are all the values of the step. An output that shows
// the argument at its own position gives a fresh value there.
type edge struct {
	from    *location
	input   int32
	pattern []equality // all that hold, in the slots that are compared

	waiting []visit // until it is decided
	number  int
	queued  int // its index in the queue

	decided bool
	silent  bool // no one output fits, so the model says nothing
	output  int32
	shows   []ra.Term
	target

	minority []int32 // the steps that waited, and have another output
	taken    int
}

// A target is a location, with a term for each register. No location is nowhere.
type target struct {
	to    *location
	terms []ra.Term
}

// A learner builds one model from a log, under some assumptions.
type learner struct {
	*log
	assumptions
	options     score.Options
	prices      score.Prices
	refusalBits float64
	meter       *quota.Meter

	locations  []*location
	queue      queue
	edges      int
	precedents map[signature]*precedent
	followed   int     // the steps that have taken an edge
	unchecked  int     // the steps that the model says nothing of
	mismatches []int32 // the steps that came to an edge with another output
	unshown    []int32 // the steps with no output, where the edge gives a fresh value
	caps       score.Caps

	coder   coder
	known   answers // from the futures of the visits that have waited
	trial   answers // from those of the merge on trial
	key     []byte  // buffers
	buffers [2][]value
}

// newLearner returns one with all traces waiting at the initial location.
func newLearner(from *log, o score.Options, a assumptions, meter *quota.Meter) *learner {
	l := &learner{
		log: from, assumptions: a, options: o, meter: meter,
		prices:      score.PricesFor(len(from.Inputs.List)+len(from.Outputs.List), o.Caution),
		refusalBits: score.Refusal(score.AssumedNoise, from.steps/len(from.starts)),
		precedents:  map[signature]*precedent{}, coder: coder{log: from}, known: answers{}, trial: answers{},
	}
	initial := l.addLocation(nil, nil)
	for _, at := range l.starts {
		l.follow(initial, visit{at: at})
	}
	return l
}

// finish decides all edges. It gives up as soon as the score is above a bound. If
// time runs out, the edges that are left lead nowhere.
func (l *learner) finish(bound float64) bool {
	for len(l.queue) > 0 {
		e := heap.Pop(&l.queue).(*edge)
		l.decide(e)
		l.release(e)
		if l.leastBits() > bound {
			return false
		}
	}
	return true
}

// release moves on the visits of an edge that has just been decided.
func (l *learner) release(e *edge) {
	e.decided = true
	waiting := e.waiting
	e.waiting = nil
	for _, v := range waiting {
		if next, ok := l.take(e, v); ok {
			l.follow(e.to, next)
		}
	}
}

func (l *learner) addLocation(parent *edge, sorts []int) *location {
	q := &location{number: len(l.locations), sorts: sorts, byKey: map[string]*edge{}}
	if parent != nil {
		q.depth = parent.from.depth + 1
	}
	l.locations = append(l.locations, q)
	return q
}

// follow moves a visit along the decided edges, until it ends or has to wait.
func (l *learner) follow(q *location, v visit) {
	for {
		l.meter.Work(1)
		if l.all[v.at].Input == end {
			return
		}
		if slices.Contains(l.random, l.all[v.at].Input) {
			l.unchecked += l.rest(v.at)
			return
		}
		e := l.edgeOf(q, v)
		if e == nil {
			e = l.addEdge(q, v)
		}
		if !e.decided {
			e.waiting = append(e.waiting, v)
			heap.Fix(&l.queue, e.queued)
			if len(e.waiting) <= maxFutures {
				l.coder.compare(q.number, v, l.random, nil, l.known, &comparison{})
			}
			return
		}
		next, ok := l.take(e, v)
		if !ok {
			return
		}
		q = e.to
		v = next
	}
}

// take moves a visit along one decided edge, if the model goes on from there.
func (l *learner) take(e *edge, v visit) (visit, bool) {
	e.taken++
	l.followed++
	switch {
	case e.silent:
		l.unchecked += l.rest(v.at)
	case !l.answers(e, v):
		l.mismatches = append(l.mismatches, v.at)
		l.unchecked += l.rest(v.at)
	case !l.goesOn(e, v):
		if e.to != nil {
			l.unshown = append(l.unshown, v.at)
		}
		l.unchecked += l.rest(v.at) - 1
	default:
		return l.after(v, e.terms, nil), true
	}
	return visit{}, false
}

// after returns the visit that follows v with these registers, in a buffer.
func (l *learner) after(v visit, terms []ra.Term, buffer []value) visit {
	buffer = slices.Grow(buffer[:0], len(terms))
	for _, t := range terms {
		buffer = append(buffer, l.valueOf(t, v))
	}
	return visit{v.at + 1, buffer}
}

func (l *learner) valueOf(t ra.Term, v visit) value {
	switch t.Origin {
	case ra.Register:
		return v.registers[t.Index]
	case ra.Argument:
		return l.all[v.at].Values[t.Index]
	}
	return value(t.Index)
}

func argument(i int) ra.Term   { return ra.Term{Origin: ra.Argument, Index: i} }
func register(i int) ra.Term   { return ra.Term{Origin: ra.Register, Index: i} }
func constant(v value) ra.Term { return ra.Term{Origin: ra.Constant, Index: int(v)} }

// equalities calls found with each equality of a visit's step.
func (l *learner) equalities(v visit, found func(equality)) {
	s := &l.all[v.at]
	first := l.Inputs.FirstSlot[s.Input]
	for i, x := range s.Values[:l.Arity(s)] {
		if !l.compared[first+i] {
			continue
		}
		if l.isConstant(x) {
			found(equality{i, constant(x)})
		}
		for r, held := range v.registers {
			if held == x {
				found(equality{i, register(r)})
			}
		}
		for j, earlier := range s.Values[:i] {
			if earlier == x && l.compared[first+j] {
				found(equality{i, argument(j)})
			}
		}
	}
}

// edgeOf returns the edge that a visit takes next, or nil. It leaves its key in l.key.
func (l *learner) edgeOf(q *location, v visit) *edge {
	l.key = binary.AppendUvarint(l.key[:0], uint64(l.all[v.at].Input))
	l.equalities(v, func(e equality) {
		l.key = binary.AppendUvarint(l.key, uint64(e.argument))
		l.key = append(l.key, byte(e.other.Origin))
		l.key = binary.AppendUvarint(l.key, uint64(e.other.Index))
	})
	return q.byKey[string(l.key)]
}

// addEdge adds the edge that edgeOf has just failed to find.
func (l *learner) addEdge(q *location, v visit) *edge {
	e := &edge{from: q, input: l.all[v.at].Input, output: none, number: l.edges}
	l.edges++
	l.equalities(v, func(eq equality) { e.pattern = append(e.pattern, eq) })
	q.edges = append(q.edges, e)
	q.byKey[string(l.key)] = e
	heap.Push(&l.queue, e)
	return e
}

// A queue has the edges that are not decided, the one with the most visits first.
type queue []*edge

func (q queue) Len() int { return len(q) }

func (q queue) Less(i, j int) bool {
	if len(q[i].waiting) != len(q[j].waiting) {
		return len(q[i].waiting) > len(q[j].waiting)
	}
	return q[i].number < q[j].number
}

func (q queue) Swap(i, j int) {
	q[i], q[j] = q[j], q[i]
	q[i].queued = i
	q[j].queued = j
}

func (q *queue) Push(x any) {
	e := x.(*edge)
	e.queued = len(*q)
	*q = append(*q, e)
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	e := (*q)[last]
	*q = (*q)[:last]
	return e
}
