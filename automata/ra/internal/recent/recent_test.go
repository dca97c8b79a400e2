package recent

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASetKeepsTheLatestValuesOnly(t *testing.T) {
	var s Set
	for i := range 2*Least + 1 {
		s.Add(strconv.Itoa(i), "often")
	}
	assert.True(t, s.Has("often"))
	assert.True(t, s.Has(strconv.Itoa(Least+1)))
	assert.False(t, s.Has("0"))
}
