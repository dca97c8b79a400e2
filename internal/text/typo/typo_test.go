package typo_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/internal/text/typo"
)

func TestNearest(t *testing.T) {
	words := []string{"logout", "login", "QUIT", "ok"}
	for typed, want := range map[string]string{"logni": "login", "LOGUT": "logout", "QUITT": "QUIT", "quit": "QUIT", "on": "", "lockdown": ""} {
		assert.Equal(t, want, typo.Nearest(typed, words), typed)
	}
}
