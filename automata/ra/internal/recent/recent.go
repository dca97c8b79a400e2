// Package recent remembers the latest values of a trace, in bounded memory.
package recent

import "strings"

// Least is how many different values a Set remembers at least. It never has over twice as many,
// which keeps it to a few MiB if the values are short.
const Least = 1 << 16

// entryBytes is about what a string takes in a map, besides its text.
const entryBytes = 48

// A Set holds the values that were added last. The zero Set is empty.
type Set struct {
	// Unbounded makes it keep them all, for a trace that is in memory anyway.
	Unbounded bool

	newer, older generation
	forgot       bool
}

type generation struct {
	values map[string]struct{}
	bytes  int
}

// Add keeps a copy of each value.
func (s *Set) Add(values ...string) {
	for _, value := range values {
		if _, ok := s.newer.values[value]; ok {
			continue
		}
		if s.newer.values == nil || len(s.newer.values) == Least && !s.Unbounded {
			s.forgot = s.older.values != nil
			s.older = s.newer
			s.newer = generation{values: map[string]struct{}{}}
		}
		s.newer.values[strings.Clone(value)] = struct{}{}
		s.newer.bytes += entryBytes + len(value)
	}
}

// Has reports whether a value is remembered.
func (s *Set) Has(value string) bool {
	_, isNewer := s.newer.values[value]
	_, isOlder := s.older.values[value]
	return isNewer || isOlder
}

// Forgot reports whether some values were dropped. A nil Set has dropped none.
func (s *Set) Forgot() bool { return s != nil && s.forgot }

// Bytes returns about how much memory s takes. A nil Set takes none.
func (s *Set) Bytes() int {
	if s == nil {
		return 0
	}
	return s.newer.bytes + s.older.bytes
}
