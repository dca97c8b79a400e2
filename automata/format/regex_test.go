package format_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// language returns the short inputs that a accepts.
func language(a *automata.Automaton, alphabet nf.Alphabet) (accepted []string) {
	for _, x := range sample.Every(a.Kind(), alphabet, 3) {
		if sample.Must(a.Accepts(context.Background(), x)) {
			accepted = append(accepted, x.String())
		}
	}
	return accepted
}

// randomRegex returns one expression over a and b, as barsat and as Go spell it.
func randomRegex(r *rand.Rand, depth int) (ours, gos string) {
	if depth == 0 {
		i := r.IntN(8)
		return []string{"a", "b", "a", "b", "a", "b", "ε", "∅"}[i], []string{"a", "b", "a", "b", "a", "b", "(?:)", "z"}[i]
	}
	e, goE := randomRegex(r, r.IntN(depth))
	f, goF := randomRegex(r, depth-1)
	switch op := []string{"+", " ", " ", "*", "?"}[r.IntN(5)]; op {
	case "+":
		return "(" + e + "+" + f + ")", "(?:" + goE + "|" + goF + ")"
	case " ":
		return "(" + e + " " + f + ")", "(?:" + goE + goF + ")"
	default:
		return f + op, "(?:" + goF + op + ")"
	}
}

func spell(x nf.Input, from, to int) string {
	var b strings.Builder
	for p := from; p < to; p++ {
		b.WriteString(x.At(p).Name)
	}
	return b.String()
}

func TestRegexAgreesWithGo(t *testing.T) {
	words := sample.Every(nf.Word, sample.Letters("a b"), 5)
	for seed := range 500 {
		ours, gos := randomRegex(sample.Rand(seed), 5)
		a, want := parse(t, "regex: "+ours).Automaton, regexp.MustCompile("^"+gos+"$")
		for _, x := range words {
			require.Equal(t, want.MatchString(spell(x, 0, x.Len())), sample.Must(a.Accepts(t.Context(), x)), "%s on %v", ours, x)
		}
	}
}

// inOmega decides whether x is in stem (loop)^w by the definition: from the end
// of some stem, words of loop that are not empty can be cut off for ever. Within
// these small expressions, no shortest word goes round x more than six times.
func inOmega(x nf.Input, stem, loop *regexp.Regexp) bool {
	text := spell(x, 0, 8*x.Len())
	step := func(places map[int]bool, e *regexp.Regexp, least int) map[int]bool {
		next := map[int]bool{}
		for from := range places {
			for to := from + least; to <= len(text); to++ {
				if e.MatchString(text[from:to]) {
					next[min(to, x.Stem()+(to-x.Stem())%(x.Len()-x.Stem()))] = true
				}
			}
		}
		return next
	}
	places := step(map[int]bool{0: true}, stem, 0)
	for range x.Len() { // so many steps must close a cycle
		places = step(places, loop, 1)
	}
	return len(places) > 0
}

func TestOmegaRegexAgreesWithItsDefinition(t *testing.T) {
	lassos, accepted := sample.Every(nf.Lasso, sample.Letters("a b"), 3), 0
	for seed := range 200 {
		r := sample.Rand(seed)
		var branches []string
		var parts []*regexp.Regexp
		for range 2 {
			stem, goStem := randomRegex(r, 2)
			loop, goLoop := randomRegex(r, 3)
			branches = append(branches, fmt.Sprintf("%s (%s)^w", stem, loop))
			parts = append(parts, regexp.MustCompile("^"+goStem+"$"), regexp.MustCompile("^"+goLoop+"$"))
		}
		a := parse(t, "regex: "+strings.Join(branches, " + ")).Automaton
		for _, x := range lassos {
			want := inOmega(x, parts[0], parts[1]) || inOmega(x, parts[2], parts[3])
			require.Equal(t, want, sample.Must(a.Accepts(t.Context(), x)), "%q on %v", branches, x)
			if want {
				accepted++
			}
		}
	}
	assert.Greater(t, accepted, 500)
}

func TestStarOfAUnionHasOneState(t *testing.T) {
	a := parse(t, "regex: ("+repeat(5000, "a%d + ")+"b)*").Automaton
	assert.Equal(t, 1, a.States())
	assert.Len(t, a.Table().Rules, 5001)
}
