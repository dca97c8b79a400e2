package ra

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/lex"
)

// The fields of the JSON form, in the order in which they are read.
var (
	jsonFields     = []string{"version", "kind", "max_names", "unfinished", "constants", "inputs", "locations", "initial", "lines", "final"}
	jsonLineFields = []string{"from", "input", "output", "if", "taken", "to"}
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
	r := jsonReader{jsonwalk.New(text)}
	offsets := map[string]int{}
	err := r.object(jsonFields, func(name string) error {
		offsets[name] = r.Offset()
		return r.Skip()
	})
	if err := cmp.Or(err, r.End("the end of the text after one automaton")); err != nil {
		return err
	}
	if _, ok := offsets["kind"]; !ok {
		return faultf(fault.WholeText, `there is no "kind"; give "machine", or "register" for an acceptor`)
	}
	for _, name := range jsonFields {
		if offset, ok := offsets[name]; ok {
			r.Reset(text, offset)
			if err := d.readJSONField(name, r); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *draft) readJSONField(name string, r jsonReader) error {
	switch name {
	case "version":
		return r.scalar(checkVersion)
	case "kind":
		return r.scalar(d.setKind)
	case "max_names":
		return r.scalar(d.setMaxNames)
	case "unfinished":
		return r.scalar(d.setUnfinished)
	case "constants":
		return r.calls(d.addConstant)
	case "inputs":
		d.inputsDeclared = true
		return r.calls(d.declareInput)
	case "locations":
		return r.calls(d.declareLocation)
	case "initial":
		return r.calls(d.addInitial)
	case "final":
		return r.calls(d.addFinal)
	}
	return r.Array("an array", func() error {
		l, err := r.line()
		if err != nil {
			return err
		}
		return d.addLine(l)
	})
}

// A jsonReader reads the parts of the JSON form.
type jsonReader struct{ *jsonwalk.Walker }

// object calls field to read each value. A null stands for no field, but under "to".
func (r jsonReader) object(known []string, field func(name string) error) error {
	if r.Peek() != '{' {
		return r.Expected("an object with the fields " + strings.Join(known, ", "))
	}
	var seen []string
	return r.Object("", func(v jsonwalk.Value) error {
		key := word{text: v.Text, at: v.Offset, quoted: true}
		switch {
		case !slices.Contains(known, key.text):
			return faultf(key.at, "unknown field %v; %s", key, suggest(key.text, known, "the fields are "+strings.Join(known, ", ")))
		case slices.Contains(seen, key.text):
			return faultf(key.at, "this is a second field %v; keep one", key)
		}
		seen = append(seen, key.text)
		if r.Peek() == 'n' && key.text != "to" {
			return r.Skip()
		}
		return field(key.text)
	})
}

func (r jsonReader) scalar(use func(word) error) error {
	v, err := r.Raw()
	if err != nil {
		return err
	}
	return use(word{text: strings.Trim(v.Text, `"`), at: v.Offset})
}

func (r jsonReader) name() (word, error) {
	v, err := r.String("a string")
	// A clone, or the automaton would keep the whole text alive.
	return word{text: strings.Clone(lex.Canonical(v.Text)), at: v.Offset, quoted: true}, err
}

func (r jsonReader) word() (word, error) {
	w := word{text: lex.Blank, at: r.Offset()}
	switch r.Peek() {
	case 'n':
		return w, r.Skip()
	case '{':
		err := r.object([]string{"new"}, func(string) (err error) {
			w, err = r.name()
			w.bar = true
			return err
		})
		if err == nil && !w.bar {
			err = faultf(w.at, `expected a string, null, or an object such as {"new": "x"}`)
		}
		return w, err
	}
	return r.name()
}

// call reads ["put", "x"], or a name alone.
func (r jsonReader) call() (callText, error) {
	if r.Peek() == '"' {
		name, err := r.name()
		return callText{name: name}, err
	}
	at := r.Offset()
	var words []word
	err := r.Array("an array", func() error {
		if len(words) > maxArguments {
			return faultf(r.Offset(), "%v has over %d arguments", words[0], maxArguments)
		}
		w, err := r.word()
		words = append(words, w)
		return err
	})
	if err == nil && (len(words) == 0 || words[0].bar || words[0].blank()) {
		err = faultf(at, `expected a name and then its arguments, as in ["put", "x"]`)
	}
	if err != nil {
		return callText{}, err
	}
	return callText{words[0], words[1:]}, nil
}

func (r jsonReader) calls(use func(callText) error) error {
	return r.Array("an array", func() error {
		c, err := r.call()
		if err != nil {
			return err
		}
		return use(c)
	})
}

func (r jsonReader) line() (writtenLine, error) {
	at := r.Offset()
	var conditions []writtenCondition
	var taken int
	calls := map[string]*callText{}
	err := r.object(jsonLineFields, func(name string) (err error) {
		switch {
		case name == "if":
			conditions, err = r.conditions()
		case name == "taken":
			err = r.scalar(func(value word) (err error) {
				if taken, err = strconv.Atoi(value.text); err != nil || taken < 0 {
					return faultf(value.at, "expected how often the transition was taken, a whole number, and found %v", value)
				}
				return nil
			})
		case r.Peek() == 'n':
			calls[name] = nil
			err = r.Skip()
		default:
			calls[name] = &callText{}
			*calls[name], err = r.call()
		}
		return err
	})
	if err != nil {
		return writtenLine{}, err
	}
	for _, name := range []string{"from", "input", "to"} {
		if _, ok := calls[name]; !ok {
			return writtenLine{}, faultf(at, "this transition has no field %q", name)
		}
	}
	return writtenLine{*calls["from"], *calls["input"], calls["output"], calls["to"], conditions, taken}, nil
}

func (r jsonReader) conditions() ([]writtenCondition, error) {
	var conditions []writtenCondition
	err := r.Array("an array", func() error {
		at := r.Offset()
		c, err := r.call()
		switch {
		case err != nil:
			return err
		case len(c.args) != 2 || !slices.Contains(relationSigns[:], c.args[0].text):
			return faultf(at, `expected a condition such as ["a", "=", "b"] or ["a", "!=", "b"]`)
		case len(conditions) == maxConditions:
			return faultf(at, "this transition has over %d conditions", maxConditions)
		}
		relation := Relation(slices.Index(relationSigns[:], c.args[0].text))
		conditions = append(conditions, writtenCondition{relation, c.name, c.args[1]})
		return nil
	})
	return conditions, err
}
