package machine

import (
	"cmp"
	"maps"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
)

// maxPerSlot is the most constants that one slot is taken to have: about the status codes of a service.
const maxPerSlot = 16

// A source is a slot, in the steps with one input.
type source struct {
	input int32
	slot  int
}

// A census counts the values of a source.
type census struct {
	firsts map[int32]int // by text, in how many traces it first occurs here
	all    int
	old    int
}

func takeCensus(c *corpus.Corpus) map[source]*census {
	censuses := map[source]*census{}
	lastTrace := slices.Repeat([]int{none}, len(c.Texts))
	for t, trace := range c.Traces {
		steps := trace.Steps
		for _, s := range steps {
			for i, text := range s.Values {
				key := source{s.Input, c.Slot(&s, i)}
				if censuses[key] == nil {
					censuses[key] = &census{firsts: map[int32]int{}}
				}
				censuses[key].all++
				if lastTrace[text] == t {
					censuses[key].old++
				} else {
					censuses[key].firsts[text]++
				}
				lastTrace[text] = t
			}
		}
	}
	return censuses
}

// outputConstants returns the texts that outputs bring in and that cannot all be
// fresh, such as counts and status codes: they are few, and come again and again.
func outputConstants(c *corpus.Corpus, censuses map[source]*census) []int32 {
	const usesPerConstant = 4 // a fresh value too is shown two or three times
	var constants []int32
	for key, n := range censuses {
		isOutput := key.slot >= c.Inputs.Slots
		recurs := n.old > 0 || len(n.firsts) == 1
		if isOutput && recurs && len(n.firsts) <= maxPerSlot && n.all >= usesPerConstant*len(n.firsts) {
			constants = slices.AppendSeq(constants, maps.Keys(n.firsts))
		}
	}
	slices.Sort(constants)
	return slices.Compact(constants)
}

// commonValues returns, for each source, the texts that many traces share. Those may
// be constants, or only keys from a small pool.
func commonValues(censuses map[source]*census) [][]int32 {
	var lists [][]int32
	for _, n := range censuses {
		texts := slices.Collect(maps.Keys(n.firsts))
		texts = slices.DeleteFunc(texts, func(text int32) bool { return n.firsts[text] < 2 })
		slices.SortFunc(texts, func(a, b int32) int { return cmp.Or(n.firsts[b]-n.firsts[a], int(a-b)) })
		if len(texts) > 0 {
			lists = append(lists, texts[:min(len(texts), maxPerSlot)])
		}
	}
	slices.SortFunc(lists, slices.Compare)
	return slices.CompactFunc(lists, slices.Equal)
}

// contradictions compares the traces from their start. A conflict there is beyond
// any machine with these constants.
func (l *log) contradictions() comparison {
	const maxTraces = 20_000 // so that their futures take some tens of MiB
	var result comparison
	c := coder{log: l}
	known := answers{}
	for _, at := range l.starts[:min(len(l.starts), maxTraces)] {
		c.compare(0, visit{at: at}, nil, nil, known, &result)
	}
	return result
}

// chooseConstants returns the log with the constants of the outputs, and with the
// common values without which traces contradict each other.
func chooseConstants(meter *quota.Meter, c *corpus.Corpus) *log {
	censuses := takeCensus(c)
	best := newLog(c, outputConstants(c, censuses))
	conflicts := best.contradictions().conflicts
	for _, texts := range commonValues(censuses) {
		if conflicts == 0 || !meter.Work(best.steps) {
			break
		}
		// With more constants fewer traces are alike, so a small fall is no sign.
		const fall = 4
		fixed := len(best.constants)
		more := slices.Clone(best.constants)
		for _, text := range texts {
			if !slices.Contains(more, text) {
				more = append(more, text)
			}
		}
		l := newLog(c, more)
		left := l.contradictions().conflicts
		if left*fall > conflicts {
			continue
		}
		for i := len(more) - 1; i >= fixed && meter.Work(best.steps); i-- {
			fewer := newLog(c, slices.Delete(slices.Clone(l.constants), i, i+1))
			if fewer.contradictions().conflicts <= left {
				l = fewer
			}
		}
		best = l
		conflicts = left
	}
	return best
}
