//go:build unix

package child

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

// guardScript kills a session once this process has ended. Its standard input is a
// pipe that brings the session's number, and that the kernel closes however this
// process ends. Pdeathsig would reach the shell alone, and only on Linux.
//
// Where there is no /proc, as on macOS, no tool lists a session. There it kills the
// descendants of the first group.
const guardScript = `trap '' HUP INT QUIT TERM TSTP TTIN TTOU
read -r session || exit
read -r _
descend() { for pid in $(pgrep -P "$1"); do descend "$pid"; done; kill -s KILL "$1"; }
[ -r /proc/self/stat ] || for member in $(pgrep -g "$session"); do descend "$member"; done
kill -s KILL -- "-$session"
for file in /proc/[0-9]*/stat; do
	read -r stat <"$file" || continue
	set -- ${stat##*) }
	[ "$4" = "$session" ] && kill -s KILL -- "-$3"
done`

// tellGuard starts each command. The shell leads the session, and has the guard's pipe as file 3.
const tellGuard = `echo $$ >&3; exec 3>&-; `

func findShell() string {
	if sh, err := exec.LookPath("sh"); err == nil {
		return sh
	}
	return "/bin/sh"
}

func shell(ctx context.Context, command string) *exec.Cmd {
	sh := findShell()
	cmd := exec.CommandContext(ctx, sh, "-c", tellGuard+command)
	cmd.Args[0] = "sh" // as its messages call it
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}

	guard, pipe, err := startGuard(sh)
	if err != nil {
		cmd.Err = fmt.Errorf("cannot start a shell: %w", err)
		cmd.Cancel = func() error { return nil }
		return cmd
	}
	cmd.ExtraFiles = []*os.File{pipe}
	cmd.Cancel = sync.OnceValue(func() error {
		if cmd.Process != nil {
			signalSession(cmd.Process, syscall.SIGKILL)
		}
		err := guard.Process.Kill()
		_ = guard.Wait() // it reports the kill
		return errors.Join(err, pipe.Close())
	})
	return cmd
}

func startGuard(sh string) (guard *exec.Cmd, pipe *os.File, err error) {
	input, pipe, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	defer input.Close()
	guard = exec.Command(sh, "-c", guardScript)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	guard.Stdin = input
	if err := guard.Start(); err != nil {
		pipe.Close()
		return nil, nil, err
	}
	return guard, pipe, nil
}

func terminate(cmd *exec.Cmd) bool {
	signalSession(cmd.Process, syscall.SIGTERM)
	return true
}

func isRunning(cmd *exec.Cmd) bool {
	return slices.ContainsFunc(processes(), func(pid int) bool {
		session, err := unix.Getsid(pid)
		return err == nil && session == cmd.Process.Pid && !hasExited(pid)
	})
}

// The exit statuses that a POSIX shell gives of its own.
const (
	notExecutable = 126
	notFound      = 127
)

func couldNotRun(status int, lastWords string) bool {
	return (status == notFound || status == notExecutable) && lastWords != ""
}

func checkSyntax(ctx context.Context, command string) (complaint string) {
	var words Tail
	cmd := exec.CommandContext(ctx, findShell(), "-n", "-c", command)
	cmd.Args[0] = "sh"
	cmd.Stderr = &words
	if cmd.Run() == nil {
		return ""
	}
	return words.String()
}

// signalSession signals each process group of a leader's session. GNU timeout and shells
// with job control make groups of their own.
func signalSession(leader *os.Process, signal syscall.Signal) {
	session := leader.Pid
	// No new process gets the number of a session that still has members.
	waitedFor := errors.Is(leader.Signal(syscall.Signal(0)), os.ErrProcessDone)
	if waitedFor && syscall.Kill(session, 0) == nil {
		return
	}
	found := map[int]bool{session: true}
	for groups := []int{session}; len(groups) > 0; {
		for _, group := range groups {
			_ = syscall.Kill(-group, signal) // it fails only if the group is gone
		}
		groups = groups[:0]
		for _, pid := range processes() {
			if sid, err := unix.Getsid(pid); err != nil || sid != session {
				continue
			}
			if group, err := syscall.Getpgid(pid); err == nil && !found[group] {
				found[group] = true
				groups = append(groups, group)
			}
		}
	}
}
