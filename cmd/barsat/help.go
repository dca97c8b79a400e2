package main

import (
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/internal/text/typo"
)

const helpWidth = 100

// release is set by the linker in an archive.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.1.0-dev"
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, `barsat solves, compares and learns automata over data, in which |x binds the name x.

Usage: barsat COMMAND [ARGUMENTS] [FLAGS]
`)
	heading := ""
	for _, c := range commands() {
		if c.job != heading {
			heading = c.job
			fmt.Fprintf(w, "\n%s:\n", heading)
		}
		fmt.Fprintf(w, "  %-11s %s\n", c.name, c.summary)
	}
	fmt.Fprint(w, `
Inputs:
  word      put |x put |y get x
  lasso     |a (|b a b)^w
  tree      a.f(|b.g(b.c), a.c)

Example:
  barsat solve testdata/paper.bar

Exit status: 0 done or yes, 1 no, 2 bad input, 3 a limit was reached, 130 interrupted.
Run "barsat help COMMAND" for one command, or "barsat --version".
`)
}

func printHelp(w io.Writer, c command, fs *pflag.FlagSet) {
	example := strings.ReplaceAll(strings.TrimSpace(c.example), "\n", "\n  ")
	fmt.Fprintf(w, "Usage: %s\n\n%s\n\nExample:\n  %s\n", c.usage(), strings.TrimSpace(c.about), example)
	column := 0
	fs.VisitAll(func(f *pflag.Flag) { column = max(column, len(flagHeading(f))) })
	for _, s := range sections {
		flags := flagsIn(fs, s)
		if len(flags) > 0 {
			fmt.Fprintf(w, "\n%s:\n", s)
		}
		for _, f := range flags {
			heading := flagHeading(f)
			for _, line := range wrap(flagText(f), helpWidth-column) {
				fmt.Fprintf(w, "%-*s%s\n", column, heading, line)
				heading = ""
			}
		}
	}
}

// flagHeading returns the left column of a flag's help, with its margins.
func flagHeading(f *pflag.Flag) string {
	heading := "      --" + f.Name
	if f.Shorthand != "" {
		heading = "  -" + f.Shorthand + ", --" + f.Name
	}
	if !isSwitch(f) {
		heading += " " + placeholder(f)
	}
	return heading + "  "
}

// placeholder returns the word that stands for a flag's value in the help.
func placeholder(f *pflag.Flag) string {
	word, _ := pflag.UnquoteUsage(f)
	return word
}

// flagText returns what a flag does, and its default.
func flagText(f *pflag.Flag) string {
	_, text := pflag.UnquoteUsage(f)
	if propertiesOf(f).repeatable {
		text += "; may be repeated"
	}
	if slices.Contains([]string{"", "false", "0", "0s", "[]"}, f.DefValue) {
		return text
	}
	return text + " (default " + f.DefValue + ")"
}

// wrap breaks a text at its spaces, into lines of at most so many characters.
func wrap(text string, width int) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if last >= 0 && utf8.RuneCountInString(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func (c command) usage() string {
	return strings.Join(strings.Fields("barsat "+c.name+" "+c.arguments+" [FLAGS]"), " ")
}

func (c command) usageError(cause string) error {
	return fmt.Errorf("%s\nUsage: %s\nRun \"barsat help %s\" for more", cause, c.usage(), c.name)
}

func findCommand(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if c.name == name {
			return c, nil
		}
		names = append(names, c.name)
	}
	if strings.HasPrefix(name, "-") {
		return command{}, fmt.Errorf("unknown flag %s%s\nThe command comes before its flags; run \"barsat help\" for the list",
			name, suggest(name, []string{"--help", "--version"}))
	}
	return command{}, fmt.Errorf("unknown command %q%s\nRun \"barsat help\" for the list", name, suggest(name, names))
}

func (c command) flagError(fs *pflag.FlagSet, err error) error {
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) {
		return c.usageError(err.Error())
	}
	var names []string
	fs.VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
	typed := unknown.GetSpecifiedName()
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		typed = short // as in -json
	}
	return c.usageError(err.Error() + suggest("--"+typed, names))
}

// suggest returns "; did you mean …?" if one of the names is close to what was typed.
func suggest(typed string, names []string) string {
	best := typo.Nearest(typed, names)
	const shortestPrefix = 3 // as in --sem; or the name is the prefix, as of equivalent
	mayBePrefix := len(strings.TrimLeft(typed, "-")) >= shortestPrefix
	for _, name := range names {
		if best == "" && mayBePrefix && (strings.HasPrefix(name, typed) || strings.HasPrefix(typed, name)) {
			best = name
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}
