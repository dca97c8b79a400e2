package problem

import (
	"cmp"
	"slices"
	"sync"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// A dense index may have denseSlack cells and densePerEdge for each edge, up to denseMost.
const denseSlack, densePerEdge, denseMost = 1 << 12, 16, 1 << 24

// A Hypothesis is an automaton indexed by state, symbol and name. It is immutable,
// and all engines share it.
type Hypothesis struct {
	Automaton *automata.Automaton
	States    int
	Start     []int32
	Final     []bool
	Edges     []Edge   // sorted by From, bar, Symbol and Name
	Names     []string // those of the alphabet, and a last one that stands for any other
	Bindable  int32    // how many have a bar letter; they come first

	// The edges of one state and bar are a row. In a dense index, first has an
	// entry for each row, symbol and name; otherwise, for each row.
	first   []int32
	dense   bool
	symbols int
	targets []int32
	name    map[string]int32
	symbol  map[symbol]int32

	phased func() *Hypothesis // see phases.go
	base   *Hypothesis        // of a hypothesis with phases: the one without,
	origin []int32            // and for each edge, its edge there
}

// An Edge is a rule.
type Edge struct {
	From, Symbol, Name int32
	To                 int32 // the next state, or the first child's
	targets            int32 // where all of them start in Hypothesis.targets
}

type symbol struct {
	name  string
	arity int
}

// Index prepares an automaton. With trim, it leaves out the rules that no
// accepting run uses; the states keep their numbers.
func Index(a *automata.Automaton, trim bool) *Hypothesis {
	h := &Hypothesis{Automaton: a, States: a.States(), Final: make([]bool, a.States())}
	h.phased = sync.OnceValue(h.addPhases)
	h.numberNames()
	useful := slices.Repeat([]bool{true}, h.States)
	if trim {
		useful = a.Useful()
	}
	for _, q := range a.Table().Start {
		if useful[q] {
			h.Start = append(h.Start, int32(q))
		}
	}
	for _, q := range a.Table().Accept {
		h.Final[q] = true
	}
	h.indexRules(useful)
	h.densify()
	return h
}

func (h *Hypothesis) numberNames() {
	alphabet := h.Automaton.Alphabet()
	h.Names, _ = alphabet.Bindable()
	h.Bindable = int32(len(h.Names))
	for _, l := range alphabet.Letters() {
		if !alphabet.Has(nf.Letter{Name: l.Name, Bar: true}) {
			h.Names = append(h.Names, l.Name)
		}
	}
	h.name = make(map[string]int32, len(h.Names))
	for i, name := range h.Names {
		h.name[name] = int32(i)
	}
	h.Names = append(h.Names, "")
}

func (h *Hypothesis) indexRules(useful []bool) {
	labels := h.Automaton.Labels()
	h.symbol = map[symbol]int32{}
	edgeOf := make([]Edge, len(labels))
	for i, l := range labels {
		s := symbol{l.Symbol, l.Arity}
		if _, ok := h.symbol[s]; !ok {
			h.symbol[s] = int32(len(h.symbol))
		}
		edgeOf[i] = Edge{Symbol: h.symbol[s], Name: h.name[l.Name]}
	}
	h.symbols = max(1, len(h.symbol))
	h.Edges = make([]Edge, 0, len(h.Automaton.Table().Rules))
	h.first = make([]int32, 1, 2*h.States+1)
	for q := range h.States {
		for _, bar := range [...]bool{false, true} {
			start := len(h.Edges)
			for _, r := range h.Automaton.Rules(q) {
				if labels[r.Label].Bar == bar && useful[q] && table.All(r.To, useful) {
					h.addEdge(edgeOf[r.Label], r)
				}
			}
			slices.SortFunc(h.Edges[start:], func(e, f Edge) int {
				return int(cmp.Or(e.Symbol-f.Symbol, e.Name-f.Name, e.targets-f.targets))
			})
			h.first = append(h.first, int32(len(h.Edges)))
		}
	}
}

func (h *Hypothesis) addEdge(e Edge, r automata.Rule) {
	e.From = int32(r.From)
	e.targets = int32(len(h.targets))
	if len(r.To) > 0 {
		e.To = int32(r.To[0])
	}
	for _, to := range r.To {
		h.targets = append(h.targets, int32(to))
	}
	h.Edges = append(h.Edges, e)
}

// densify trades searches for a table, if that table is small.
func (h *Hypothesis) densify() {
	rows := len(h.first) - 1
	size := rows * h.symbols * len(h.Names)
	if size > min(denseSlack+densePerEdge*len(h.Edges), denseMost) {
		return
	}
	first := make([]int32, size+1)
	for row := range rows {
		for _, e := range h.Edges[h.first[row]:h.first[row+1]] {
			first[h.cell(row, e.Symbol)+int(e.Name)+1]++
		}
	}
	for i := range size {
		first[i+1] += first[i]
	}
	h.first = first
	h.dense = true
}

func (h *Hypothesis) cell(row int, symbol int32) int {
	return (row*h.symbols + int(symbol)) * len(h.Names)
}

// Target returns the state that e gives to child i.
func (h *Hypothesis) Target(e *Edge, i int) int32 {
	if i == 0 {
		return e.To
	}
	return h.targets[int(e.targets)+i]
}

// Reading returns the range of Edges that leave state q and have the bar and
// the symbol of a place. They have the given name, unless that is None.
func (h *Hypothesis) Reading(q int32, at *Place, name int32) (from, to int32) {
	if at.Symbol == None {
		return 0, 0
	}
	row := 2 * int(q)
	if at.Bar {
		row++
	}
	if h.dense {
		i := h.cell(row, at.Symbol)
		if name == None {
			return h.first[i], h.first[i+len(h.Names)]
		}
		return h.first[i+int(name)], h.first[i+int(name)+1]
	}
	from, to = h.first[row], h.first[row+1]
	if name == None && h.symbols > 1 {
		from = h.seek(from, to, at.Symbol, 0)
		return from, h.seek(from, to, at.Symbol+1, 0)
	}
	if name == None {
		return from, to
	}
	from = h.seek(from, to, at.Symbol, name)
	end := from
	for end < to && h.Edges[end].Name == name && h.Edges[end].Symbol == at.Symbol {
		end++
	}
	return from, end
}

// AppendCandidates appends, in order, edges that leave state q and read a place. Among them
// are all that have one of some sorted names, or any name if that list is nil.
func (h *Hypothesis) AppendCandidates(edges []int32, q int32, at *Place, names []int32) []int32 {
	const edgesPerLookup = 8 // about what a binary search costs
	if len(names) == 1 {
		from, to := h.Reading(q, at, names[0])
		return appendRange(edges, from, to)
	}
	from, to := h.Reading(q, at, None)
	if names == nil || edgesPerLookup*len(names) >= int(to-from) {
		return appendRange(edges, from, to)
	}
	for _, name := range names {
		// The names of one domain tend to be neighbours, so the search gallops from the last.
		step := int32(1)
		for from+step < to && h.Edges[from+step].Name < name {
			from += step
			step *= 2
		}
		from = h.seek(from, min(from+step, to), at.Symbol, name)
		for ; from < to && h.Edges[from].Name == name; from++ {
			edges = append(edges, from)
		}
	}
	return edges
}

func appendRange(edges []int32, from, to int32) []int32 {
	for ; from < to; from++ {
		edges = append(edges, from)
	}
	return edges
}

// seek returns the first edge in a range of one row that is not before this symbol and name.
func (h *Hypothesis) seek(from, to, symbol, name int32) int32 {
	for from < to {
		middle := from + (to-from)/2
		if e := &h.Edges[middle]; e.Symbol < symbol || e.Symbol == symbol && e.Name < name {
			from = middle + 1
		} else {
			to = middle
		}
	}
	return from
}
