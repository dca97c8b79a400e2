package format

import (
	"slices"
	"strings"
)

// A preview is a file whose format is not known yet.
type preview struct {
	text      string
	start     string // the text after the white space and the comments at its start
	extension Format // what the file's name asks for
}

// evidence is how strongly a file points to a format. A file's name only settles
// what content cannot: BA has no keywords, and a broken file may look like anything.
type evidence uint8

const (
	noEvidence  evidence = iota
	byFirstSign          // such as an opening brace
	bySomeLines
	byExtension
	byAllLines
	byKeyword
	byHeader // the file starts as only this format does
)

// detect returns the format with the strongest evidence, or else Bar. In a tie the
// later row wins, so a format that refines another goes after it.
func detect(text, name string) Format {
	p := preview{text, skipComments(text), ByExtension(name)}
	best, strongest := Bar, noEvidence
	for _, f := range slices.Backward(All()) {
		e := table[f].detect(p)
		if f == p.extension {
			e = max(e, byExtension)
		}
		if e == byHeader {
			return f
		}
		if e > strongest {
			best, strongest = f, e
		}
	}
	return best
}

// skipComments returns text after the comments of any format.
func skipComments(text string) string {
	for {
		text = strings.TrimSpace(text)
		var end string
		switch {
		case strings.HasPrefix(text, "#"), strings.HasPrefix(text, "//"), strings.HasPrefix(text, "% "):
			end = "\n"
		case strings.HasPrefix(text, "/*"):
			end = "*/"
		case strings.HasPrefix(text, "(*"):
			end = "*)"
		default:
			return text
		}
		_, text, _ = strings.Cut(text, end)
	}
}
