package driver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/govalue"
	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

// Methods says how to use a Go type.
type Methods struct {
	// Inputs names the methods to call. The sort of an argument is the name of its
	// type in lower case, unless the sorts are given: "Get", or "Store(key, value)".
	Inputs []string
	// MadeUp gives, for each method that makes up a token, an id or a handle, the
	// sort of that result: {"Login": "token"}. It is the first that can be a value.
	MadeUp map[string]string
	// Constants are values with a meaning of their own, such as "admin" or "0".
	Constants []string
	// Timeout is the longest wait for a call. If 0, it is 30 s.
	Timeout time.Duration
}

// FromType returns a subject that plays each query on a new value from create, and
// closes it afterwards if it is an [io.Closer]. With several jobs, create is called
// from several goroutines.
//
// A parameter takes a value if it is a string, an integer, a []byte, any, or a
// pointer that a method makes up. A [context.Context] is passed on, and variadic
// parameters of other types are left out.
//
// Results become an output: ok if there are none, a bool or a count as it is printed,
// an error as its text, a value as value(key1), and a value with a bool as true(key1).
// A panic is an output too. Ids that the type counts up need an integer type of their
// own, or else a count is taken for one.
//
// A method that cannot be used gives an [*nf.OptionError].
func FromType[T any](create func() T, m Methods) (machine.Subject, error) {
	if create == nil {
		return machine.Subject{}, errors.New("the function that creates the system is nil")
	}
	options, err := Options{Timeout: m.Timeout}.withDefaults()
	if err != nil {
		return machine.Subject{}, err
	}
	typ := reflect.TypeFor[T]()
	methods, err := findMethods(typ, m)
	if err != nil {
		return machine.Subject{}, err
	}

	constants := slices.Clone(m.Constants)
	spell := func(sort string, n int) string { return names.DefaultSpelling(sort).Spell(n) }
	subject := machine.Subject{Name: typ.String(), Constants: constants, Spell: spell, SortOf: govalue.SortOf, AlwaysAnswers: true}
	for _, method := range methods {
		subject.Inputs = append(subject.Inputs, method.Input)
	}
	newReceiver := func() reflect.Value {
		receiver := create()
		return reflect.ValueOf(&receiver).Elem() // of type T, even if that is an interface
	}
	subject.Start = func(context.Context, int) (machine.System, error) {
		return &object{create: newReceiver, methods: methods, constants: constants, timeout: options.Timeout}, nil
	}
	return subject, nil
}

// A method is an input, and how to call it.
type method struct {
	ra.Input
	index        int
	takesContext bool           // as its first parameter
	parameters   []reflect.Type // one for each sort
	results      []reflect.Type
	madeUpSort   string // "" if it makes up nothing
	madeUpResult int
}

func findMethods(typ reflect.Type, m Methods) ([]*method, error) {
	if len(m.Inputs) == 0 {
		return nil, &nf.OptionError{Option: "Inputs", Cause: "no method is named; " + suggestMethod(typ, "")}
	}
	var methods []*method
	byName := map[string]*method{}
	for _, written := range m.Inputs {
		found, err := findMethod(typ, written)
		if err == nil && byName[found.Name] != nil {
			err = errors.New("it is named twice")
		}
		if err != nil {
			return nil, &nf.OptionError{Option: "Inputs", Cause: fmt.Sprintf("cannot use %s of %v: %v", written, typ, err)}
		}
		methods = append(methods, found)
		byName[found.Name] = found
	}

	madeUp := map[reflect.Type]bool{}
	for _, name := range slices.Sorted(maps.Keys(m.MadeUp)) {
		maker := byName[name]
		if maker == nil || m.MadeUp[name] == "" || !slices.ContainsFunc(maker.results, govalue.IsValue) {
			return nil, &nf.OptionError{Option: "MadeUp", Cause: name + " must be one of the inputs, return a string, an integer or a pointer, and be given a sort"}
		}
		maker.madeUpSort = m.MadeUp[name]
		maker.madeUpResult = slices.IndexFunc(maker.results, govalue.IsValue)
		madeUp[maker.results[maker.madeUpResult]] = true
		if err := checkMadeUpSort(maker, methods); err != nil {
			return nil, err
		}
	}
	for _, method := range methods {
		for i, parameter := range method.parameters {
			if parameter.Kind() == reflect.Pointer && !madeUp[parameter] {
				return nil, &nf.OptionError{Option: "MadeUp", Cause: fmt.Sprintf(
					"%s takes a %v, which no method makes up; name one that does, with the sort %q", method.Name, parameter, method.Sorts[i])}
			}
		}
	}
	return methods, nil
}

// checkMadeUpSort fails if a made-up value would never be passed to the parameters of
// its own type, since the model would then miss what it is for.
func checkMadeUpSort(maker *method, methods []*method) error {
	typ := maker.results[maker.madeUpResult]
	fitting := ""
	for _, method := range methods {
		if slices.Contains(method.Sorts, maker.madeUpSort) {
			return nil
		}
		if i := slices.Index(method.parameters, typ); i >= 0 && method.Sorts[i] == sortOfType(typ) {
			fitting = method.Sorts[i]
		}
	}
	if fitting == "" {
		return nil
	}
	return &nf.OptionError{Option: "MadeUp", Cause: fmt.Sprintf(
		`no input takes the sort %q that %s makes up; make it %q, or name the inputs' sorts, as in "Use(%[1]s)"`, maker.madeUpSort, maker.Name, fitting)}
}

func findMethod(typ reflect.Type, written string) (*method, error) {
	call, err := ra.ParseAction(written)
	if err != nil {
		return nil, errors.New(`write a name, perhaps with sorts, as in "Store(key, value)"`)
	}
	found, ok := typ.MethodByName(call.Name)
	if _, onPointer := reflect.PointerTo(typ).MethodByName(call.Name); !ok && onPointer {
		return nil, errors.New("it needs a pointer, so create one")
	}
	if !ok || !found.IsExported() {
		return nil, errors.New("there is no such method; " + suggestMethod(typ, call.Name))
	}

	m := &method{Input: ra.Input{Name: call.Name}, index: found.Index, results: slices.Collect(found.Type.Outs())}
	if err := m.setParameters(found.Type, typ.Kind() != reflect.Interface); err != nil {
		return nil, err
	}
	if len(call.Values) == 0 {
		return m, nil
	}
	if len(call.Values) != len(m.Sorts) {
		return nil, fmt.Errorf("give one sort for each value that it takes, as in %q", ra.Action{Name: m.Name, Values: m.Sorts})
	}
	m.Sorts = call.Values
	return m, nil
}

func (m *method) setParameters(signature reflect.Type, hasReceiver bool) error {
	parameters := slices.Collect(signature.Ins())
	if hasReceiver {
		parameters = parameters[1:]
	}
	if len(parameters) > 0 && parameters[0] == reflect.TypeFor[context.Context]() {
		m.takesContext = true
		parameters = parameters[1:]
	}
	if signature.IsVariadic() {
		last := len(parameters) - 1
		parameters[last] = parameters[last].Elem()
		if !govalue.IsValue(parameters[last]) {
			parameters = parameters[:last]
		}
	}
	for _, parameter := range parameters {
		if !govalue.IsValue(parameter) {
			return fmt.Errorf("a %v cannot be a value; embed the type in one of your own, with a method that supplies it", parameter)
		}
		m.Sorts = append(m.Sorts, sortOfType(parameter))
	}
	m.parameters = parameters
	return nil
}

func sortOfType(t reflect.Type) string {
	switch {
	case t.Name() != "":
		name, _, _ := strings.Cut(t.Name(), "[") // without type arguments
		return strings.ToLower(name)
	case t.Kind() == reflect.Pointer:
		return sortOfType(t.Elem())
	case t.Kind() == reflect.Slice:
		return "bytes"
	}
	return "any"
}

func suggestMethod(typ reflect.Type, name string) string {
	var names []string
	for method := range typ.Methods() {
		if method.IsExported() {
			names = append(names, method.Name)
		}
	}
	if len(names) == 0 {
		return "the type exports none"
	}
	return document.Suggest(name, names)
}
