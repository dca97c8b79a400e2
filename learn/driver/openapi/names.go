package openapi

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// words splits a name in any of the usual styles, and puts it in lower case:
// projectID, project-id and project_id all give project and id.
func words(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && !unicode.IsUpper(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// plurals are the endings of English plurals and of their singulars. The first that fits holds.
var plurals = [][2]string{
	{"ies", "y"}, {"sses", "ss"}, {"tuses", "tus"}, {"xes", "x"}, {"tches", "tch"}, {"nches", "nch"}, {"shes", "sh"},
	{"ss", "ss"}, {"us", "us"}, {"is", "is"}, {"s", ""},
}

// noun returns what a name stands for, alike for all its spellings: order_item for OrderItems.
func noun(name string) string {
	joined := strings.Join(words(name), "_")
	for _, ending := range plurals {
		if stem, ok := strings.CutSuffix(joined, ending[0]); ok && stem != "" {
			return stem + ending[1]
		}
	}
	return joined
}

// identifiers are the words for what tells a thing from others of its kind, the commonest first.
var identifiers = append(slices.Clip(generatedIdentifiers), "key", "slug", "name", "code", "number")

// generatedIdentifiers are those that a service makes up, as a rule.
var generatedIdentifiers = []string{"id", "uuid", "guid", "uid"}

// splitIdentifier splits project_id into project and id. Either part may be missing.
// Of a choice such as id_or_slug, it takes the first.
func splitIdentifier(name string) (thing, identifier string) {
	first, _, _ := strings.Cut(noun(name), "_or_")
	parts := strings.Split(first, "_")
	last := len(parts) - 1
	if slices.Contains(identifiers, parts[last]) {
		return strings.Join(parts[:last], "_"), parts[last]
	}
	return first, ""
}

// A namer hands out names that differ from each other.
type namer map[string]int

func (n namer) unique(name string) string {
	n[name]++
	if n[name] == 1 {
		return name
	}
	return n.unique(name + "_" + strconv.Itoa(n[name]))
}

// uniqueSort is unique for a name that must not end in a digit, as barsat's values add a number.
func (n namer) uniqueSort(name string) string {
	for n[name] > 0 {
		name = "other_" + name
	}
	return n.unique(name)
}

// sortName returns a name that a hole can have.
func sortName(noun string) string {
	name := strings.Trim(lettersOnly(noun), "_")
	if name == "" || name == "job" || name == "env" { // drivers have holes of these names
		return name + "_id"
	}
	return name
}

func lettersOnly(noun string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || 'a' <= r && r <= 'z' {
			return r
		}
		return -1
	}, noun)
}
