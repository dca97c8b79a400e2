// Package acceptor infers a register automaton from traces that have no outputs.
//
// It settles the values first, and the order of the steps second. A slot is recurring if its
// values come from earlier steps by rule (recurring.go), and a value is due if it will next
// occur in such a slot (flow.go). That tells what the registers hold at each step, so the
// step becomes a letter of a finite alphabet (letters.go), and package states does the rest.
package acceptor

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
	"github.com/barsat/barsat/learn/infer/internal/induce/states"
)

// Infer returns an acceptor of all the traces, which says something of every step.
func Infer(meter *quota.Meter, c *corpus.Corpus, o score.Options) score.Model {
	f := newFlow(c)
	best := f.search(meter, o.MaxNames, o)
	evicted := best.evicted
	// Registers multiply the letters, which may cost more than it does to spell some values.
	for names := best.widest; names > 0 && meter.OK(); {
		names /= 2
		if fewer := f.search(meter, names, o); fewer.bits() < best.bits() && meter.OK() {
			best = fewer
		}
	}
	best.Caps.Names = evicted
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

func (f *flow) search(meter *quota.Meter, maxNames int, o score.Options) candidate {
	e := f.encode(meter, maxNames)
	prices := score.PricesFor(len(e.letters), o.Caution)
	return candidate{e, states.Search(meter, e.words, e.alphabet(), prices, o)}
}

func (c candidate) bits() float64 { return c.Bits + c.forgottenBits }
