package acceptor

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// A counting acceptor has a transition for each vector and counter, so these keep it small.
const (
	maxCounters = 32
	maxVectors  = 32
	maxCount    = 32
	// An input that varies with the others adds a vector or two, and one that varies on its own
	// multiplies them. Counting the second kind would check little, and raise false alarms.
	maxAddedVectors = 3
	maxTried        = 4 * maxCounters // inputs, as each takes a pass over the log
)

// A vector is how often each counted input occurs in some traces.
type vector struct {
	counts []int
	traces []int
}

// InferCounting returns an acceptor that checks how often each input occurs in a trace, and
// not in which order. Where parallel branches interleave, a log that is far from showing all
// orders may well show all counts. An input that is not counted is free to occur any number of times.
func InferCounting(meter *quota.Meter, c *corpus.Corpus, o score.Options) score.Model {
	inputs, countable := byVariety(c)
	var counted, free []int32
	vectors := vectorsOf(c, nil)
	for i, input := range inputs {
		if i < min(countable, maxTried) && len(counted) < maxCounters && meter.Work(c.Steps()) {
			finer := vectorsOf(c, append(counted, input))
			if len(finer) <= min(len(vectors)+maxAddedVectors, maxVectors) && rare(finer) <= o.MaxOutliers {
				counted, vectors = append(counted, input), finer
				continue
			}
		}
		free = append(free, input)
	}
	prices := score.PricesFor(len(inputs), o.Caution)
	m := score.Model{Definition: countingDefinition(c, counted, free, vectors), Forgotten: newFlow(c, recurrences(c), always).encode(meter, 0).forgotten}
	for _, v := range vectors {
		if len(v.traces) > o.MaxOutliers {
			continue
		}
		group := score.Outliers{Bits: score.Rarity(len(v.traces), len(c.Traces)) + prices.Transition}
		for _, t := range v.traces {
			group.At = append(group.At, corpus.Position{Trace: t, Step: len(c.Traces[t].Steps)})
		}
		m.Outliers = append(m.Outliers, group)
	}
	return m
}

// byVariety returns the inputs of the traces, from that with the fewest different counts to
// that with the most, and else from the commonest. After the first so many come those that occur too often to count.
func byVariety(c *corpus.Corpus) (inputs []int32, countable int) {
	const uncountable = maxCount + 1
	seen := make([][]int, len(c.Inputs.List)) // the counts of each, but 0
	traces := make([]int, len(c.Inputs.List))
	for _, t := range c.Traces {
		counts := map[int32]int{}
		for _, s := range t.Steps {
			counts[s.Input] = min(counts[s.Input]+1, uncountable)
		}
		for input, count := range counts {
			traces[input]++
			if !slices.Contains(seen[input], count) {
				seen[input] = append(seen[input], count)
			}
		}
	}
	var others []int32
	for input, counts := range seen {
		if slices.Contains(counts, uncountable) {
			others = append(others, int32(input))
		} else if len(counts) > 0 {
			inputs = append(inputs, int32(input))
		}
	}
	slices.SortStableFunc(inputs, func(a, b int32) int { return cmp.Or(len(seen[a])-len(seen[b]), traces[b]-traces[a]) })
	return append(inputs, others...), len(inputs)
}

func vectorsOf(c *corpus.Corpus, counted []int32) []*vector {
	var vectors []*vector
	byCounts := map[[maxCounters]int]*vector{}
	for t, trace := range c.Traces {
		var counts [maxCounters]int
		for _, s := range trace.Steps {
			if i := slices.Index(counted, s.Input); i >= 0 {
				counts[i]++
			}
		}
		if byCounts[counts] == nil {
			byCounts[counts] = &vector{counts: slices.Clone(counts[:len(counted)])}
			vectors = append(vectors, byCounts[counts])
		}
		byCounts[counts].traces = append(byCounts[counts].traces, t)
	}
	return vectors
}

// rare counts the traces whose vector at most one other has. Either may be set aside, and its like then be refused.
func rare(vectors []*vector) (traces int) {
	for _, v := range vectors {
		if len(v.traces) <= 2 {
			traces += len(v.traces)
		}
	}
	return traces
}

// countingDefinition holds each count in a register of one location, as a constant. The step
// that completes a vector may also go on to a final location, which counts no more.
func countingDefinition(c *corpus.Corpus, counted, free []int32, vectors []*vector) ra.Definition {
	d := ra.Definition{Kind: ra.Acceptor}
	w := newWriter(&d)
	constant := func(n int) ra.Term {
		for len(d.Constants) <= n {
			d.Constants = append(d.Constants, strconv.Itoa(len(d.Constants)))
		}
		return ra.Term{Origin: ra.Constant, Index: n}
	}
	holds := func(register, n int) ra.Condition {
		return ra.Condition{Relation: ra.Equal, Left: ra.Term{Origin: ra.Register, Index: register}, Right: constant(n)}
	}
	add := func(from int, input int32, guard []ra.Condition, to ra.Target) {
		d.Lines = append(d.Lines, ra.Line{From: from, Input: w.input(c.Inputs.List[input]), Guard: guard, To: to})
	}

	complete := ra.Target{Location: w.addLocation("complete", 0)}
	d.Locations[complete.Location].Final = true
	for _, input := range free {
		add(complete.Location, input, nil, complete)
	}
	isPositive := func(n int) bool { return n > 0 }
	if slices.ContainsFunc(vectors, func(v *vector) bool { return !slices.ContainsFunc(v.counts, isPositive) }) {
		d.Initial = append(d.Initial, complete)
	}
	if len(counted) == 0 {
		return d
	}

	counting := w.addLocation("counting", len(counted))
	d.Initial = append(d.Initial, ra.Target{Location: counting, Terms: slices.Repeat([]ra.Term{constant(0)}, len(counted))})
	var unchanged []ra.Term
	for r, input := range counted {
		d.Locations[counting].Registers[r] = identifier(fmt.Sprint("n ", c.Inputs.List[input].Name))
		unchanged = append(unchanged, ra.Term{Origin: ra.Register, Index: r})
	}
	for _, input := range free {
		add(counting, input, nil, ra.Target{Location: counting, Terms: unchanged})
	}
	for r, input := range counted {
		most := slices.MaxFunc(vectors, func(a, b *vector) int { return a.counts[r] - b.counts[r] }).counts[r]
		for n := range most {
			terms := slices.Clone(unchanged)
			terms[r] = constant(n + 1)
			add(counting, input, []ra.Condition{holds(r, n)}, ra.Target{Location: counting, Terms: terms})
		}
		for _, v := range vectors {
			if v.counts[r] == 0 {
				continue
			}
			var guard []ra.Condition
			for other, n := range v.counts {
				guard = append(guard, holds(other, n))
			}
			guard[r] = holds(r, v.counts[r]-1)
			add(counting, input, guard, complete)
		}
	}
	return d
}
