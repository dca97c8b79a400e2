package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata/format/internal/cube"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

type hoaReader struct {
	*draft
	hoaScanner
	hoaHeader

	formulaSize int
	speller     *speller
	letterSets  map[string]int32 // a label's text, as an index into sets
	sets        [][]int32

	index map[int]int // a state's number in the file, as an index into nodes
	nodes []hoaState
	edges []hoaEdge
	size  int // the transitions that the edges stand for
}

type hoaState struct {
	number         int
	name           string
	marks          marks
	first, end     int32 // its edges
	named, defined bool
}

type hoaEdge struct {
	letters, to int32
	marks       marks // those of its source too
}

// noLabel is the letter set of a state or an edge that has no label.
const noLabel = -1

func detectHOA(p preview) evidence {
	s := hoaScanner{lex.Scanner{Text: p.text}} // its comments may nest
	if hasPrefixFold(p.start, "HOA:") || s.eatWord("HOA:") {
		return byHeader
	}
	return noEvidence
}

// readHOA reads one automaton in the Hanoi Omega-Automata format, version 1.
func readHOA(d *draft) error {
	if err := d.setKind(nf.Lasso, nowhere); err != nil {
		return err
	}
	r := &hoaReader{draft: d, letterSets: map[string]int32{}, index: map[int]int{}}
	r.hoaHeader = hoaHeader{numStates: math.MaxInt32, seen: map[string]bool{}, aliases: map[string]*formula{}}
	r.Text = d.text
	if err := r.header(); err != nil {
		return err
	}
	r.speller = newSpeller(d, r.propositions)
	r.speller.closed = r.closed
	r.speller.symbolic = d.options.symbolic && !r.closed
	d.file.meaning = r.speller.meaning
	if r.closed {
		if err := r.declareLetters(); err != nil {
			return err
		}
	}
	if err := r.body(); err != nil {
		return err
	}
	r.index = nil // let it go before the states are named
	return r.buchi()
}

// declareLetters keeps the letters that only an alias names.
func (r *hoaReader) declareLetters() error {
	for _, alias := range r.aliasOrder {
		cover, err := r.speller.cover(alias, true)
		if err == nil && len(cover) == 1 && cover[0].Count(cube.Free) == 0 {
			_, err = r.speller.labels(cover, alias.at)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *hoaReader) unexpected(what string) error {
	switch {
	case r.At("--ABORT--"):
		return r.Errorf("the tool that wrote this automaton gave up here (--ABORT--)")
	case r.At("/*"):
		return r.Errorf("this comment is never closed; end it with */")
	}
	return r.Expected(what)
}

// node reads a state's number, and returns its index.
func (r *hoaReader) node() (int, error) {
	n, err := r.number("a state's number", r.numStates)
	if err != nil {
		return 0, err
	}
	q, ok := r.index[n]
	if !ok {
		q = len(r.nodes)
		r.index[n] = q
		r.nodes = append(r.nodes, hoaState{number: n})
	}
	return q, r.checkSize(len(r.nodes), 0)
}

func (r *hoaReader) destination() (int, error) {
	q, err := r.node()
	if err == nil && r.peek() == '&' {
		err = r.Errorf("alternating automata are not supported; remove the alternation first, as autfilt --buchi does")
	}
	return q, err
}

func (r *hoaReader) body() error {
	for !r.eatWord("--END--") {
		if !r.eatWord("State:") {
			return r.unexpected("State: or --END--")
		}
		if err := r.stateBlock(); err != nil {
			return err
		}
	}
	if r.peek() != 0 {
		return r.Errorf("there is more after --END--; keep one automaton in a file, as autfilt --nth=1 does")
	}
	return nil
}

func (r *hoaReader) stateBlock() error {
	at := r.Pos
	letters, err := r.letterSet()
	if err != nil {
		return err
	}
	q, err := r.node()
	if err != nil {
		return err
	}
	s := r.nodes[q]
	if s.defined {
		return faultf(at, "state %d is defined twice", s.number)
	}
	s.defined = true
	s.named = r.peek() == '"'
	if s.named {
		s.name, err = r.string()
		if err != nil {
			return err
		}
	}
	s.marks, err = r.readMarks()
	if err != nil {
		return err
	}
	s.first = int32(len(r.edges))
	for r.peek() == '[' || r.atNumber() {
		if err := r.edge(letters, s.marks); err != nil {
			return err
		}
	}
	s.end = int32(len(r.edges))
	r.nodes[q] = s
	return r.implicitLabels(r.edges[s.first:], at)
}

// edge reads an edge from a state that has these letters and marks.
func (r *hoaReader) edge(letters int32, source marks) error {
	if r.peek() == '[' {
		if letters != noLabel {
			return r.Errorf("this edge has a label, and so has its state; keep one")
		}
		var err error
		letters, err = r.letterSet()
		if err != nil {
			return err
		}
	}
	to, err := r.destination()
	if err != nil {
		return err
	}
	own, err := r.readMarks()
	if err != nil {
		return err
	}
	r.edges = append(r.edges, hoaEdge{letters, int32(to), own | source})
	if letters == noLabel {
		r.size++
	} else {
		r.size += max(1, len(r.sets[letters]))
	}
	return r.checkSize(0, r.size)
}

// implicitLabels labels a state's edges, if none has a label, with all valuations
// in binary order.
func (r *hoaReader) implicitLabels(edges []hoaEdge, at int) error {
	if !slices.ContainsFunc(edges, func(e hoaEdge) bool { return e.letters == noLabel }) {
		return nil
	}
	all := cube.Cube(strings.Repeat(string(cube.Free), len(r.propositions)))
	if len(edges) != all.Size(len(edges)+1) || slices.ContainsFunc(edges, func(e hoaEdge) bool { return e.letters != noLabel }) {
		return faultf(at, "this state has an edge with no label; label all its edges, or give one for each of the 2^%d valuations", len(all))
	}
	for valuation := range all.Valuations() {
		set, ok := r.letterSets[string(valuation)] // any other key starts with a bracket
		if !ok {
			var err error
			set, err = r.addSet(string(valuation), cube.Cover{cube.Cube(valuation)}, at)
			if err != nil {
				return err
			}
		}
		edges[0].letters = set
		edges = edges[1:]
	}
	return nil
}

// letterSet reads a label in square brackets, if one comes next. Labels repeat, so
// each is worked out once.
func (r *hoaReader) letterSet() (int32, error) {
	if r.peek() != '[' {
		return noLabel, nil
	}
	at := r.Pos
	if end := strings.IndexByte(r.Text[at:], ']'); end >= 0 {
		if set, ok := r.letterSets[r.Text[at:at+end+1]]; ok {
			r.Pos += end + 1
			return set, nil
		}
	}
	r.Pos++
	sizeOfAliases := r.formulaSize
	f, err := r.formula(0)
	if err != nil {
		return 0, err
	}
	r.formulaSize = sizeOfAliases
	if !r.eat(']') {
		return 0, r.unexpected("&, | or ] in the label")
	}
	cover, err := r.speller.cover(f, true)
	if err != nil {
		return 0, err
	}
	return r.addSet(r.Text[at:r.Pos], cover, at)
}

func (r *hoaReader) addSet(key string, cover cube.Cover, at int) (int32, error) {
	labels, err := r.labelsOf(cover, at)
	set := int32(len(r.sets))
	r.letterSets[key] = set
	r.sets = append(r.sets, labels)
	return set, err
}

func (r *hoaReader) labelsOf(cover cube.Cover, at int) ([]int32, error) {
	if !r.speller.symbolic || len(cover) == 0 {
		return r.speller.labels(cover, at)
	}
	label, err := r.speller.add(nf.Letter{Name: "label " + strconv.Itoa(len(r.sets))}, cover, at)
	return []int32{label}, err
}
