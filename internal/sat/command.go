package sat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"

	"github.com/barsat/barsat/internal/child"
	"github.com/barsat/barsat/internal/cnf"
)

// runCommand solves f with a shell command. The formula comes on its standard
// input or, if the command has {} in it, in a temporary file named there. A
// model is checked against the clauses; a claim that there is none is believed.
func runCommand(ctx context.Context, command string, f cnf.Formula) (cnf.Model, error) {
	running, stop := context.WithCancel(ctx)
	defer stop()
	cmd, cleanUp, err := prepare(running, command, f)
	if err != nil {
		return nil, err
	}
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
	exit := <-exited
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, errNoAnswer) && exit != nil:
		err = fmt.Errorf("%w (%w)", err, exit)
	case err == nil && model != nil:
		err = model.Check(ctx, f)
	}
	if words := strings.TrimSpace(lastWords.String()); err != nil && words != "" {
		err = fmt.Errorf("%w; its last words: %s", err, words)
	}
	return model, err
}

// prepare returns the command, ready to be fed f, and what to call after it.
func prepare(ctx context.Context, command string, f cnf.Formula) (*exec.Cmd, func(), error) {
	if !strings.Contains(command, "{}") {
		cmd := child.Shell(ctx, command)
		formula, sink := io.Pipe()
		cmd.Stdin = formula
		go func() { sink.CloseWithError(cnf.WriteDIMACS(ctx, sink, f)) }()
		return cmd, func() { formula.Close(); child.Reap(cmd) }, nil
	}
	file, err := os.CreateTemp("", "barsat-*.cnf")
	if err != nil {
		return nil, nil, err
	}
	if err := errors.Join(cnf.WriteDIMACS(ctx, file, f), file.Close()); err != nil {
		os.Remove(file.Name())
		return nil, nil, err
	}
	// Through the environment, the path cannot be taken for shell syntax.
	path := `"$BARSAT_CNF"`
	if runtime.GOOS == "windows" {
		path = `"%BARSAT_CNF%"`
	}
	cmd := child.Shell(ctx, strings.NewReplacer(`'{}'`, path, `"{}"`, path, "{}", path).Replace(command))
	cmd.Env = append(cmd.Environ(), "BARSAT_CNF="+file.Name())
	return cmd, func() { child.Reap(cmd); os.Remove(file.Name()) }, nil
}
