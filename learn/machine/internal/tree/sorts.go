package tree

import "slices"

// A Sort numbers a kind of value. Values of different sorts are kept apart.
type Sort int

// AnySort is the sort of a value that may be any argument.
const AnySort Sort = -1

// Fits reports whether a value of one sort may stand where the other is wanted.
func (s Sort) Fits(other Sort) bool { return s == other || s == AnySort || other == AnySort }

// A Signature gives the sorts of a system's values.
type Signature struct {
	Inputs [][]Sort // of each argument of each input
	MadeUp func(s Step, position int) Sort
}

// SortOf returns the sort that a value has where it first occurs in a trace. It must be no constant.
func (g Signature) SortOf(n *Node, v Value) Sort {
	s := n.First(v)
	if i := slices.Index(s.In.Values, v); i >= 0 {
		return g.Inputs[s.In.Name][i]
	}
	return g.MadeUp(s, slices.Index(s.Out.Values, v))
}
