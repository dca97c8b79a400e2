package main

import (
	"encoding"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

// Each function here declares one kind of flag. The help, completion and the
// checks on a command line read a flag's properties, and never its prose.

// An operand is what a flag's value stands for.
type operand uint8

const (
	anyText operand = iota
	aFile
	aCommand
)

// properties are what a flag declares about itself.
type properties struct {
	takes      operand
	choices    []string // all the values, if they are few
	repeatable bool     // it keeps every value that it is given
}

// declared is a flag's value with its properties.
type declared struct {
	pflag.Value
	properties
}

func declare(fs *pflag.FlagSet, name string, p properties) {
	f := fs.Lookup(name)
	f.Value = declared{f.Value, p}
}

func propertiesOf(f *pflag.Flag) properties {
	d, _ := f.Value.(declared)
	return d.properties
}

// valuesOf returns what was given to a flag that may be a list.
func valuesOf(f *pflag.Flag) []string {
	d, _ := f.Value.(declared)
	if list, ok := d.Value.(pflag.SliceValue); ok {
		return list.GetSlice()
	}
	return []string{f.Value.String()}
}

// isSwitch reports whether a flag needs no value.
func isSwitch(f *pflag.Flag) bool { return f.NoOptDefVal != "" }

// A parsed flag hands its text to a function.
type parsed struct {
	initial string
	set     func(string) error
}

func (p parsed) String() string        { return p.initial }
func (p parsed) Set(text string) error { return p.set(text) }
func (parsed) Type() string            { return "string" }

// fileFlag declares a flag that names a file.
func fileFlag(fs *pflag.FlagSet, path *string, name, usage string) {
	fs.StringVar(path, name, "", usage)
	declare(fs, name, properties{takes: aFile})
}

// commandFlag declares a flag for a shell command.
func commandFlag(fs *pflag.FlagSet, command *string, name, usage string) {
	fs.StringVar(command, name, "", usage)
	declare(fs, name, properties{takes: aCommand})
}

// listFlag declares a flag that may be repeated.
func listFlag(fs *pflag.FlagSet, list *[]string, takes operand, name, usage string) {
	fs.StringArrayVar(list, name, nil, usage)
	declare(fs, name, properties{takes: takes, repeatable: true})
}

// choiceFlag declares a flag for one of the library's enumerations, and the values to offer.
func choiceFlag(fs *pflag.FlagSet, v encoding.TextUnmarshaler, name, usage string, choices ...string) {
	fs.Var(parsed{set: func(text string) error { return v.UnmarshalText([]byte(text)) }}, name, usage)
	declare(fs, name, properties{choices: choices})
}

// oneOfFlag declares a flag whose text names one of some values.
func oneOfFlag[T any](fs *pflag.FlagSet, v *T, name string, values map[string]T, usage string) {
	choices := slices.Sorted(maps.Keys(values))
	fs.Var(parsed{set: func(text string) error {
		value, ok := values[strings.ToLower(text)]
		if !ok {
			return fmt.Errorf("choose one of %s", strings.Join(choices, ", "))
		}
		*v = value
		return nil
	}}, name, usage)
	declare(fs, name, properties{choices: choices})
}

// countFlag declares a flag for a positive number, whose default is in n.
func countFlag(fs *pflag.FlagSet, n *int, name, usage string) {
	initial := ""
	if *n != 0 {
		initial = strconv.Itoa(*n)
	}
	fs.Var(parsed{initial, func(text string) error {
		value, err := strconv.Atoi(text)
		if err != nil || value < 1 {
			return errors.New("give a whole number, 1 or more")
		}
		*n = value
		return nil
	}}, name, usage)
}

// shareFlag declares a flag for a number from 0 to 1, and passes that to set.
func shareFlag(fs *pflag.FlagSet, set func(float64), name, usage string) {
	fs.Var(parsed{set: func(text string) error {
		share, err := strconv.ParseFloat(text, 64)
		if err != nil || !(share >= 0 && share <= 1) {
			return errors.New("give a share from 0 to 1, such as 0.1")
		}
		set(share)
		return nil
	}}, name, usage)
}

// durationFlag declares a flag for a time, whose default is in d; 0 means no limit.
func durationFlag(fs *pflag.FlagSet, d *time.Duration, name, usage string) {
	fs.Var((*duration)(d), name, usage)
}

type duration time.Duration

func (*duration) Type() string { return "string" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("give a time with its unit, such as 1s or 250ms")
	}
	*d = duration(value)
	return nil
}
