package data

import (
	"maps"
	"slices"
	"strings"
)

// fewValues is the most that are quicker to search than to hash.
const fewValues = 16

// values are the names that a reader holds and the automaton lacks, by index.
type values struct {
	names []heldName
	index map[string]int // nil while they are few
}

type heldName struct {
	text string
	used bool // "" is a name too
}

func (v *values) find(name string) (int, bool) {
	if v.index != nil {
		i, ok := v.index[name]
		return i, ok
	}
	i := slices.Index(v.names, heldName{name, true})
	return i, i >= 0
}

// put stores a copy of a name at an unused index, at most len(v.names).
func (v *values) put(i int, name string) {
	if i == len(v.names) {
		v.names = append(v.names, heldName{})
	}
	v.names[i] = heldName{strings.Clone(name), true}
	switch {
	case v.index != nil:
		v.index[v.names[i].text] = i
	case len(v.names) > fewValues:
		v.index = map[string]int{}
		for j, n := range v.names {
			if n.used {
				v.index[n.text] = j
			}
		}
	}
}

// drop frees an index, and returns the name that it had.
func (v *values) drop(i int) string {
	name := v.names[i].text
	delete(v.index, name)
	v.names[i] = heldName{}
	return name
}

func (v *values) clone() values { return values{slices.Clone(v.names), maps.Clone(v.index)} }
