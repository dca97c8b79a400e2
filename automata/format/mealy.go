package format

import (
	"bufio"
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/internal/picture"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// A Mealy machine is a machine with no values. In DOT its edges say input/output.

// dotMachine is the barsat_kind of a Mealy machine with no edge to show it.
const dotMachine = "machine"

// maxMealyLines keeps a Mealy machine within memory, beside the graph that it is read from.
const maxMealyLines = 1_000_000

// An exchange is an input and its output.
type exchange struct{ input, output string }

// isMealy reports whether a diagram has no final states, and an output on some edge.
func (g *diagram) isMealy(d *draft) bool {
	if kind, ok := g.attribute(dotKind); ok {
		return kind.text == dotMachine
	}
	_, declared := g.attribute(dotAlphabet)
	_, isPicture := g.attribute(picture.Attribute)
	if declared || isPicture || len(g.final) > 0 || len(d.options.Final) > 0 {
		return false
	}
	return slices.ContainsFunc(g.labels, func(m mention) bool {
		inputs, _, stacked := strings.Cut(m.text, "\n")
		return strings.Contains(m.text, "/") && readEdgeLabel(m.text, nf.Alphabet{}).slash || stacked && strings.Contains(inputs, " | ")
	})
}

// readMachine makes a machine of a diagram, given what each arrow stands for.
func readMachine(d *draft, g *diagram, exchangesOf func(arrow) ([]exchange, error)) error {
	if err := cmp.Or(g.refuseFormulas(), g.markStates(d), g.readMarks(d)); err != nil {
		return err
	}
	if len(g.initial) > 1 {
		return faultf(nowhere, "this machine has %d initial states; keep one", len(g.initial))
	}
	def := ra.Definition{
		Initial:   []ra.Target{{Location: g.initial[0]}},
		Locations: each(g.states, func(s drawnState) ra.Location { return ra.Location{Name: s.name} }),
		MaxNames:  d.file.MaxNames, Unfinished: d.file.Unfinished,
	}
	if err := addMealyLines(d, g, exchangesOf, &def); err != nil {
		return err
	}
	a, err := ra.New(def)
	if err != nil {
		return faultf(nowhere, "%v", err)
	}
	at := nowhere
	if len(g.arrows) > 0 {
		at = g.labels[g.arrows[0].label].at
	}
	return d.setRegisters(a, at)
}

func mealyExchanges(g *diagram) func(arrow) ([]exchange, error) {
	// LearnLib puts spaces round its slash, and then a name may have slashes of its own.
	slash := " / "
	if slices.ContainsFunc(g.labels, func(m mention) bool { return m.text != "" && !strings.Contains(m.text, slash) }) {
		slash = "/"
	}
	exchanges := each(g.labels, func(m mention) []exchange { return readExchanges(m.text, slash) })
	return func(a arrow) ([]exchange, error) {
		if label := g.labels[a.label]; len(exchanges[a.label]) == 0 {
			return nil, faultf(label.at, "other edges make this a Mealy machine, but the label %s is not input/output; for an acceptor, mark the final states", lex.Excerpt(label.text))
		}
		return exchanges[a.label], nil
	}
}

func addMealyLines(d *draft, g *diagram, exchangesOf func(arrow) ([]exchange, error), def *ra.Definition) error {
	inputs, lineFor := map[string]int{}, map[[2]int]int{}
	for _, a := range g.arrows {
		label := g.labels[a.label]
		exchanges, err := exchangesOf(a)
		if err != nil {
			return err
		}
		for _, e := range exchanges {
			if _, ok := inputs[e.input]; !ok {
				inputs[e.input] = len(def.Inputs)
				def.Inputs = append(def.Inputs, ra.Input{Name: e.input})
				d.checkName(mention{e.input, label.at})
			}
			l := ra.Line{From: int(a.from), Input: inputs[e.input], Output: ra.Output{Name: e.output}, To: ra.Target{Location: int(a.to)}}
			earlier, repeated := lineFor[[2]int{l.From, l.Input}]
			switch {
			case repeated && (def.Lines[earlier].Output.Name != e.output || def.Lines[earlier].To.Location != l.To.Location):
				return faultf(label.at, "this machine is not deterministic: %s has two edges for the input %s", lex.Excerpt(g.states[a.from].name), lex.Excerpt(e.input))
			case len(def.Lines) == maxMealyLines*d.scale:
				return scaledLimit("transitions of a Mealy machine", maxMealyLines*d.scale, "the graph is too large")
			case !repeated:
				lineFor[[2]int{l.From, l.Input}] = len(def.Lines)
				def.Lines = append(def.Lines, l)
			}
		}
	}
	slices.SortStableFunc(def.Lines, func(k, l ra.Line) int { return k.From - l.From })
	return nil
}

// readExchanges returns what a label says, or nothing if it is not a Mealy machine's.
// Merged edges list exchanges on lines or with commas. The Automata Wiki also has
// a line of inputs with bars between them, over a line with their output.
func readExchanges(label, slash string) []exchange {
	lacksSlash := func(text string) bool { return !strings.Contains(text, slash) }
	pieces := strings.Split(label, "\n")
	if len(pieces) == 2 && lacksSlash(pieces[0]) {
		return each(strings.Split(pieces[0], " | "), func(input string) exchange { return exchange{actionName(input), actionName(pieces[1])} })
	}
	if listed := splitLabel(label); len(pieces) == 1 && !slices.ContainsFunc(listed, lacksSlash) {
		pieces = listed
	}
	if slices.ContainsFunc(pieces, lacksSlash) {
		return nil
	}
	return each(pieces, func(piece string) exchange {
		input, output, _ := strings.Cut(piece, slash)
		return exchange{actionName(input), actionName(output)}
	})
}

func actionName(text string) string {
	name, _ := foreignName(strings.TrimSpace(text))
	return lex.Canonical(name)
}

// writeMealy follows LearnLib, which wants one slash in a label, and AALpy, which
// would keep spaces round it.
func writeMealy(out *bufio.Writer, a *ra.Automaton) error {
	d := a.Definition()
	if d.Kind != ra.Machine || hasValues(d) {
		return errors.New("DOT holds a register automaton only if it is a Mealy machine, with outputs and no values; barsat draw makes a picture of any")
	}
	w := dot.NewWriter(out, "automaton")
	w.Graph(dot.Set("rankdir", "LR"))
	if len(d.Lines) == 0 {
		w.Graph(dot.Set(dotKind, dotMachine))
	}
	writeDOTMarks(w, File{MaxNames: d.MaxNames, Unfinished: d.Unfinished})
	names := each(d.Locations, func(q ra.Location) string { return q.Name })
	if slices.ContainsFunc(d.Lines, func(l ra.Line) bool { return l.To.Location == ra.Nowhere }) {
		names = append(names, nameOutside("unknown", names))
	}
	ids := writeDOTStates(w, names, func(int) bool { return false })
	inputs := spellMealyNames(each(d.Inputs, func(in ra.Input) string { return in.Name }))
	outputs := spellMealyNames(each(d.Lines, func(l ra.Line) string { return l.Output.Name }))
	written := map[[2]int]bool{}
	for _, l := range d.Lines {
		to := l.To.Location
		if to == ra.Nowhere {
			to = len(ids) - 1
		}
		if key := [2]int{l.From, l.Input}; !written[key] { // a later one is never taken
			written[key] = true
			w.Edge(ids[l.From], ids[to], dot.Text("label", inputs[d.Inputs[l.Input].Name]+"/"+outputs[l.Output.Name]))
		}
	}
	w.StartArrows(ids[d.Initial[0].Location])
	w.End()
	return nil
}

func hasValues(d ra.Definition) bool {
	return slices.ContainsFunc(d.Inputs, func(in ra.Input) bool { return len(in.Sorts) > 0 }) ||
		slices.ContainsFunc(d.Lines, func(l ra.Line) bool { return len(l.Guard)+len(l.Output.Terms) > 0 })
}

// spellMealyNames quotes the names that some reader would misread.
func spellMealyNames(names []string) map[string]string {
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	spelled := map[string]string{}
	for i, confusable := range dot.Confusable(names) {
		name := names[i]
		spelled[name] = name
		if confusable || needsQuotes(name) || strings.ContainsAny(name, `/"`) || name[0] == '{' {
			spelled[name] = quoteHiding(name, "/")
		}
	}
	return spelled
}
