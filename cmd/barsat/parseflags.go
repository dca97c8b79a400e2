package main

import (
	"fmt"
	"time"

	"github.com/spf13/pflag"
)

func newFlagSet() *pflag.FlagSet {
	fs := pflag.NewFlagSet("barsat", pflag.ContinueOnError)
	fs.SortFlags = false
	fs.Usage = func() {} // printHelp does it
	return fs
}

// parseFlags sets the flags from args. It warns of each value that a later one replaces.
func parseFlags(fs *pflag.FlagSet, args []string) (warnings []string, err error) {
	latest := map[string]string{}
	err = fs.ParseAll(args, func(f *pflag.Flag, value string) error {
		earlier, again := latest[f.Name]
		latest[f.Name] = value
		sameSwitch := isSwitch(f) && value == earlier
		if again && !sameSwitch && !propertiesOf(f).repeatable {
			warnings = append(warnings, fmt.Sprintf("--%s is given twice, but takes one value: %q replaces %q", f.Name, value, earlier))
		}
		// An unset shell variable gives an empty name. To take the flag as left out
		// would answer another question.
		if value == "" && propertiesOf(f).takes != anyText {
			return fmt.Errorf("--%s is empty; give it a value, or leave it out", f.Name)
		}
		return fs.Set(f.Name, value)
	})
	return warnings, err
}

// givenTimeout returns the value of --timeout, or 0 if it was not given.
func givenTimeout(fs *pflag.FlagSet) time.Duration {
	if !fs.Changed("timeout") {
		return 0
	}
	return time.Duration(*fs.Lookup("timeout").Value.(*duration))
}
