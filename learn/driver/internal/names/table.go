// Package names relates the names of a trace to the texts that stand for them on the wire.
//
// To the learner, equal names are one value. On the wire that need not hold: project 1 is
// not task 1, an id that comes back after a delete is a new value, a value may be sent in
// base64, and an isolated query sends another text for key1 than every other query does.
package names

import (
	"cmp"
	"encoding/hex"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Sort says how the values of one sort are written.
type Sort struct {
	Spelling
	Encoding string                   // its name
	Encode   func(text string) string // nil if they go as they are
	IsField  bool                     // some reply has them at a stated path
}

func (s Sort) encode(text string) string {
	if s.Encode == nil {
		return text
	}
	return s.Encode(text)
}

// Sorts has each sort by its name.
type Sorts map[string]Sort

// Get returns a sort, or the default for one that is not there.
func (s Sorts) Get(sort string) Sort {
	if own, ok := s[sort]; ok {
		return own
	}
	return Sort{Spelling: DefaultSpelling(sort)}
}

// Of returns the sort of a name that a [Table] has made, or "".
func (s Sorts) Of(name string) string {
	for end := strings.LastIndexByte(name, '_'); end > 0; end = strings.LastIndexByte(name[:end], '_') {
		if s[name[:end]].IsField {
			return name[:end]
		}
	}
	return ""
}

// UniquePatterns match the values of any isolated query, for the sorts where they are unmistakable.
func (s Sorts) UniquePatterns(order []string) (patterns []*regexp.Regexp) {
	for _, name := range order {
		if sort := s[name]; !sort.IsNumber() && sort.Encode == nil {
			digits := `\d{` + strconv.Itoa(sort.uniqueDigits()) + `}`
			patterns = append(patterns, regexp.MustCompile(regexp.QuoteMeta(sort.Prefix)+digits+regexp.QuoteMeta(sort.Suffix)))
		}
	}
	return patterns
}

// An Origin says where a value came from.
type Origin uint8

// The origins.
const (
	Constant Origin = iota
	Spelled         // barsat chose it
	Made            // a made pattern found it
	Bound           // a binder says that the system has just made it
	Shown           // the system showed it, and may have had it before
)

// A Value is one that a query has met.
type Value struct {
	Sort   string
	Name   string // in the trace
	Wire   string
	Origin Origin
	Rank   int // in the order in which the query met its values

	shadowed bool   // a newer value has its text
	standIn  *Value // is sent in its place from then on
}

// A sorted is a text among those of a sort.
type sorted struct{ sort, text string }

// Options describes a table.
type Options struct {
	Sorts     Sorts
	Constants []string
	Supply    *Supply // nil unless queries are isolated
	Owners    *Owners // nil unless jobs share a system
	// Conceal takes out of a text what no name may show.
	Conceal func(text string) string
}

// A Table holds the values of one query.
type Table struct {
	options Options
	values  []*Value
	spelled map[sorted]*Value // by name: a constant may be sent in each sort, and in each encoding
	made    map[string]*Value // by name
	byWire  map[sorted]*Value
	latest  map[string]*Value // by wire: the one last met, of any sort
	last    int64             // the number in the latest name that was spelled
	spares  int
}

// NewTable returns the table of a query that has met only the constants.
func NewTable(o Options) *Table {
	t := &Table{options: o, spelled: map[sorted]*Value{}, made: map[string]*Value{}, byWire: map[sorted]*Value{}, latest: map[string]*Value{}}
	t.Reset()
	return t
}

// Reset starts a new query.
func (t *Table) Reset() {
	t.values, t.last, t.spares = nil, 0, 0
	clear(t.spelled)
	clear(t.made)
	clear(t.byWire)
	clear(t.latest)
	for i, constant := range t.options.Constants {
		rank := i - len(t.options.Constants)
		t.latest[constant] = &Value{Name: constant, Wire: constant, Rank: rank}
		for name, sort := range t.options.Sorts {
			v := &Value{Sort: name, Name: constant, Wire: sort.encode(constant), Rank: rank}
			t.spelled[sorted{name, constant}] = v
			t.byWire[sorted{name, v.Wire}] = v
			t.latest[v.Wire] = v
		}
	}
}

// Values returns those that the query has met, in order, without the constants.
func (t *Table) Values() []*Value { return t.values }

func (t *Table) add(v *Value) *Value {
	v.Rank = len(t.values)
	t.values = append(t.values, v)
	t.byWire[sorted{v.Sort, v.Wire}] = v
	t.latest[v.Wire] = v
	return v
}

// Send returns the value to send for a name in a hole of a sort.
func (t *Table) Send(sort, name string) (v *Value, err error) {
	v = cmp.Or(t.made[name], t.spelled[sorted{sort, name}])
	switch {
	case v == nil:
		if v, err = t.spell(sort, name, false); err != nil {
			return nil, err
		}
		t.spelled[sorted{sort, name}] = v
	case t.IsShadowed(v):
		if v.standIn == nil || t.IsShadowed(v.standIn) {
			if v.standIn, err = t.spell(v.Sort, name, true); err != nil {
				return nil, err
			}
		}
		v = v.standIn
	}
	t.latest[v.Wire] = v
	return v, nil
}

// IsShadowed reports whether the system has given a value's text to a newer one.
func (t *Table) IsShadowed(v *Value) bool {
	return v.shadowed || t.options.Owners != nil && t.options.Owners.isTaken(v)
}

// spell adds a value of barsat's own. It is sent as its name, unless that is taken or must not be.
func (t *Table) spell(sortName, name string, inPlaceOfAnother bool) (*Value, error) {
	sort := t.options.Sorts.Get(sortName)
	number, isCounted := sort.number(name)
	lower := isCounted && number < t.last
	t.last = number
	isFree := func(text string) bool { return t.byWire[sorted{sortName, sort.encode(text)}] == nil }

	text := name
	switch {
	case t.options.Supply != nil:
		for text = ""; text == "" || !isFree(text); {
			unique, ok := t.options.Supply.take(sort.Spelling, lower)
			if !ok {
				return nil, sort.tooNarrow(sortName)
			}
			text = sort.write(unique)
		}
	case inPlaceOfAnother || !isFree(name) || sort.Width > 0 && len(name) != len(sort.Spell(1)):
		for text = ""; text == "" || !isFree(text); t.spares++ {
			text = sort.spare(t.spares)
			if _, ok := sort.number(text); !ok {
				return nil, sort.tooNarrow(sortName)
			}
		}
	}
	return t.add(&Value{Sort: sortName, Name: name, Wire: sort.encode(text), Origin: Spelled}), nil
}

// Find returns the value of a sort that a text stands for, or nil if the query has met none.
func (t *Table) Find(sort, wire string) *Value {
	if v := t.byWire[sorted{sort, wire}]; v != nil && !t.IsShadowed(v) {
		return v
	}
	return nil
}

// FindInText is [Table.Find] where the sort is unknown: of several, it takes the one last sent or met.
func (t *Table) FindInText(wire string) *Value { return t.latest[wire] }

// Meet adds a value from a reply. An older one with its text is shadowed.
func (t *Table) Meet(sort, wire string, origin Origin) *Value {
	if older := t.byWire[sorted{sort, wire}]; older != nil {
		if older.Origin == Constant {
			return older
		}
		older.shadowed = true
	}
	v := t.add(&Value{Sort: sort, Name: t.newName(sort, wire), Wire: wire, Origin: origin})
	t.made[v.Name] = v
	if t.options.Owners != nil && origin == Bound {
		t.options.Owners.bind(v)
	}
	return v
}

// newName names a value from a reply. One that a pattern finds keeps its text. Where the
// path gives the sort, the name tells it: project_1, and project_1' when that id comes back.
func (t *Table) newName(sort, wire string) string {
	name := t.options.Conceal(wire)
	if !utf8.ValidString(name) {
		name = hex.EncodeToString([]byte(name))
	}
	if t.options.Sorts[sort].IsField {
		prefix := sort + "_"
		if t.options.Sorts.Of(prefix+name) != sort {
			prefix += "_"
		}
		name = prefix + name
	}
	for t.made[name] != nil || t.spelled[sorted{sort, name}] != nil {
		name += "'"
	}
	return name
}

// IsCounted reports whether barsat spelled a value by its sort's rule, so that no system would make it up.
func (t *Table) IsCounted(v *Value) bool {
	_, ok := t.options.Sorts.Get(v.Sort).number(v.Name)
	return ok && v.Origin == Spelled
}
