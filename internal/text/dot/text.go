package dot

import (
	"fmt"
	"html"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Attr is an attribute of a graph, a node or an edge, ready to be written.
type Attr struct{ key, value string }

// Set returns an attribute whose value is the program's own, such as a shape or a colour.
func Set(key, value string) Attr {
	if isIdentifier(value) {
		return Attr{key, value}
	}
	return Attr{key, quote(value)}
}

// Text returns an attribute that Graphviz shows as text, whatever is in it. A line
// end starts a new line.
func Text(key, text string) Attr { return Attr{key, quote(text)} }

// HTML returns an attribute that Graphviz reads as an HTML label. LearnLib and
// AALpy cannot read one, so it is for pictures only.
func HTML(key string, m Markup) Attr { return Attr{key, "<" + string(m) + ">"} }

// quote returns text as a quoted string. AALpy ends a string at an escaped quote,
// and LearnLib reads on past a last backslash, so these two become entities.
func quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	mayHoldEntity := strings.Contains(text, ";")
	for i, r := range text {
		switch {
		case r == '"':
			b.WriteString("&quot;")
		case r == '&' && mayHoldEntity:
			b.WriteString("&amp;")
		case r == '\\' && i == len(text)-1:
			b.WriteString("&#92;&#92;") // Graphviz expands escapes after entities
		case r == '\\':
			b.WriteString(`\\`)
		case r == '\n':
			b.WriteString(`\n`)
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteByte('"')
	return b.String()
}

// maxRun keeps the lines of a string below the 16 KiB that Graphviz can scan.
const maxRun = 16_000

// fold breaks a long quoted string with escaped line ends, which Graphviz drops.
func fold(quoted string) string {
	var lines []string
	for len(quoted) > maxRun {
		n := maxRun
		for !utf8.RuneStart(quoted[n]) {
			n--
		}
		backslashes := n - len(strings.TrimRight(quoted[:n], `\`))
		n -= backslashes % 2 // keep an escape in one piece
		lines = append(lines, quoted[:n])
		quoted = quoted[n:]
	}
	return strings.Join(append(lines, quoted), "\\\n")
}

// Markup is part of an HTML label. Users' text gets into it only through [Escape].
type Markup string

// Break starts a new line of an HTML label.
const Break Markup = "<br/>"

// Escape returns markup that shows text as it is.
func Escape(text string) Markup {
	// Graphviz expands backslashes even here, and takes a lone ] for an empty label.
	text = strings.ReplaceAll(html.EscapeString(text), `\`, `\\`)
	return Markup(strings.ReplaceAll(text, "]", "&#93;"))
}

// Bold returns m in bold.
func Bold(m Markup) Markup { return "<b>" + m + "</b>" }

// Colored returns m in a colour.
func Colored(color string, m Markup) Markup {
	return `<font color="` + Escape(color) + `">` + m + "</font>"
}

// Sized returns m in a size, given in points.
func Sized(points int, m Markup) Markup {
	return Markup(fmt.Sprintf(`<font point-size="%d">%s</font>`, points, m))
}

// Join returns the parts with a separator between them.
func Join(parts []Markup, separator Markup) Markup {
	var b strings.Builder
	for i, part := range parts {
		if i > 0 {
			b.WriteString(string(separator))
		}
		b.WriteString(string(part))
	}
	return Markup(b.String())
}

// Confusable reports, for each of some distinct labels, whether AALpy would fail on
// it or take it for another. AALpy drops outer braces, and reads digits as a number.
func Confusable(labels []string) []bool {
	readings := make([]string, len(labels))
	count := map[string]int{}
	for i, text := range labels {
		if len(text) > 1 && text[0] == '{' && text[len(text)-1] == '}' {
			text = text[1 : len(text)-1]
		}
		if isAll(text, unicode.IsNumber) {
			text = strings.TrimLeft(text[:len(text)-1], "0") + text[len(text)-1:]
		}
		readings[i] = text
		count[text]++
	}
	confusable := make([]bool, len(labels))
	for i, text := range readings {
		oddDigits := isAll(text, unicode.IsNumber) && utf8.RuneCountInString(text) < len(text)
		confusable[i] = oddDigits || count[text] > 1 && text != labels[i]
	}
	return confusable
}

func isAll(text string, is func(rune) bool) bool {
	return text != "" && strings.TrimFunc(text, is) == ""
}
