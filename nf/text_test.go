package nf_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func parse(text string) nf.Input { return sample.Must(nf.Parse(nf.KindOf(text), text)) }

func labels(x nf.Input) []nf.Label {
	var all []nf.Label
	for _, l := range x.All() {
		all = append(all, l)
	}
	return all
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"":                          "ε",
		" ε ":                       "ε",
		"put\t|x \u00a0get ε x\r\n": "put |x get x",
		"\uFEFFa":                   "a",
		`"a" |"user 7" "ε" "" εε`:   `a |"user 7" "ε" "" εε`,
		`"SS(b)" "a.b" "^" "\"\n"`:  `"SS(b)" "a.b" "^" "\"\n"`,
		"e\u0301 \"e\\u0301\" x' 名": "é é x' 名",
		"\"\u202e\"":                `"\u202e"`,
		"|a(|b a b) ^ ω":            "|a (|b a b)^w",
		"ε (a)^omega":               "(a)^w",
		"a.f( |b.g(b.c()) ,a.c)":    "a.f(|b.g(b.c), a.c)",
		"f(_.c, |_.c)":              "f(c, |_.c)",
		`"a b"."+"(c)`:              `"a b"."+"(c)`,
	} {
		assert.Equal(t, want, parse(text).String(), "%q", text)
	}
}

func TestCompact(t *testing.T) {
	x, err := nf.Compact.Parse(nf.Lasso, "be\u0301|b \"put\"(ab)^w")
	require.NoError(t, err)
	assert.Equal(t, "b é |b put (a b)^w", x.String())
	assert.Equal(t, `bé|b"put"(ab)^w`, nf.Compact.Format(x))
	assert.Equal(t, "123456789{10}{10}", nf.Compact.Normal(parse(strings.Repeat("|a ", 10)+"a")))
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range []struct {
		kind       nf.Kind
		text, want string
	}{
		{nf.Word, "ba|bab", "1:3: this bar touches the name before it; put a space there, or use the compact notation"},
		{nf.Word, "é | b", "1:4: a bar must touch"},
		{nf.Word, "a |", "1:4: expected a name"},
		{nf.Word, "||a", "1:2: expected a name"},
		{nf.Word, "|ε", "1:2: ε is the empty word"},
		{nf.Word, `a "b`, "1:3: this quote is never closed"},
		{nf.Word, `"\x"`, "1:1: a quoted name takes JSON escapes"},
		{nf.Word, `"a"b`, "1:4: two names touch"},
		{nf.Word, "a\nb-c", "2:2: expected a letter (a name with punctuation goes in double quotes), found '-'"},
		{nf.Word, "a \xff", "1:3: byte 0xff is not UTF-8"},
		{nf.Word, "a (b)^w", "1:3: expected a word, but this looks like a lasso"},
		{nf.Lasso, "a b", "1:4: expected a loop"},
		{nf.Lasso, "a (ε)^w", "1:5: the loop is empty"},
		{nf.Lasso, "a (b)", "1:6: expected ^w"},
		{nf.Lasso, "(b)^w a", "1:7: expected the end of the lasso"},
		{nf.Tree, "", "1:1: expected a node"},
		{nf.Tree, "f(c,)", "1:5: expected a node"},
		{nf.Tree, "f(c", "1:4: expected a comma or a closing bracket"},
		{nf.Tree, "|a(c)", "1:3: expected a dot"},
		{nf.Tree, `a.""`, "1:3: a symbol cannot be empty"},
	} {
		_, err := nf.Parse(c.kind, c.text)
		var syntax *nf.SyntaxError
		if assert.ErrorAs(t, err, &syntax, "%q", c.text) {
			assert.Contains(t, err.Error(), c.want)
		}
	}
}

func TestNewRefusesWhatIsNoInput(t *testing.T) {
	leaf, fork := nf.Label{Symbol: "c"}, nf.Label{Symbol: "f", Arity: 2}
	for _, c := range []struct {
		kind   nf.Kind
		labels []nf.Label
		stem   int
	}{
		{nf.Tree, nil, 0}, {nf.Tree, []nf.Label{fork, leaf}, 0}, {nf.Tree, []nf.Label{leaf, leaf}, 0}, {nf.Tree, []nf.Label{{}}, 0},
		{nf.Word, []nf.Label{leaf}, 0}, {nf.Word, []nf.Label{{Letter: nf.Letter{Name: "\xff"}}}, 0},
		{nf.Lasso, []nf.Label{{}}, 1}, {nf.Lasso, []nf.Label{{}}, -1}, {7, nil, 0},
	} {
		_, err := nf.New(c.kind, c.labels, c.stem)
		assert.Error(t, err, "%v", c)
	}
}

func TestAnyNameReadsBack(t *testing.T) {
	name := rapid.OneOf(rapid.String(), rapid.StringOf(rapid.RuneFrom([]rune("aε_|\"\\.(^ #1\u0301\u1100\u1161\n"))))
	rapid.Check(t, func(t *rapid.T) {
		kind := rapid.SampledFrom(sample.Kinds).Draw(t, "kind")
		shape := sample.Input(sample.Rand(rapid.Int().Draw(t, "seed")), kind, sample.Letters("a |a"), 5)
		x := shape.Rename(func(int) string { return name.Draw(t, "name") })
		for _, n := range []nf.Notation{nf.Spaced, nf.Compact} {
			y, err := n.Parse(kind, n.Format(x))
			require.NoError(t, err)
			require.Equal(t, labels(x), labels(y))
			require.Equal(t, x.Stem(), y.Stem())
		}
	})
}

func TestDeepTree(t *testing.T) {
	const depth = 200_000
	text := strings.Repeat("|a.g(", depth) + "a.c" + strings.Repeat(")", depth)
	x := parse(text)
	y, err := nf.Fit(x, sample.Letters("|a a"))
	require.NoError(t, err)
	assert.Equal(t, text, y.String())
	assert.Contains(t, nf.Normal(x), "(200000.g(200000.c)")
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"put |x get x", `|"a b" ε`, "|a (|b a b)^w", "a.f(|b.g(b.c), c)", "ba|bab"} {
		f.Add(text, false)
	}
	f.Fuzz(func(t *testing.T, text string, compact bool) {
		n := nf.Spaced
		if compact {
			n = nf.Compact
		}
		x, err := n.Parse(nf.KindOf(text), text)
		if err != nil {
			var syntax *nf.SyntaxError
			require.ErrorAs(t, err, &syntax)
			return
		}
		y, err := n.Parse(x.Kind(), n.Format(x))
		require.NoError(t, err)
		require.Equal(t, labels(x), labels(y))
		require.Equal(t, nf.Normal(x), nf.Normal(y))
	})
}
