package learner

import (
	"context"
	"iter"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A counterexample is steps after a location's access trace, of which the
// hypothesis gets the last output wrong. They have no old values but registers
// and constants.
type counterexample struct {
	location int
	end      *tree.Node
	steps    []tree.Step         // as the hypothesis has them
	configs  []hypothesis.Config // before each step
}

// refineOnce reduces a counterexample until its first step is at fault. Then it
// adds a line for that step, or leaves in the tree what refutes the line's place.
func (l *Learner) refineOnce(ctx context.Context, generic *tree.Node) error {
	wrong := generic
	if wrong == nil {
		wrong = l.wrong()
	}
	c := l.counterexample(0, wrong)
	reductions := []reduction{l.startLater, l.freeFirstStep, l.dropSteps}
	if generic != nil {
		reductions = reductions[:1]
	}
	for i := 0; i < len(reductions); i++ {
		smaller, err := reductions[i](ctx, c)
		if err != nil {
			return err
		}
		if smaller != nil {
			c = smaller
			i = -1 // each reduction may now apply again
		}
	}
	if c.end == wrong {
		if err := l.oracle.Confirm(ctx, wrong); err != nil {
			return err
		}
	}
	if l.firstStepHasLine(c) || l.reorder(c) {
		return nil
	}
	_, err := l.addLine(ctx, l.locations[c.location], c.steps[0].In)
	return err
}

// A reduction returns a shorter counterexample, one with fewer equalities, or nil.
type reduction func(context.Context, *counterexample) (*counterexample, error)

func (l *Learner) counterexample(location int, end *tree.Node) *counterexample {
	q, configs := l.hypothesis.Predict(location, end.Suffix(l.locations[location].node))
	return &counterexample{location, end, q.Steps, configs}
}

func (l *Learner) firstStepHasLine(c *counterexample) bool {
	return l.hypothesis.Match(c.configs[0], c.steps[0].In).Trace.In.Equal(c.steps[0].In)
}

// try returns the counterexample that some steps after a location lead to, or nil.
func (l *Learner) try(ctx context.Context, location int, steps []tree.Step) (*counterexample, error) {
	q, _ := l.hypothesis.Predict(location, steps)
	answer, err := l.oracle.Ask(ctx, q)
	if err != nil || answer.Agreed {
		return nil, err
	}
	return l.counterexample(location, answer.End), nil
}

// fromAccess returns the steps from the i-th on, with the access trace of their
// location in place of those before.
func (l *Learner) fromAccess(c *counterexample, i int) tree.Query {
	q := l.locations[c.configs[i].Location]
	return tree.Translate(c.steps[i:], q.node, func(v tree.Value) tree.Value {
		if v < l.tree.Root.Count {
			return v
		}
		if register := slices.Index(c.configs[i].Values, v); register >= 0 {
			return q.registers[register]
		}
		return tree.None
	})
}

// startLater is the search of Rivest and Schapire. An access trace can stand only
// for a generic configuration. The search starts at the end, where queries are
// short, and at what the tree already knows.
func (l *Learner) startLater(ctx context.Context, c *counterexample) (*counterexample, error) {
	var latest *counterexample
	var starts []int // not yet known to fail or to pass
	for i := len(c.steps) - 1; i > 0 && latest == nil; i-- {
		if !l.hypothesis.Generic(c.configs[i]) {
			continue
		}
		switch answer, known := l.fromAccess(c, i).Lookup(); {
		case !known:
			starts = append(starts, i)
		case answer.Agreed:
			starts = nil
		default:
			latest = l.counterexample(c.configs[i].Location, answer.End)
		}
	}
	for stride := 1; len(starts) > 0; stride *= 2 {
		middle := min(stride-1, len(starts)/2)
		i := starts[middle]
		later, err := l.try(ctx, c.configs[i].Location, l.fromAccess(c, i).Steps)
		if err != nil {
			return nil, err
		}
		if later == nil {
			starts = starts[middle+1:]
			continue
		}
		latest = later
		starts = starts[:middle]
	}
	return latest, nil
}

// dropSteps shortens the suffix after the first step, as it will be asked many times.
func (l *Learner) dropSteps(ctx context.Context, c *counterexample) (*counterexample, error) {
	return l.tryEach(ctx, c.location, tree.Shortened(c.steps, 1))
}

// freeFirstStep drops an equality of the first step, so that no line is added for
// one that does not matter.
func (l *Learner) freeFirstStep(ctx context.Context, c *counterexample) (*counterexample, error) {
	if l.firstStepHasLine(c) {
		return nil, nil
	}
	return l.tryEach(ctx, c.location, tree.Freed(c.steps, 0, l.locations[c.location].node.Count))
}

// tryEach returns the first counterexample that some steps lead to, or nil.
func (l *Learner) tryEach(ctx context.Context, location int, choices iter.Seq[[]tree.Step]) (*counterexample, error) {
	for steps := range choices {
		c, err := l.try(ctx, location, steps)
		if err != nil || c != nil {
			return c, err
		}
	}
	return nil, nil
}
