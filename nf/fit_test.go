package nf_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func TestFit(t *testing.T) {
	for _, c := range []struct{ input, alphabet, want string }{
		{"", "", "ε"},
		{"|x |y x |z y z", "|a a |b b", "|a |b a |a b a"},
		{"|x |y x", "|u |a a", "|a |u a"},
		{"a |x x", "|a a", "a |a a"},
		{"|x x a", "|a a |b b", "|b b a"},
		{"|x.f(|y.g(y.c), x.c)", "|a a", "|a.f(|a.g(a.c), a.c)"},
		{"|x (|y y)^w", "|a a", "|a (|a a)^w"},
		{"|x (|y x y)^w", "|a a |b b", "|a (|b a b)^w"},
		{"|x |y (x |t y |x t |y)^w", "|a a |b b", "|a (|b a |a b)^w"},
	} {
		y, err := nf.Fit(parse(c.input), sample.Letters(c.alphabet))
		require.NoError(t, err, c.input)
		assert.Equal(t, c.want, y.String())
	}
}

func TestFitError(t *testing.T) {
	var fault *nf.FitError
	require.ErrorAs(t, nf.Fits(parse("put |x get x"), sample.Letters("get |put")), &fault)
	assert.Equal(t, []nf.Letter{{Name: "put"}}, fault.Missing)
	require.ErrorAs(t, nf.Fits(parse("|x |y |z a z y x"), sample.Letters("|a a")), &fault)
	assert.Equal(t, &nf.FitError{Place: 2, Used: true, Bound: 2, Free: []string{"a"}}, fault)
}

func TestFitAgreesWithBruteForce(t *testing.T) {
	r := sample.Rand(2)
	for _, kind := range sample.Kinds {
		fitted := 0
		for range 700 {
			a, x := sample.Alphabet(r, 2), sample.Input(r, kind, sample.Letters("a |a |a b |b |b"), map[bool]int{true: 4, false: 8}[kind == nf.Lasso])
			y, err := nf.Fit(x, a)
			require.Equal(t, naive.Fits(x, a), err == nil, "%v in %v: %v", x, a, err)
			if err == nil {
				require.True(t, naive.Within(y, a) && naive.Differ(x, y) < 0, "%v in %v gave %v", x, a, y)
				fitted++
			}
		}
		require.InDelta(t, 350, fitted, 250, "both answers must be common for a %v", kind)
	}
}

// rotations returns a lasso whose greedy naming repeats only after the least
// common multiple of the sizes, and an alphabet that just fits it.
func rotations(sizes ...int) (nf.Input, nf.Alphabet) {
	var stem, loop, letters strings.Builder
	for g, size := range sizes {
		for i := range size {
			fmt.Fprintf(&stem, "|x%d_%d ", g, i)
			fmt.Fprintf(&letters, "|a%d_%d a%[1]d_%[2]d ", g, i)
		}
		fmt.Fprintf(&loop, "x%d_0 |t ", g)
		for i := 1; i < size; i++ {
			fmt.Fprintf(&loop, "x%d_%d |x%[1]d_%[3]d ", g, i, i-1)
		}
		fmt.Fprintf(&loop, "t |x%d_%d ", g, size-1)
	}
	return parse(stem.String() + "(" + loop.String() + ")^w"), sample.Letters(letters.String())
}

func TestFitOfALassoMayBeVeryLong(t *testing.T) {
	x, a := rotations(2, 3, 5)
	y, err := nf.Fit(x, a)
	require.NoError(t, err)
	assert.Equal(t, 30*(x.Len()-x.Stem()), y.Len()-y.Stem())

	x, a = rotations(2, 3, 5, 7, 11, 13, 17)
	require.NoError(t, nf.Fits(x, a))
	_, err = nf.Fit(x, a)
	var limit *nf.LimitError
	require.ErrorAs(t, err, &limit)
	assert.Equal(t, nf.Places, limit.Resource)
}

func TestBindJoinsTheBindersOfALoop(t *testing.T) {
	b := nf.Bind(parse("|a (a |a a |a)^w"))
	var entities, next []int
	for p := range 5 {
		entities = append(entities, b.Entity(p))
		next = append(next, b.NextUse(p))
	}
	assert.Equal(t, []int{0, 0, 1, 1, 0}, entities)
	assert.Equal(t, []int{1, -1, 3, -1, 1}, next)
}

func TestFitErrorNamesABarThatIsPartOfAName(t *testing.T) {
	const hint = `"|a" is a plain name that starts with a bar, and the binder is |a`
	mistaken := nf.Letter{Name: "|a"}
	assert.ErrorContains(t, nf.Fits(sample.Must(nf.Parse(nf.Word, "|x x")), nf.NewAlphabet(mistaken, nf.Letter{Name: "a"})), hint)
	x := sample.Must(nf.New(nf.Word, []nf.Label{{Letter: mistaken}}, 0))
	assert.ErrorContains(t, nf.Fits(x, nf.NewAlphabet(nf.Letter{Name: "a", Bar: true})), hint)
	assert.NoError(t, nf.Fits(x, nf.NewAlphabet(mistaken)))
}
