// Package spare makes up names that are not yet in use.
package spare

import (
	"iter"
	"strconv"
)

// Names yields a to z, a1 to z1 and so on, but for those that are taken.
func Names(taken func(name string) bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := 0; ; i++ {
			name := string(rune('a' + i%26))
			if i >= 26 {
				name += strconv.Itoa(i / 26)
			}
			if !taken(name) && !yield(name) {
				return
			}
		}
	}
}
