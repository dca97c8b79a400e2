package template

import (
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// URL returns the template of a path and a query. It escapes what cannot stand in
// a URL in the literal text too, or else net/url would encode the whole path
// anew, and make a value's %2F a slash.
func URL(t Text) Template {
	const allowed = "-._~!$&'()*+,;=:@/?%[]"
	escaped := Text{Holes: t.Holes}
	for _, literal := range t.Literals {
		var b strings.Builder
		for _, c := range []byte(literal) {
			if isAlphanumeric(rune(c)) || strings.IndexByte(allowed, c) >= 0 {
				b.WriteByte(c)
			} else {
				fmt.Fprintf(&b, "%%%02X", c)
			}
		}
		escaped.Literals = append(escaped.Literals, b.String())
	}
	return uniform(escaped, inURL)
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

// inURL serves a path, a query and a form alike.
func inURL(value string) (string, error) {
	if value == "." || value == ".." {
		return strings.ReplaceAll(value, ".", "%2E"), nil
	}
	return strings.ReplaceAll(url.QueryEscape(value), "+", "%20"), nil
}

// Header returns the template of a header's value.
func Header(name string, t Text) Template {
	bare := inHeader
	if strings.EqualFold(name, "Cookie") {
		bare = inCookie
	}
	return quoting(t, bare, func(value string) (string, error) {
		return inHeader(strings.ReplaceAll(strings.ReplaceAll(value, `\`, `\\`), `"`, `\"`))
	})
}

func inHeader(value string) (string, error) {
	if strings.ContainsFunc(value, isControl) {
		return "", fmt.Errorf("the value %.80q holds a line break or a control character, and cannot go in a header", value)
	}
	return value, nil
}

func inCookie(value string) (string, error) {
	if strings.Contains(value, ";") {
		return "", fmt.Errorf("the value %.80q holds a semicolon, and cannot go in a cookie", value)
	}
	return inHeader(value)
}

// quoting returns a template that escapes a hole by whether it is in double quotes.
func quoting(t Text, bare, quoted escape) Template {
	result := uniform(t, bare)
	inside := false
	for hole, literal := range t.Literals[:len(t.Holes)] {
		for i := 0; i < len(literal); i++ {
			switch literal[i] {
			case '\\':
				i++
			case '"':
				inside = !inside
			}
		}
		if inside {
			result.escapes[hole] = quoted
		}
	}
	return result
}

// JSON returns the template of a JSON text. Outside quotes a value is a number if
// it is spelled like one, and a string otherwise.
func JSON(t Text) Template {
	bare := func(value string) (string, error) {
		if IsNumber(value) {
			return value, nil
		}
		return lex.Quote(value), nil
	}
	return quoting(t, bare, func(value string) (string, error) {
		quoted := lex.Quote(value)
		return quoted[1 : len(quoted)-1], nil
	})
}

// IsNumber reports whether JSON gets a value as a number. It leaves out exponents, since 12e4 is more likely hexadecimal.
func IsNumber(value string) bool {
	return strings.Trim(value, "-.0123456789") == "" && json.Valid([]byte(value))
}

func isJSON(t Text) bool {
	sample, _ := JSON(t).Fill(func(int) string { return "sample" }) // JSON takes any value
	return startsLikeJSON(t) && json.Valid([]byte(sample))
}

func startsLikeJSON(t Text) bool {
	return strings.IndexAny(strings.TrimSpace(t.Literals[0]), "{[") == 0
}

// MediaType guesses the Content-Type of a body.
func MediaType(t Text) string {
	sample := strings.TrimSpace(t.With("sample"))
	switch {
	case startsLikeJSON(t) || strings.HasPrefix(sample, `"`):
		return "application/json"
	case strings.HasPrefix(sample, "<"):
		return "application/xml"
	case strings.Contains(sample, "=") && !strings.ContainsAny(sample, " \n"):
		return "application/x-www-form-urlencoded"
	}
	return "text/plain; charset=utf-8"
}

// A Language is a way to escape a value.
type Language uint8

// The languages of HTTP.
const (
	AsItIs Language = iota
	InURL           // and in a form
	InJSON
	InXML
)

// LanguageOf returns that of a body with a Content-Type.
func LanguageOf(contentType string) Language {
	mediaType, _, _ := strings.Cut(strings.ToLower(contentType), ";")
	switch {
	case strings.Contains(mediaType, "json"):
		return InJSON
	case strings.Contains(mediaType, "urlencoded"):
		return InURL
	case strings.Contains(mediaType, "xml"):
		return InXML
	}
	return AsItIs
}

// Body returns the template of a body with a Content-Type.
func Body(contentType string, t Text) Template {
	switch LanguageOf(contentType) {
	case InJSON:
		return JSON(t)
	case InURL:
		return uniform(t, inURL)
	case InXML:
		return uniform(t, func(value string) (string, error) { return html.EscapeString(value), nil })
	}
	return Verbatim(t)
}
