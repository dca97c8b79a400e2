//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
)

// loggingQueue is a queue of two values that notes each query in the file
// asked. It leaves a process behind, which barsat must end.
const loggingQueue = `
sleep 600 &
possible() {
	first= second=
	[ "$1" = ε ] && return
	while [ $# -gt 1 ]; do
		case $1$2,$first,$second in
		put\|*,,) first=${2#?} ;;
		put\|*,) second=${2#?} ;;
		"get$first,$first,$second") first=$second second= ;;
		*) return 1 ;;
		esac
		shift 2
	done
	[ $# = 0 ]
}
while read -r query; do
	echo "$query" >>asked
	if possible $query; then echo yes; else echo no; fi
done
`

func TestKilledRunsResumeToTheSameModel(t *testing.T) {
	folder := t.TempDir()
	read := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(folder, name)) // empty if it is not there yet
		return string(text)
	}
	// run starts barsat, and sends a signal, if any, once the journal has so many lines.
	run := func(flags string, signal os.Signal, lines int) *os.ProcessState {
		ended, held, err := os.Pipe() // which every descendant inherits
		require.NoError(t, err)
		defer ended.Close()
		cmd := exec.Command("barsat", "learn", "--system", loggingQueue, "--constants", "put get", "--random-tests", "2000")
		cmd.Args = append(cmd.Args, strings.Fields(flags)...)
		cmd.Dir = folder
		cmd.ExtraFiles = []*os.File{held}
		require.NoError(t, os.RemoveAll(filepath.Join(folder, "asked")))
		require.NoError(t, cmd.Start())
		require.NoError(t, held.Close())
		if signal != nil {
			require.Eventually(t, func() bool { return strings.Count(read("journal"), "\n") >= lines }, time.Minute, 2*time.Millisecond)
			require.NoError(t, cmd.Process.Signal(signal))
		}
		_ = cmd.Wait() // the caller looks at the state
		require.NoError(t, ended.SetReadDeadline(time.Now().Add(time.Minute)))
		_, err = io.ReadAll(ended)
		require.NoError(t, err, "a process outlived barsat")
		return cmd.ProcessState
	}
	require.True(t, run("--jobs 1 -o whole.bar", nil, 0).Success())
	total := strings.Count(read("asked"), "\n")
	wanted := map[string]int{}
	for query := range strings.Lines(read("asked")) {
		wanted[query]++
	}
	require.Contains(t, read("whole.bar"), "|b")

	known := map[string]int{} // how often the journal has each query; twice is confirmed
	answers := 0
	resume := func(signal os.Signal, lines int) *os.ProcessState {
		state := run("--jobs 3 --journal journal -o resumed.bar", signal, lines)
		for query := range strings.Lines(read("asked")) {
			require.Less(t, known[query], wanted[query], "asked again: %s", query)
		}
		clear(known)
		answers = 0
		for line := range strings.Lines(read("journal")) {
			word, query, _ := strings.Cut(line, " ")
			if (word == "yes" || word == "no") && strings.HasSuffix(query, "\n") {
				known[query]++
				answers++
			}
		}
		return state
	}
	r := sample.Rand(1)
	moments := []int{5, 50}
	for range 8 {
		moments = append(moments, r.IntN(total*3/4))
	}
	slices.Sort(moments)
	stopped := 0
	for i, lines := range moments {
		if lines > answers+3 && !resume([]os.Signal{syscall.SIGKILL, os.Interrupt}[i%2], lines).Success() {
			stopped++
		}
	}
	require.Positive(t, stopped)
	require.True(t, resume(nil, 0).Success())
	require.Equal(t, read("whole.bar"), read("resumed.bar"))
	require.Equal(t, wanted, known)
}
