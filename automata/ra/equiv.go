package ra

import (
	"cmp"
	"context"
	"errors"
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
	r, err := equiv(ctx, first, second, o)
	if len(r.Differences) == 0 {
		return nil, err
	}
	return r.Differences[0], nil
}

// FirstDifference is [Diff] for only one difference, the shortest. It can be much quicker.
// Past maxStates, or 5 million if that is 0, the error is an [*nf.LimitError].
func FirstDifference(ctx context.Context, first, second *Automaton, maxStates int) (DiffResult, error) {
	return equiv(ctx, first, second, EquivOptions{MaxStates: maxStates})
}

func equiv(ctx context.Context, first, second *Automaton, o EquivOptions) (DiffResult, error) {
	if err := checkComparable(ctx, first, second); err != nil {
		return DiffResult{}, err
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
	if err != nil {
		return DiffResult{}, err
	}
	if c.goal == nil {
		return c.result(nil, nil)
	}
	return c.result([]edge{*c.goal}, nil)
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
	// The first steps at which one machine said nothing, and both did, if that was no difference.
	oneSilent, bothSilent *edge
	symmetries            symmetries
	// take compares a line of each machine, which is nil where that says nothing.
	take func(k, l *Line, f, g *frame)
}

func newComparison(meter *quota.Meter, first, second *symbolic) *comparison {
	c := &comparison{search: newSearch(meter, first.vocabulary), first: first, second: second}
	c.symmetries = newSymmetries(c)
	c.located = []*symbolic{first, second}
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
	case k == nil && l == nil, (k == nil || l == nil) && !c.mustSpeak:
		c.noteSilence(k, l)
	case k == nil, l == nil, k.Output.Name != l.Output.Name, !slices.EqualFunc(k.Output.Terms, l.Output.Terms, same):
		c.finish()
	default:
		c.enter(k.To, l.To, f, g)
	}
}

func (c *comparison) noteSilence(k, l *Line) {
	first := &c.oneSilent
	if k == nil && l == nil {
		first = &c.bothSilent
	}
	if *first == nil {
		*first = new(c.newEdge(nil))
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
func (c *comparison) mistrusts() bool { return c.oneSilent != nil && c.symmetries.trusted }

// result replays the differences that end in some edges, and the first silence.
func (c *comparison) result(differences []edge, known map[DifferenceKind]bool) (DiffResult, error) {
	var r DiffResult
	for _, last := range differences {
		d := c.replay(last, known)
		if d == nil || d.First == nil && d.Second == nil || !c.mustSpeak && !d.bothSpeak() {
			return DiffResult{}, errFailedReplay
		}
		r.Differences = append(r.Differences, d)
	}
	if last := cmp.Or(c.oneSilent, c.bothSilent); last != nil {
		r.Uncompared = c.replay(*last, known)
		if r.Uncompared == nil || r.Uncompared.bothSpeak() {
			return DiffResult{}, errFailedReplay
		}
	}
	return r, nil
}

var errFailedReplay = errors.New("internal error: a trace that the comparison found fails its check")

func (d *Difference) bothSpeak() bool { return d.First != nil && d.Second != nil }

// replay runs the steps up to an edge on both machines. It returns nil unless the last
// is the first at which they do not agree, known kinds apart.
func (c *comparison) replay(last edge, known map[DifferenceKind]bool) *Difference {
	output := func(m *symbolic, at *Config, step witnessStep) *Action {
		move, ok := m.Step(*at, step.input, step.maker())
		if !ok {
			return nil
		}
		*at = move.Next
		return &move.Output
	}
	p, q := c.first.Initial()[0], c.second.Initial()[0]
	var agreed Trace
	steps := c.witnessTo(last)
	for i, step := range steps {
		d := &Difference{agreed, step.input, output(c.first, &p, step), output(c.second, &q, step)}
		if d.bothSpeak() && (d.First.Equal(*d.Second) || known[d.Kind()]) {
			agreed = append(agreed, Step{step.input, d.First})
			continue
		}
		if i == len(steps)-1 {
			return d
		}
		break
	}
	return nil
}
