// Package child runs a user's shell command so that nothing it starts outlives
// barsat, even when barsat is killed. Only a process that leaves its session
// on purpose, as a daemon does, escapes.
package child

import (
	"context"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

// grace is how long Wait waits for output from what a command left running.
const grace = time.Second

// Shell returns a command that runs in sh, or in cmd on Windows, in a session
// of its own. All of the session is killed when ctx ends or this process
// does. The caller must call [Reap], whether or not it starts the command.
//
// The session has no terminal: it gets no Ctrl-C, and a prompt fails at once. If the
// command succeeds but leaves a process holding its output, Wait returns
// [exec.ErrWaitDelay].
func Shell(ctx context.Context, command string) *exec.Cmd {
	cmd := shell(ctx, command)
	cmd.WaitDelay = grace
	return cmd
}

// Reap kills what is left of the session of a command from [Shell]. It may be
// called more than once, and before, during or after Wait, which it does not replace.
func Reap(cmd *exec.Cmd) {
	_ = cmd.Cancel() // it fails only if nothing is left to kill
}

// Terminate sends SIGTERM to the session of a command that has been started. It
// reports false where there is no such signal.
func Terminate(cmd *exec.Cmd) bool { return terminate(cmd) }

// CouldNotRun reports whether an exit status and the end of standard error are the
// shell's own, for a program that it could not find or run.
func CouldNotRun(status int, lastWords string) bool { return couldNotRun(status, lastWords) }

// CheckSyntax has the shell read a command without running it. It returns the shell's
// complaint, or "".
func CheckSyntax(ctx context.Context, command string) (complaint string) {
	return checkSyntax(ctx, command)
}

// IsRunning reports whether any process is left in the session of a command that has
// been started. It is false where [Terminate] is.
func IsRunning(cmd *exec.Cmd) bool { return isRunning(cmd) }

// Run runs a command from [Shell], and reaps it as soon as its shell has exited. So a
// process that it has left in the background, which holds its output open, costs no wait.
func Run(cmd *exec.Cmd, stdout, stderr io.Writer) error {
	defer Reap(cmd)
	var copying sync.WaitGroup
	var readers, writers []*os.File
	closeAll := func(files []*os.File) {
		for _, file := range files {
			file.Close()
		}
	}
	var err error
	for _, to := range []io.Writer{stdout, stderr} {
		var r, w *os.File
		if r, w, err = os.Pipe(); err != nil {
			break
		}
		readers, writers = append(readers, r), append(writers, w)
		copying.Go(func() { _, _ = io.Copy(to, r) }) // a writer that fails knows it
	}
	if err == nil {
		cmd.Stdout, cmd.Stderr = writers[0], writers[1]
		err = cmd.Run()
	}
	Reap(cmd)
	closeAll(writers)
	// Now only a daemon can still hold the pipes.
	closer := time.AfterFunc(grace, func() { closeAll(readers) })
	copying.Wait()
	closer.Stop()
	closeAll(readers)
	return err
}
