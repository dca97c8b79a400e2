// Package formula writes a space as clauses, which are satisfiable exactly if the
// space has a solution. docs/theory/encoding.md lists them.
package formula

import (
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/step2/symmetry"
)

// stepsPerMove is the cost of one pass over the moves, for each.
const stepsPerMove = 30

// ReadableMoves is the most moves of a formula that someone may read, and that no solver
// needs help with. With Options.Share it would be harder to follow.
const ReadableMoves = 256

// Options says which formula to make.
type Options struct {
	// Plain leaves out the direct conflicts between binders, for comparisons.
	Plain bool
	// Share gives a variable to each different promise, and not to each state at each place.
	Share bool
	// Unshare takes that back if it leaves over half of the states' variables. The states then stand
	// for different things anyway, and a solver does better with a variable for each.
	Unshare bool
	// BreakSymmetry keeps only some of the models that differ by exchanging alike names.
	BreakSymmetry bool
	// MoveStates makes that hold of the symmetries that move states too. It needs both of
	// the above, and takes several times as long as the rest.
	MoveStates bool
	MaxClauses int
}

// A Formula holds what it takes to write its clauses, not the clauses themselves.
// It is an immutable [cnf.Commented].
type Formula struct {
	*problem.Space
	direct             bool // conflicts are written pair by pair
	alwaysAccepts      bool // each run round a lasso's loop passes a final state
	symmetry           symmetry.Group
	names, states      choices
	shared             *sharing // if not nil, it stands in for the variables of states
	variables, clauses int
}

// New returns the formula of a space.
func New(m *quota.Meter, s *problem.Space, o Options) (*Formula, error) {
	if err := m.Spend(stepsPerMove * s.Moves); err != nil {
		return nil, err
	}
	if o.Share && o.BreakSymmetry {
		s = symmetry.Narrow(m.Context(), s)
	}
	f := &Formula{Space: s, direct: !o.Plain && fewConflicts(s)}
	f.numberVariables()
	f.alwaysAccepts = s.P.H.HasPhases() || o.Share && f.hasFinalPlace()
	var err error
	if o.Share {
		err = f.share(m)
	}
	if o.Share && o.Unshare && 2*(f.shared.last-f.names.last) > f.states.last-f.names.last {
		f.shared = nil
		f.alwaysAccepts = s.P.H.HasPhases()
	}
	if o.BreakSymmetry && err == nil {
		f.symmetry, err = f.findSymmetry(m, f.IsShared() && o.MoveStates)
	}
	if err != nil {
		return nil, err
	}
	b := cnf.NewBuilder(m.Context(), cnf.Discard, o.MaxClauses)
	f.write(b)
	f.variables, f.clauses = b.Size()
	return f, b.Err()
}

// Refuted returns the formula of a problem that pruning has refuted: one empty clause.
func Refuted(p *problem.Problem) *Formula { return &Formula{Space: &problem.Space{P: p}, clauses: 1} }

// IsShared reports whether equal promises have one literal.
func (f *Formula) IsShared() bool { return f.shared != nil }

// Size returns the numbers of variables and clauses.
func (f *Formula) Size() (variables, clauses int) { return f.variables, f.clauses }

// Emit gives every clause to the sink, always in the same order.
func (f *Formula) Emit(ctx context.Context, sink cnf.Sink) error {
	b := cnf.NewBuilder(ctx, sink, 0)
	f.write(b)
	return b.Err()
}

func (f *Formula) write(b *cnf.Builder) {
	if f.P.Refuted != "" {
		b.Clause()
		return
	}
	b.Reserve(int(f.declared()))
	f.writeNaming(b)
	f.writeRun(b)
	f.writeCycle(b)
	f.writeBuchi(b)
	f.writePrecedence(b)
	for _, p := range f.symmetry.Generators {
		f.writeLeader(b, p)
	}
}

var errNoModel = errors.New("the model does not satisfy the formula")

// Decode follows a model from each root, and returns the solution that it stands for.
func (f *Formula) Decode(model cnf.Model) (*problem.Solution, error) {
	if f.P.Refuted != "" || len(f.Nodes) == 0 && !f.acceptsEmptyWord() {
		return nil, errNoModel
	}
	s := &problem.Solution{Moves: make([]int32, len(f.Nodes)), Names: make([]int32, len(f.Members))}
	for i, member := range f.Members {
		chosen := slices.IndexFunc(member.Names, func(name int32) bool { return model.Holds(f.named(int32(i), name)) })
		if chosen < 0 {
			return nil, errNoModel
		}
		s.Names[i] = member.Names[chosen]
	}
	h, state := f.P.H, make([]int32, len(f.Nodes))
	for i, n := range f.Nodes {
		chosen := slices.IndexFunc(n.Moves, func(move int32) bool {
			e := &h.Edges[move]
			ok := e.Name == s.Names[n.Member] && (n.Root || e.From == state[i]) && model.Holds(f.in(n.Place, e.From))
			for rank, next := range f.P.Next(n.Place) {
				ok = ok && model.Holds(f.in(next, h.Target(e, rank)))
			}
			return ok
		})
		if chosen < 0 {
			return nil, errNoModel
		}
		s.Moves[i] = n.Moves[chosen]
		for rank, next := range f.P.Next(n.Place) {
			child := f.NodeAt(next)
			if child != problem.None {
				state[child] = h.Target(&h.Edges[s.Moves[i]], rank)
			}
		}
	}
	return s, nil
}

func (f *Formula) acceptsEmptyWord() bool {
	return slices.ContainsFunc(f.P.H.Start, func(q int32) bool { return f.P.MayBeIn(0, q) })
}
