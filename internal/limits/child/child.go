// Package child runs a user's shell command so that nothing it starts outlives
// barsat, even when barsat is killed. Only a process that leaves its session
// on purpose, as a daemon does, escapes.
package child

import (
	"context"
	"os/exec"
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
