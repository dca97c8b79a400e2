package closure

import (
	"iter"
	"math/bits"
)

// Sets of names or registers hold them in blocks of blockSize, each the bits of
// an int32, so that a set can be part of a tuple.
const blockSize = 32

func blockOf(n int32) int32 { return n >> 5 }
func bitOf(n int32) int32   { return 1 << (n & (blockSize - 1)) }

// Bits is a dense set, with the bits of every block. Those past its end are absent.
type Bits []int32

// NewBits returns an empty set with room for n names.
func NewBits(n int) Bits { return make(Bits, (n+blockSize-1)/blockSize) }

// Has reports whether n is in the set.
func (b Bits) Has(n int32) bool { return int(blockOf(n)) < len(b) && b[blockOf(n)]&bitOf(n) != 0 }

// Add puts n in the set, which must be long enough.
func (b Bits) Add(n int32) { b[blockOf(n)] |= bitOf(n) }

// Names is a sparse set: the number and then the bits of each block that it
// needs, in order. A machine may have very many names, and few live in one state.
type Names []int32

// Has reports whether n is in the set.
func (s Names) Has(n int32) bool { return s.bits(blockOf(n))&bitOf(n) != 0 }

func (s Names) bits(block int32) int32 {
	for len(s) > 0 {
		middle := len(s) >> 2 << 1
		switch {
		case s[middle] == block:
			return s[middle+1]
		case s[middle] < block:
			s = s[middle+2:]
		default:
			s = s[:middle]
		}
	}
	return 0
}

// index returns how many names come before n, or None if n is not in the set.
func (s Names) index(n int32) int {
	before := 0
	for i := 0; i < len(s) && s[i] <= blockOf(n); i += 2 {
		if s[i] == blockOf(n) && s[i+1]&bitOf(n) != 0 {
			return before + bits.OnesCount32(uint32(s[i+1])&(uint32(bitOf(n))-1))
		}
		before += bits.OnesCount32(uint32(s[i+1]))
	}
	return None
}

// Len returns the number of names.
func (s Names) Len() (n int) {
	for i := 1; i < len(s); i += 2 {
		n += bits.OnesCount32(uint32(s[i]))
	}
	return n
}

// All yields the names in order.
func (s Names) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i := 0; i < len(s); i += 2 {
			for rest := uint32(s[i+1]); rest != 0; rest &= rest - 1 {
				if !yield(s[i]*blockSize + int32(bits.TrailingZeros32(rest))) {
					return
				}
			}
		}
	}
}
