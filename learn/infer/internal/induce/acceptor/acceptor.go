// Package acceptor infers a register automaton from traces that have no outputs.
//
// It settles the values first, and the order of the steps second. A slot is recurring if its
// values come from earlier steps by rule (recurring.go), and a value is due if it will next
// occur in such a slot (flow.go). That tells what the registers hold at each step, so the
// step becomes a letter of a finite alphabet (letters.go), and package states does the rest.
package acceptor

import (
	"maps"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
	"github.com/barsat/barsat/learn/infer/internal/induce/states"
)

// Infer returns an acceptor of all the traces, which says something of every step.
func Infer(meter *quota.Meter, c *corpus.Corpus, o score.Options) score.Model {
	recurring := recurrences(c)
	best := newFlow(c, recurring, always).best(meter, o)
	if slices.Contains(slices.Collect(maps.Values(recurring)), afterInput) {
		best = lower(meter, best, newFlow(c, recurring, afterInput).best(meter, o))
	}
	return score.Model{
		Definition: best.definition(o.Caution),
		Outliers:   best.Outliers(o.MaxOutliers),
		Forgotten:  best.forgotten,
		Caps:       best.Caps,
	}
}

// A candidate is the automaton for one encoding.
type candidate struct {
	*encoding
	states.Result
}

// best tries fewer and fewer registers. They multiply the letters, which may cost more than it does to spell some values.
func (f *flow) best(meter *quota.Meter, o score.Options) candidate {
	best := f.search(meter, o.MaxNames, o)
	evicted := best.evicted
	for names := best.widest; names > 0 && meter.OK(); {
		names /= 2
		best = lower(meter, best, f.search(meter, names, o))
	}
	best.Caps.Names = evicted
	return best
}

// lower returns the candidate with the lower score, unless the search for the second was cut short.
func lower(meter *quota.Meter, first, second candidate) candidate {
	if second.bits() < first.bits() && meter.OK() {
		return second
	}
	return first
}

func (f *flow) search(meter *quota.Meter, maxNames int, o score.Options) candidate {
	e := f.encode(meter, maxNames)
	prices := score.PricesFor(len(e.letters), o.Caution)
	return candidate{e, states.Search(meter, e.words, e.alphabet(), prices, o)}
}

func (c candidate) bits() float64 { return c.Bits + c.forgottenBits }
