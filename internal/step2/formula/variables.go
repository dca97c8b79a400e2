package formula

import (
	"slices"

	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/step2/problem"
)

// choices numbers a family of variables: a name for each member, or a state for each node.
type choices struct {
	options [][]int32 // for each choice, sorted
	first   []cnf.Lit // the variable of each choice's first option
	last    cnf.Lit
}

func number(options [][]int32, after cnf.Lit) choices {
	c := choices{options, make([]cnf.Lit, len(options)), after}
	for i, o := range options {
		c.first[i] = c.last + 1
		c.last = cnf.Lit(min(int(c.last)+len(o), int(cnf.True))) // a builder refuses so many
	}
	return c
}

// lit returns the literal that says: choice i falls on this option.
func (c *choices) lit(i int, option int32) cnf.Lit {
	if j, ok := slices.BinarySearch(c.options[i], option); ok {
		return c.first[i] + cnf.Lit(j)
	}
	return cnf.False
}

// all appends the literals of choice i, in the order of its options.
func (c *choices) all(lits []cnf.Lit, i int) []cnf.Lit {
	for j := range c.options[i] {
		lits = append(lits, c.first[i]+cnf.Lit(j))
	}
	return lits
}

// choiceOf returns the choice that a variable belongs to.
func (c *choices) choiceOf(variable cnf.Lit) int {
	after, _ := slices.BinarySearch(c.first, variable+1)
	return after - 1
}

func (f *Formula) numberVariables() {
	names := make([][]int32, len(f.Members))
	for i, member := range f.Members {
		names[i] = member.Names
	}
	f.names = number(names, 0)
	f.states = number(f.States(), f.names.last)
}

// named returns the literal that says: a member has this name. With sharing,
// the second of two names is the negation of the first.
func (f *Formula) named(member, name int32) cnf.Lit {
	if names := f.Members[member].Names; f.shared != nil && len(names) == 2 && name == names[1] {
		return -f.names.first[member]
	}
	return f.names.lit(int(member), name)
}

// promise returns the literal of the ith state of a node.
func (f *Formula) promise(node, i int) promise {
	if f.shared != nil {
		return f.shared.promises[node][i]
	}
	return promise{f.states.first[node] + cnf.Lit(i), true}
}

// promises appends the literals of a node's states.
func (f *Formula) promises(lits []cnf.Lit, node int) []cnf.Lit {
	for i := range f.states.options[node] {
		lits = append(lits, f.promise(node, i).lit)
	}
	return lits
}

// declared returns the last variable of a name or a promise.
func (f *Formula) declared() cnf.Lit {
	if f.shared != nil {
		return f.shared.last
	}
	return f.states.last
}

// in returns the literal that says: the run is in state q at this place. Outside
// the space it is a constant.
func (f *Formula) in(place int, q int32) cnf.Lit {
	node := f.NodeAt(place)
	if node == problem.None && f.P.MayBeIn(place, q) {
		return cnf.True
	}
	if node != problem.None {
		if i, ok := slices.BinarySearch(f.states.options[node], q); ok {
			return f.promise(node, i).lit
		}
	}
	return cnf.False
}
