package tree

import (
	"iter"
	"slices"
)

// maxMixedUses is the most later uses of a value for which every way to split
// them between it and a new value is tried.
const maxMixedUses = 3

// Freed yields the steps with one equality fewer: an argument of one step that is
// not new gets a new value, and so do some later uses of its value. The steps are
// in normal form, after a trace with so many values. Their outputs are left as they are.
func Freed(steps []Step, step int, count Value) iter.Seq[[]Step] {
	for _, s := range steps[:step] {
		count = s.Count(count)
	}
	arguments := steps[step].In.Values
	return func(yield func([]Step) bool) {
		for argument, v := range arguments {
			if v >= count && !slices.Contains(arguments[:argument], v) {
				continue
			}
			for _, moves := range splits(steps[step+1:], v, argument) {
				if !yield(slices.Concat(steps[:step], free(steps[step:], argument, moves, count))) {
					return
				}
			}
		}
	}
}

// splits returns ways to choose, for each use of v in the inputs, whether the new
// value takes its place. Of many uses that is none, all, or those as the same argument.
func splits(steps []Step, v Value, argument int) [][]bool {
	var alike []bool
	for _, s := range steps {
		for i, w := range s.In.Values {
			if w == v {
				alike = append(alike, i == argument)
			}
		}
	}
	uses := len(alike)
	if uses > maxMixedUses {
		return [][]bool{make([]bool, uses), alike, slices.Repeat([]bool{true}, uses)}
	}
	all := make([][]bool, 1<<uses)
	for bits := range all {
		for use := range uses {
			all[bits] = append(all[bits], bits>>use&1 == 1)
		}
	}
	return all
}

// free returns the steps with a new value for one argument of the first, and for
// the later uses of that argument's value that moves selects.
func free(steps []Step, argument int, moves []bool, count Value) []Step {
	old := steps[0].In.Values[argument]
	fresh := count
	for _, s := range steps {
		fresh = s.Count(fresh)
	}
	freed := slices.Clone(steps)
	freed[0].In.Values = slices.Clone(steps[0].In.Values)
	freed[0].In.Values[argument] = fresh
	for i := 1; i < len(freed); i++ {
		freed[i].In = freed[i].In.Map(func(v Value) Value {
			if v != old {
				return v
			}
			if moves[0] {
				v = fresh
			}
			moves = moves[1:]
			return v
		})
	}
	return freed
}

// Shortened yields the steps with some left out: a half, a quarter and so on, down
// to one. The last stays, and so do the first few.
func Shortened(steps []Step, keep int) iter.Seq[[]Step] {
	last := len(steps) - 1
	return func(yield func([]Step) bool) {
		for size := (last - keep + 1) / 2; size > 0; size /= 2 {
			for from := keep; from < last; from += size {
				if !yield(slices.Concat(steps[:from], steps[min(from+size, last):])) {
					return
				}
			}
		}
	}
}
