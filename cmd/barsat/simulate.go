package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/cmd/barsat/internal/lines"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// The lines that simulate has besides actions.
const (
	resetLine  = "#reset"
	silentLine = "..."
	faultLine  = "#error"
)

func simulateCommand() command {
	return command{
		name: "simulate", arguments: "MACHINE", least: 1, most: 1,
		summary: "play a machine as a mock of its system",
		about: `
Reads an input a line from standard input, such as put(7), and writes the machine's
output at once. The line #reset starts again, and is answered #reset. Where the model
says nothing the answer is ..., until the next #reset. A line that is no input is
answered #error, and changes nothing. Fresh values are made1, made2 and so on.`,
		example: `printf 'put(7)\nget\n' | barsat simulate testdata/queue.ra`,
		setup: func(fs *pflag.FlagSet) action {
			in := readingFlags(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				machine, err := in.machine(t, args[0])
				if err != nil {
					return err
				}
				return simulate(ctx, t, in, machine)
			}
		},
	}
}

func simulate(ctx context.Context, t *terminal, in *reading, machine *ra.Automaton) error {
	system, err := ra.NewSimulator(machine)
	if err != nil {
		return err
	}
	t.stdin = flushing{t.stdin, t}
	stream, name, err := in.open(t, "-")
	if err != nil {
		return err
	}
	s := simulation{t: t, machine: machine, system: system}
	status := exitDone
	reader := source.NewLineReader(source.NewReader(stream), in.MaxBytes)
	for {
		next, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return status
		}
		if err != nil {
			return err
		}
		if next.TooLong {
			err = &nf.LimitError{Resource: nf.Bytes, Max: in.MaxBytes, Detail: "the line is too long"}
		} else {
			err = s.answer(next.Text)
		}
		if err != nil {
			t.println(faultLine)
			err = lines.Line{File: name, Number: next.Number}.Locate(err)
		}
		if err := t.noteAnswer(ctx, &status, err); err != nil {
			return err
		}
	}
}

type simulation struct {
	t       *terminal
	machine *ra.Automaton
	system  *ra.Simulator
	warned  bool // of an input that the machine lacks
}

// answer prints the reply to a line. Blank lines and comments get none.
func (s *simulation) answer(text string) error {
	if strings.EqualFold(strings.TrimSpace(text), resetLine) {
		s.system.Reset()
		s.t.println(resetLine)
		return nil
	}
	text = text[:lex.CommentStart(text)]
	if strings.TrimSpace(text) == "" {
		return nil
	}
	input, err := ra.ParseAction(text)
	if err != nil {
		return err
	}
	if output, ok := s.system.Step(input); ok {
		s.t.println(output)
		return nil
	}
	s.t.println(silentLine)
	if err := s.machine.CheckInput(input); err != nil && !s.warned {
		s.warned = true
		s.t.warn("%v", err)
	}
	return nil
}
