package sat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"runtime"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/limits/child"
	"github.com/barsat/barsat/internal/sat/cnf"
)

// The exit statuses of the SAT competition, and that of GNU timeout when the time is up.
const exitSatisfiable, exitUnsatisfiable, exitTimeout = 10, 20, 124

// runCommand solves f with a shell command, which may write a proof to a file.
func runCommand(ctx context.Context, command string, f cnf.Formula, proof string) (cnf.Model, error) {
	running, stop := context.WithCancel(ctx)
	defer stop()
	cmd, cleanUp, err := prepare(running, withVariable(withMiniSatFiles(command), ProofWord, "BARSAT_PROOF"), f)
	if err != nil {
		return nil, err
	}
	cmd.Env = append(cmd.Environ(), "BARSAT_PROOF="+proof)
	defer cleanUp()
	var lastWords child.Tail
	output, sink := io.Pipe()
	cmd.Stdout, cmd.Stderr = sink, &lastWords
	exited := make(chan error, 1)
	go func() {
		exited <- cmd.Run()
		sink.Close()
	}()
	variables, _ := f.Size()
	model, err := readAnswer(output, variables)
	if err != nil {
		stop()
	}
	output.Close()
	err = judge(model, err, <-exited)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil && model != nil {
		err = model.Check(ctx, f)
	}
	if err == nil {
		return model, nil
	}
	if lastWords.String() != "" {
		err = fmt.Errorf("%w; its last words: %s", err, lastWords.String())
	}
	return nil, err
}

// judge returns why an answer cannot be taken, given how reading it and the command ended.
func judge(model cnf.Model, readErr, exit error) error {
	status := 0
	if failure, ok := errors.AsType[*exec.ExitError](exit); ok {
		status = failure.ExitCode()
	} else if exit != nil && !errors.Is(exit, exec.ErrWaitDelay) && readErr == nil {
		return exit
	}
	verdict, expected := unsatisfiable, exitUnsatisfiable
	if model != nil {
		verdict, expected = satisfiable, exitSatisfiable
	}
	switch {
	case status == exitTimeout:
		return fmt.Errorf("%w (%w, as from timeout)", ErrGaveUp, exit)
	case errors.Is(readErr, errNoAnswer) && exit != nil:
		return fmt.Errorf("%w (%w)", readErr, exit)
	case readErr == nil && status != 0 && status != expected:
		return fmt.Errorf("it answered %s, but then ended with %w, and not with 0 or %d", verdict, exit, expected)
	}
	return readErr
}

// withMiniSatFiles makes a command that ends in minisat and its options print a
// model, which MiniSat writes only to a file that it is given.
func withMiniSatFiles(command string) string {
	words := strings.Fields(command)
	program := len(words) - 1
	for program >= 0 && (words[program][0] == '-' || strings.Trim(words[program], `'"`) == "{}") {
		program--
	}
	if program < 0 || runtime.GOOS == "windows" || !slices.Contains([]string{"minisat", "minisat2"}, path.Base(strings.Trim(words[program], `'"`))) {
		return command
	}
	command = strings.TrimSpace(command) + " -verb=0"
	if !strings.Contains(command, "{}") {
		command += " /dev/stdin"
	}
	return command + " /dev/stdout"
}

// prepare returns the command, ready to be fed f, and what to call after it.
func prepare(ctx context.Context, command string, f cnf.Formula) (cmd *exec.Cmd, cleanUp func(), err error) {
	if !strings.Contains(command, "{}") {
		cmd = child.Shell(ctx, command)
		formula, sink := io.Pipe()
		cmd.Stdin = formula
		go func() { sink.CloseWithError(cnf.WriteDIMACS(ctx, sink, f)) }()
		return cmd, func() {
			formula.Close()
			child.Reap(cmd)
		}, nil
	}
	file, err := os.CreateTemp("", "barsat-*.cnf")
	if err != nil {
		return nil, nil, err
	}
	remove := func() { os.Remove(file.Name()) }
	context.AfterFunc(ctx, remove) // the process may exit before the command has been waited for
	if err := errors.Join(cnf.WriteDIMACS(ctx, file, f), file.Close()); err != nil {
		remove()
		return nil, nil, err
	}
	cmd = child.Shell(ctx, withVariable(command, "{}", "BARSAT_CNF"))
	cmd.Env = append(cmd.Environ(), "BARSAT_CNF="+file.Name())
	return cmd, func() {
		child.Reap(cmd)
		remove()
	}, nil
}

// withVariable replaces a word with an environment variable. Passed that way, a path cannot
// be taken for shell syntax.
func withVariable(command, word, name string) string {
	variable := `"$` + name + `"`
	if runtime.GOOS == "windows" {
		variable = `"%` + name + `%"`
	}
	return strings.NewReplacer(`'`+word+`'`, variable, `"`+word+`"`, variable, word, variable).Replace(command)
}
