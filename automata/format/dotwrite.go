package format

import (
	"bufio"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// writeDOT follows LearnLib and AALpy, with an edge for each transition. A tree
// automaton is written as its picture.
func writeDOT(out *bufio.Writer, f File) error {
	a := f.Automaton
	if a.Kind() == nf.Tree {
		out.WriteString(drawPicture(File{Automaton: a}, nf.Input{}, nil).DOT)
		return nil
	}
	w := dot.NewWriter(out, "automaton")
	w.Graph(dot.Set("rankdir", "LR"))
	if a.Kind() != nf.Word {
		w.Graph(dot.Set(dotKind, kindNames[a.Kind()]))
	}
	if hasUnusedLetter(a) || slices.ContainsFunc(a.Alphabet().Letters(), needsDeclaring) {
		w.Graph(dot.Text(dotAlphabet, strings.Join(each(a.Alphabet().Letters(), nf.Letter.String), " ")))
	}
	writeDOTMarks(w, f)
	ids := writeDOTStates(w, stateNames(a), a.Accepting)
	labels := dotLabels(a.Labels())
	for _, r := range a.Table().Rules {
		w.Edge(ids[r.From], ids[r.To[0]], labels[r.Label])
	}
	w.StartArrows(pick(ids, a.Table().Start)...)
	w.End()
	return nil
}

// writeDOTMarks writes how learning ended.
func writeDOTMarks(w *dot.Writer, f File) {
	if f.MaxNames > 0 {
		w.Graph(dot.Set(dotMaxNames, strconv.Itoa(f.MaxNames)))
	}
	if f.Unfinished {
		w.Graph(dot.Set(dotUnfinished, "true"))
	}
}

// writeDOTStates writes nodes that a [diagram] reads back with these names, and
// returns their IDs.
func writeDOTStates(w *dot.Writer, names []string, final func(q int) bool) []dot.ID {
	ids := dot.IDs(names)
	if !slices.EqualFunc(ids, names, func(id dot.ID, name string) bool { return string(id) == name }) {
		w.Graph(dot.Set(dotNames, "true"))
	}
	for q, id := range ids {
		shape := "circle"
		if final(q) {
			shape = "doublecircle"
		}
		w.Node(id, dot.Text("label", quoteIfNeeded(names[q])), dot.Set("shape", shape))
	}
	return ids
}

// needsDeclaring reports whether a letter, as it stands, would be misread or doubted.
// Declaring it, in place of quoting it, lets other tools see its true name.
func needsDeclaring(letter nf.Letter) bool {
	l := readEdgeLabel(spellLetter(letter, quoteIfNeeded), nf.Alphabet{})
	return l.epsilon || l.slash || l.doubt != "" || l.fault != "" || !slices.Equal(l.letters, []nf.Letter{letter})
}

func dotLabels(labels []nf.Label) []dot.Attr {
	texts := each(labels, func(l nf.Label) string { return spellLetter(l.Letter, quoteIfNeeded) })
	for i, confusable := range dot.Confusable(texts) {
		if confusable {
			texts[i] = spellLetter(labels[i].Letter, lex.Quote)
		}
	}
	return each(texts, func(text string) dot.Attr { return dot.Text("label", text) })
}

func lostTree(f File) nf.Warning {
	return lostIf(f.Automaton.Kind() == nf.Tree, "shows a tree automaton, but cannot be read back as one")
}
