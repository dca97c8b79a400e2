// Package score is the measure by which models are compared: the bits that it takes to
// describe a model, and then the log with the model's help (Rissanen's minimum
// description length). A trace that the model refuses is described apart, at a price.
package score

import (
	"math"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/trace"
)

// DefaultCaution is the caution at which the model's bits count as much as the log's.
const DefaultCaution = 2

// Prices are the bits of a model's parts.
type Prices struct {
	Location   float64
	Transition float64 // to name its action
	Target     float64 // to name the location that an action leads to, once for all transitions that agree
}

// PricesFor returns the prices for a log with so many actions. A model has about as many
// locations. More caution makes its parts cheaper, so that less evidence keeps two apart.
func PricesFor(actions, caution int) Prices {
	const locationBits = 2 // little, as its transitions have prices of their own
	weight := DefaultCaution / float64(caution)
	name := math.Log2(float64(actions + 1))
	return Prices{Location: weight * locationBits, Transition: weight * name, Target: weight * name}
}

// The choices that a log makes at one location are described one by one, each with the
// frequencies of those before it (the Chinese restaurant process). In all, that takes
// Place(their number) bits, less Choice(its count) for each distinct choice.

// Place returns log n!.
func Place(n int) float64 {
	if n < len(logFactorials) {
		return logFactorials[n]
	}
	x := float64(n) // Stirling's series, which is exact to 1e-13 from here on
	return x*math.Log2(x/math.E) + math.Log2(2*math.Pi*x)/2 + 1/(12*x*math.Ln2)
}

// Choice returns log (n-1)!, or 0 for a choice that is never made.
func Choice(n int) float64 { return Place(max(n-1, 0)) }

// Rarity returns the bits that one choice adds, if it is made so many times of all.
func Rarity(count, all int) float64 { return Place(all) - Place(all-count) - Choice(count) }

var logFactorials = func() (table [1 << 12]float64) {
	for n := 2; n < len(table); n++ {
		table[n] = table[n-1] + math.Log2(float64(n))
	}
	return table
}()

// AssumedNoise is the share of faulty traces that a log is taken to have, where none is given.
const AssumedNoise = 0.001

// Refusal returns the price of a refused trace, if some share of all traces is noise: the
// bits to say that it is one of those, and at which of its steps it departs from the model.
func Refusal(noise float64, steps int) float64 { return math.Log2(float64(steps+1) / noise) }

// Options bound a search for a model. All must be positive.
type Options struct {
	Caution      int
	MaxNames     int
	MaxLocations int
	Effort       int // a factor on the work that the search may do
	// MaxOutliers is the most traces that may be refused. It may be 0.
	MaxOutliers int
}

// A Model is what a search has found. It passes every trace that it was made from.
type Model struct {
	Definition ra.Definition
	Forgotten  int // the recurring values that it does not check
	Outliers   []Outliers
	Conflicts  []Conflict
	Caps       Caps
}

// Outliers are traces that depart from the rest in one way.
type Outliers struct {
	At   []corpus.Position // where each does
	Bits float64           // what the description would save without them
}

// A Conflict is a step whose output keeps a machine from saying anything of its input.
type Conflict struct {
	Step  trace.Event
	Other *trace.Event // one with another output after the same steps, or nil if nearly all have that
}

// Caps says which bounds of Options have kept the search from a better model.
type Caps struct{ Names, Locations, Effort bool }
