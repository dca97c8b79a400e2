// Package learner infers a machine from the answers to queries. It is L# up to
// renaming, with lazy guards; docs/theory/learning-machines.md has the method, and why
// it stops.
//
// The locations are traces that are apart under every renaming. A line is a
// location's trace and one more step, and is placed at a location from which it
// is not apart under some renaming of that location's registers.
package learner

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// An Oracle plays queries, and reveals their answers in the tree.
type Oracle interface {
	Ask(ctx context.Context, q tree.Query) (tree.Answer, error)
	// Confirm fails unless the system has given the outputs of n twice.
	Confirm(ctx context.Context, n *tree.Node) error
}

// Options describe the system, and bound the hypothesis.
type Options struct {
	tree.Signature
	MaxRegisters int               // the hypothesis ends where it would need more
	MaxOfSort    map[tree.Sort]int // likewise, for the registers of some sorts
	MaxLocations int
	MaxDepth     int // of an access trace
}

// The errors for the limits of [Options].
var (
	ErrTooManyLocations = errors.New("too many locations")
	ErrTooDeep          = errors.New("too many locations in a row")
)

// errNoProgress guards the loops whose end rests on the proof.
var errNoProgress = errors.New("the learner made no progress on a counterexample; this is a fault in barsat")

// A Learner holds the locations and lines found so far.
type Learner struct {
	tree      *tree.Tree
	oracle    Oracle
	options   Options
	locations []*location
	// changes counts the registers, lines and placements found. Work that rests
	// on them starts again when it moves.
	changes     int
	hypothesis  *hypothesis.Machine
	horizon     int    // the longest access trace for now
	newestFirst []bool // for each input, how its lines are ordered
}

type location struct {
	*prefix
	lines [][]*line    // for each input, those with more equalities first
	tests []*tree.Node // each has told one renaming of the registers from another
	// guessed has the lines that were tried at the bound, each with the number of locations then.
	guessed map[*tree.Node]int
}

type line struct {
	*prefix
	// target is nil until the line is placed, and where the hypothesis ends.
	target *location
	// renaming pairs values of the line, on the left, with the target's registers.
	renaming *tree.Renaming
	compared tree.Time // when the line was last seen not to be apart from its target
	// guessed says that no counterexample asked for the line, so it may not become a location.
	guessed bool
	// placeless says that it fits no location, and may not become one, or not yet.
	placeless bool
}

// isAccess reports whether the line is the access trace of its target.
func (t *line) isAccess() bool { return t.target != nil && t.target.prefix == t.prefix }

// New returns a learner that knows the initial location alone.
func New(t *tree.Tree, oracle Oracle, o Options) *Learner {
	l := &Learner{tree: t, oracle: oracle, options: o, newestFirst: make([]bool, len(o.Inputs))}
	l.addLocation(&prefix{node: t.Root})
	return l
}

// Hypothesis returns a machine that agrees with the whole tree, so a
// counterexample need only be revealed there. If generic is among them, it is
// taken to be short, and to have no equality that it does not need.
func (l *Learner) Hypothesis(ctx context.Context, generic *tree.Node) (*hypothesis.Machine, error) {
	if l.hypothesis == nil || !l.hypothesis.Partial {
		l.Deepen()
	}
	for refined := false; ; refined = true {
		before := l.changes
		if refined || generic != nil {
			if err := l.refineOnce(ctx, generic); err != nil {
				return nil, err
			}
		}
		if err := l.stabilize(ctx); err != nil {
			return nil, err
		}
		l.hypothesis = l.snapshot()
		if l.wrong() == nil {
			return l.hypothesis, nil
		}
		if refined && l.changes == before {
			return nil, errNoProgress
		}
		generic = nil
	}
}

// Deepest returns the longest access trace.
func (l *Learner) Deepest() *tree.Node {
	return slices.MaxFunc(l.locations, compareDepths).node
}

func compareDepths(a, b *location) int { return cmp.Compare(a.node.Depth, b.node.Depth) }

func (l *Learner) wrong() *tree.Node { return l.hypothesis.Wrong(l.tree.Root, l.hypothesis.At(0)) }

// stabilize goes on until each location has a line for each input, and each line
// has a place that the tree does not refute.
func (l *Learner) stabilize(ctx context.Context) error {
	for {
		changes, now := l.changes, l.tree.Now()
		// Shallow lines first, also after each new location, keep the access traces short.
		known := len(l.locations)
		for _, q := range slices.SortedStableFunc(slices.Values(l.locations), compareDepths) {
			if err := l.stabilizeLocation(ctx, q); err != nil {
				return err
			}
			if len(l.locations) > known {
				break
			}
		}
		l.dropOverfullLocations()
		if changes == l.changes && now == l.tree.Now() {
			return nil
		}
	}
}

func (l *Learner) stabilizeLocation(ctx context.Context, q *location) error {
	if err := l.findRegisters(ctx, q.prefix); err != nil {
		return err
	}
	if err := l.explore(ctx, q); err != nil {
		return err
	}
	for _, t := range slices.Concat(q.lines...) {
		if err := l.checkPlace(ctx, t); err != nil {
			return err
		}
	}
	return l.guessLinesAtBound(ctx, q)
}

// explore gives a location a line for each input with new values. Each is identified
// at once, while the system is still there, but none becomes a location yet.
func (l *Learner) explore(ctx context.Context, q *location) error {
	for input, sorts := range l.options.Inputs {
		if len(q.lines[input]) > 0 {
			continue
		}
		action := tree.Action{Name: input}
		for i := range sorts {
			action.Values = append(action.Values, q.node.Count+tree.Value(i))
		}
		t, err := l.addLine(ctx, q, action)
		if err != nil {
			return err
		}
		at, _, err := l.identify(ctx, t)
		if err != nil {
			return err
		}
		l.setPlace(t, at)
	}
	return nil
}

func (l *Learner) addLocation(p *prefix) *location {
	q := &location{prefix: p, lines: make([][]*line, len(l.options.Inputs)), guessed: map[*tree.Node]int{}}
	l.locations = append(l.locations, q)
	return q
}

// addLine adds the line whose guard is the equalities of an input in normal form.
func (l *Learner) addLine(ctx context.Context, q *location, input tree.Action) (*line, error) {
	step := tree.Step{In: input, Out: tree.Action{Name: tree.Unknown}}
	answer, err := l.oracle.Ask(ctx, tree.Query{From: q.node, Steps: []tree.Step{step}})
	if err != nil {
		return nil, err
	}
	t := &line{prefix: &prefix{node: answer.End, parent: q.prefix}}
	l.insertLine(q, t)
	return t, nil
}

// unplace has some lines placed again.
func (l *Learner) unplace(among func(*line) bool) {
	for _, q := range l.locations {
		for _, t := range slices.Concat(q.lines...) {
			if t.target != nil && (!t.isAccess() || l.ends(t.prefix)) && among(t) {
				t.target = nil
			}
		}
	}
}
