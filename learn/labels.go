package learn

import (
	"encoding/binary"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/learn/internal/alpha"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// A labelling translates between bar inputs and the numbers that a learner sees.
type labelling struct {
	kind     nf.Kind
	alphabet nf.Alphabet
	cycle    nameCycle
	labels   []nf.Label
	number   map[nf.Label]int
	coder    *alpha.Coder // for words and lassos
	unrolled []int        // scratch for appendKey
}

func newLabelling(k nf.Kind) *labelling { return &labelling{kind: k, number: map[nf.Label]int{}} }

// grow numbers the labels of an alphabet and signature that have no number yet,
// and returns their arities.
func (l *labelling) grow(alphabet nf.Alphabet, signature []Symbol) (arity []int) {
	l.alphabet = alphabet
	l.cycle = newNameCycle(alphabet)
	if l.kind != nf.Tree {
		signature = []Symbol{{}}
	}
	for _, letter := range alphabet.Letters() {
		for _, s := range signature {
			label := nf.Label{Letter: letter, Symbol: s.Name, Arity: s.Arity}
			if _, known := l.number[label]; !known {
				l.number[label] = len(l.labels)
				l.labels = append(l.labels, label)
				arity = append(arity, s.Arity)
			}
		}
	}
	if l.kind != nf.Tree {
		l.coder = alpha.NewCoder(l.labels)
	}
	return arity
}

// appendKey appends a key that two words or lassos share only if they are α-equivalent.
// Two turns of a loop show which binder each of its uses has, on the first turn and on all others.
// It also reports whether a name that can be bound is free.
func (l *labelling) appendKey(key []byte, t mat.Term) (_ []byte, unbound bool) {
	labels := t.Labels
	if l.kind == nf.Lasso {
		key = binary.AppendUvarint(key, uint64(t.Stem))
		l.unrolled = append(append(l.unrolled[:0], labels...), labels[t.Stem:]...)
		labels = l.unrolled
	}
	return l.coder.AppendKey(key, labels)
}

// term numbers an input whose labels are all known.
func (l *labelling) term(x nf.Input) mat.Term {
	t := mat.Term{Labels: make([]int, x.Len()), Stem: x.Stem()}
	for p, label := range x.All() {
		t.Labels[p] = l.number[label]
	}
	return t
}

// check fails if a term has an unknown label.
func (l *labelling) check(terms []mat.Term) error {
	for _, t := range terms {
		for _, n := range t.Labels {
			if n < 0 || n >= len(l.labels) {
				return badLearner("the learner asked about label %d, which is not among the %d labels", n, len(l.labels))
			}
		}
	}
	return nil
}

func (l *labelling) inputs(terms []mat.Term) ([]nf.Input, error) {
	inputs := make([]nf.Input, len(terms))
	var labels []nf.Label
	for i, t := range terms {
		labels = labels[:0]
		for _, n := range t.Labels {
			labels = append(labels, l.labels[n])
		}
		x, err := nf.New(l.kind, labels, t.Stem)
		if isLimit(err) {
			return nil, message.Errorf("the learner's query: %w", err)
		}
		if err != nil {
			return nil, badLearner("the learner's query: %w", err)
		}
		inputs[i] = x
	}
	return inputs, nil
}

func (l *labelling) input(t mat.Term) (nf.Input, error) {
	inputs, err := l.inputs([]mat.Term{t})
	if err != nil {
		return nf.Input{}, err
	}
	return inputs[0], nil
}

// automaton checks a learner's hypothesis, and gives its labels their meaning.
func (l *labelling) automaton(t automata.Table) (*automata.Automaton, error) {
	if t.Kind != l.kind {
		return nil, badLearner("the learner's hypothesis reads %vs, not %vs", t.Kind, l.kind)
	}
	a, err := automata.New(t, automata.Names{Labels: l.labels, Alphabet: l.alphabet})
	if err != nil {
		return nil, badLearner("the learner's hypothesis: %w", err)
	}
	return a, nil
}

// breadthFirst trims an automaton, and numbers its states in a fixed order.
func breadthFirst(a *automata.Automaton) (*automata.Automaton, error) {
	a = a.Trim()
	t, _ := table.Table(a.Table()).BreadthFirst()
	return withTable(a, automata.Table(t))
}

// withTable returns an automaton with the labels and the alphabet of a, and another table.
func withTable(a *automata.Automaton, t automata.Table) (*automata.Automaton, error) {
	return automata.New(t, automata.Names{Labels: a.Labels(), Alphabet: a.Alphabet()})
}
