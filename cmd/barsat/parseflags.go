package main

import (
	"fmt"
	"strings"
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
		if again && !sameSwitch && !isRepeatable(f) {
			warnings = append(warnings, fmt.Sprintf("--%s is given twice, but takes one value: %q replaces %q", f.Name, value, earlier))
		}
		return fs.Set(f.Name, value)
	})
	if err != nil {
		return nil, err
	}
	// An unset shell variable gives an empty name. To take the flag as left out
	// would answer another question.
	fs.Visit(func(f *pflag.Flag) {
		if what := placeholder(f); (what == "FILE" || what == "COMMAND") && latest[f.Name] == "" {
			err = fmt.Errorf("--%s is empty; give it a value, or leave it out", f.Name)
		}
	})
	return warnings, err
}

// isSwitch reports whether a flag needs no value.
func isSwitch(f *pflag.Flag) bool { return f.NoOptDefVal != "" }

// isRepeatable reports whether a flag keeps all its values.
func isRepeatable(f *pflag.Flag) bool {
	_, isList := f.Value.(pflag.SliceValue)
	return isList || strings.Contains(f.Usage, "may be repeated")
}

// placeholder returns the word that stands for a flag's value in the help.
func placeholder(f *pflag.Flag) string {
	word, _ := pflag.UnquoteUsage(f)
	return word
}

// givenTimeout returns the value of --timeout, or 0 if it was not given.
func givenTimeout(fs *pflag.FlagSet) time.Duration {
	if !fs.Changed("timeout") {
		return 0
	}
	timeout, _ := time.ParseDuration(fs.Lookup("timeout").Value.String()) // it spells no limit as ""
	return timeout
}
