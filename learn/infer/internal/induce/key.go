package induce

import (
	"slices"

	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

const (
	maxKeyArguments = 8   // that are tried, as each takes a pass over the log
	keyShare        = 0.9 // a key must bring the bits down to this share, to be worth a second run
)

// BestKey returns the argument whose values would be a better key for traces, or None. With
// such a key, a step is better foretold by the last one with its value than by the one before it.
func BestKey(c *corpus.Corpus) int {
	best, least := corpus.None, keyShare
	for argument := range maxKeyArguments {
		if share := shareByKey(c, argument); share < least {
			best, least = argument, share
		}
	}
	return best
}

// shareByKey returns the bits of the steps that have an argument if that is the key, as a share of their bits now.
func shareByKey(c *corpus.Corpus, argument int) float64 {
	now, keyed := successions{}, successions{}
	steps := 0
	for _, t := range c.Traces {
		var before *corpus.Step
		lastWith := map[int32]*corpus.Step{}
		for i := range t.Steps {
			s := &t.Steps[i]
			if argument < c.Arity(s) {
				now.add(before, s)
				keyed.add(lastWith[s.Values[argument]], s)
				lastWith[s.Values[argument]] = s
				steps++
			}
			before = s
		}
	}
	if 2*steps <= c.Steps() { // the others would be in no trace
		return 1
	}
	prices := score.PricesFor(len(c.Inputs.List), score.DefaultCaution)
	return keyed.bits(prices) / now.bits(prices)
}

// successions counts what follows each action: an output if the step has one, and else its input.
type successions map[[3]int32]map[int32]int

func (all successions) add(before, s *corpus.Step) {
	context, next := [3]int32{corpus.None, corpus.None, corpus.None}, s.Input
	if before != nil {
		context[0], context[1] = before.Input, before.Output
	}
	if s.Output != corpus.None {
		context[2], next = s.Input, s.Output
	}
	if all[context] == nil {
		all[context] = map[int32]int{}
	}
	all[context][next]++
}

func (all successions) bits(prices score.Prices) float64 {
	var terms []float64
	for _, counts := range all {
		total := 0
		for _, n := range counts {
			total += n
			terms = append(terms, prices.Transition-score.Choice(n))
		}
		terms = append(terms, score.Place(total))
	}
	slices.Sort(terms) // so that the order of the maps does not reach the rounding
	bits := 0.0
	for _, term := range terms {
		bits += term
	}
	return bits
}
