// Package govalue translates between the values of a trace, which are text, and
// the arguments and results of Go methods.
package govalue

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/reply"
)

// The integers that stand for values start above these, clear of counts and of the
// ids that a system hands out.
const (
	highNumbers = 10_000
	highBytes   = 64 // for types of 8 bits
)

// madeUpMark stands between the sort and the number of a made-up value: token'1.
const madeUpMark = "'"

// SortOf returns the sort of a value that a [Table] has named as made up.
func SortOf(madeUp string) string { return madeUp[:max(0, strings.LastIndex(madeUp, madeUpMark))] }

// IsValue reports whether a type can hold a value: it is a string, an integer, bytes,
// any, or a pointer, which is a handle.
func IsValue(t reflect.Type) bool {
	return isText(t) || isInteger(t) || t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface && t.NumMethod() == 0
}

func isText(t reflect.Type) bool {
	return t.Kind() == reflect.String || t.Kind() == reflect.Slice && t.Elem() == reflect.TypeFor[byte]()
}

func isInteger(t reflect.Type) bool { return reflect.Int <= t.Kind() && t.Kind() <= reflect.Uint64 }

// A Table relates the values of one trace to Go values. Its zero value is not ready; use [NewTable].
type Table struct {
	values  map[string]reflect.Value // by name: the integers, the handles and what was made up
	names   map[identity]string
	printed reply.Set         // how values look inside a text, such as that of an error
	ofPrint map[string]string // their names
	numbers int               // how many integers it has chosen
	madeUp  int
}

// NewTable returns a table with no values.
func NewTable() *Table {
	return &Table{values: map[string]reflect.Value{}, names: map[identity]string{}, ofPrint: map[string]string{}}
}

// An identity is equal for Go values that are one value of a trace.
type identity struct {
	text    string
	small   reflect.Type // of an integer that might be a count if it had another type
	pointer any
}

func identify(v reflect.Value) (id identity, ok bool) {
	switch {
	case isText(v.Type()):
		return identity{text: v.Convert(reflect.TypeFor[string]()).String()}, true
	case v.CanInt():
		return integerIdentity(v, strconv.FormatInt(v.Int(), 10), v.Int() <= highNumbers), true
	case v.CanUint():
		return integerIdentity(v, strconv.FormatUint(v.Uint(), 10), v.Uint() <= highNumbers), true
	case v.Kind() == reflect.Pointer && !v.IsNil():
		return identity{pointer: v.Interface()}, true
	}
	return identity{}, false
}

func integerIdentity(v reflect.Value, digits string, isSmall bool) identity {
	if isSmall {
		return identity{text: digits, small: v.Type()}
	}
	return identity{text: digits}
}

func (t *Table) add(name string, v reflect.Value) {
	id, _ := identify(v)
	t.names[id] = name
	t.printed.Add(id.text)
	t.ofPrint[id.text] = name
}

// Argument returns the Go value for a value of the trace. The type must pass [IsValue].
func (t *Table) Argument(name string, typ reflect.Type) (reflect.Value, error) {
	if v, ok := t.values[name]; ok {
		if converted, ok := convert(v, typ); ok {
			return converted, nil
		}
	}
	v := reflect.ValueOf(name)
	switch {
	case typ.Kind() == reflect.Pointer:
		v = reflect.New(typ.Elem())
		t.values[name] = v
	case isInteger(typ):
		var err error
		if v, err = t.integer(name, typ); err != nil {
			return v, err
		}
		t.values[name] = v
	}
	t.add(name, v)
	return v.Convert(typ), nil
}

// convert gives a value another type, if it stays the same value.
func convert(v reflect.Value, typ reflect.Type) (reflect.Value, bool) {
	alike := v.Type().AssignableTo(typ) || isText(v.Type()) && isText(typ) || isInteger(v.Type()) && isInteger(typ)
	if !alike {
		return v, false
	}
	converted := v.Convert(typ)
	return converted, !isInteger(typ) || converted.Convert(v.Type()).Equal(v)
}

// integer returns the number that a name spells, or else the next that is free.
func (t *Table) integer(name string, typ reflect.Type) (reflect.Value, error) {
	if n, err := strconv.ParseInt(name, 10, 64); err == nil && strconv.FormatInt(n, 10) == name {
		if v, fits := convert(reflect.ValueOf(n), typ); fits {
			return v, nil
		}
	}
	base := highNumbers
	if typ.Bits() == 8 {
		base = highBytes
	}
	for {
		t.numbers++
		v, fits := convert(reflect.ValueOf(base+t.numbers), typ)
		if !fits {
			return v, fmt.Errorf("the type %v has too few numbers for the values of this trace; use a wider one", typ)
		}
		if _, taken := t.name(v); !taken {
			return v, nil
		}
	}
}

func (t *Table) name(v reflect.Value) (name string, ok bool) {
	if id, isValue := identify(v); isValue {
		name, ok = t.names[id]
	}
	return name, ok
}

// MakeUp notes a result as made up, unless it is nil, empty or known already.
func (t *Table) MakeUp(sort string, v reflect.Value) {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if !v.IsValid() {
		return
	}
	id, ok := identify(v)
	if !ok || id == (identity{}) || t.names[id] != "" {
		return
	}
	if isText(v.Type()) {
		v = reflect.ValueOf(id.text).Convert(v.Type()) // the system may reuse its bytes
	}
	t.madeUp++
	name := sort + madeUpMark + strconv.Itoa(t.madeUp)
	t.values[name] = v
	t.add(name, v)
}
