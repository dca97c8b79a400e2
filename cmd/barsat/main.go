// Barsat solves, compares and learns automata with name allocation.
//
// Usage:
//
//	barsat COMMAND [ARGUMENTS] [FLAGS]
//
// "barsat help" lists the commands, and "barsat help COMMAND" describes one.
// This package holds flags and printing only, with a file for each command.
package main

import (
	"context"
	"errors"
	"io"
	stdlog "log"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/pflag"
)

// commands lists the commands by job, in the order of the help.
func commands() []command {
	return slices.Concat(
		job("Process counterexamples",
			solveCommand().timedPerProblem(),
			renameCommand().timedPerProblem(),
			cnfCommand(),
		),
		job("Learn a model",
			learnCommand().savingWork(),
			inferCommand().savingWork(),
			driverCommand(),
		),
		job("Check inputs, logs and programs against a model",
			acceptsCommand().timedPerProblem(),
			testCommand().savingWork(),
			monitorCommand(),
		),
		job("Compare and examine models",
			subsetCommand(),
			equivCommand(),
			diffCommand(),
			checkCommand().savingWork(),
			simulateCommand(),
		),
		job("Convert and draw models",
			convertCommand(),
			closureCommand(),
			drawCommand(),
			reportCommand(),
		),
		job("Compare inputs up to renaming",
			nfCommand(),
			alphaCommand(),
		),
		job("Benchmark the engines",
			generateCommand(),
			compareCommand().timedPerProblem(),
		),
		job("Set up a shell",
			completionCommand(),
		),
	)
}

// A command is one of barsat's verbs.
type command struct {
	name, arguments, summary string
	about, example           string
	least, most              int      // how many arguments it takes; most is many for any number
	choices                  []string // all that an argument can be; nil for files and inputs
	// setup declares the flags, and returns what to do once they are parsed.
	setup func(fs *pflag.FlagSet) action

	job                   string // its heading in the help
	perProblem, savesWork bool
}

type action func(ctx context.Context, t *terminal, args []string) error

const many = -1

func job(heading string, commands ...command) []command {
	for i := range commands {
		commands[i].job = heading
	}
	return commands
}

// timedPerProblem marks a command that answers a stream of problems, and applies
// --timeout to each. For any other, --timeout bounds the whole run.
func (c command) timedPerProblem() command {
	c.perProblem = true
	return c
}

// savingWork marks a command that writes its best result when it is stopped, and
// so needs time to do that.
func (c command) savingWork() command {
	c.savesWork = true
	return c
}

// flags returns a new set of the command's flags, and the action that reads them.
func (c command) flags() (*pflag.FlagSet, action) {
	fs := newFlagSet()
	return fs, c.setup(fs)
}

func main() {
	tuneCollector()
	// A closed pipe becomes a write error, so that children and files are cleaned up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	stdlog.SetOutput(io.Discard) // net/http prints a service's stray bytes there, which may hold a secret
	t := newTerminal()
	os.Exit(int(t.finish(run(t, os.Args[1:]))))
}

func run(t *terminal, args []string) error {
	if len(args) == 0 {
		printOverview(t.stderr)
		return exitBad
	}
	switch args[0] {
	case "--version", "-V", "version":
		t.println("barsat", version())
		return nil
	case "--help", "-h", "help":
		if len(args) == 1 || args[1] == "help" {
			printOverview(t.stdout)
			return nil
		}
		args = []string{args[1], "--help"}
	}
	c, err := findCommand(args[0])
	if err != nil {
		return err
	}
	return c.run(t, args[1:])
}

func (c command) run(t *terminal, args []string) error {
	fs, act := c.flags()
	warnings, err := parseFlags(fs, args)
	switch {
	case errors.Is(err, pflag.ErrHelp):
		printHelp(t.stdout, c, fs)
		return nil
	case err != nil:
		return c.flagError(fs, err)
	case fs.NArg() < c.least:
		return c.usageError("too few arguments")
	case c.most != many && fs.NArg() > c.most:
		return c.usageError("too many arguments (an input with spaces or bars goes in quotes)")
	}
	for _, warning := range warnings {
		t.warn("%s", warning)
	}
	return act(t.watch(c, givenTimeout(fs)), t, fs.Args())
}
