package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/internal/text/message"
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
	text := message.Text(err, inTermsOfFlags)
	if errors.Is(err, context.DeadlineExceeded) {
		return text + " (--timeout raises it)"
	}
	if limit, ok := errors.AsType[*nf.LimitError](err); ok && limitFlagOf[limit.Resource] != "" {
		return fmt.Sprintf("%s (%s raises it)", text, limitFlagOf[limit.Resource])
	}
	return text
}

// inTermsOfFlags words one error, and none that it wraps.
//
//nolint:errorlint // message.Text does the unwrapping
func inTermsOfFlags(err error) string {
	switch e := err.(type) {
	case *nf.SyntaxError:
		return withFlag(nf.Warning(*e)).String()
	case *nf.OptionError:
		return e.Cause + seeFlag(e.Option)
	}
	if err == context.DeadlineExceeded {
		return "the time limit was reached"
	}
	return err.Error()
}

// withFlag returns a warning whose cause names a flag, in place of its option.
func withFlag(w nf.Warning) nf.Warning {
	w.Cause += seeFlag(w.Option)
	w.Option = ""
	return w
}

// withFlags is withFlag for all the warnings of some lists.
func withFlags(lists ...[]nf.Warning) []nf.Warning {
	warnings := slices.Concat(lists...)
	for i, w := range warnings {
		warnings[i] = withFlag(w)
	}
	return warnings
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
