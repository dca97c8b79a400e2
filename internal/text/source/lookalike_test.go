package source_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/internal/text/source"
)

func TestFindLookAlike(t *testing.T) {
	for text, want := range map[string]string{
		"é∣a":      "∣ (U+2223) only looks like |; type that",
		"é｜a":      "｜ (U+FF5C) only looks like |; type that",
		"é→q":      "→ (U+2192) only looks like ->; type that",
		"é“a”":     `“ (U+201C) only looks like "; type that`,
		"éﬁnal":    "ﬁ (U+FB01) only looks like fi; type that",
		"é𝑎":       "𝑎 (U+1D44E) only looks like a; type that",
		"é\u00a0q": "U+00A0 only looks like a space; type a plain one",
		"é\u200bq": "U+200B is an invisible character; remove it",
	} {
		l, ok := source.FindLookAlike(text)
		assert.True(t, ok, text)
		assert.Equal(t, len("é"), l.Offset, text)
		assert.Equal(t, want, l.String())
	}
	_, ok := source.FindLookAlike(`p |a -> "q" é ε 𝜀 名 😀 ω ∅`)
	assert.False(t, ok)
}

func TestRetype(t *testing.T) {
	assert.Equal(t, `é |a -> "final"`, source.Retype("é\u00a0∣a → “ﬁ\u00adnal”"))
}
