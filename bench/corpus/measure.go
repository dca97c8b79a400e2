package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

// A bench says how each system is learned.
type bench struct {
	options                 machine.Options
	seeds                   int
	stopsWhenRight, verbose bool
}

// An outcome is how one run went.
type outcome struct {
	wrong      bool
	falseClaim bool           // it is wrong within the length up to which it claims to have tried all
	untilLast  machine.Counts // before the tests of the last hypothesis
	total      machine.Counts
}

// maxNames is more than any system here holds, so that no model ends early.
const maxNames = 24

var errRight = errors.New("the hypothesis is right")

func (b bench) measure(ctx context.Context, r row) (tally, error) {
	var t tally
	for i, system := range r.systems {
		// A shape may draw one system twice, so each gets seeds of its own.
		for seed := i * b.seeds; seed < (i+1)*b.seeds; seed++ {
			name := fmt.Sprintf("%s %d, seed %d", r.name, i, seed)
			o, err := b.learn(ctx, name, system, uint64(seed))
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			t = append(t, o)
		}
	}
	return t, nil
}

func (b bench) learn(ctx context.Context, name string, system *ra.Automaton, seed uint64) (outcome, error) {
	subject, err := machine.Mock(system)
	if err != nil {
		return outcome{}, err
	}
	var out outcome
	o := b.options
	o.Seed = seed
	o.MaxNames = maxNames
	o.Observe = func(p machine.Progress) { out.total = p.Counts }
	o.Inspect = func(ctx context.Context, hypothesis *ra.Automaton, _ machine.Player) error {
		out.untilLast = out.total
		if !b.stopsWhenRight {
			return nil
		}
		fault, err := shortestFault(ctx, hypothesis, system)
		if err == nil && fault == nil {
			return errRight
		}
		return err
	}
	r, err := machine.Learn(ctx, subject, o)
	if errors.Is(err, errRight) {
		return out, nil
	}
	if _, atLimit := errors.AsType[*nf.LimitError](err); err != nil && !atLimit {
		return out, err
	}
	fault, err := shortestFault(ctx, r.Machine, system)
	if fault != nil {
		out.wrong = true
		out.falseClaim = len(fault.Trace) < r.Coverage.Steps
		if b.verbose {
			log.Printf("%s: %v; %v / %v", name, fault.Trace, fault.Input, fault.Second)
		}
	}
	return out, err
}

func shortestFault(ctx context.Context, model, system *ra.Automaton) (*ra.Difference, error) {
	return ra.Equiv(ctx, model, system, ra.EquivOptions{MustSpeak: true})
}

// A tally is the outcomes of some runs.
type tally []outcome

// print writes a line of the report. A run that ends wrong counts with all its cost as
// "until right" too, so that giving up early never looks cheap.
func (t tally) print(w io.Writer, name string, average func([]float64) float64) {
	var resets, inputs, allResets, allInputs []float64
	wrong, falseClaims := 0, 0
	for _, o := range t {
		untilRight := o.untilLast
		if o.wrong {
			wrong++
			untilRight = o.total
		}
		if o.falseClaim {
			falseClaims++
		}
		resets = append(resets, float64(untilRight.MembershipQueries+untilRight.TestQueries))
		inputs = append(inputs, float64(untilRight.MembershipInputs+untilRight.TestInputs))
		allResets = append(allResets, float64(o.total.MembershipQueries+o.total.TestQueries))
		allInputs = append(allInputs, float64(o.total.MembershipInputs+o.total.TestInputs))
	}
	fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%.0f / %.0f\t%.0f / %.0f\t\n", name, len(t), wrong, falseClaims,
		average(resets), average(inputs), average(allResets), average(allInputs))
}

// averages sum up costs. In the geometric mean each run counts alike, whatever its size.
// The others are for comparing with figures that were made so.
var averages = map[string]func([]float64) float64{"geometric": geometricMean, "mean": mean, "median": median}

func mean(counts []float64) float64 {
	sum := 0.0
	for _, n := range counts {
		sum += n
	}
	return sum / float64(len(counts))
}

func geometricMean(counts []float64) float64 {
	var logarithms []float64
	for _, n := range counts {
		logarithms = append(logarithms, math.Log(max(n, 1)))
	}
	return math.Exp(mean(logarithms))
}

func median(counts []float64) float64 {
	slices.Sort(counts)
	return mean(counts[max(0, len(counts)-1)/2 : min(len(counts), len(counts)/2+1)])
}
