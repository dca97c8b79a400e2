package reply

import (
	"slices"
	"strings"
)

// AnyText stands in place of a sort, for a hole that matches any text and drops it.
const AnyText = "_"

// A Form gives a name to the replies of one shape.
type Form struct {
	Name     string
	Literals []string // one more than there are sorts
	Sorts    []string // of the holes between the literals
}

// Values returns the number of values that the form's output has.
func (f Form) Values() int {
	n := 0
	for _, sort := range f.Sorts {
		if sort != AnyText {
			n++
		}
	}
	return n
}

// match returns the values in the holes, if all of a text has the form. The spans
// are the text's values.
func (f Form) match(text string, spans []Span, hasSort func(value, sort string) bool) (values []string, ok bool) {
	if !strings.HasPrefix(text, f.Literals[0]) {
		return nil, false
	}
	m := matcher{Form: f, text: text, spans: spans, hasSort: hasSort, failed: make([]bool, len(f.Sorts))}
	if !m.matchFrom(0, len(f.Literals[0])) {
		return nil, false
	}
	slices.Reverse(m.values)
	return m.values, true
}

type matcher struct {
	Form
	text    string
	spans   []Span
	hasSort func(value, sort string) bool
	values  []string // from last to first
	// failed marks the AnyText holes that have tried every end. A later start would
	// only try some of them again, so each hole scans the text once.
	failed []bool
}

// matchFrom matches a hole, and all after it, with the text from an offset.
func (m *matcher) matchFrom(hole, at int) bool {
	if hole == len(m.Sorts) {
		return at == len(m.text)
	}
	next := m.Literals[hole+1]
	endsAt := func(end int) bool { return strings.HasPrefix(m.text[end:], next) && m.matchFrom(hole+1, end+len(next)) }
	if m.Sorts[hole] == AnyText {
		for end := at; end <= len(m.text) && !m.failed[hole]; end++ {
			if endsAt(end) {
				return true
			}
		}
		m.failed[hole] = true
		return false
	}
	i, found := slices.BinarySearchFunc(m.spans, at, func(s Span, at int) int { return s.Start - at })
	if !found {
		return false
	}
	value := m.text[at:m.spans[i].End]
	if !m.hasSort(value, m.Sorts[hole]) || !endsAt(m.spans[i].End) {
		return false
	}
	m.values = append(m.values, value)
	return true
}
