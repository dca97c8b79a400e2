package families

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// Letters are spelled as in inputs. A hypothesis has the names a0, a1 and so on.

func numbered(prefix string, i int) string { return prefix + strconv.Itoa(i) }

func state(i int) string { return numbered("q", i) }

// series returns n names: the prefix with 0, with 1 and so on.
func series(prefix string, n int) []string {
	all := make([]string, n)
	for i := range all {
		all[i] = numbered(prefix, i)
	}
	return all
}

func names(n int) []string { return series("a", n) }

func variables(n int) []string { return series("x", n) }

// binders returns the bar letters of some names.
func binders(names []string) []string {
	bars := make([]string, len(names))
	for i, name := range names {
		bars[i] = "|" + name
	}
	return bars
}

func shuffled(r *rand.Rand, names []string) []string {
	names = slices.Clone(names)
	r.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names
}

func pick[T any](r *rand.Rand, options []T) T { return options[r.IntN(len(options))] }

// A builder assembles a hypothesis.
type builder struct{ automata.Builder }

// newBuilder starts an automaton at q0.
func newBuilder(k nf.Kind) *builder {
	b := &builder{automata.Builder{Kind: k}}
	b.Start(state(0))
	return b
}

// rules adds a rule for each of some letters.
func (b *builder) rules(from string, letters []string, to string) {
	for _, l := range letters {
		b.Rule(from, l, to)
	}
}

// loops lets a state bind and use each of some names.
func (b *builder) loops(q string, names []string) {
	b.rules(q, binders(names), q)
	b.rules(q, names, q)
}

func (b *builder) problem(x nf.Input, expect solver.Status) Problem {
	return Problem{must(b.Automaton()), x, expect}
}

// wordOf returns the word of all these letters, disguised.
func wordOf(parts ...[]string) nf.Input {
	return disguised(nf.Word, strings.Join(slices.Concat(parts...), " "))
}

// lassoOf returns the lasso with this stem and loop, disguised.
func lassoOf(stem, loop []string) nf.Input {
	return disguised(nf.Lasso, strings.Join(stem, " ")+" ("+strings.Join(loop, " ")+")^w")
}

// disguised returns the input with a name of its own for each binder, so that
// it does not give its witness away.
func disguised(k nf.Kind, text string) nf.Input {
	x := must(nf.Parse(k, text))
	b := nf.Bind(x)
	fresh := make([]string, b.Len())
	for e := range fresh {
		first := x.At(b.First(e))
		fresh[e] = first.Name
		if first.Bar {
			fresh[e] = numbered("v", e)
		}
	}
	return x.Rename(func(p int) string { return fresh[b.Entity(p)] })
}

// must returns what was built here; an error would be a fault of this package.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
