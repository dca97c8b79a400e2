package ra

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/internal/fault"
	"github.com/barsat/barsat/internal/text/lex"
)

// The fields of the JSON form, in the order in which they are read.
var (
	jsonFields     = []string{"version", "kind", "max_names", "unfinished", "constants", "inputs", "locations", "initial", "lines", "final"}
	jsonLineFields = []string{"from", "input", "output", "if", "to"}
)

// UnmarshalJSON sets a, which nothing may use yet, to what [Automaton.MarshalJSON]
// wrote. Its errors are those of [Parse].
func (a *Automaton) UnmarshalJSON(data []byte) error {
	if a == nil {
		return errNoAutomaton
	}
	parsed, err := read(string(data), (*draft).readJSON)
	if err == nil {
		*a = *parsed
	}
	return err
}

func (d *draft) readJSON(text string) error {
	if err := checkJSON(text); err != nil {
		return err
	}
	fields, err := newJSONValue(text, 0).object(jsonFields)
	if err != nil {
		return err
	}
	if _, ok := fields["kind"]; !ok {
		return faultf(fault.WholeText, `there is no "kind"; give "machine", or "register" for an acceptor`)
	}
	for _, name := range jsonFields {
		if value, ok := fields[name]; ok {
			if err := d.readJSONField(name, value); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkJSON(text string) error {
	err := json.Unmarshal([]byte(text), &struct{}{})
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return faultf(max(0, int(syntax.Offset)-1), "the JSON is broken: %v", syntax)
	}
	return nil
}

func (d *draft) readJSONField(name string, v jsonValue) error {
	calls := func(add func(callText) error) error {
		return v.array(func(item jsonValue) error {
			c, err := item.call()
			if err != nil {
				return err
			}
			return add(c)
		})
	}
	scalar := word{text: strings.Trim(v.text, `"`), at: v.at}
	switch name {
	case "version":
		return checkVersion(scalar)
	case "kind":
		return d.setKind(scalar)
	case "max_names":
		return d.setMaxNames(scalar)
	case "unfinished":
		return d.setUnfinished(scalar)
	case "constants":
		return calls(d.addConstant)
	case "inputs":
		d.inputsDeclared = true
		return calls(d.declareInput)
	case "locations":
		return calls(d.declareLocation)
	case "initial":
		return calls(d.addInitial)
	case "final":
		return calls(d.addFinal)
	}
	return v.array(func(item jsonValue) error {
		l, err := item.line()
		if err != nil {
			return err
		}
		return d.addLine(l)
	})
}

// A jsonValue is the text of a value that is known to be well formed, with its
// offset for errors, which encoding/json would not give.
type jsonValue struct {
	text string
	at   int
}

func newJSONValue(text string, at int) jsonValue {
	rest := strings.TrimLeft(text, " \t\n")
	return jsonValue{strings.TrimSpace(rest), at + len(text) - len(rest)}
}

// parts calls visit with each value, and each key, in an array or an object.
func (v jsonValue) parts(visit func(jsonValue) error) error {
	start, depth := 1, 0
	for i, c := range lex.Unquoted(v.text) {
		switch c {
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
		if depth > 1 || depth == 1 && c != ',' && c != ':' {
			continue
		}
		if part := newJSONValue(v.text[start:i], v.at+start); part.text != "" {
			if err := visit(part); err != nil {
				return err
			}
		}
		start = i + 1
	}
	return nil
}

func (v jsonValue) array(visit func(jsonValue) error) error {
	if v.text[0] != '[' {
		return faultf(v.at, "expected an array")
	}
	return v.parts(visit)
}

func (v jsonValue) object(known []string) (map[string]jsonValue, error) {
	if v.text[0] != '{' {
		return nil, faultf(v.at, "expected an object with the fields %s", strings.Join(known, ", "))
	}
	fields, field := map[string]jsonValue{}, ""
	err := v.parts(func(part jsonValue) error {
		if field != "" {
			fields[field] = part
			field = ""
			return nil
		}
		key, err := part.name()
		_, repeated := fields[key.text]
		switch {
		case err != nil:
			return err
		case !slices.Contains(known, key.text):
			return faultf(key.at, "unknown field %v; %s", key, suggest(key.text, known, "the fields are "+strings.Join(known, ", ")))
		case repeated:
			return faultf(key.at, "this is a second field %v; keep one", key)
		}
		field = key.text
		return nil
	})
	maps.DeleteFunc(fields, func(name string, v jsonValue) bool { return v.text == "null" && name != "to" })
	return fields, err
}

func (v jsonValue) name() (word, error) {
	if v.text[0] != '"' {
		return word{}, faultf(v.at, "expected a string")
	}
	s := lex.Scanner{Text: v.text}
	text, err := s.Name()
	if err != nil {
		return word{}, faultf(v.at, "%v", err)
	}
	return word{text: text, at: v.at, quoted: true}, nil
}

func (v jsonValue) word() (word, error) {
	switch v.text[0] {
	case 'n':
		return word{text: lex.Blank, at: v.at}, nil
	case '{':
		fields, err := v.object([]string{"new"})
		if err != nil || len(fields) == 0 {
			return word{}, faultf(v.at, `expected a string, null, or an object such as {"new": "x"}`)
		}
		w, err := fields["new"].name()
		w.bar = true
		return w, err
	}
	return v.name()
}

// call reads ["put", "x"], or a name alone.
func (v jsonValue) call() (callText, error) {
	if v.text[0] == '"' {
		name, err := v.name()
		return callText{name: name}, err
	}
	var words []word
	err := v.array(func(item jsonValue) error {
		if len(words) > maxArguments {
			return faultf(item.at, "%v has over %d arguments", words[0], maxArguments)
		}
		w, err := item.word()
		words = append(words, w)
		return err
	})
	if err == nil && (len(words) == 0 || words[0].bar || words[0].blank()) {
		err = faultf(v.at, `expected a name and then its arguments, as in ["put", "x"]`)
	}
	if err != nil {
		return callText{}, err
	}
	return callText{words[0], words[1:]}, nil
}

func (v jsonValue) line() (writtenLine, error) {
	var l writtenLine
	fields, err := v.object(jsonLineFields)
	if err != nil {
		return l, err
	}
	calls := map[string]*callText{}
	for _, name := range jsonLineFields {
		field, ok := fields[name]
		switch {
		case !ok && name != "output" && name != "if":
			err = faultf(v.at, "this line has no field %q", name)
		case !ok || field.text == "null":
		case name == "if":
			l.conditions, err = field.conditions()
		default:
			calls[name] = &callText{}
			*calls[name], err = field.call()
		}
		if err != nil {
			return l, err
		}
	}
	return writtenLine{*calls["from"], *calls["input"], calls["output"], calls["to"], l.conditions}, nil
}

func (v jsonValue) conditions() ([]writtenCondition, error) {
	var conditions []writtenCondition
	err := v.array(func(item jsonValue) error {
		c, err := item.call()
		switch {
		case err != nil:
			return err
		case len(c.args) != 2 || !slices.Contains(relationSigns[:], c.args[0].text):
			return faultf(item.at, `expected a condition such as ["a", "=", "b"] or ["a", "!=", "b"]`)
		case len(conditions) == maxConditions:
			return faultf(item.at, "this line has over %d conditions", maxConditions)
		}
		relation := Relation(slices.Index(relationSigns[:], c.args[0].text))
		conditions = append(conditions, writtenCondition{relation, c.name, c.args[1]})
		return nil
	})
	return conditions, err
}
