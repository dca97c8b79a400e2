package drat

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyRefutationsPass(t *testing.T) {
	const three = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n"
	const four = three + "-1 -2 0\n"
	assert.NoError(t, Check(four, "1 0\n0\n"))
	assert.NoError(t, Check(four, "3 1 0\n1 0\n0\n"))
	for _, proof := range []string{"", "0\n", "1 0\n", "1\n0\n", "d 1 2 0\n1 0\n0\n", "d 1 3 0\n1 0\n0\n"} {
		assert.Error(t, Check(four, proof), proof)
	}
	assert.ErrorContains(t, Check(three, "1 0\n-2 0\n0\n"), `"-2 0\n" does not follow`)
}
