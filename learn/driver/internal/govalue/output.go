package govalue

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver/internal/reply"
)

// maxDepth is how far pointers and fields are followed, and maxParts how many are, which ends any cycle.
const (
	maxDepth = 6
	maxParts = 10_000
)

// Failed reports whether results end in false or in an error.
func Failed(results []reflect.Value) bool {
	if len(results) == 0 {
		return false
	}
	last := results[len(results)-1]
	return last.Kind() == reflect.Bool && !last.Bool() || isError(last) && !last.IsNil()
}

func isError(v reflect.Value) bool { return v.Type() == reflect.TypeFor[error]() }

// Output returns the output for the results of a call. A nil error is left out, as
// are the zero values beside a failure. No result is ok, values alone are named by
// the given word, and values before a result that has none are named by that: true(key1).
// Anything else is named by its text.
func (t *Table) Output(results []reflect.Value, word string) ra.Action {
	d := describer{Table: t}
	var parts []ra.Action
	for i, v := range results {
		isLast := i == len(results)-1
		isFiller := v.IsZero() && (isError(v) || Failed(results) && !isLast && v.Kind() != reflect.Bool)
		if !isFiller {
			parts = append(parts, d.describe(v, maxDepth))
		}
	}
	if len(parts) == 0 {
		return ra.Action{Name: "ok"}
	}
	output := join("", parts, ", ", "")
	other := slices.IndexFunc(parts, func(p ra.Action) bool { return p.Name != reply.Placeholder })
	switch {
	case other < 0:
		output.Name = word
	case other == len(parts)-1 && len(parts[other].Values) == 0:
		output.Name = parts[other].Name
	}
	return output
}

// Text returns a text with a placeholder for each value in it.
func (t *Table) Text(text string) ra.Action {
	name, values := reply.Abstract(text, t.printed.Find(text))
	for i, printed := range values {
		values[i] = t.ofPrint[printed]
	}
	return ra.Action{Name: name, Values: values}
}

func join(before string, parts []ra.Action, between, after string) ra.Action {
	var names, values []string
	for _, part := range parts {
		names = append(names, part.Name)
		values = append(values, part.Values...)
	}
	return ra.Action{Name: before + strings.Join(names, between) + after, Values: values}
}

// A describer writes Go values as texts with placeholders.
type describer struct {
	*Table
	parts int
}

func (d *describer) describe(v reflect.Value, depth int) ra.Action {
	d.parts++
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return ra.Action{Name: "nil"}
	}
	if name, ok := d.name(v); ok {
		return ra.Action{Name: reply.Placeholder, Values: []string{name}}
	}
	if depth == 0 || d.parts > maxParts {
		return ra.Action{Name: "…"}
	}
	switch x := v.Interface().(type) {
	case error:
		return d.Text(x.Error())
	case fmt.Stringer:
		return d.Text(x.String())
	}
	if isText(v.Type()) {
		id, _ := identify(v)
		return d.Text(id.text)
	}

	var parts []ra.Action
	switch v.Kind() {
	case reflect.Pointer:
		return d.describe(v.Elem(), depth-1)
	case reflect.Func, reflect.Chan, reflect.UnsafePointer: // an address differs from run to run
		return ra.Action{Name: v.Kind().String()}
	case reflect.Slice, reflect.Array:
		for _, item := range v.Seq2() {
			parts = append(parts, d.describe(item, depth-1))
		}
	case reflect.Map:
		for key, item := range v.Seq2() {
			parts = append(parts, join("", []ra.Action{d.describe(key, depth-1), d.describe(item, depth-1)}, ": ", ""))
		}
		slices.SortFunc(parts, func(a, b ra.Action) int { return strings.Compare(a.String(), b.String()) })
	case reflect.Struct:
		for field, item := range v.Fields() {
			if field.IsExported() {
				parts = append(parts, join(field.Name+": ", []ra.Action{d.describe(item, depth-1)}, "", ""))
			}
		}
	default:
		return ra.Action{Name: fmt.Sprint(v)}
	}
	return join("[", parts, ", ", "]")
}
