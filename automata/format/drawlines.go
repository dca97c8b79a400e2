package format

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/dot"
	"github.com/barsat/barsat/internal/lex"
)

// A bundle is the lines that differ only in their inputs.
type bundle struct {
	effect dot.Markup
	inputs []dot.Markup
	widths []int
}

// rows spells parallel lines, and reports whether the run takes any. Of very many,
// it shows the first, and those of the run.
func (p *registerPicture) rows(lines []int) (rows []dot.Markup, onRun bool) {
	var bundles []*bundle
	shown := 0
	for i, line := range lines {
		onRun = onRun || len(p.steps[line]) > 0
		if i >= mostLetters && len(p.steps[line]) == 0 {
			continue
		}
		shown++
		text := p.a.LineText(line)
		effect := p.effect(line, text)
		at := slices.IndexFunc(bundles, func(b *bundle) bool { return b.effect == effect })
		if at < 0 {
			at = len(bundles)
			bundles = append(bundles, &bundle{effect: effect})
		}
		b := bundles[at]
		b.inputs = append(b.inputs, p.input(line, text))
		b.widths = append(b.widths, utf8.RuneCountInString(p.ranks[line]+text.Input+text.Guard+", "))
	}
	for _, b := range bundles {
		rows = append(rows, b.rows()...)
	}
	if shown < len(lines) {
		rows = append(rows, dot.Escape(fmt.Sprintf("and %d more", len(lines)-shown)))
	}
	return rows, onRun
}

// rows lists the inputs, going on to an indented row where one is full, and then their effect.
func (b *bundle) rows() []dot.Markup {
	rows, width := []dot.Markup{b.inputs[0]}, b.widths[0]
	for i := 1; i < len(b.inputs); i++ {
		width += b.widths[i]
		if width > rowWidth {
			rows[len(rows)-1] += ","
			rows = append(rows, "&nbsp;&nbsp;&nbsp;"+b.inputs[i])
			width = b.widths[i]
		} else {
			rows[len(rows)-1] += ", " + b.inputs[i]
		}
	}
	rows[len(rows)-1] += b.effect
	return rows
}

func (p *registerPicture) input(line int, text ra.LineText) dot.Markup {
	m := p.colorRegisters(line, p.blankUnused(line, text))
	if text.Guard != "" {
		m += " " + p.colorRegisters(line, "[if "+text.Guard+"]")
	}
	if steps := p.steps[line]; len(steps) > 0 {
		m = stepsMarkup(steps) + "&nbsp;" + dot.Colored(runColor, dot.Bold(m))
	}
	if p.ranks[line] != "" {
		m = dot.Colored(quietColor, "<i>"+dot.Escape(p.ranks[line])+"</i>") + "&nbsp;" + m
	}
	return m
}

// effect spells a line's output, and what it stores unless that goes without saying.
func (p *registerPicture) effect(line int, text ra.LineText) dot.Markup {
	var m dot.Markup
	if text.Output != "" {
		m = " / " + p.colorRegisters(line, text.Output)
	}
	to := p.def.Lines[line].To
	isNew := func(t ra.Term) bool { return t.Origin != ra.Register }
	if len(to.Terms) > 0 && (slices.ContainsFunc(to.Terms, isNew) || !slices.Equal(text.Registers, p.registers(to.Location))) {
		m += " " + p.colorRegisters(line, "→ ("+strings.Join(text.Registers, ", ")+")")
	}
	return m
}

// blankUnused returns a line's input with _ for each argument that the line does not use.
func (p *registerPicture) blankUnused(line int, text ra.LineText) string {
	l := p.def.Lines[line]
	used := map[ra.Term]bool{}
	for t := range l.Terms() {
		used[*t] = true
	}
	pieces := splitNames(text.Input)
	for i := range p.def.Inputs[l.Input].Sorts {
		if !used[ra.Term{Origin: ra.Argument, Index: i}] {
			pieces[2*(i+1)] = lex.Blank
		}
	}
	return strings.Join(pieces, "")
}

// colorRegisters sets the registers apart in a part of a line, whose first word is no value.
func (p *registerPicture) colorRegisters(line int, text string) dot.Markup {
	registers := p.registers(p.def.Lines[line].From)
	var m dot.Markup
	for i, piece := range splitNames(lex.Shorten(text, mostCaption)) {
		if i > 0 && slices.Contains(registers, piece) {
			m += dot.Colored(binderColor, dot.Escape(piece))
		} else {
			m += dot.Escape(piece)
		}
	}
	return m
}

// splitNames cuts spelled text into words and the punctuation between them, by turns.
func splitNames(text string) []string {
	var pieces []string
	start := 0 // of the word at hand
	for i, c := range lex.Unquoted(text) {
		switch {
		case !strings.ContainsRune("(), ]", rune(c)):
		case i == start && len(pieces) > 0:
			pieces[len(pieces)-1] += string(c)
			start = i + 1
		default:
			pieces = append(pieces, text[start:i], string(c))
			start = i + 1
		}
	}
	return append(pieces, text[start:])
}
