package template

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Shell returns the template of a command of sh, or of cmd on Windows.
//
// For sh each value is assigned to a variable ahead of the command, and its hole
// refers to that. So even where the quoting round a hole is misjudged, no value
// is read as code.
func Shell(t Text) (Template, error) {
	if runtime.GOOS == "windows" {
		return uniform(t, inCmd), nil
	}
	places, err := shellPlaces(t)
	if err != nil {
		return Template{}, err
	}
	result := uniform(Text{Literals: slices.Clone(t.Literals), Holes: t.Holes}, inVariable)
	result.variables = true
	for i, place := range places {
		result.text.Literals[i] += place.reference(variable(i))
		if place.context == arithmetic {
			result.escapes[i] = inArithmetic
		}
	}
	return result, nil
}

// ShellCommand returns a command of sh whose holes refer to variables that are set already.
func ShellCommand(t Text, variable func(hole int) string) (string, error) {
	places, err := shellPlaces(t)
	if err != nil {
		return "", err
	}
	return t.Join(func(hole int) string { return places[hole].reference(variable(hole)) }), nil
}

// FromEnvironment has the shell take a hole's value from its environment, so that no
// list of processes shows it. It changes no other template.
func (t Template) FromEnvironment(hole int, name string) {
	if t.variables {
		t.escapes[hole] = func(string) (string, error) { return `"$` + name + `"`, nil }
	}
}

// NeedsQuotes reports whether the template is of sh, and one of the values is more than a plain word.
func (t Template) NeedsQuotes(values []string) bool {
	return t.variables && slices.ContainsFunc(values, func(value string) bool { return strings.ContainsFunc(value, maybeSyntax) })
}

// maybeSyntax reports whether sh may read a character as more than itself.
func maybeSyntax(r rune) bool {
	return r < utf8.RuneSelf && !isAlphanumeric(r) && !strings.ContainsRune("_-+.:/@", r)
}

// A shellPlace is where a hole stands in a command.
type shellPlace struct {
	context shellContext
	nested  bool // it is in or after a substitution, whose end shells see differently
}

func shellPlaces(t Text) ([]shellPlace, error) {
	var places []shellPlace
	s := shellScanner{open: []shellContext{commands}, atCommand: true}
	for i, hole := range t.Holes {
		s.scan(t.Literals[i])
		switch {
		case s.escaped:
			return nil, fmt.Errorf(`the \ before %v would escape a value; write \\ or leave it out`, hole)
		case s.context() == quotedDocument:
			return nil, errors.New("a here-document with a quoted delimiter cannot take a value; take the quotes off the delimiter")
		case s.context() == dollarQuotes:
			return nil, fmt.Errorf("shells differ on $'…', so it cannot take a value; close it before %v", hole)
		}
		places = append(places, shellPlace{s.context(), s.nested})
	}
	return places, nil
}

// reference returns what expands to a variable's value there, as one word and no pattern.
func (p shellPlace) reference(variable string) string {
	plain := "${" + variable + "}"
	quoted := `"` + plain + `"`
	if p.nested {
		quoted = "${" + variable + "+" + quoted + "}" // which is right inside double quotes and outside them
	}
	switch {
	case p.context == singleQuotes:
		return "'" + quoted + "'"
	case p.context == arithmetic, !p.nested && (p.context == doubleQuotes || p.context == hereDocument):
		return plain
	}
	return quoted
}

func variable(hole int) string { return "barsat_" + strconv.Itoa(hole+1) }

func assignments(quoted []string) string {
	var b strings.Builder
	for i, value := range quoted {
		b.WriteString(variable(i) + "=" + value + "; ")
	}
	return b.String()
}

func inVariable(value string) (string, error) {
	if strings.Contains(value, "\x00") {
		return "", fmt.Errorf("the value %.80q holds a NUL, and cannot go in a command", value)
	}
	return ShellWord(value), nil
}

// ShellWord quotes a text as one word of sh.
func ShellWord(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// inArithmetic takes only numbers, since some shells evaluate a variable's text there.
func inArithmetic(value string) (string, error) {
	if !IsNumber(value) {
		return "", fmt.Errorf(`the value %.80q is no number, and cannot go in $(( )); give its sort spell = "{}"`, value)
	}
	return value, nil
}

// inCmd takes only values that need no quoting, since cmd has none that always works.
func inCmd(value string) (string, error) {
	if strings.ContainsFunc(value, func(r rune) bool { return r < 0x80 && !isAlphanumeric(r) && !strings.ContainsRune(`_-+.:/\@~`, r) }) {
		return "", fmt.Errorf("the value %.80q holds a character that cmd may read as syntax, and cannot go in a command", value)
	}
	return value, nil
}
