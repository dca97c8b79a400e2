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
	"Notation": "--compact",
	"Format":   "--from",
	"URL":      "--url",
	"Paths":    "--path",
	"Tags":     "--tag",
}

// explain words an error for people, with the flag that would mend it.
func explain(err error) string {
	text := err.Error()
	if errors.Is(err, context.DeadlineExceeded) {
		return strings.Replace(text, context.DeadlineExceeded.Error(), "the time limit was reached", 1) + " (--timeout raises it)"
	}
	if limit, ok := errors.AsType[*nf.LimitError](err); ok && limitFlagOf[limit.Resource] != "" {
		return fmt.Sprintf("%s (%s raises it)", text, limitFlagOf[limit.Resource])
	}
	if syntax, ok := errors.AsType[*nf.SyntaxError](err); ok {
		return withFlag(text, syntax.Option)
	}
	if option, ok := errors.AsType[*nf.OptionError](err); ok {
		return withFlag(text, option.Option)
	}
	return text
}

// withFlag makes a message name an option's flag in place of the option.
func withFlag(text string, option nf.Option) string {
	return strings.Replace(text, "(see the option "+string(option)+")", "(see "+flagOf(option)+")", 1)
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
