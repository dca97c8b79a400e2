package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/learn/machine"
)

func TestTheTimeLeftFollowsThePace(t *testing.T) {
	var p pace
	after := func(elapsed time.Duration, sent, left int) string {
		return p.timeLeft(time.Unix(1, 0).Add(elapsed), machine.Progress{Counts: machine.Counts{TestInputs: sent}, InputsLeft: left})
	}
	assert.Empty(t, after(0, 5, 9000))
	assert.Equal(t, "; up to 2m40s left if the tests pass", after(20*time.Second, 1005, 8000))
	assert.Empty(t, after(time.Minute, 3005, 0))
}
