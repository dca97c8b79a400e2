package symmetry

import (
	"errors"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/disjoint"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/internal/step2/symmetry/internal/automorphism"
)

// The search ends after leastEffort steps, and effortPerEdge for each edge of its graph.
// That is enough for a few dozen generators of a large graph, and hundreds of a small one.
const leastEffort, effortPerEdge = 1 << 24, 1 << 10

// Clauses say which names have a run, with no regard to conflicts. Their automorphisms may
// exchange states, and even whole stretches of the input that ask the same of other names.
type Clauses struct {
	*cnf.Clauses
	Named     func(member, name int32) cnf.Lit
	Exclusive [][]cnf.Lit // of each list, at most one literal may hold
}

// The colours of vertices. Each member, and each list of exclusive literals, has one more.
const (
	nameColour = iota
	literalColour
	clauseColour
	colours
)

// A drawing is a graph with a vertex for each name, then for each literal, then for each clause.
type drawing struct {
	names   int
	colours []int32
	edges   [][2]int32
}

func (d *drawing) vertex(l cnf.Lit) int32 { return int32(d.names + l.Index()) }

// Add draws a clause.
func (d *drawing) Add(clause []cnf.Lit) error {
	d.join(clauseColour, clause)
	return nil
}

func (d *drawing) join(colour int32, lits []cnf.Lit) {
	for _, l := range lits {
		d.edges = append(d.edges, [2]int32{int32(len(d.colours)), d.vertex(l)})
	}
	d.colours = append(d.colours, colour)
}

// draw returns a graph whose automorphisms permute the names of each member among
// themselves, and all members' alike. So they keep the conflicts too.
func draw(m *quota.Meter, s *problem.Space, run Clauses) (*drawing, error) {
	d := &drawing{names: len(s.P.H.Names)}
	d.colours = make([]int32, d.vertex(-cnf.Lit(run.Variables))+1)
	for v := cnf.Lit(1); int(v) <= run.Variables; v++ {
		d.colours[d.vertex(v)], d.colours[d.vertex(-v)] = literalColour, literalColour
		d.edges = append(d.edges, [2]int32{d.vertex(v), d.vertex(-v)})
	}
	for i, member := range s.Members {
		for _, name := range member.Names {
			literal := d.vertex(run.Named(int32(i), name))
			d.colours[literal] = colours + int32(i)
			d.edges = append(d.edges, [2]int32{name, literal})
		}
	}
	for i, lits := range run.Exclusive {
		d.join(colours+int32(len(s.Members)+i), lits)
	}
	return d, run.Emit(m.Context(), d)
}

// generators tries to map each name of a member to the next that refinement cannot tell
// from it, unless the symmetries so far do that already.
func generators(m *quota.Meter, s *problem.Space, run Clauses, classes [][]int32, members []int32) ([]Permutation, error) {
	d, err := draw(m, s, run)
	if err != nil {
		return nil, err
	}
	var orbits disjoint.Sets[int32] // of the symmetries so far
	orbits.Add(d.names)
	for _, class := range classes {
		for _, name := range class {
			orbits.Join(name, class[0])
		}
	}
	found, err := quota.Within(m, leastEffort+effortPerEdge*int64(len(d.edges)), func() (found []Permutation, err error) {
		g := automorphism.New(m, d.colours, d.edges)
		for _, member := range members {
			latest := map[int32]int32{} // the name, for each class of the graph
			for _, name := range s.Members[member].Names {
				before, ok := latest[g.Class(name)]
				latest[g.Class(name)] = name
				if !ok || orbits.Find(before) == orbits.Find(name) {
					continue
				}
				if image := g.Mapping(before, name); image != nil {
					found = append(found, joinImages(&orbits, image[:d.names]))
				}
			}
		}
		return found, m.Err()
	})
	if errors.Is(err, quota.ErrEffort) {
		err = m.Err()
	}
	return found, err
}

// joinImages joins each name with its image, and returns the permutation.
func joinImages(orbits *disjoint.Sets[int32], images []int32) Permutation {
	p := Permutation{}
	for name, image := range images {
		if int32(name) != image {
			p[int32(name)] = image
			orbits.Join(int32(name), image)
		}
	}
	return p
}
