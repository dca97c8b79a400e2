package spare_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/internal/numbered/spare"
)

func TestSpareNames(t *testing.T) {
	var names []string
	for name := range spare.Names(func(name string) bool { return name > "a1" && name < "z" }) {
		if names = append(names, name); len(names) == 4 {
			break
		}
	}
	assert.Equal(t, []string{"a", "z", "a1", "z1"}, names)
}
