//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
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

func converse(t *testing.T, args ...string) *dialogue { return start(t, "barsat", args...) }

func start(t *testing.T, program string, args ...string) *dialogue {
	d := &dialogue{Cmd: exec.CommandContext(t.Context(), program, args...)}
	d.in = sample.Must(d.StdinPipe())
	d.out = sample.Must(d.StdoutPipe())
	d.Stderr = &d.messages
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

func namedPipe(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "model.bar")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	return path
}

func TestCtrlCWhileReadingAFile(t *testing.T) {
	pipe := namedPipe(t)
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

// awaitFile waits until a file matches the pattern.
func awaitFile(t *testing.T, pattern string) {
	require.Eventually(t, func() bool { return len(sample.Must(filepath.Glob(pattern))) > 0 }, time.Minute, time.Millisecond)
}

// manyStates writes an automaton whose text fills any pipe, and returns its path.
func manyStates(t *testing.T) string {
	var text strings.Builder
	text.WriteString("initial: 0\nfinal: 0\n")
	for q := range 20_000 {
		fmt.Fprintf(&text, "%d a -> %d\n", q, q+1)
	}
	path := filepath.Join(t.TempDir(), "many.bar")
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
	return path
}

func TestOneSignalStopsABlockedWrite(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			d := converse(t, "convert", manyStates(t))
			require.NotEmpty(t, d.ask(""))
			require.NoError(t, d.Process.Signal(signal))
			assert.Equal(t, 130, d.status())
			assert.Equal(t, "barsat: interrupted\n", d.messages.String())
		})
	}
}

func TestASignalLeavesNoTemporaryFile(t *testing.T) {
	dir := t.TempDir()
	d := converse(t, "generate", "learner", "1000000000", "-o", filepath.Join(dir, "batch.jsonl"))
	awaitFile(t, filepath.Join(dir, ".*"))
	require.NoError(t, d.Process.Signal(syscall.SIGHUP))
	require.NoError(t, d.Process.Signal(syscall.SIGTERM))
	assert.Equal(t, 130, d.status())
	assert.Empty(t, sample.Must(os.ReadDir(dir)))
}

func TestAHangupIsIgnoredUnderNohup(t *testing.T) {
	d := start(t, "sh", "-c", "trap '' HUP; exec barsat nf")
	require.Equal(t, "a\n", d.ask("a\n"))
	require.NoError(t, d.Process.Signal(syscall.SIGHUP))
	assert.Equal(t, "b\n", d.ask("b\n"))
	d.in.Close()
	assert.Equal(t, 0, d.status())
}

func TestTheTimeoutStopsEveryPhase(t *testing.T) {
	silent := namedPipe(t)
	for phase, args := range map[string][]string{
		"opening a file":             {"closure", silent},
		"reading standard input":     {"equiv", paper, "-"},
		"reading an input":           {"cnf", root + "/testdata/fifo2.bar"},
		"reading before any problem": {"solve", silent, "a"},
		"writing":                    {"convert", manyStates(t)},
		"writing to a named pipe":    {"convert", paper, "-o", namedPipe(t)},
		"writing answers":            append([]string{"solve", paper}, slices.Repeat([]string{"zz"}, 5000)...),
	} {
		t.Run(phase, func(t *testing.T) {
			t.Parallel()
			d := converse(t, append(args, "--timeout", "200ms")...)
			assert.Equal(t, 3, d.status())
		})
	}
}

func TestWaitingForTheNextProblemIsNotTimed(t *testing.T) {
	t.Parallel()
	d := converse(t, "solve", "--batch", "--timeout", "400ms")
	time.Sleep(3 * watchdog.Grace)
	assert.Contains(t, d.ask(`{"input":"","hypothesis":{"initial":[0],"final":[0],"transitions":[]}}`+"\n"), `"status":`)
}

// GNU timeout and a terminal that closes both send their signal twice.
func TestLearningIsSavedThoughASignalComesTwice(t *testing.T) {
	dir := t.TempDir()
	stalled, model := filepath.Join(dir, "stalled"), filepath.Join(dir, "model.bar")
	system := fmt.Sprintf(`for i in $(seq 50); do read -r line; echo yes; done; touch '%s'; sleep 600`, stalled)
	d := converse(t, "learn", "--system", system, "--constants", "a b", "-o", model)
	awaitFile(t, stalled)
	require.NoError(t, d.Process.Signal(syscall.SIGHUP))
	_ = d.Process.Signal(syscall.SIGTERM) // it may have ended already
	assert.Equal(t, 130, d.status())
	assert.Contains(t, string(sample.Must(os.ReadFile(model))), "unfinished: true")
}
