package openapi

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
)

// A value is text with holes, before it is escaped for its place in a request.
type value []piece

type piece struct {
	text   string
	isHole bool
}

func fixed(text string) value { return value{{text: text}} }

// escaped leaves the holes, which the driver escapes when it fills them.
func (v value) escaped(escape func(string) string) string {
	var b strings.Builder
	for _, p := range v {
		if p.isHole {
			b.WriteString(p.text)
		} else {
			b.WriteString(escape(p.text))
		}
	}
	return b.String()
}

// The lengths between which barsat's spelling of a text lies.
const shortestText, longestText = 8, 32

// textFrame returns what goes round a value of barsat's to make a text that a schema allows, if anything does.
func textFrame(name string, s *description.Schema) (before, after string, ok bool) {
	if s.Type != description.String || s.Fixed || s.Patterns || orElse(s.MaxLength, longestText) < longestText {
		return "", "", false
	}
	switch formatOf(name, s) {
	case "email":
		return "", "@example.com", true
	case "uri", "url":
		return "https://example.com/", "", true
	case "", "password":
		return padding(orElse(s.MinLength, 0) - shortestText), "", true
	}
	return "", "", false
}

// impliedFormats go by the last word of a name, as many descriptions give a format in prose only.
var impliedFormats = map[string]string{"email": "email", "url": "url", "uri": "uri", "date": "date", "at": "date-time"}

func formatOf(name string, s *description.Schema) string {
	parts := words(name)
	if s.Format != "" || len(parts) == 0 {
		return s.Format
	}
	return impliedFormats[parts[len(parts)-1]]
}

// formatSamples has a value for each of JSON Schema's and OpenAPI's usual formats.
// Dates lie ahead, as an expiry must. Hosts and addresses are those that RFCs 2606, 3849 and 5737 keep for examples.
var formatSamples = map[string]string{
	"date": "2099-01-01", "date-time": "2099-01-01T00:00:00Z", "time": "00:00:00Z", "duration": "P1D",
	"uuid": "00000000-0000-4000-8000-000000000000", "email": "user@example.com", "hostname": "example.com",
	"uri": "https://example.com/", "url": "https://example.com/", "ipv4": "192.0.2.1", "ipv6": "2001:db8::1", "byte": "AAAA",
}

// sample returns a scalar that a schema allows. Of a pattern, only an example can be sure.
func sample(name string, s *description.Schema) string {
	switch s.Type {
	case description.Boolean:
		return strconv.FormatBool(strings.EqualFold(s.Example, "true"))
	case description.Integer, description.Number:
		n, err := strconv.ParseFloat(s.Example, 64)
		if err != nil {
			n = min(max(1, orElse(s.Minimum, 1)), orElse(s.Maximum, math.MaxFloat64))
			step := orElse(s.MultipleOf, 0)
			if step > 0 {
				n = math.Ceil(n/step) * step
			}
		}
		if math.IsNaN(n) || math.IsInf(n, 0) {
			n = 1
		}
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return cmp.Or(s.Example, formatSamples[formatOf(name, s)], padding(max(1, orElse(s.MinLength, 1))))
}

// longestPadding keeps a driver short, whatever length a schema asks for.
const longestPadding = 1024

func padding(length float64) string {
	if !(length > 0) {
		return ""
	}
	return strings.Repeat("x", int(min(length, longestPadding)))
}

func orElse(n *float64, otherwise float64) float64 {
	if n == nil {
		return otherwise
	}
	return *n
}
