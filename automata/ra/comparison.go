package ra

import (
	"cmp"
	"errors"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/nf"
)

// A comparison searches the pairs of configurations of two machines. In its methods, k is a
// transition of the first machine and f has the symbols of its terms; l and g are the second's.
type comparison struct {
	*search
	first, second *symbolic
	mustSpeak     bool
	// The first steps at which one machine said nothing, and both did, if that was no difference.
	oneSilent, bothSilent *edge
	symmetries            symmetries
	// take compares a transition of each machine, which is nil where that says nothing.
	take func(k, l *Line, f, g *frame)
	// arrange, if it is not nil, may reorder the slots of a successor.
	arrange func(next *state)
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
	if c.arrange != nil {
		c.arrange(next)
	}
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

// takeUntilDifferent ends the search if two transitions can answer differently.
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

func (c *comparison) metSilence() bool { return c.oneSilent != nil || c.bothSilent != nil }

// mistrusts reports whether the search has skipped states for a reason that has
// turned out not to hold: agreement is transitive only if both machines fall
// silent together.
func (c *comparison) mistrusts() bool { return c.oneSilent != nil && c.symmetries.trusted }

// maxListedSteps keeps a list of differences to some hundreds of MiB. A chain of n locations
// can have n kinds, with traces of up to n steps.
const maxListedSteps = 1_000_000

// result replays the differences that end in some edges, and the first silence.
func (c *comparison) result(differences []edge, known map[DifferenceKind]bool) (DiffResult, error) {
	var r DiffResult
	steps := 0
	for _, last := range differences {
		if steps > maxListedSteps {
			return r, &nf.LimitError{Resource: "steps in the traces of differences", Max: maxListedSteps, Detail: "there are more kinds than are listed"}
		}
		d := c.replay(last, known)
		if d == nil || d.First == nil && d.Second == nil || !c.mustSpeak && !d.bothSpeak() {
			return DiffResult{}, errFailedReplay
		}
		r.Differences = append(r.Differences, d)
		steps += len(d.Trace) + 1
	}
	if last := cmp.Or(c.oneSilent, c.bothSilent); last != nil {
		r.Uncompared = c.replay(*last, known)
		if r.Uncompared == nil || r.Uncompared.bothSpeak() {
			return DiffResult{}, errFailedReplay
		}
	}
	r.Partial = r.Uncompared != nil || c.first.def.Unfinished || c.second.def.Unfinished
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
