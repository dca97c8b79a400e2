package format

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/format/internal/cube"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Limits on the labels of one HOA file.
const (
	maxValuations   = 1 << 16
	maxPropositions = 2048
	maxLabelWork    = 1 << 29 // roughly, the bytes of all cubes and valuations that are tried
	cubeOverhead    = 32      // bytes
)

func tooManyPropositions() error {
	return &nf.LimitError{Resource: "propositions", Max: maxPropositions, Detail: "HOA needs one for each plain letter; use bar, json or ba"}
}

func tooManyValuations() error {
	return &nf.LimitError{Resource: nf.Letters, Max: maxValuations, Detail: "each valuation of the propositions is a letter; use fewer propositions"}
}

// A meaning says which valuations the letters from a HOA file stand for.
type meaning struct {
	propositions []string
	covers       map[nf.Letter]cube.Cover // one valuation each, unless symbolic
	closed       bool                     // the file says that its valuations are plain letters
	symbolic     bool                     // a letter is a whole label of the file
	maxBytes     int                      // as the file was read, for the limits
}

// currentMeaning returns what f's letters stand for, or nil. It outlasts trimming and
// minimising, but not an automaton with other letters.
func (f File) currentMeaning() *meaning {
	if f.meaning == nil || f.Automaton.Kind() != nf.Lasso {
		return nil
	}
	for _, l := range f.Automaton.Labels() {
		if f.meaning.covers[l.Letter] == nil {
			return nil
		}
	}
	return f.meaning
}

// holding returns the propositions that are true in a valuation, sorted.
func (m *meaning) holding(valuation cube.Cube) []string {
	var holds []string
	for p, name := range m.propositions {
		if valuation[p] == cube.True {
			holds = append(holds, name)
		}
	}
	slices.Sort(holds)
	return holds
}

// A speller adds valuations to a draft as letters, and records their meaning.
type speller struct {
	d *draft
	*meaning
	known map[cube.Cube]int32
	work  int
}

func newSpeller(d *draft, propositions []string) *speller {
	m := &meaning{propositions: propositions, covers: map[nf.Letter]cube.Cover{}, maxBytes: d.options.MaxBytes}
	return &speller{d: d, meaning: m, known: map[cube.Cube]int32{}}
}

func (s *speller) spendBytes(n int) error {
	if n > maxLabelWork-s.work {
		return &nf.LimitError{Resource: "steps", Max: maxLabelWork, Detail: "the labels are too costly to spell out as letters; simplify them, as autfilt does"}
	}
	s.work += n
	return s.d.ctx.Err()
}

func (s *speller) spendCubes(n int) error {
	return s.spendBytes(min(n, maxLabelWork) * (len(s.propositions) + cubeOverhead))
}

// labels returns the labels of the valuations in a cover, sorted.
func (s *speller) labels(cover cube.Cover, at int) ([]int32, error) {
	var labels []int32
	for _, c := range cover {
		size := c.Size(maxValuations + 1)
		if size > maxValuations {
			return nil, tooManyValuations()
		}
		if err := s.spendCubes(size); err != nil {
			return nil, err
		}
		for valuation := range c.Valuations() {
			label, err := s.label(valuation, at)
			if err != nil {
				return nil, err
			}
			labels = append(labels, label)
		}
	}
	slices.Sort(labels)
	return slices.Clone(slices.Compact(labels)), nil
}

// label returns the label of a valuation, which it adds if it is new.
func (s *speller) label(values []byte, at int) (int32, error) {
	if label, ok := s.known[cube.Cube(values)]; ok {
		return label, nil
	}
	if len(s.known) == maxValuations {
		return 0, tooManyValuations()
	}
	valuation := cube.Cube(values)
	letter := valuationLetter(s.holding(valuation))
	if s.covers[letter] != nil {
		return 0, faultf(at, "two valuations would both be the letter %s; rename the proposition that has & or {} in it", lex.Excerpt(letter.Name))
	}
	const copiesOfName = 4 // long propositions make long names, which no other limit sees
	if err := s.spendBytes(copiesOfName * len(letter.Name)); err != nil {
		return 0, err
	}
	label, err := s.add(letter, cube.Cover{valuation}, at)
	s.known[valuation] = label
	return label, err
}

func (s *speller) add(letter nf.Letter, cover cube.Cover, at int) (int32, error) {
	s.covers[letter] = cover
	label, err := s.d.labelled(nf.Label{Letter: letter}, at)
	return int32(label), err
}

// noPropositions names the valuation in which all propositions are false.
const noPropositions = "{}"

// valuationLetter names a valuation by its sorted true propositions.
func valuationLetter(holds []string) nf.Letter {
	switch len(holds) {
	case 0:
		return nf.Letter{Name: noPropositions}
	case 1:
		letter := foreignLetter(holds[0])
		letter.Name = lex.Canonical(letter.Name)
		return letter
	}
	return nf.Letter{Name: lex.Canonical(strings.Join(holds, "&"))}
}

// letterValuation is the inverse of valuationLetter. A name such as a&b becomes
// two propositions again, so other tools see the language that they wrote.
func letterValuation(l nf.Letter) []string {
	if !l.Bar && l.Name == noPropositions {
		return nil
	}
	holds := strings.Split(l.Name, "&")
	isConjunction := !l.Bar && len(holds) > 1 && !slices.ContainsFunc(holds, needsQuotes)
	for i := 1; isConjunction && i < len(holds); i++ {
		isConjunction = holds[i-1] < holds[i]
	}
	if isConjunction {
		return holds
	}
	return []string{spellLetter(l, quoteIfNeeded)}
}
