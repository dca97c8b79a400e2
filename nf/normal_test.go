package nf_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func TestPaperNormalForms(t *testing.T) {
	for text, want := range map[string]string{"|ac|bb|aa": "1c2233", "|dc|aa|aa": "1c2233", "ac|aa|ba": "ac1121"} {
		assert.Equal(t, want, nf.Compact.Normal(sample.Must(nf.Compact.Parse(nf.Word, text))))
	}
	assert.Equal(t, "a.f(1.g(1.c), 1.f(a.g(1.c), 2.f(1.c, 2.c)))",
		nf.Normal(parse("a.f(|a.g(a.c), |b.f(a.g(b.c), |a.f(b.c, a.c)))")))

	x := parse("b a |b a b")
	assert.Equal(t, []string{"b", "a"}, x.Free())
	assert.Equal(t, nf.Normal(x), nf.Normal(parse("b a |c a c")))
	assert.NotEqual(t, nf.Normal(x), nf.Normal(parse("b a |a a a")))
}

func TestNormal(t *testing.T) {
	for text, want := range map[string]string{
		"":                        "ε",
		"1 |a a":                  `"1" 1 1`,
		"|a (|b a b)^w":           "| (| @1 2)^w",
		"|a (a |a)^w":             "(| 1)^w",
		"|a a (|b b |c c)^w":      "(| 1)^w",
		"(a |a)^w":                "a (| 1)^w",
		"|a a (a)^w":              "| (@1)^w",
		"|x |y (x |x y |y)^w":     "| | 2 (| 3)^w",
		"a.f(|b.g(b.c), |c.g(c))": "a.f(1.g(1.c), 1.g(_.c))",
	} {
		assert.Equal(t, want, nf.Normal(parse(text)), text)
	}
}

func TestClean(t *testing.T) {
	for text, want := range map[string]bool{
		"|a b |c a": true, "|a |a": false, "a |a": false, "|a (a)^w": true, "(|a)^w": false,
		"f(|a.c, |b.c)": true, "f(|a.c, |a.c)": false, "f(|a.c, a.c)": false,
	} {
		assert.Equal(t, want, parse(text).Clean(), text)
	}
}

// agree holds Normal and Alpha to the paper's definitions.
func agree(t *testing.T, x, y nf.Input) bool {
	want := naive.Differ(x, y)
	same, place := nf.Alpha(x, y)
	if same != (want < 0) || !same && place != want || same != (nf.Normal(x) == nf.Normal(y)) {
		t.Fatalf("%v and %v first differ at %d; Alpha says %v, %d, and the forms are %s and %s", x, y, want, same, place, nf.Normal(x), nf.Normal(y))
	}
	return same
}

func TestAlphaOnAllSmallPairs(t *testing.T) {
	for kind, size := range map[nf.Kind]int{nf.Word: 3, nf.Lasso: 3, nf.Tree: 3} {
		all := sample.Every(kind, sample.Letters("a b |a |b"), size)
		for i, x := range all {
			for _, y := range all[:i] {
				agree(t, x, y)
			}
		}
	}
}

func TestAlphaOnRenamings(t *testing.T) {
	r, letters := sample.Rand(1), sample.Letters("a b |a |b |c c")
	for _, kind := range sample.Kinds {
		equivalent := 0
		for range 1500 {
			x := sample.Input(r, kind, letters, 8)
			y := x
			if turn := x.Len() - x.Stem(); kind == nf.Lasso {
				y = sample.Must(x.Cut(x.Stem()+r.IntN(2*turn), turn*(1+r.IntN(3))))
			}
			// Each entity takes a random name, which may or may not capture.
			b, names := nf.Bind(y), map[int]string{}
			z := y.Rename(func(p int) string {
				e := b.Entity(p)
				if first := y.At(b.First(e)); !first.Bar {
					return first.Name
				}
				if names[e] == "" {
					names[e] = string(rune('a' + r.IntN(6)))
				}
				return names[e]
			})
			if agree(t, x, z) {
				equivalent++
			}
		}
		require.InDelta(t, 1000, equivalent, 450, "both answers must be common for a %v", kind)
	}
}
