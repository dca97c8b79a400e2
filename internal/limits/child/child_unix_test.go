//go:build unix

package child

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// family leaves a grandchild that ignores polite signals. Where GNU timeout is there, it
// is in a process group of its own. Every member holds standard output, so its end shows
// that all are gone.
const family = `$(command -v timeout >/dev/null && echo timeout 600) sh -c "trap '' HUP TERM; echo ready; sleep 600" & `

// watch starts cmd, waits until its family is ready, and returns a function
// that waits until the family is gone.
func watch(t *testing.T, cmd *exec.Cmd) (gone func()) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { r.Close() })
	cmd.Stdout = w
	require.NoError(t, cmd.Start())
	require.NoError(t, w.Close())
	require.NoError(t, r.SetReadDeadline(time.Now().Add(time.Minute)))
	line, err := bufio.NewReader(r).ReadString('\n')
	require.NoError(t, err)
	require.Equal(t, "ready\n", line)
	return func() {
		_, err := io.ReadAll(r)
		require.NoError(t, err, "a process lives on")
	}
}

func TestShellPassesInputOutputAndStatus(t *testing.T) {
	cmd := Shell(t.Context(), `read x; echo "got $x" '$y'; echo oops >&2; exit 7`)
	defer Reap(cmd)
	var tail Tail
	cmd.Stderr = &tail
	out, err := cmd.Output()
	require.EqualError(t, err, "exit status 7")
	require.Equal(t, "got  $y\n", string(out))
	require.Equal(t, "oops", tail.String())
}

func TestSessionEndsWithContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cmd := Shell(ctx, family+"wait")
	defer Reap(cmd)
	gone := watch(t, cmd)
	cancel()
	gone()
	require.Error(t, cmd.Wait())
}

// Only the session of a terminal can prompt on it.
func TestACommandHasASessionOfItsOwn(t *testing.T) {
	cmd := Shell(t.Context(), family+"wait")
	defer Reap(cmd)
	gone := watch(t, cmd)
	session, err := unix.Getsid(cmd.Process.Pid)
	require.NoError(t, err)
	require.Equal(t, cmd.Process.Pid, session)
	Reap(cmd)
	gone()
	require.Error(t, cmd.Wait())
}

func TestReapKillsWhatIsLeft(t *testing.T) {
	cmd := Shell(t.Context(), family)
	gone := watch(t, cmd)
	require.NoError(t, cmd.Wait())
	Reap(cmd)
	Reap(cmd)
	gone()
}

func TestSessionEndsWhenParentIsKilled(t *testing.T) {
	if os.Getenv("BE_THE_PARENT") != "" {
		cmd := Shell(t.Context(), family+"wait")
		cmd.Stdout = os.Stdout
		t.Fatal(cmd.Run())
	}
	parent := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), "BE_THE_PARENT=1")
	gone := watch(t, parent)
	require.NoError(t, parent.Process.Kill())
	gone()
	require.Error(t, parent.Wait())
}
