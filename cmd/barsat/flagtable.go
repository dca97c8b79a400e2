package main

import (
	"strings"

	"github.com/spf13/pflag"
)

// A section is a heading in a command's help.
type section string

const (
	commonFlags  section = "Flags"
	learnerFlags section = "The learner"
	programFlags section = "Running the system"
	testFlags    section = "Testing the system"
	engineChoice section = "Engines and SAT solvers"
	logFlags     section = "Reading logs"
	readerFlags  section = "Reading"
	limitsFlags  section = "Limits"
)

var sections = []section{commonFlags, learnerFlags, programFlags, testFlags, engineChoice, logFlags, readerFlags, limitsFlags}

// A flagEntry says how the help shows a flag, in every command that has it.
type flagEntry struct {
	section section
	// meaning is set if commands word the flag in their own ways, and says what
	// those share. Any other flag must have one text everywhere.
	meaning string
}

// flagTable is keyed by name. A flag needs an entry only to leave its default
// section, or to be worded in several ways.
var flagTable = map[string]flagEntry{
	"alphabet":  {meaning: "the letters that the command may use"},
	"jobs":      {meaning: "how much runs at once"},
	"json":      {meaning: "results are lines of JSON"},
	"max-names": {commonFlags, "the most names or registers in a model"},
	"never":     {meaning: "a pattern that must not occur"},
	"semantics": {meaning: "which language of an automaton is meant"},
	"timeout":   {commonFlags, "when to give up"},
	"to":        {meaning: "the format of the result"},
	"all":       {meaning: "more answers than the first"},
	"summary":   {meaning: "totals in place of each result"},
	"rules":     {meaning: "a file of named patterns"},
	"junit":     {meaning: "results also go to a file of JUnit XML"},
	"known":     {meaning: "differences that are accepted"},
	"strict":    {meaning: "a yes that holds only in part is unknown"},
	"verbose":   {meaning: "show the steps of the work"},

	"complete":         {meaning: "traces end where the process does"},
	"ignore-unknown":   {meaning: "actions that the model lacks are skipped"},
	"max-bytes":        {meaning: "the most that is read at once"},
	"max-model-states": {meaning: "the most states or locations in a model"},
	"max-states":       {meaning: "the bound on states, and with it on memory"},

	"algorithm":  {section: learnerFlags},
	"from-model": {section: learnerFlags},
	"growth":     {section: learnerFlags},
	"plain":      {section: learnerFlags},

	"journal":       {section: programFlags},
	"query-timeout": {section: programFlags},
	"votes":         {section: programFlags},
	"recheck":       {section: programFlags},
	"retries":       {section: programFlags},
	"signature":     {section: programFlags},

	"random-tests": {section: testFlags},
	"test-budget":  {section: testFlags},
	"test-depth":   {section: testFlags},

	"engine":     {section: engineChoice},
	"no-pruning": {section: engineChoice},
	"solver":     {engineChoice, "an outside SAT solver"},

	"action":      {section: logFlags},
	"columns":     {section: logFlags},
	"encoding":    {section: logFlags},
	"end":         {section: logFlags},
	"idle":        {section: logFlags},
	"time":        {section: logFlags},
	"time-format": {section: logFlags},
	"by":          {section: logFlags},
	"event":       {section: logFlags},
	"log-format":  {section: logFlags},
	"match":       {section: logFlags},

	"compact": {section: readerFlags},
	"final":   {section: readerFlags},
	"from":    {section: readerFlags},
	"initial": {section: readerFlags},
	"kind":    {section: readerFlags},
}

// sectionOf puts a flag that the table does not place among the limits, if its
// name says so, or else among the common flags.
func sectionOf(f *pflag.Flag) section {
	switch {
	case flagTable[f.Name].section != "":
		return flagTable[f.Name].section
	case strings.HasPrefix(f.Name, "max-"):
		return limitsFlags
	}
	return commonFlags
}

// flagsIn returns the flags of one section, in the order of their declaration.
func flagsIn(fs *pflag.FlagSet, s section) []*pflag.Flag {
	var flags []*pflag.Flag
	fs.VisitAll(func(f *pflag.Flag) {
		if sectionOf(f) == s && !f.Hidden {
			flags = append(flags, f)
		}
	})
	return flags
}
