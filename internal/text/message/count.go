package message

import "strconv"

// Count returns a number with its noun, as in "1 clause" or "2 clauses".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
