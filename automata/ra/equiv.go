package ra

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
)

// EquivOptions say what counts as a difference between two machines.
type EquivOptions struct {
	// MustSpeak makes it a difference that one machine says nothing where the other speaks.
	MustSpeak bool
	// MaxStates bounds the states of the search; by default, 5 million.
	MaxStates int
}

// A Difference is a trace on which two machines agree, and one more input on
// which they do not. Its values are a, b, c and so on, and constants.
type Difference struct {
	Trace         Trace // its outputs show where the made-up values come from
	Input         Action
	First, Second *Action // the two outputs; nil where a machine says nothing
}

// Equiv compares two machines wherever both say something, whatever their sorts. It returns nil if they
// agree, or else a shortest difference, which it has replayed on both. At a limit
// the error is an [*nf.LimitError], or that of the context.
func Equiv(ctx context.Context, first, second *Automaton, o EquivOptions) (*Difference, error) {
	if err := checkComparable(ctx, first, second); err != nil {
		return nil, err
	}
	v := newVocabulary()
	a, b := v.add(first), v.add(second)
	compare := func(trust bool) (*comparison, error) {
		c := newComparison(quota.New(ctx, o.MaxStates), a, b)
		c.mustSpeak = o.MustSpeak
		c.symmetries.trust = trust
		c.start()
		return c, c.run(c.step)
	}
	c, err := compare(true)
	if err == nil && c.mistrusts() {
		c, err = compare(false)
	}
	if err != nil || c.goal == nil {
		return nil, err
	}
	d, err := replay(first, second, c.witness(), nil)
	if err == nil && (d.First == d.Second || !o.MustSpeak && (d.First == nil || d.Second == nil)) {
		return nil, fmt.Errorf("internal error: a machine says nothing after %v, and that is no difference", d.Trace)
	}
	return d, err
}

func checkComparable(ctx context.Context, first, second *Automaton) error {
	if err := cmp.Or(first.checkNil(ctx), second.checkNil(ctx)); err != nil {
		return err
	}
	if first.Kind() != Machine || second.Kind() != Machine {
		return errors.New("only two machines can be compared: for acceptors the question is undecidable")
	}
	return nil
}

// A comparison searches the pairs of configurations of two machines.
type comparison struct {
	*search
	first, second *symbolic
	mustSpeak     bool
	oneSided      bool // one machine has spoken alone, and that was no difference
	symmetries    symmetries
	// take compares a line of each machine, which is nil where that says nothing.
	take func(k, l *Line, f, g *frame)
}

func newComparison(meter *quota.Meter, first, second *symbolic) *comparison {
	c := &comparison{search: newSearch(meter, first.vocabulary), first: first, second: second}
	c.symmetries = newSymmetries(c)
	c.take = c.takeUntilDifferent
	c.skip = c.symmetries.implied
	return c
}

func (c *comparison) start() {
	f, g := c.first.frame(nil, nil), c.second.frame(nil, nil)
	c.enter(c.first.def.Initial[0], c.second.def.Initial[0], &f, &g)
}

func (c *comparison) enter(p, q Target, f, g *frame) {
	next := c.newState(p.Location, q.Location)
	c.first.enter(next, p, f)
	c.second.enter(next, q, g)
	c.reach(next)
}

func (c *comparison) step(at control, slots []symbol) {
	p, q := int(at[0]), int(at[1])
	width := c.first.width(p)
	f, g := c.first.frame(slots[:width], c.arguments), c.second.frame(slots[width:], c.arguments)
	firstLines, secondLines := c.first.lines(p, c.input), c.second.lines(q, c.input)
	c.first.choose(c.search, firstLines, &f, func(i int) {
		c.second.choose(c.search, secondLines, &g, func(j int) {
			before := c.store.Mark()
			k, l := c.first.line(i), c.second.line(j)
			f[MadeUp] = c.makeUp(max(k.madeUp(), l.madeUp()))
			g[MadeUp] = f[MadeUp]
			c.take(k, l, &f, &g)
			c.store.Undo(before)
		})
	})
	if c.mistrusts() {
		c.stopped = true
	}
}

// takeUntilDifferent ends the search if two lines can answer differently.
func (c *comparison) takeUntilDifferent(k, l *Line, f, g *frame) {
	same := func(s, t Term) bool { return c.store.Find(f.symbol(s)) == c.store.Find(g.symbol(t)) }
	switch {
	case k == nil && l == nil:
	case (k == nil || l == nil) && !c.mustSpeak:
		c.oneSided = true
	case k == nil, l == nil, k.Output.Name != l.Output.Name, !slices.EqualFunc(k.Output.Terms, l.Output.Terms, same):
		c.finish()
	default:
		c.enter(k.To, l.To, f, g)
	}
}

// line returns a line, or nil for noLine.
func (m *symbolic) line(i int) *Line {
	if i == noLine {
		return nil
	}
	return &m.def.Lines[i]
}

// madeUp returns the number of values that a line makes up, if there is a line.
func (l *Line) madeUp() int {
	if l == nil {
		return 0
	}
	return l.Output.madeUp()
}

// mistrusts reports whether the search has skipped states for a reason that has
// turned out not to hold: agreement is transitive only if both machines fall
// silent together.
func (c *comparison) mistrusts() bool { return c.oneSided && c.symmetries.trusted }

// replay runs a witness on both machines. It fails unless they agree, but for known
// kinds, up to the last step, and there differ or do not both speak.
func replay(first, second *Automaton, steps []witnessStep, known map[DifferenceKind]bool) (*Difference, error) {
	output := func(a *Automaton, at *Config, step witnessStep) *Action {
		move, ok := a.Step(*at, step.input, step.maker())
		if !ok {
			return nil
		}
		*at = move.Next
		return &move.Output
	}
	p, q := first.Initial()[0], second.Initial()[0]
	var agreed Trace
	for i, step := range steps {
		d := &Difference{agreed, step.input, output(first, &p, step), output(second, &q, step)}
		goesOn := d.First != nil && d.Second != nil && (d.First.Equal(*d.Second) || known[d.Kind()])
		if goesOn {
			agreed = append(agreed, Step{step.input, d.First})
			continue
		}
		if i == len(steps)-1 {
			return d, nil
		}
		break
	}
	return nil, fmt.Errorf("internal error: the difference that was found fails its check after %v", agreed)
}
