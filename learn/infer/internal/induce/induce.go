// Package induce infers a register automaton from traces alone.
//
// Of two models it prefers the one with the lower score: the bits that it takes to describe
// the model and then the log, with a price for each trace that the model refuses. This
// package decides which traces to refuse, and those under it search for the model:
//
//	corpus    the traces, as numbers
//	score     the description length, and what a search is given and returns
//	acceptor  from steps with no outputs; its states come from package states
//	machine   from steps with outputs
package induce

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/acceptor"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/machine"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
	"github.com/barsat/barsat/trace"
)

// maxRounds bounds how often traces are set aside. One outlier can hide another, but seldom a third.
const maxRounds = 3

// A stray is a short trace that is unlike the rest, and that the model must pass. Each of its
// steps takes a location, so strays must be few. Otherwise they count as the rest do.
const (
	maxStrayLength = 12 // half a screen of the model
	stepsPerStray  = 20 // in a smaller log, they are not unlike the rest but part of it
)

// A Method says what kind of search is made.
type Method uint8

// The methods.
const (
	Answering Method = iota // for a machine
	Ordering                // for an acceptor that checks the order of the steps
	Counting                // for one that checks only how often each occurs
)

// A Result is a model, with the steps at which some traces depart from the rest.
type Result struct {
	score.Model
	Method   Method
	Kept     *corpus.Corpus // the traces that the model passes
	SetAside []trace.Event  // of the others
	Strays   []trace.Event  // of those that have a path of their own
}

// Infer returns a model that passes all traces but at most a share of noise. If ctx ends
// it is an unfinished one.
func Infer(ctx context.Context, c *corpus.Corpus, noise float64, o score.Options) Result {
	room := int(math.Floor(noise*float64(len(c.Traces)) + 1e-9)) // as 0.29 * 100 is below 29
	o.MaxOutliers = max(room, maxStrayLength)
	r := inference{Result: Result{Method: Ordering, Kept: c}, ctx: ctx, options: o}
	if c.Kind() == ra.Machine {
		r.Method = Answering
	}
	r.Model = r.search(c)
	if r.Method == Ordering && noise > 0 && ctx.Err() == nil && r.ordersVary(room) {
		r.Method = Counting
		r.options.MaxOutliers = room
		r.Model = r.search(c)
	}

	for range maxRounds {
		refused := refuse(r.Kept, r.Outliers, noise, room-len(r.SetAside))
		_, rest, ok := r.searchWithout(refused)
		if !ok {
			break
		}
		r.SetAside = append(r.SetAside, eventsAt(r.Kept, refused)...)
		r.Kept = rest
	}
	if r.Method == Ordering {
		strays := findStrays(r.Kept, r.Outliers)
		if left, _, ok := r.searchWithout(strays); ok {
			acceptor.AddPaths(&r.Definition, left)
			r.Strays = eventsAt(r.Kept, strays)
		}
	}
	r.Definition.Unfinished = ctx.Err() != nil
	return r.Result
}

type inference struct {
	Result
	ctx     context.Context
	options score.Options
}

func (r *inference) search(c *corpus.Corpus) score.Model {
	meter := quota.New(r.ctx, 0)
	switch r.Method {
	case Answering:
		return machine.Infer(meter, c, r.options)
	case Counting:
		return acceptor.InferCounting(meter, c, r.options)
	default:
		return acceptor.Infer(meter, c, r.options)
	}
}

// searchWithout replaces the model by one of the traces that are kept, less some. If there
// are none to leave out, or the search is cut short, it changes nothing.
func (r *inference) searchWithout(positions []corpus.Position) (left, rest *corpus.Corpus, ok bool) {
	left, rest = r.Kept.Split(func(t int) bool { return hasTrace(positions, t) })
	if len(positions) == 0 || rest.Steps() == 0 || r.ctx.Err() != nil {
		return nil, nil, false
	}
	model := r.search(rest)
	if r.ctx.Err() != nil {
		return nil, nil, false
	}
	r.Model = model
	return left, rest, true
}

// ordersVary reports whether the log is far from showing all the orders of its steps. Some traces
// have a transition to themselves, though another has the same steps in some order. About as many would be
// refused in another log of its size (Good and Turing's estimate), and there may be no room for them.
func (r *inference) ordersVary(room int) bool {
	// In a smaller log, any parallel branches would seem to vary so; and one such trace proves nothing.
	const leastTraces, byChance = 30, 1
	hasRegisters := slices.ContainsFunc(r.Definition.Locations, func(q ra.Location) bool { return len(q.Registers) > 0 })
	if hasRegisters || len(r.Kept.Traces) < leastTraces {
		return false
	}
	traces := map[string]int{}
	for _, t := range r.Kept.Traces {
		traces[sortedInputs(t)]++
	}
	reordered := 0
	for _, group := range r.Outliers {
		if len(group.At) == 1 && traces[sortedInputs(r.Kept.Traces[group.At[0].Trace])] > 1 {
			reordered++
		}
	}
	return reordered > room+byChance
}

func sortedInputs(t corpus.Trace) string {
	inputs := make([]int32, len(t.Steps))
	for i, s := range t.Steps {
		inputs[i] = s.Input
	}
	slices.Sort(inputs)
	return fmt.Sprint(inputs)
}

// refuse returns up to so many traces whose price is less than they cost the model, from
// the groups that save most for each trace. They are in order.
func refuse(c *corpus.Corpus, outliers []score.Outliers, noise float64, room int) []corpus.Position {
	if room <= 0 {
		return nil
	}
	var paying []score.Outliers // with the net saving for each trace
	for _, group := range outliers {
		for _, at := range group.At {
			group.Bits -= score.Refusal(noise, len(c.Traces[at.Trace].Steps))
		}
		if group.Bits > 0 {
			group.Bits /= float64(len(group.At))
			paying = append(paying, group)
		}
	}
	slices.SortStableFunc(paying, func(a, b score.Outliers) int { return cmp.Compare(b.Bits, a.Bits) })

	var refused []corpus.Position
	isRefused := make([]bool, len(c.Traces))
	for _, group := range paying {
		more := slices.DeleteFunc(slices.Clone(group.At), func(at corpus.Position) bool { return isRefused[at.Trace] })
		if len(refused)+len(more) > room {
			continue
		}
		refused = append(refused, more...)
		for _, at := range more {
			isRefused[at.Trace] = true
		}
	}
	slices.SortFunc(refused, func(a, b corpus.Position) int { return a.Trace - b.Trace })
	return refused
}

// findStrays returns the short outliers that the score would refuse. Where nearly all steps are in long
// traces, the score sees too few starts and ends to tell, and any short outlier is a stray.
func findStrays(c *corpus.Corpus, outliers []score.Outliers) []corpus.Position {
	isShort := func(t int) bool { return len(c.Traces[t].Steps) <= maxStrayLength }
	short, _ := c.Split(isShort)
	mostAreLong := short.Steps() <= c.Steps()/stepsPerStray
	var groups []score.Outliers
	for _, group := range outliers {
		if mostAreLong {
			group.Bits = math.Inf(1)
		}
		if !slices.ContainsFunc(group.At, func(at corpus.Position) bool { return !isShort(at.Trace) }) {
			groups = append(groups, group)
		}
	}
	strays := refuse(c, groups, score.AssumedNoise, len(c.Traces))
	steps, most := 0, maxStrayLength
	if mostAreLong {
		most *= 2 // among short traces, more would take in rare branches
	}
	for _, at := range strays {
		steps += max(len(c.Traces[at.Trace].Steps), 1)
	}
	if steps > min(most, c.Steps()/stepsPerStray) {
		return nil
	}
	return strays
}

// hasTrace reports whether some positions, which are in order, have one in a trace.
func hasTrace(positions []corpus.Position, t int) bool {
	_, found := slices.BinarySearchFunc(positions, t, func(at corpus.Position, t int) int { return at.Trace - t })
	return found
}

func eventsAt(c *corpus.Corpus, positions []corpus.Position) []trace.Event {
	var events []trace.Event
	for _, at := range positions {
		events = append(events, c.Event(at))
	}
	return events
}
