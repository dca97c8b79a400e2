package solver_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func TestExtend(t *testing.T) {
	for _, c := range []struct{ alphabet, inputs, want string }{
		{"|a a", "|x x", ""},
		{"", "|x", "|a"},
		{"", "put |x", "put |a"},
		{"", "|x x put", "put |a a"},
		{"put |u", "put |x x", "u"},
		{"", "|x; b; b |x x", "b |b"},
		{"", "|x (|y x y)^w", "|a a |b b"},
		// No one name serves both binders, and two cost no more than a new one.
		{"p q r", "f(|x.f(x.c, f(p.c, r.c)), |x.f(x.c, f(q.c, r.c))); _.c; |x.f(x.c, _.c)", "_ |a a"},
		{"p q r", "|x x p; |x x q p; |x x q", "|r"},
	} {
		var xs []nf.Input
		for text := range strings.SplitSeq(c.inputs, ";") {
			xs = append(xs, sample.Must(nf.Parse(nf.KindOf(text), text)))
		}
		letters, err := solver.Extend(t.Context(), sample.Letters(c.alphabet), xs...)
		require.NoError(t, err)
		assert.Equal(t, c.want, nf.NewAlphabet(letters...).String(), c.inputs)
	}
}

// someFit reports whether n letters of the pool make all inputs fit.
func someFit(a nf.Alphabet, pool []nf.Letter, n int, xs []nf.Input) bool {
	if n == 0 {
		return !slices.ContainsFunc(xs, func(x nf.Input) bool { return nf.Fits(x, a) != nil })
	}
	for i, l := range pool {
		if !a.Has(l) && someFit(a.With(l), pool[i+1:], n-1, xs) {
			return true
		}
	}
	return false
}

func TestExtendIsSmallest(t *testing.T) {
	r, pool := sample.Rand(3), sample.Letters("a b c d |a |b |c |d m |m n |n o |o").Letters()
	for range 400 {
		a := sample.Alphabet(r, 2).With(sample.Letters("a b c d").Letters()...)
		var xs []nf.Input
		for range 1 + r.IntN(3) {
			xs = append(xs, sample.Input(r, sample.Kinds[r.IntN(3)], sample.Letters("a b c d |a |b |c |d"), 12))
		}
		letters, err := solver.Extend(t.Context(), a, xs...)
		require.NoError(t, err)
		require.True(t, someFit(a.With(letters...), nil, 0, xs), "%v with %v: %v", a, letters, xs)
		require.False(t, len(letters) > 0 && someFit(a, pool, len(letters)-1, xs), "%v with %v: %v", a, letters, xs)
	}
}

func TestExtendByThousands(t *testing.T) {
	const names = 5000
	var binders, uses strings.Builder
	for i := range names {
		fmt.Fprintf(&binders, "|x%d ", i)
		fmt.Fprintf(&uses, "x%d k%[1]d ", i)
	}
	letters, err := solver.Extend(t.Context(), nf.Alphabet{}, sample.Must(nf.Parse(nf.Word, binders.String()+uses.String())))
	require.NoError(t, err)
	assert.Len(t, letters, 3*names)
}
