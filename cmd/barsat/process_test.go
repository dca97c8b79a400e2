//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
)

const paper = root + "/testdata/paper.bar"

// A dialogue is a barsat that is running.
type dialogue struct {
	*exec.Cmd
	in       io.WriteCloser
	out      io.ReadCloser
	answers  *bufio.Reader
	messages strings.Builder
}

func converse(t *testing.T, args ...string) *dialogue {
	d := &dialogue{Cmd: exec.CommandContext(t.Context(), "barsat", args...)}
	d.in, d.out, d.Stderr = sample.Must(d.StdinPipe()), sample.Must(d.StdoutPipe()), &d.messages
	d.answers = bufio.NewReader(d.out)
	require.NoError(t, d.Start())
	return d
}

func (d *dialogue) ask(line string) string {
	fmt.Fprint(d.in, line)
	answer, _ := d.answers.ReadString('\n')
	return answer
}

func (d *dialogue) status() int {
	_ = d.Wait() // the status tells
	return d.ProcessState.ExitCode()
}

func TestAProgramCanConverseOneLineAtATime(t *testing.T) {
	for _, jobs := range []string{"1", "4"} {
		d := converse(t, "solve", paper, "--batch", "--jobs", jobs)
		for i, end := range []string{"\n", "\r\n", "\r", "\n"} {
			assert.Contains(t, d.ask(fmt.Sprintf(`{"id":%d,"input":"|x |y x |z y z"}`, i)+end), fmt.Sprintf(`{"id":%d,"status":"accepted"`, i))
		}
		d.in.Close()
		assert.Equal(t, 0, d.status())
	}
	d := converse(t, "accepts", paper)
	assert.Equal(t, "no\n", d.ask("a\n"))
	d.in.Close()
	assert.Equal(t, 1, d.status())
}

func TestCtrlCWhileWaitingForInput(t *testing.T) {
	for _, args := range [][]string{{"solve", paper, "--batch"}, {"solve", paper, "--batch", "--jobs", "2"}, {"compare"}} {
		d := converse(t, args...)
		require.NotEmpty(t, d.ask(`{"input":"a","hypothesis":{"initial":["p"],"final":[],"transitions":[]}}`+"\n"))
		require.NoError(t, d.Process.Signal(os.Interrupt))
		assert.Equal(t, 130, d.status(), "%v", args)
		assert.Equal(t, "barsat: interrupted\n", d.messages.String())
	}
}

func TestCtrlCWhileReadingAFile(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "model.bar")
	require.NoError(t, syscall.Mkfifo(pipe, 0o600))
	d := converse(t, "convert", pipe)
	w := sample.Must(os.OpenFile(pipe, os.O_WRONLY, 0)) // this waits for the reader
	defer w.Close()
	require.NoError(t, d.Process.Signal(os.Interrupt))
	assert.Equal(t, 130, d.status())
}

func TestCtrlCInASearch(t *testing.T) {
	hard := string(sample.Must(exec.Command("barsat", "generate", "hall", "40").Output()))
	for _, flags := range [][]string{{"--engine", "product"}, {"--engine", "sat", "--no-pruning"}, {"--solver", "sleep 600", "--jobs", "2"}} {
		d := converse(t, append([]string{"solve", paper, "--batch"}, flags...)...)
		require.Contains(t, d.ask(`{"input":"zz"}`+"\n"+hard), "outside-alphabet")
		time.Sleep(30 * time.Millisecond) // most likely it is searching by now; if not, that must work too
		require.NoError(t, d.Process.Signal(os.Interrupt))
		assert.Equal(t, 130, d.status(), "%v", flags)
	}
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	d := converse(t, "generate", "learner", "1000000000")
	require.NotEmpty(t, d.ask(""))
	d.out.Close()
	assert.Equal(t, 141, d.status())
	assert.Empty(t, d.messages.String())
}
