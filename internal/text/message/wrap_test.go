package message_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/internal/text/message"
)

func TestTextWordsOnlyTheInnermostErrors(t *testing.T) {
	shout := func(err error) string { return strings.ToUpper(err.Error()) }
	late, lost := errors.New("late"), errors.New("lost")
	for want, err := range map[string]error{
		"LATE":                 late,
		"late.log:3: LATE":     message.Errorf("%s:%d: %w", "late.log", 3, late),
		"a: LATE; b: LOST":     message.Errorf("a: %w; %w", late, message.Errorf("b: %w", lost)),
		"LATE\n100%: LOST":     errors.Join(late, message.Errorf("%s: %w", "100%", lost)),
		"in: LATE":             fmt.Errorf("%w", message.Errorf("in: %w", late)),
		"OTHER: LATE AND LOST": fmt.Errorf("other: %w and %w", late, lost),
	} {
		assert.Equal(t, want, message.Text(err, shout))
		assert.Equal(t, err.Error(), message.Text(err, error.Error))
		assert.ErrorIs(t, err, late)
		assert.NotErrorIs(t, err, io.EOF)
	}
}
