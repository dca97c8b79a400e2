package formula

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/symmetry"
)

// mostSearched is the most moves among which automorphisms are looked for. Their graph
// takes some 400 bytes for each.
const mostSearched = 1 << 20

// findSymmetry returns the symmetries to break. The clauses of this file hold of the least
// of the solutions that those relate.
func (f *Formula) findSymmetry(m *quota.Meter, moveStates bool) (symmetry.Group, error) {
	if !moveStates || f.Moves > mostSearched {
		return symmetry.Alike(m.Context(), f.Space), nil
	}
	run := symmetry.Clauses{Clauses: &cnf.Clauses{Variables: int(f.declared())}, Named: f.named}
	b := cnf.NewBuilder(m.Context(), run, 0)
	f.writeRun(b)
	f.writeBuchi(b)
	if err := cmp.Or(b.Err(), m.Spend(stepsPerMove*f.Moves)); err != nil {
		return symmetry.Group{}, err
	}
	for node, to := f.cycle(); node < to; node++ {
		if len(f.states.options[node]) > 1 {
			run.Exclusive = append(run.Exclusive, f.promises(nil, node))
		}
	}
	return symmetry.Find(m, f.Space, run)
}

// MovesStates reports whether the formula breaks a symmetry that moves states.
func (f *Formula) MovesStates() bool { return len(f.symmetry.Generators) > 0 }

// writePrecedence lets a member take a name only if an earlier one has the alike name before it.
func (f *Formula) writePrecedence(b *cnf.Builder) {
	members := f.symmetry.Members[:f.symmetry.Live]
	for _, names := range f.symmetry.Classes {
		used := slices.Repeat([]cnf.Lit{cnf.False}, len(names)) // by an earlier member
		for i, member := range members {
			if f.named(member, names[0]) == cnf.False || b.Err() != nil {
				continue
			}
			for j := len(names) - 1; j > 0; j-- {
				b.Clause(-f.named(member, names[j]), used[j-1])
			}
			if i == len(members)-1 {
				break
			}
			for j := range names[:len(names)-1] {
				wasPossible := used[j] != cnf.False
				used[j] = b.Or(used[j], f.named(member, names[j]))
				if !wasPossible {
					break // no later name can have been taken yet
				}
			}
		}
	}
}

// mostCompared is the most members on which a solution is compared with its image. Later
// ones all but never decide; BreakID stops at 50 variables.
const mostCompared = 64

// writeLeader requires a solution to be no greater than its image (a lex-leader constraint):
// the first member whose name is moved at all has it moved to a later name.
func (f *Formula) writeLeader(b *cnf.Builder, p symmetry.Permutation) {
	equal := cnf.True // so far
	compared := 0
	for _, member := range f.symmetry.Members {
		var raised []cnf.Lit
		fixed := 0
		for _, name := range f.Members[member].Names {
			switch image := p.Of(name); {
			case image == name:
				fixed++
			case f.symmetry.Rank[image] < f.symmetry.Rank[name]:
				b.Clause(-equal, -f.named(member, name))
			default:
				raised = append(raised, f.named(member, name))
			}
		}
		if len(raised) == 0 {
			continue
		}
		compared++
		if fixed == 0 || compared == mostCompared {
			return
		}
		for _, l := range raised {
			equal = b.And(equal, -l)
		}
	}
}
