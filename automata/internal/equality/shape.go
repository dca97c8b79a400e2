package equality

import (
	"iter"
	"slices"
)

// A Shape is what a store knows of some slots, such as registers, with its
// variables numbered as the slots meet them. It lists the number of slots, the
// symbol in each, and then for each variable its status, and how many and which
// older symbols it differs from.
type Shape []int32

// Slots returns the symbol in each slot.
func (h Shape) Slots() []Symbol { return h[1 : 1+h[0] : 1+h[0]] }

// variables yields the status of each variable, and the older symbols that it differs from.
func (h Shape) variables() iter.Seq2[Status, []Symbol] {
	return func(yield func(Status, []Symbol) bool) {
		for rest := h[1+h[0]:]; len(rest) > 0; rest = rest[2+rest[1]:] {
			if !yield(rest[0], rest[2:2+rest[1]]) {
				return
			}
		}
	}
}

// scratch holds buffers that spare Encode and Within from allocating.
type scratch struct {
	renamed []Symbol // by variable
	groups  []int32  // by new variable
	image   []Symbol
	apart   apartSet
}

// Encode appends the shape of some slots to dst. It also returns, appended to
// kept, the symbol that each variable of the shape was.
//
// Each slot and each constant has a group, and the caller promises that no test
// will compare two groups. So differences between groups are left out.
func (s *Store) Encode(dst Shape, kept, slots []Symbol, slotGroups, constantGroups []int32) (Shape, []Symbol) {
	renamed := s.scratch.renamed[:0]
	for range s.symbols {
		renamed = append(renamed, None)
	}
	rename := func(x Symbol) Symbol {
		x = s.Find(x)
		if !s.IsVariable(x) {
			return x
		}
		return renamed[int(x)-s.constants]
	}
	groups := s.scratch.groups[:0]
	group := func(x Symbol) int32 {
		if !s.IsVariable(x) {
			return constantGroups[x]
		}
		return groups[int(x)-s.constants]
	}

	dst = append(dst, int32(len(slots)))
	for i, x := range slots {
		if x != None && rename(x) == None {
			renamed[int(s.Find(x))-s.constants] = Symbol(s.constants + len(groups))
			kept = append(kept, s.Find(x))
			groups = append(groups, slotGroups[i])
		}
		dst = append(dst, rename(x))
	}
	for _, old := range kept[len(kept)-len(groups):] {
		x := rename(old)
		dst = append(dst, s.status(old), 0)
		start := len(dst)
		for _, other := range s.at(old).apart {
			if y := rename(other); y != None && y < x && group(y) == group(x) {
				dst = append(dst, y)
			}
		}
		slices.Sort(dst[start:])
		count := len(slices.Compact(dst[start:]))
		dst = dst[:start+count]
		dst[start-1] = int32(count)
	}
	s.scratch.renamed, s.scratch.groups = renamed, groups
	return dst, kept
}

// Load makes the store know a shape, and nothing else.
func (s *Store) Load(h Shape) {
	s.symbols, s.trail = s.symbols[:0], s.trail[:0]
	s.asked.of = None
	for status, apart := range h.variables() {
		x := s.Add(status)
		for _, y := range apart {
			s.separate(x, y)
		}
	}
	s.trail = s.trail[:0]
}

// Within reports whether a shape allows all the values that the store allows in
// some slots. Then whatever can follow from the slots can follow from the shape.
func (s *Store) Within(slots []Symbol, h Shape) bool {
	image := s.scratch.image[:0] // what each variable of the shape stands for here
	imageOf := func(x Symbol) Symbol {
		if !s.IsVariable(x) {
			return x
		}
		return image[int(x)-s.constants]
	}
	for i, x := range h.Slots() {
		here := s.Find(slots[i])
		if int(x) == s.constants+len(image) && here != None {
			image = append(image, here)
			s.scratch.image = image
		} else if int(x) >= s.constants+len(image) || imageOf(x) != here {
			return false
		}
	}
	i := 0
	for status, apart := range h.variables() {
		x := image[i]
		i++
		if s.IsVariable(x) && s.status(x) != status {
			return false
		}
		s.collectApart(&s.scratch.apart, x)
		for _, y := range apart {
			if y = imageOf(y); !s.scratch.apart.has(y) && !s.Fails(Test{x, y, true}) {
				return false
			}
		}
	}
	return true
}
