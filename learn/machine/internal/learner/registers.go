package learner

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A prefix is the trace of a location or a line.
//
// A value matters after it if a later output shows the value, or if later
// outputs change when the inputs have a new value in its place.
type prefix struct {
	node      *tree.Node
	parent    *prefix      // the location that its last step leaves
	registers []tree.Value // the values known to matter, in order
	proofs    []proof      // for each of them
	searched  tree.Time    // when the tree last showed no other to matter
	sorts     []tree.Sort  // of each value of the node; nil until they are needed
}

// sortsOf returns the sort of each value of a prefix.
func (l *Learner) sortsOf(p *prefix) []tree.Sort {
	for v := tree.Value(len(p.sorts)); v < p.node.Count; v++ {
		sort := tree.AnySort
		if v >= l.tree.Root.Count {
			sort = l.options.SortOf(p.node, v)
		}
		p.sorts = append(p.sorts, sort)
	}
	return p.sorts
}

// A proof shows that a value matters. Its nodes are below the prefix, and have no
// old values but registers and constants.
type proof struct {
	with    *tree.Node
	without *tree.Node // the same with a new value in its place; nil if an output shows it
}

// addRegister notes that v matters after p, and so after each shorter prefix that has it.
func (l *Learner) addRegister(p *prefix, v tree.Value, why proof) {
	for ; v < p.node.Count; p = p.parent {
		i, known := slices.BinarySearch(p.registers, v)
		if known {
			return
		}
		p.registers = slices.Insert(slices.Clone(p.registers), i, v) // hypotheses share the old slice
		p.proofs = slices.Insert(p.proofs, i, why)
		p.searched = 0
		l.changes++
	}
}

// identity returns the renaming of p's registers to themselves.
func (l *Learner) identity(p *prefix) *tree.Renaming {
	r := l.tree.NewRenaming()
	for _, v := range p.registers {
		r.Add(tree.Pair{v, v})
	}
	return r
}

// findRegisters adds the values that the tree shows to matter after p.
func (l *Learner) findRegisters(ctx context.Context, p *prefix) error {
	for p.searched < l.tree.Now() {
		witness, apart := tree.Apart(p.node, p.node, l.identity(p), tree.Forget, p.searched)
		if !apart {
			p.searched = l.tree.Now()
			break
		}
		known := len(p.registers)
		if err := l.findRegistersIn(ctx, p, witness[tree.Left]); err != nil {
			return err
		}
		if len(p.registers) == known {
			return errNoProgress
		}
	}
	return nil
}

// findRegistersIn replaces the old values of a suffix by new ones, as long as its
// outputs stay the same. Those that remain matter.
func (l *Learner) findRegistersIn(ctx context.Context, p *prefix, end *tree.Node) error {
	for {
		proofs, freed, err := l.freeOneValue(ctx, p, end)
		if err != nil {
			return err
		}
		if freed != nil {
			end = freed
			continue
		}
		for v := range p.node.Count {
			if why, ok := proofs[v]; ok {
				l.addRegister(p, v, why)
			}
		}
		return nil
	}
}

// freeOneValue returns the suffix with a new value in place of one that it does
// not need. If there is none, it returns a proof for each that is no register yet.
func (l *Learner) freeOneValue(ctx context.Context, p *prefix, end *tree.Node) (map[tree.Value]proof, *tree.Node, error) {
	steps := end.Suffix(p.node)
	proofs := map[tree.Value]proof{}
	unproved := func(v tree.Value) bool {
		_, proved := proofs[v]
		return !proved && v >= l.tree.Root.Count && v < p.node.Count && !slices.Contains(p.registers, v)
	}
	for _, s := range steps {
		for _, v := range s.In.Values {
			if !unproved(v) {
				continue
			}
			answer, err := l.oracle.Ask(ctx, tree.Query{From: p.node, Steps: replace(steps, v, end.Count)})
			if err != nil || answer.Agreed {
				return nil, answer.End, err
			}
			proofs[v] = proof{with: end, without: answer.End}
		}
		for _, v := range s.Out.Values {
			if unproved(v) {
				proofs[v] = proof{with: end}
			}
		}
	}
	return proofs, nil, nil
}

func replace(steps []tree.Step, old, by tree.Value) []tree.Step {
	return tree.MapSteps(steps, func(v tree.Value) tree.Value {
		if v == old {
			return by
		}
		return v
	})
}

// candidates returns the values that can matter after a line, if all that matter
// before it are known.
func (l *Learner) candidates(p *prefix) []tree.Value {
	values := slices.Clone(p.parent.registers)
	for v := p.parent.node.Count; v < p.node.Count; v++ {
		values = append(values, v)
	}
	return values
}

// values returns all values of a prefix but the constants.
func (l *Learner) values(p *prefix) []tree.Value {
	var values []tree.Value
	for v := l.tree.Root.Count; v < p.node.Count; v++ {
		values = append(values, v)
	}
	return values
}
