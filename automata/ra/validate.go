package ra

import (
	"errors"
	"fmt"
	"unicode/utf8"
)

// A scope says how many terms of each origin may be used in some place.
type scope [MadeUp + 1]int

var originNames = [...]string{"empty term", "register", "argument", "constant", "fresh value"}

func (s scope) check(terms ...Term) error {
	for _, t := range terms {
		if t.Origin > MadeUp {
			return fmt.Errorf("%d is no origin of a term", t.Origin)
		}
		if t.Index < 0 || t.Index >= s[t.Origin] {
			return fmt.Errorf("there is no %s %d to use here", originNames[t.Origin], t.Index)
		}
	}
	return nil
}

// check returns the first thing that is wrong with a definition.
func (d *Definition) check() error {
	switch {
	case d.Kind > Acceptor:
		return fmt.Errorf("%v is no kind of register automaton", d.Kind)
	case len(d.Initial) == 0:
		return errors.New("the automaton has no initial location")
	case d.Kind == Machine && len(d.Initial) > 1:
		return errors.New("a machine has only one initial location")
	case d.MaxNames < 0:
		return errors.New("the bound on names is negative")
	}
	if err := d.checkNames(); err != nil {
		return err
	}
	for _, q := range d.Locations {
		if q.Final && d.Kind == Machine {
			return fmt.Errorf("location %s is final, but a machine has no final locations", spell(q.Name))
		}
	}
	for _, start := range d.Initial {
		if err := d.checkTarget(start, scope{Constant: len(d.Constants)}); err != nil {
			return fmt.Errorf("initial location: %w", err)
		}
	}
	for i := range d.Lines {
		if err := d.checkLine(&d.Lines[i]); err != nil {
			return fmt.Errorf("transition %d: %w", i, err)
		}
	}
	return nil
}

func (d *Definition) checkNames() error {
	var err error
	d.names(func(name *string) {
		if err == nil && !utf8.ValidString(*name) {
			err = fmt.Errorf("the name %q is not UTF-8", *name)
		}
	})
	if err != nil {
		return err
	}
	if name, ok := repeat(d.Constants); ok {
		return fmt.Errorf("the constant %s is listed twice", spell(name))
	}
	if in, ok := repeat(each(d.Inputs, Input.signature)); ok {
		return fmt.Errorf("the input %s is listed twice", spell(in.Name))
	}
	if name, ok := repeat(each(d.Locations, func(q Location) string { return q.Name })); ok {
		return fmt.Errorf("two locations are named %s", spell(name))
	}
	return nil
}

func (d *Definition) checkLine(l *Line) error {
	if l.From < 0 || l.From >= len(d.Locations) {
		return fmt.Errorf("there is no location %d", l.From)
	}
	if l.Input < 0 || l.Input >= len(d.Inputs) {
		return fmt.Errorf("there is no input %d", l.Input)
	}
	if l.Taken < 0 {
		return errors.New("it is taken a negative number of times")
	}
	s := scope{Register: len(d.Locations[l.From].Registers), Argument: len(d.Inputs[l.Input].Sorts), Constant: len(d.Constants)}
	for _, c := range l.Guard {
		if err := c.check(s); err != nil {
			return fmt.Errorf("guard: %w", err)
		}
	}
	if d.Kind == Acceptor && (l.Output.Name != "" || len(l.Output.Terms) > 0) {
		return errors.New("an acceptor has no outputs")
	}
	for _, t := range l.Output.Terms {
		if t == (Term{MadeUp, s[MadeUp]}) {
			s[MadeUp]++
		}
		if err := s.check(t); err != nil {
			return fmt.Errorf("output: %w", err)
		}
	}
	if l.To.Location == Nowhere && len(l.To.Terms) == 0 {
		return nil
	}
	if err := d.checkTarget(l.To, s); err != nil {
		return fmt.Errorf("target: %w", err)
	}
	return nil
}

func (c Condition) check(s scope) error {
	switch c.Relation {
	case Equal, Differs:
		return s.check(c.Left, c.Right)
	case Fresh:
		return scope{Argument: s[Argument]}.check(c.Left)
	}
	return fmt.Errorf("%d is no relation", c.Relation)
}

func (d *Definition) checkTarget(t Target, s scope) error {
	if t.Location < 0 || t.Location >= len(d.Locations) {
		return fmt.Errorf("there is no location %d", t.Location)
	}
	if q := d.Locations[t.Location]; len(t.Terms) != len(q.Registers) {
		return fmt.Errorf("%d terms for the %d registers of %s", len(t.Terms), len(q.Registers), spell(q.Name))
	}
	s[Nothing] = 1
	return s.check(t.Terms...)
}
