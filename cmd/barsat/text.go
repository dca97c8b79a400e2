package main

import (
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/nf"
)

const (
	lineWidth  = 100
	titleWidth = 10 // as rowFormat has it, with its space
	rowFormat  = "%-9s %s\n"
)

func spellLetter(l nf.Letter, n nf.Notation) string {
	if l.Bar {
		return "|" + lex.Spell(l.Name, n == nf.Compact)
	}
	return lex.Spell(l.Name, n == nf.Compact)
}

func spellLetters(letters []nf.Letter, n nf.Notation) []string {
	spelled := make([]string, len(letters))
	for i, l := range letters {
		spelled[i] = spellLetter(l, n)
	}
	return spelled
}

func placeNoun(x nf.Input) string {
	if x.Kind() == nf.Tree {
		return "node"
	}
	return "letter"
}

func count(n int, noun string) string { return message.Count(n, noun) }

// printColumns prints titled rows with their cells aligned, in blocks that fit a line.
func printColumns(t *terminal, titles []string, rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], runewidth.StringWidth(cell)+1)
		}
	}
	for from, to := 0, 0; from < len(widths); from = to {
		to = from + 1
		for used := titleWidth + widths[from]; to < len(widths) && used+widths[to] <= lineWidth; to++ {
			used += widths[to]
		}
		if from > 0 {
			t.println()
		}
		for i, row := range rows {
			var line strings.Builder
			for column := from; column < min(to, len(row)); column++ {
				line.WriteString(runewidth.FillRight(row[column], widths[column]))
			}
			if line.Len() > 0 {
				t.printf(rowFormat, titles[i], strings.TrimRight(line.String(), " "))
			}
		}
	}
}
