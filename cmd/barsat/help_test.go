package main

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
)

func TestOneFlagHasOneMeaningEverywhere(t *testing.T) {
	type use struct {
		command string
		*pflag.Flag
	}
	first := map[string]use{}
	longName := map[string]string{} // by shorthand
	for _, c := range commands() {
		fs, _ := c.flags()
		fs.VisitAll(func(f *pflag.Flag) {
			if _, ok := first[f.Name]; !ok {
				first[f.Name] = use{c.name, f}
			}
			if _, ok := longName[f.Shorthand]; !ok {
				longName[f.Shorthand] = f.Name
			}
			other := first[f.Name]
			where := "--" + f.Name + " in " + other.command + " and " + c.name
			if f.Name != "all" || other.command != "solve" { // renamings can be endless, so there it takes a bound
				assert.Equal(t, placeholder(other.Flag), placeholder(f), where)
			}
			assert.Equal(t, other.Shorthand, f.Shorthand, where)
			if f.Shorthand != "" {
				assert.Equal(t, longName[f.Shorthand], f.Name, "-%s in %s", f.Shorthand, c.name)
			}
			if flagTable[f.Name].meaning == "" {
				assert.Equal(t, other.Usage, f.Usage, "%s: use one text, or say in flagTable what they share", where)
			}
		})
	}
}

func TestTheHelpShowsEachFlagOnce(t *testing.T) {
	for _, c := range commands() {
		var help strings.Builder
		fs, _ := c.flags()
		printHelp(&help, c, fs)
		_, flags, _ := strings.Cut(help.String(), "\nExample:\n")
		fs.VisitAll(func(f *pflag.Flag) {
			listed := "\n      --" + f.Name + " "
			if f.Shorthand != "" {
				listed = "\n  -" + f.Shorthand + ", --" + f.Name + " "
			}
			assert.Equal(t, 1, strings.Count(flags, listed), "%s --%s", c.name, f.Name)
		})
	}
}

func TestAFlagDeclaresWhatItsHelpSays(t *testing.T) {
	placeholders := map[string]operand{"FILE": aFile, "NAME": aFile, "COMMAND": aCommand}
	for _, c := range commands() {
		fs, _ := c.flags()
		fs.VisitAll(func(f *pflag.Flag) {
			where := c.name + " --" + f.Name
			p := propertiesOf(f)
			assert.Equal(t, placeholders[placeholder(f)], p.takes, where)
			assert.True(t, p.repeatable || f.Value.Type() != "stringArray", where)
			assert.NotContains(t, f.Usage, "may be repeated", "%s: the help adds that to a listFlag", where)
			for _, choice := range p.choices {
				assert.Contains(t, f.Usage, choice, where)
				assert.NoError(t, f.Value.Set(choice), where)
			}
		})
	}
}
