package ra

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/internal/picture"
	"github.com/barsat/barsat/internal/text/dot"
)

// A bundle is the transitions that differ only in their inputs.
type bundle struct {
	effect dot.Markup
	inputs []dot.Markup
	widths []int
	lines  []int
}

// A row is a row of text in a label, and the transitions whose inputs it has.
type row struct {
	text  dot.Markup
	lines []int
}

// rows spells parallel transitions, and reports whether the run takes any. Of very many,
// it shows the first, and those of the run.
func (p *drawing) rows(lines []int) (rows []row, onRun bool) {
	var bundles []*bundle
	shown := 0
	for i, line := range lines {
		onRun = onRun || len(p.steps[line]) > 0
		if i >= picture.MostParallel && len(p.steps[line]) == 0 {
			continue
		}
		shown++
		written := p.a.spellLine(line)
		effect := p.effect(line, written)
		at := slices.IndexFunc(bundles, func(b *bundle) bool { return b.effect == effect })
		if at < 0 {
			at = len(bundles)
			bundles = append(bundles, &bundle{effect: effect})
		}
		b := bundles[at]
		b.lines = append(b.lines, line)
		b.inputs = append(b.inputs, p.input(line, written))
		b.widths = append(b.widths, columns.StringWidth(p.ranks[line]+written.input.String()+written.guard()+", "))
	}
	for _, b := range bundles {
		rows = append(rows, b.rows()...)
	}
	if shown < len(lines) {
		rows = append(rows, row{text: dot.Escape(fmt.Sprintf("and %d more", len(lines)-shown))})
	}
	return rows, onRun
}

// rows lists the inputs, going on to an indented row where one is full, and then their effect.
func (b *bundle) rows() []row {
	rows, width := []row{{b.inputs[0], []int{b.lines[0]}}}, b.widths[0]
	for i := 1; i < len(b.inputs); i++ {
		last := &rows[len(rows)-1]
		width += b.widths[i]
		if width > rowWidth {
			last.text += ","
			rows = append(rows, row{"&nbsp;&nbsp;&nbsp;" + b.inputs[i], []int{b.lines[i]}})
			width = b.widths[i]
		} else {
			last.text += ", " + b.inputs[i]
			last.lines = append(last.lines, b.lines[i])
		}
	}
	rows[len(rows)-1].text += b.effect
	return rows
}

func (p *drawing) input(line int, w writtenLine) dot.Markup {
	m := drawAction(p.blankUnused(line, w.input), w.from.args)
	if len(w.conditions) > 0 {
		m += dot.Escape(" [if ") + listed(w.conditions, func(c writtenCondition) dot.Markup {
			return drawValue(c.left, w.from.args) + dot.Escape(" "+relationSigns[c.relation]+" ") + drawValue(c.right, w.from.args)
		}) + dot.Escape("]")
	}
	if steps := p.steps[line]; len(steps) > 0 {
		m = steps.Markup() + "&nbsp;" + dot.Colored(picture.RunColor, dot.Bold(m))
	}
	if w.taken > 0 {
		m += "&nbsp;" + dot.Colored(quietColor, dot.Escape("×"+strconv.Itoa(w.taken)))
	}
	if p.ranks[line] != "" {
		m = dot.Colored(quietColor, "<i>"+dot.Escape(p.ranks[line])+"</i>") + "&nbsp;" + m
	}
	return m
}

// effect spells a transition's output, and what it stores unless that goes without saying.
func (p *drawing) effect(line int, w writtenLine) dot.Markup {
	var m dot.Markup
	if w.output != nil {
		m = " / " + drawAction(*w.output, w.from.args)
	}
	to := p.def.Lines[line].To
	isNew := func(t Term) bool { return t.Origin != Register }
	if len(to.Terms) > 0 && (slices.ContainsFunc(to.Terms, isNew) || !slices.Equal(w.to.args, p.a.spellLocation(to.Location).args)) {
		m += " → " + drawValues(w.to.args, w.from.args)
	}
	return m
}

// blankUnused returns a transition's input with _ for each argument that the transition does not use.
func (p *drawing) blankUnused(line int, input callText) callText {
	args := slices.Repeat([]word{blank()}, len(input.args))
	for t := range p.def.Lines[line].terms() {
		if t.Origin == Argument {
			args[t.Index] = input.args[t.Index]
		}
	}
	return callText{input.name, args}
}

func drawAction(c callText, registers []word) dot.Markup {
	return picture.Text(spell(c.name.text), picture.MostName) + drawValues(c.args, registers)
}

// drawValues puts some words in brackets, if there are any.
func drawValues(words, registers []word) dot.Markup {
	if len(words) == 0 {
		return ""
	}
	return "(" + listed(words, func(w word) dot.Markup { return drawValue(w, registers) }) + ")"
}

// drawValue spells a word, in colour if it is one of the registers.
func drawValue(w word, registers []word) dot.Markup {
	m := picture.Text(w.spelled(), picture.MostName)
	if slices.Contains(registers, w) {
		return dot.Colored(picture.BinderColor, m)
	}
	return m
}

// listed shows the first few items, with commas between them.
func listed[T any](items []T, show func(T) dot.Markup) dot.Markup {
	const most = 24
	if len(items) > most {
		return listed(items[:most], show) + ", …"
	}
	return dot.Join(each(items, show), ", ")
}
