package solver

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func TestTooManyLettersToAddIsALimit(t *testing.T) {
	defer func(old int) { maxAdded = old }(maxAdded)
	maxAdded = 3
	for text, over := range map[string]bool{"a b c": false, "a b c d": true, "c |x x": false, "|x |y x y": true} {
		_, err := Extend(t.Context(), nf.Alphabet{}, sample.Must(nf.Parse(nf.Word, text)))
		assert.Equal(t, over, quota.IsLimit(err), text)
	}
}
