package driver

import (
	"encoding/base64"
	"errors"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// secretName names the holes that the environment fills, as in {env.API_TOKEN}.
const secretName = "env"

// isSecret reports whether a hole's label is spelled as a variable of the environment is.
// With any other, as in {env.1}, env is a sort.
func isSecret(h template.Hole) bool {
	isOther := func(c rune) bool { return c != '_' && (c < 'A' || c > 'Z') && (c < '0' || c > '9') }
	return h.Name == secretName && h.Label != "" && !unicode.IsDigit(rune(h.Label[0])) && !strings.ContainsFunc(h.Label, isOther)
}

func unsetSecret(v *document.Value, h template.Hole) error {
	return v.PartErrorf(h.String(), "the environment has no %s, or it is empty; set it, as with export %[1]s=…", h.Label)
}

// secret returns the value of a secret. A driver can be checked without it.
func (r *specReader) secret(v *document.Value, h template.Hole) string {
	value := os.Getenv(h.Label)
	switch {
	case value == "" && r.job.isSample:
		return h.Label
	case value == "":
		r.fail(unsetSecret(v, h))
	case strings.ContainsAny(value, "\r\n") && !r.job.isSample:
		r.fail(v.PartErrorf(h.String(), "%s holds a line break; set it without one", h.Label))
	default:
		r.secrets = r.secrets.with(value, h)
	}
	return value
}

// secrets has each secret as it is and in base64, the longest first.
type secrets []disguise

// A disguise is a text, and the hole that is shown in its place.
type disguise struct {
	text string
	hole template.Hole
}

// variables returns the names of the secrets, sorted.
func (s secrets) variables() (names []string) {
	for _, d := range s {
		names = append(names, d.hole.Label)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (s secrets) with(value string, hole template.Hole) secrets {
	for _, text := range append(inBase64(value), value) {
		if d := (disguise{text, hole}); !slices.Contains(s, d) {
			s = append(s, d)
		}
	}
	slices.SortStableFunc(s, func(a, b disguise) int { return len(b.text) - len(a.text) })
	return s
}

// inBase64 returns the characters that a text alone decides, for each of the three offsets
// that it may have in base64, as in a header of Basic authentication.
func inBase64(text string) (parts []string) {
	const group, bits = 3, 6
	for offset := range group {
		encoded := base64.RawStdEncoding.EncodeToString([]byte(strings.Repeat(" ", offset) + text))
		part := encoded[(8*offset+bits-1)/bits : 8*(offset+len(text))/bits]
		if len(part) >= unmistakable {
			parts = append(parts, part)
		}
	}
	return parts
}

// unmistakable is the length from which a secret is concealed inside a word too. A
// shorter one, such as "test", may well be part of another.
const unmistakable = 8

// conceal puts its hole in place of each secret.
func (s secrets) conceal(text string) string {
	for _, d := range s {
		text = replaceSpelled(text, d.text, d.hole.String(), func(before, after string) bool {
			return len(d.text) >= unmistakable || isWholeWord(before, d.text, after)
		})
	}
	return text
}

// concealCut is conceal for a text whose start or end may have been cut off in the middle of a secret.
func (s secrets) concealCut(text string) string {
	const ellipsis = "…" // as last words mark a cut
	text = s.conceal(text)
	for _, d := range s {
		for size := len(d.text) - 1; size >= unmistakable/2; size-- {
			if rest, isCut := strings.CutPrefix(text, ellipsis+d.text[len(d.text)-size:]); isCut {
				text = ellipsis + d.hole.String() + rest
			}
			if rest, isCut := strings.CutSuffix(text, d.text[:size]); isCut {
				text = rest + d.hole.String()
			}
		}
	}
	return text
}

// concealError returns an error that shows no secret. An [*Error] is changed in place.
func (s secrets) concealError(err error) error {
	if err == nil || len(s) == 0 {
		return err
	}
	if failure, ok := errors.AsType[*Error](err); ok {
		failure.Cause, failure.Sent, failure.LastWords = s.conceal(failure.Cause), s.conceal(failure.Sent), s.concealCut(failure.LastWords)
	}
	if concealed := s.conceal(err.Error()); concealed != err.Error() {
		return errors.New(concealed)
	}
	return err
}
