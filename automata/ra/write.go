package ra

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// maxColumn is the widest text that others are aligned to, so that one long
// line does not push all the rest off the screen.
const maxColumn = 56

// columns measures text as a terminal shows it. Unlike the package's default, it
// does not depend on the locale, so one automaton has one text.
var columns = runewidth.Condition{StrictEmojiNeutral: true}

// String returns the .ra text of a, which [Parse] reads.
func (a *Automaton) String() string {
	var b strings.Builder
	a.writeHeader(&b)
	for start := 0; start < len(a.def.Lines); {
		end := start
		for end < len(a.def.Lines) && a.def.Lines[end].From == a.def.Lines[start].From {
			end++
		}
		b.WriteByte('\n')
		a.writeLines(&b, start, end)
		start = end
	}
	return b.String()
}

func (a *Automaton) writeHeader(b *strings.Builder) {
	d := &a.def
	list := func(keyword string, items []string) {
		fmt.Fprintln(b, strings.Join(append([]string{keyword + ":"}, items...), " "))
	}
	for line := range strings.Lines(d.Comment) {
		fmt.Fprintln(b, strings.TrimSpace("# "+strings.Map(printable, line)))
	}
	fmt.Fprintln(b, "kind:", d.Kind)
	if len(d.Constants) > 0 {
		list("constants", each(d.Constants, spellValue))
	}
	if !a.linesShowInputs() {
		list("inputs", each(d.Inputs, Input.String))
	}
	if d.MaxNames > 0 {
		fmt.Fprintln(b, "max-names:", d.MaxNames)
	}
	if d.Unfinished {
		fmt.Fprintln(b, "unfinished: true")
	}
	if loose := a.looseLocations(); len(loose) > 0 {
		list("locations", each(each(loose, a.spellLocation), callText.String))
	}
	list("initial", each(each(d.Initial, a.spellInitial), callText.String))
	if d.Kind == Acceptor {
		list("final", each(d.finalNames(), spell))
	}
}

// printable turns what would end or break a comment into a space.
func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}

// String returns the input as an inputs: line spells it, with _ for the sort "".
func (in Input) String() string { return in.spell().String() }

// linesShowInputs reports whether an inputs: line would say nothing new: no input
// has a sort or a namesake, and the transitions meet all of them in order.
func (a *Automaton) linesShowInputs() bool {
	met := 0
	for _, l := range a.def.Lines {
		if l.Input == met {
			met++
		} else if l.Input > met {
			return false
		}
	}
	hasSorts := func(in Input) bool {
		return slices.ContainsFunc(in.Sorts, func(sort string) bool { return sort != "" })
	}
	_, namesakes := repeat(each(a.def.Inputs, func(in Input) string { return in.Name }))
	return met == len(a.def.Inputs) && !namesakes && !slices.ContainsFunc(a.def.Inputs, hasSorts)
}

// looseLocations returns those that the text must list. With no way in or out they
// would be lost, lose the names of their registers, or look misspelt.
func (a *Automaton) looseLocations() []int {
	entered := make([]bool, len(a.def.Locations))
	for _, start := range a.def.Initial {
		entered[start.Location] = true
	}
	for _, l := range a.def.Lines {
		if l.To.Location != Nowhere {
			entered[l.To.Location] = true
		}
	}
	var loose []int
	for i, q := range a.def.Locations {
		plainEnd := q.Final && len(q.Registers) == 0
		if !entered[i] || len(a.linesFrom(i)) == 0 && !plainEnd {
			loose = append(loose, i)
		}
	}
	return loose
}

// writeLines writes some transitions of one location, with their arrows and their counts aligned.
func (a *Automaton) writeLines(b *strings.Builder, start, end int) {
	var steps, targets []string
	for line := start; line < end; line++ {
		written := a.spellLine(line)
		steps = append(steps, written.step())
		targets = append(targets, written.target())
	}
	from := a.spellLocation(a.def.Lines[start].From).String()
	stepColumn, targetColumn := columnWidth(steps), columnWidth(targets)
	for i, l := range a.def.Lines[start:end] {
		if l.Taken > 0 {
			targets[i] = columns.FillRight(targets[i], targetColumn) + "  # " + plural(l.Taken, "time")
		}
		fmt.Fprintf(b, "%s  %s -> %s\n", from, columns.FillRight(steps[i], stepColumn), targets[i])
	}
}

// columnWidth returns the width to which some texts are aligned.
func columnWidth(texts []string) int {
	widest := 0
	for _, text := range texts {
		if width := columns.StringWidth(text); width <= maxColumn {
			widest = max(widest, width)
		}
	}
	return widest
}

// A LineText is a [Line] in the words of an .ra file. The parts that it lacks are empty.
type LineText struct{ From, Input, Output, Guard, To string }

// LineTexts spells the transitions of a, in the order of its [Definition].
func (a *Automaton) LineTexts() iter.Seq2[int, LineText] {
	return func(yield func(int, LineText) bool) {
		for line := range a.def.Lines {
			w := a.spellLine(line)
			text := LineText{From: w.from.String(), Input: w.input.String(), Guard: w.guard(), To: w.target()}
			if w.output != nil {
				text.Output = w.output.String()
			}
			if !yield(line, text) {
				return
			}
		}
	}
}
