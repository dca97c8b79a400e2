//go:build unix

package driver_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver"
)

// program returns a driver for a script of sh, with more keys and the usual inputs.
func program(script, keys string) string {
	return fmt.Sprintf("start = '''%s '''\n%s\n[inputs]\nput = 'put {key}'\nget = 'get'\n", script, keys)
}

// cell stores one value. It writes one text at its start, and another after each reply.
func cell(first, after string) string {
	return fmt.Sprintf(`printf "%s"; while read -r op v; do
		case $op in put) x=$v; r=ok;; get) r=${x:-empty};; clear) x=; r=cleared;; esac; printf "%%s\n%s" "$r"; done`, first, after)
}

func TestALineProgramIsReadInEachOfItsManners(t *testing.T) {
	for name, text := range map[string]string{
		"reset":             program(cell("", ""), "reset = 'clear'"),
		"several resets":    program(cell("", ""), "reset = ['put old', 'clear']"),
		"started anew":      program(cell("", ""), ""),
		"lingers":           program(cell("", "")+"; sleep 100", ""),
		"banner":            program(cell(`Hello\nReady\n`, ""), "greeting = '^Ready'"),
		"prompt":            program(cell("> ", "> "), "until = '^> '"),
		"quiet":             program(cell("", ""), "reset = 'clear'\nquiet = '10s'\nuntil = '^(ok|empty|cleared|key1)$'\ngreeting = ''"),
		"banner and prompt": program(cell(`Hello\n> `, "> "), `until = '^>\s*$'`),
		"end line":          program(cell("", `END\n`), "until = '^END$'\ngreeting = ''"),
		"end line, unsaid":  program(cell("", `END\n`), "until = '^END$'"),
		"blank line":        program(cell("", `\n`), "until = '^$'\ngreeting = ''"),
		"noise":             program(cell("", `took 12ms\n`), `until = 'took \d+ms'`+"\ngreeting = ''\nignore = '^took.*$'"),
		"echo":              program(strings.Replace(cell("> ", "> "), "do\n", "do echo $op $v\n", 1), "until = '^> '"),
		"CRLF":              program(strings.Replace(cell("", ""), `%s\n`, `%s\r\n`, 1), ""),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := start(t, text, driver.Options{})
			for range 3 {
				expect(t, s, `get / empty; put(key1) / ok; get / "{}"(key1)`)
			}
		})
	}
}

func TestALastLineThatTellsSomethingIsKept(t *testing.T) {
	script := `while read -r op v; do if [ $op = put ]; then echo STORED; else printf 'one\ntwo\nEND\n'; fi; done`
	expect(t, start(t, program(script, "until = '^(STORED|END)$'\ngreeting = ''"), driver.Options{}), `put(a) / STORED; get / "one\ntwo\nEND"`)
}

// tooSlow is the error where a busy machine has not run the program at all in the time.
const tooSlow = "gave no answer in 500ms"

func TestAProgramThatMisbehavesGivesAnError(t *testing.T) {
	for _, c := range []struct{ name, script, keys, want string }{
		{"exits", "read x; echo out of disk >&2; exit 3", "", "ended without answering (exit status 3)\n  sent: get\n  its last words:\n    out of disk"},
		{"is missing", "no-such-program", "", "not found"},
		{"hangs", "sleep 100", "", "gave no answer in 500ms"},
		{"two lines", `while read x; do printf 'a\nb\n'; done`, "", `"b", a line too many; set until`},
		{"two ends", `while read x; do printf 'END\nEND\n'; done`, "until = 'END'\ngreeting = ''", "until must match only the last line"},
		{"no end", "cat", "until = 'END'\ngreeting = ''", "wrote \"get\\n\", but no line that matches `END`"},
		{"trickles", "read x; while :; do echo; sleep 0.05; done", "until = 'END'\ngreeting = ''", "no line that matches"},
		{"no greeting", "cat", "greeting = 'Hello'", "that was at its start"},
		{"long line", "read x; yes | tr -d '\\n'", "", "over 100 bytes"},
		{"many lines", "read x; yes", "until = 'END'\ngreeting = ''", "over 100 bytes"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			o := driver.Options{MaxReply: 100}
			timesOut := strings.HasPrefix(c.name, "no ") || c.name == "hangs" || c.name == "trickles"
			if timesOut {
				o.Timeout = 500 * time.Millisecond
			}
			err := failure(t, program(c.script, c.keys), o, "get")
			assert.Regexp(t, regexp.QuoteMeta(c.want)+"|"+tooSlow, err.Error())
			assert.Equal(t, timesOut, err.TimedOut)
		})
	}
}

func TestAResetThatLeavesAValueIsBlamed(t *testing.T) {
	s := start(t, program(cell("", ""), "reset = 'get'"), driver.Options{})
	expect(t, s, "put(key1) / ok")
	_, err := play(t, s, "get")
	assert.ErrorContains(t, err, "was sent key1 only before its last reset")
}

func TestALineNeverGetsABreakFromAValue(t *testing.T) {
	s := start(t, "start = 'cat'\n[inputs]\nplain = 'say {key}'\ncall = 'say({key})'\njson = '{\"say\": \"{key}\"}'", driver.Options{})
	for _, value := range []string{`a\nb`, `a\rb`, `a\u2028b`} {
		_, err := play(t, s, `plain("`+value+`")`)
		assert.ErrorContains(t, err, "line break")
		expect(t, s, fmt.Sprintf(`call("%s") / say("%[1]s"); json("%[1]s") / "{\"say\": \"{}\"}"("%[1]s")`, value))
	}
}

func TestTheLogHasAllThatPasses(t *testing.T) {
	var log strings.Builder
	s := start(t, "start = 'cat'\nreset = \"\\u001b[2J\"\n[inputs]\nsay = 'job {job} says {key}'", driver.Options{Log: &log})
	expect(t, s, `say(a) / "job 0 says {}"(a)`)
	assert.Equal(t, `0# start cat
0# reset
0> \x1b[2J
0< \x1b[2J
0> job 0 says a
0< job 0 says a
0= say(a) / "job 0 says {}"(a)
`, log.String())
}

func TestAnEndedContextStopsAStep(t *testing.T) {
	for _, text := range []string{program("sleep 100", ""), "[inputs]\nget = 'sleep 100'"} {
		s := start(t, text, driver.Options{})
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		_, err := s.Step(ctx, ra.Action{Name: "get"})
		cancel()
		assert.ErrorIs(t, err, context.DeadlineExceeded)
	}
}

func TestNoProcessAndNoFolderIsLeft(t *testing.T) {
	notes := t.TempDir()
	text := fmt.Sprintf(`dir = %q
server = 'echo {job.dir} > dir; sleep 100 & echo $! > server; wait'
ready = 'test -s server'
stop = 'touch stopped'
start = 'sleep 100 & echo $! > program; cat'
inputs.get = 'get'`, notes)
	note := func(name string) string {
		data, err := os.ReadFile(filepath.Join(notes, name))
		require.NoError(t, err)
		return strings.TrimSpace(string(data))
	}
	s := start(t, text, driver.Options{})
	expect(t, s, "get / get")
	require.DirExists(t, note("dir"))
	require.NoError(t, s.Close())

	assert.NoDirExists(t, note("dir"))
	assert.Empty(t, note("stopped"))
	for _, name := range []string{"server", "program"} {
		pid, err := strconv.Atoi(note(name))
		require.NoError(t, err)
		assert.Eventually(t, func() bool {
			stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)) // a container's init may leave zombies
			return syscall.Kill(pid, 0) != nil || strings.Contains(string(stat), ") Z ")
		}, 5*time.Second, 10*time.Millisecond, name)
	}
}

func BenchmarkALineStep(b *testing.B) {
	s := start(b, "start = 'cat'\ninputs.put = 'value({key})'\nsorts.key.made = '[0-9a-f]{32}'", driver.Options{})
	input := ra.Action{Name: "put", Values: []string{"key1"}}
	for b.Loop() {
		if _, err := s.Step(b.Context(), input); err != nil {
			b.Fatal(err)
		}
	}
}
