package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

// The library names options and resources. This file turns them into flags.

// limitFlagOf has the flag that raises each limit, where there is one.
var limitFlagOf = map[nf.Resource]string{
	nf.Bytes:   "--max-bytes",
	nf.States:  "--max-states",
	nf.Clauses: "--max-clauses",
	nf.Queries: "--max-queries",

	learn.ModelStates: "--max-model-states",
	machine.Locations: "--max-model-states",
	machine.Inputs:    "--max-inputs",
}

// irregularFlags has the flags that are not named after their option.
var irregularFlags = map[nf.Option]string{
	"Messages":    "--action",
	"TimeFormats": "--time-format",
	"Notation":    "--compact",
	"Format":      "--from",
	"URL":         "--url",
	"Paths":       "--path",
	"Tags":        "--tag",
}

// explain words an error for people, with the flag that would mend it.
func explain(err error) string {
	if errors.Is(err, context.DeadlineExceeded) {
		return reword(err, context.DeadlineExceeded, "the time limit was reached") + " (--timeout raises it)"
	}
	if limit, ok := errors.AsType[*nf.LimitError](err); ok && limitFlagOf[limit.Resource] != "" {
		return fmt.Sprintf("%v (%s raises it)", err, limitFlagOf[limit.Resource])
	}
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
		return reword(err, syntax, withFlag(*syntax))
	}
	if option, ok := errors.AsType[*nf.OptionError](err); ok {
		return reword(err, option, option.Cause+seeFlag(option.Option))
	}
	return err.Error()
}

// reword returns the message of err, with other words for an error that it wraps.
func reword(err, wrapped error, words string) string {
	return strings.Replace(err.Error(), wrapped.Error(), words, 1)
}

// withFlag words a fault with the flag that would mend it, in place of the option.
func withFlag(fault nf.SyntaxError) string {
	option := fault.Option
	fault.Option = ""
	return fault.Error() + seeFlag(option)
}

func seeFlag(option nf.Option) string {
	if option == "" {
		return ""
	}
	return " (see " + flagOf(option) + ")"
}

// flagOf returns the flag that sets an option: --max-names for MaxNames.
func flagOf(option nf.Option) string {
	if flag, ok := irregularFlags[option]; ok {
		return flag
	}
	var flag strings.Builder
	flag.WriteByte('-')
	for _, r := range option {
		if unicode.IsUpper(r) {
			flag.WriteByte('-')
		}
		flag.WriteRune(unicode.ToLower(r))
	}
	return flag.String()
}
