package driver

import (
	"context"
	"fmt"
	"io"
	"reflect"
	"slices"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver/internal/govalue"
)

// An object is a Go value as a system.
type object struct {
	create    func() reflect.Value
	methods   []*method
	constants []string
	timeout   time.Duration

	receiver reflect.Value // not valid before a reset, or after a call that did not return
	table    *govalue.Table
}

func (o *object) Reset(ctx context.Context) error {
	if err := o.Close(); err != nil {
		return err
	}
	o.table = govalue.NewTable()
	if err := o.addConstants(); err != nil {
		return err
	}
	receiver, err := guard(ctx, o.timeout, "its constructor", o.create)
	if err != nil {
		return err
	}
	if (receiver.Kind() == reflect.Pointer || receiver.Kind() == reflect.Interface) && receiver.IsNil() {
		return &Error{Cause: "was created as nil"}
	}
	o.receiver = receiver
	return nil
}

// addConstants lets a constant be found in a result before it has been an argument.
func (o *object) addConstants() error {
	for _, m := range o.methods {
		types := m.parameters
		if m.madeUpSort != "" {
			types = append(slices.Clip(types), m.results[m.madeUpResult])
		}
		for _, typ := range types {
			for _, constant := range o.constants {
				if _, err := o.table.Argument(constant, typ); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// Close closes the receiver, if it can be closed. A Close that is among the inputs may
// have come before, so its error is no fault.
func (o *object) Close() error {
	if !o.receiver.IsValid() {
		return nil
	}
	closer, ok := reflect.TypeAssert[io.Closer](o.receiver)
	o.receiver = reflect.Value{}
	if !ok {
		return nil
	}
	failure, err := guard(context.Background(), o.timeout, "Close", closer.Close)
	if o.method("Close") != nil {
		return nil
	}
	if failure != nil {
		return &Error{Cause: fmt.Sprintf("failed in Close: %v", failure)}
	}
	return err
}

func (o *object) method(name string) *method {
	for _, m := range o.methods {
		if m.Name == name {
			return m
		}
	}
	return nil
}

func (o *object) Step(ctx context.Context, input ra.Action) (ra.Action, error) {
	m := o.method(input.Name)
	if m == nil || len(m.Sorts) != len(input.Values) {
		return ra.Action{}, fmt.Errorf("no method among the inputs fits %v", input)
	}
	if !o.receiver.IsValid() {
		return ra.Action{}, &Error{Cause: "needs a reset"}
	}
	var args []reflect.Value
	if m.takesContext {
		args = append(args, reflect.ValueOf(ctx))
	}
	for i, value := range input.Values {
		arg, err := o.table.Argument(value, m.parameters[i])
		if err != nil {
			return ra.Action{}, err
		}
		args = append(args, arg)
	}
	function, table := o.receiver.Method(m.index), o.table
	output, err := guard(ctx, o.timeout, m.Name, func() ra.Action { return m.call(function, args, table) })
	if err != nil {
		o.receiver = reflect.Value{} // the call may still be using it
	}
	return output, err
}

func (m *method) call(function reflect.Value, args []reflect.Value, table *govalue.Table) (output ra.Action) {
	defer func() {
		if cause := recover(); cause != nil {
			output = table.Text(fmt.Sprint("panic: ", cause))
		}
	}()
	results := function.Call(args)
	if m.madeUpSort == "" {
		return table.Output(results, "value")
	}
	if !govalue.Failed(results) {
		table.MakeUp(m.madeUpSort, results[m.madeUpResult])
	}
	return table.Output(results, m.madeUpSort)
}

// guard runs the system's code on a goroutine of its own, which it leaves behind if
// that blocks.
func guard[T any](ctx context.Context, timeout time.Duration, name string, f func() T) (T, error) {
	var result, zero T
	ended := make(chan error, 1)
	go func() {
		returned := false
		defer func() {
			cause := recover()
			switch {
			case returned:
				ended <- nil
			case cause != nil:
				ended <- &Error{Cause: fmt.Sprintf("panicked in %s: %v", name, cause)}
			default:
				ended <- &Error{Cause: "ended its goroutine in " + name}
			}
		}()
		result = f()
		returned = true
	}()
	timer := time.NewTimer(timeout)
	defer timer.Stop()
	select {
	case err := <-ended:
		return result, err
	case <-timer.C:
		return zero, &Error{Cause: fmt.Sprintf("did not return from %s in %v: it blocks, or needs more time", name, timeout), TimedOut: true}
	case <-ctx.Done():
		return zero, ctx.Err()
	}
}
