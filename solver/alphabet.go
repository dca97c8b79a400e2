package solver

import (
	"slices"

	"github.com/barsat/barsat/nf"
)

// nameClasses sorts the names of an alphabet by the letters that they have.
type nameClasses struct{ paired, barOnly, plainOnly []string }

func classify(a nf.Alphabet) nameClasses {
	bindable, paired := a.Bindable()
	c := nameClasses{paired: bindable[:paired:paired], barOnly: bindable[paired:]}
	for _, l := range a.Letters() {
		if !a.Has(nf.Letter{Name: l.Name, Bar: true}) {
			c.plainOnly = append(c.plainOnly, l.Name)
		}
	}
	return c
}

// A letterIndex finds the letters of an alphabet by class and by position.
type letterIndex struct {
	nameClasses
	letters  []nf.Letter
	position map[nf.Letter]int
}

func indexLetters(a nf.Alphabet) *letterIndex {
	index := &letterIndex{classify(a), a.Letters(), make(map[nf.Letter]int, a.Len())}
	for i, l := range index.letters {
		index.position[l] = i
	}
	return index
}

// alphabetFor returns as much of the hypothesis's alphabet as step 1 can need for x:
// the letters of its free names, and of more names from each class than can be live.
// So a short input does not pay for a large alphabet.
func (s *Solver) alphabetFor(x nf.Input) nf.Alphabet {
	const lettersPerName = 2
	enough := 2*x.Len() + 1 // a lasso's names are live for up to two turns
	if s.h.Alphabet().Len() <= max(s.tuning.smallAlphabet, lettersPerName*enough) {
		return s.h.Alphabet()
	}
	index, names := s.letters(), x.Free()
	for _, class := range [][]string{index.paired, index.barOnly, index.plainOnly} {
		names = append(names, class[:min(len(class), enough)]...)
	}
	var positions []int
	for _, name := range names {
		for _, bar := range [...]bool{false, true} {
			if i, ok := index.position[nf.Letter{Name: name, Bar: bar}]; ok {
				positions = append(positions, i)
			}
		}
	}
	slices.Sort(positions)
	letters := make([]nf.Letter, len(positions))
	for i, position := range positions {
		letters[i] = index.letters[position]
	}
	return nf.NewAlphabet(letters...)
}
