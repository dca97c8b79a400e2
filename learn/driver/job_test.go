package driver

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// The kernel picks each at random from some thousands, so of 1,000 it repeats many.
func TestNoTwoJobsGetOnePort(t *testing.T) {
	var given ports
	seen := map[string]bool{}
	for range 1000 {
		port, err := given.take()
		require.NoError(t, err)
		require.False(t, seen[port])
		seen[port] = true
	}
}
