package reply

import "strings"

// separators are what stands between the items of a list.
const separators = ", \t\n"

// withoutForeign takes the values of other queries out of a text, as out of a list: each
// with its quotes, and one of the separators beside it.
func (r *Reader) withoutForeign(text string) string {
	if len(r.rules.Foreign) == 0 {
		return text
	}
	var spans []Span
	for _, span := range new(Set).Find(text, r.rules.Foreign...) {
		if !r.known.Has(text[span.Start:span.End]) {
			spans = append(spans, withQuotes(text, span))
		}
	}
	literals, _ := split(text, spans)
	var kept strings.Builder
	before := "" // the separator at the end of what is kept
	for i, literal := range literals {
		core := strings.TrimLeft(literal, separators)
		after := literal[:len(literal)-len(core)]
		if i == 0 || outlasts(after, before) {
			before = after
		}
		if core != "" {
			word := strings.TrimRight(core, separators)
			kept.WriteString(before + word)
			before = core[len(word):]
		}
	}
	return kept.String() + before
}

func withQuotes(text string, s Span) Span {
	if s.Start > 0 && s.End < len(text) && text[s.Start-1] == text[s.End] && strings.IndexByte(`"'`, text[s.End]) >= 0 {
		return Span{s.Start - 1, s.End + 1}
	}
	return s
}

// outlasts reports whether the separator after a dropped item stays, in place of the one
// before it. A comma is the list's own, so it goes first, and a line break goes last.
func outlasts(after, before string) bool {
	rank := func(separator string) int {
		switch {
		case strings.Contains(separator, ","):
			return 0
		case separator != "" && !strings.Contains(separator, "\n"):
			return 1
		}
		return 2
	}
	return rank(after) > rank(before)
}
