// Package suite generates the tests that stand in for equivalence queries: all
// short inputs, inputs drawn from a hypothesis and mutated, inputs with more live
// names than it has, and for words the Wp-method and random walks. It asks no
// queries and judges no answers.
//
// Generators are streams, and one seed gives one stream. They may repeat
// themselves up to α-equivalence, and may need more names than a learner can
// have; the tester drops those tests.
package suite

import (
	"iter"
	"slices"
	"strconv"

	"github.com/barsat/barsat/nf"
)

// A Space is the set of inputs that a system reads.
type Space struct {
	Kind      nf.Kind
	Constants []string   // the names that may occur free
	Symbols   []nf.Label // for trees, each symbol with its arity; the letters are ignored
}

// Alphabet returns the constants, and both letters of so many other names. It
// takes those that base can bind before it invents any.
func (s Space) Alphabet(base nf.Alphabet, names int) nf.Alphabet {
	var letters []nf.Letter
	for _, c := range s.Constants {
		letters = append(letters, nf.Letter{Name: c})
	}
	var own, taken []string
	for _, l := range base.Letters() {
		taken = append(taken, l.Name)
		if l.Bar && !s.constant(l.Name) {
			own = append(own, l.Name)
		}
	}
	fresh := namer{avoid: append(taken, s.Constants...)}
	for len(own) < names {
		own = append(own, fresh.next())
	}
	for _, name := range own[:names] {
		letters = append(letters, nf.Letter{Name: name, Bar: true}, nf.Letter{Name: name})
	}
	return nf.NewAlphabet(letters...)
}

func (s Space) constant(name string) bool { return slices.Contains(s.Constants, name) }

// leaves returns the symbols with no children.
func (s Space) leaves() []nf.Label {
	return slices.DeleteFunc(slices.Clone(s.Symbols), func(l nf.Label) bool { return l.Arity > 0 })
}

// Take yields the first n elements of a stream.
func Take[T any](all iter.Seq[T], n int) iter.Seq[T] {
	return func(yield func(T) bool) {
		if n <= 0 {
			return
		}
		taken := 0
		for x := range all {
			taken++
			if !yield(x) || taken == n {
				return
			}
		}
	}
}

// A namer gives out v1, v2 and so on, but for the names to avoid.
type namer struct {
	avoid []string
	last  int
}

func (n *namer) next() string {
	for {
		n.last++
		if name := "v" + strconv.Itoa(n.last); !slices.Contains(n.avoid, name) {
			return name
		}
	}
}

// Apart returns the renaming of x in which each binder has a name of its own,
// and none is a constant or free in x.
//
// Only a loop that carries a name from turn to turn must bind it twice, once to
// start with and once for the next turn: |v1 (v1 |v1)^w. If it starts with a
// free name, the first turn moves into the stem: (a |a)^w becomes
// a |v1 (v1 |v1)^w.
func Apart(x nf.Input, constants []string) (nf.Input, error) {
	b := nf.Bind(x)
	if rebindsFreeName(x, b) {
		unrolled, err := x.Cut(x.Len(), x.Len()-x.Stem())
		if err != nil {
			return nf.Input{}, err
		}
		x = unrolled
		b = nf.Bind(x)
	}
	fresh := namer{avoid: append(x.Free(), constants...)}
	names := make([]string, b.Len())
	for e := range names {
		first := x.At(b.First(e))
		names[e] = first.Name
		if first.Bar {
			names[e] = fresh.next()
		}
	}
	return x.Rename(func(p int) string { return names[b.Entity(p)] }), nil
}

// rebindsFreeName reports whether the loop of x binds a name that it used free on its first turn.
func rebindsFreeName(x nf.Input, b *nf.Binding) bool {
	if x.Kind() != nf.Lasso {
		return false
	}
	for p := x.Stem(); p < x.Len(); p++ {
		if x.At(p).Bar && !x.At(b.First(b.Entity(p))).Bar {
			return true
		}
	}
	return false
}

// A draft is an input being put together or changed.
type draft struct {
	labels []nf.Label
	stem   int
}

func draftOf(x nf.Input) draft {
	d := draft{make([]nf.Label, x.Len()), x.Stem()}
	for p, l := range x.All() {
		d.labels[p] = l
	}
	return d
}

// input reports false if d is no input, such as a lasso with no loop.
func (d draft) input(k nf.Kind) (nf.Input, bool) {
	x, err := nf.New(k, d.labels, d.stem)
	return x, err == nil
}

// splice returns a copy of d with other labels in place of those from one place
// up to another.
func (d draft) splice(from, to int, with ...nf.Label) draft {
	if to <= d.stem && from < d.stem {
		d.stem += len(with) - (to - from)
	} else {
		d.stem = min(d.stem, from)
	}
	d.labels = slices.Concat(d.labels[:from], with, d.labels[to:])
	return d
}

// subtree returns the place after the subtree at p.
func (d draft) subtree(p int) int {
	for open := 1; open > 0; p++ {
		open += d.labels[p].Arity - 1
	}
	return p
}

// A scope lists the names bound above a place, the latest last.
type scope struct {
	names []string
	open  []int // in a tree, for each subtree still to come, how many names it sees
}

// after returns the scope of the next place. It leaves s as it was.
func (s scope) after(k nf.Kind, l nf.Label) scope {
	if l.Bar {
		s.names = append(slices.Clip(s.names), l.Name)
	}
	if k != nf.Tree {
		return s
	}
	s.open = append(slices.Clip(s.open), slices.Repeat([]int{len(s.names)}, l.Arity)...)
	if n := len(s.open) - 1; n >= 0 {
		s.names = s.names[:s.open[n]]
		s.open = s.open[:n]
	}
	return s
}
