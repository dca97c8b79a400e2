// Package labelled holds a sample of labelled words in numbers, and judges a DFA by it.
package labelled

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
)

// A Word is a literal word with its label. Letters are indices into an alphabet.
type Word struct {
	Letters []int32
	Yes     bool
}

// A Class is a labelled word up to renaming. Its Word is the renaming that step 1
// gives, which is the same for all α-equivalent inputs.
type Class struct {
	Word
	Input *nf.Input
	Fixed bool // it has no other renaming
	ID    int  // the caller's
}

// MaxNames is the most names that the alphabet of a sample may have for binders.
const MaxNames = 256

// A Name is one that binders can take.
type Name struct {
	Text       string
	Bar, Plain int32 // its letters
	Paired     bool  // it has a plain letter, so it can serve a binder that is used
}

// constant stands for the name of a letter that no binder can take.
const constant = -1

// A Sample is a set of classes over one alphabet.
type Sample struct {
	Alphabet nf.Alphabet
	Names    []Name // in the order in which step 1 gives them to binders
	Classes  []Class
	Literal  bool // all classes are fixed, so this is a sample for an ordinary DFA
	Places   int  // the letters of all classes

	labels []nf.Label
	index  map[nf.Letter]int32
	nameOf []int // for each letter, an index into Names, or constant
}

// New returns an empty sample.
func New(alphabet nf.Alphabet) *Sample {
	s := &Sample{Alphabet: alphabet, Literal: true, index: map[nf.Letter]int32{}}
	for i, letter := range alphabet.Letters() {
		s.index[letter] = int32(i)
		s.labels = append(s.labels, nf.Label{Letter: letter})
		s.nameOf = append(s.nameOf, constant)
	}
	texts, _ := alphabet.Bindable()
	for i, text := range texts {
		name := Name{Text: text, Bar: s.index[nf.Letter{Name: text, Bar: true}]}
		name.Plain, name.Paired = s.index[nf.Letter{Name: text}]
		s.nameOf[name.Bar] = i
		if name.Paired {
			s.nameOf[name.Plain] = i
		}
		s.Names = append(s.Names, name)
	}
	return s
}

// Add adds the class of x, unless it has no renaming within the alphabet, and
// reports whether it did. Call [Sample.Sort] after the last.
func (s *Sample) Add(x *nf.Input, yes bool, id int) bool {
	renaming := *x
	binds := HasBinder(*x)
	if binds {
		var err error
		renaming, err = nf.Fit(*x, s.Alphabet)
		if err != nil {
			return false
		}
	}
	letters, within := s.number(renaming)
	if !within {
		return false
	}
	fixed := !binds || len(s.Names) == 1
	s.Classes = append(s.Classes, Class{Word: Word{letters, yes}, Input: x, Fixed: fixed, ID: id})
	s.Literal = s.Literal && fixed
	return true
}

// HasBinder reports whether x has a bar letter.
func HasBinder(x nf.Input) bool {
	for _, l := range x.All() {
		if l.Bar {
			return true
		}
	}
	return false
}

func (s *Sample) number(x nf.Input) (letters []int32, within bool) {
	letters = make([]int32, x.Len())
	for p, l := range x.All() {
		letters[p], within = s.index[l.Letter]
		if !within {
			return nil, false
		}
	}
	return letters, true
}

// A Conflict has the IDs of two α-equivalent words with opposite labels.
type Conflict struct{ Earlier, Later int }

// Sort puts the classes in order, shortest first, and drops repeats. It returns the
// conflict whose later ID is lowest, if there is one.
func (s *Sample) Sort() (first *Conflict) {
	slices.SortFunc(s.Classes, func(a, b Class) int {
		if len(a.Letters) != len(b.Letters) {
			return len(a.Letters) - len(b.Letters)
		}
		return cmp.Or(slices.Compare(a.Letters, b.Letters), a.ID-b.ID)
	})
	kept := s.Classes[:0]
	for _, c := range s.Classes {
		if len(kept) == 0 || !slices.Equal(kept[len(kept)-1].Letters, c.Letters) {
			kept = append(kept, c)
			s.Places += len(c.Letters)
			continue
		}
		earlier := kept[len(kept)-1]
		if earlier.Yes != c.Yes && (first == nil || c.ID < first.Later) {
			first = &Conflict{earlier.ID, c.ID}
		}
	}
	s.Classes = kept
	return first
}

// Words returns one renaming of each class.
func (s *Sample) Words() []Word {
	words := make([]Word, len(s.Classes))
	for i, c := range s.Classes {
		words[i] = c.Word
	}
	return words
}

// Automaton returns the automaton of a table whose labels are the sample's letters.
func (s *Sample) Automaton(t automata.Table) (*automata.Automaton, error) {
	return automata.New(t, automata.Names{Labels: s.labels, Alphabet: s.Alphabet})
}
