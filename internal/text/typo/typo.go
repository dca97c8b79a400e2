// Package typo guesses which word a misspelt one was meant to be.
package typo

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxEdits is the most edits that still count as a slip of the fingers.
const maxEdits = 2

// Nearest returns the word that typed was probably meant to be, or "". Case does not count.
func Nearest(typed string, words []string) string {
	best, least := "", maxEdits+1
	for _, word := range words {
		if len(typed) >= len(word)+least {
			continue
		}
		edits := levenshtein.ComputeDistance(strings.ToLower(typed), strings.ToLower(word))
		if edits < least && 2*edits < len(word) {
			best = word
			least = edits
		}
	}
	return best
}
