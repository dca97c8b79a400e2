package ra

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// MarshalJSON returns the JSON form of a, which [Parse] reads. It has the parts
// of the .ra text, with ["put", "x"] for put(x), {"new": "x"} for |x, and null for
// _ and for "...".
func (a *Automaton) MarshalJSON() ([]byte, error) {
	if a == nil {
		return nil, errNoAutomaton
	}
	d := &a.def
	var locations []callText
	for q := range d.Locations {
		locations = append(locations, a.spellLocation(q))
	}
	b := fmt.Appendf(nil, `{"kind":"%v","constants":%s,"inputs":%s`, d.Kind, jsonArray(d.Constants, lex.Quote), jsonArray(each(d.Inputs, Input.spell), callText.json))
	if d.MaxNames > 0 {
		b = fmt.Appendf(b, `,"max_names":%d`, d.MaxNames)
	}
	if d.Unfinished {
		b = append(b, `,"unfinished":true`...)
	}
	b = fmt.Appendf(b, `,"locations":%s,"initial":%s`, jsonArray(locations, callText.json), jsonArray(each(d.Initial, a.spellInitial), callText.json))
	if d.Kind == Acceptor {
		b = fmt.Appendf(b, `,"final":%s`, jsonArray(d.finalNames(), lex.Quote))
	}
	b = append(b, `,"lines":[`...)
	for line := range d.Lines {
		if line > 0 {
			b = append(b, ',')
		}
		b = append(b, a.spellLine(line).json()...)
	}
	return append(b, "]}"...), nil
}

func (d *Definition) finalNames() []string {
	var names []string
	for _, q := range d.Locations {
		if q.Final {
			names = append(names, q.Name)
		}
	}
	return names
}

func jsonArray[T any](items []T, encode func(T) string) string {
	return "[" + strings.Join(each(items, encode), ",") + "]"
}

func (w word) json() string {
	switch {
	case w.blank():
		return "null"
	case w.bar:
		return `{"new":` + lex.Quote(w.text) + "}"
	}
	return lex.Quote(w.text)
}

func (c callText) json() string { return jsonArray(append([]word{c.name}, c.args...), word.json) }

func (c writtenCondition) json() string {
	return jsonArray([]word{c.left, named(relationSigns[c.relation]), c.right}, word.json)
}

func (w writtenLine) json() string {
	text := `{"from":` + w.from.json() + `,"input":` + w.input.json()
	if w.output != nil {
		text += `,"output":` + w.output.json()
	}
	if len(w.conditions) > 0 {
		text += `,"if":` + jsonArray(w.conditions, writtenCondition.json)
	}
	if w.taken > 0 {
		text += `,"taken":` + strconv.Itoa(w.taken)
	}
	if w.to == nil {
		return text + `,"to":null}`
	}
	return text + `,"to":` + w.to.json() + "}"
}
