// Package script writes scripts of POSIX sh. A text that is known only when the script
// runs goes through a variable, so no value is ever read as code.
package script

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/template"
)

// A Function is a helper that a script defines if it uses it.
type Function struct{ Name, Definition string }

// A Script is written from top to bottom. Its zero value is empty.
type Script struct {
	functions   []Function
	body        strings.Builder
	expressions []string // what each marker stands for
}

// Linef adds a line of code.
func (s *Script) Linef(format string, args ...any) { fmt.Fprintf(&s.body, format+"\n", args...) }

// Comment adds a blank line and a comment.
func (s *Script) Comment(text string) { s.Linef("\n%s", comment(text)) }

func comment(text string) string { return "# " + strings.ReplaceAll(text, "\n", "\n# ") }

// Use has a function defined, and returns its name.
func (s *Script) Use(f Function) string {
	if !slices.Contains(s.functions, f) {
		s.functions = append(s.functions, f)
	}
	return f.Name
}

// Text returns the script under a heading.
func (s *Script) Text(heading string) string {
	text := "#!/bin/sh\n" + comment(heading) + "\n"
	for _, f := range s.functions {
		text += "\n" + f.Definition + "\n"
	}
	return text + s.body.String()
}

// A marker is the number of an expression after a run of digits that no text is
// likely to have. No language escapes digits, so a template leaves it whole.
const markerStart = "90817263544536271809"

// Marker returns a text that [Script.Word] turns into the value of a variable, escaped
// for a language. JSON takes it for a number or for a string, as asked.
func (s *Script) Marker(variable string, language template.Language, isNumber bool) string {
	expression := `"$` + variable + `"`
	if f, escapes := escapers[language]; escapes && !isNumber {
		expression = `"$(` + s.Use(f) + " " + expression + `)"`
	}
	s.expressions = append(s.expressions, expression)
	marker := fmt.Sprintf("%s%06d", markerStart, len(s.expressions)-1)
	if isNumber {
		return marker + "1"
	}
	return marker + "x"
}

// Word returns a text, which may have markers, as one word of the script.
func (s *Script) Word(text string) string {
	var word strings.Builder
	quote := func(literal string) {
		if literal != "" {
			word.WriteString(template.ShellWord(literal))
		}
	}
	at := 0
	for _, match := range regexp.MustCompile(markerStart+`(\d{6})[1x]`).FindAllStringSubmatchIndex(text, -1) {
		number, _ := strconv.Atoi(text[match[2]:match[3]]) // Marker wrote it
		quote(text[at:match[0]])
		word.WriteString(s.expressions[number])
		at = match[1]
	}
	quote(text[at:])
	return cmp.Or(word.String(), "''")
}

var escapers = map[template.Language]Function{
	template.InURL: {"in_url", `# in_url TEXT prints a text with percent-encoding.
in_url() {
	printf %s "$1" | od -An -v -tu1 | LC_ALL=C awk '{
		for (i = 1; i <= NF; i++) { c = sprintf("%c", $i + 0); if (c ~ /[A-Za-z0-9._~-]/) printf "%s", c; else printf "%%%02X", $i }
	}'
}`},
	template.InJSON: {"in_json", `# in_json TEXT prints a line as the inside of a JSON string.
in_json() { printf %s "$1" | sed 's/[\\"]/\\&/g; s/	/\\t/g'; }`},
	template.InXML: {"in_xml", `# in_xml TEXT prints a text with the escapes of XML.
in_xml() { printf %s "$1" | sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&#34;/g; s/'"'"'/\&#39;/g'; }`},
}
