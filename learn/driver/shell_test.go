//go:build unix

package driver_test

import (
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/nf"
)

const files = `dir = "{job.dir}"
[inputs]
write = "echo {text} > {file}"
read = "cat {file}"
move = "mv {file} {file}"
twice = "cat {file.1} {file.1}"
where = "echo {job} {job.dir} ${PATH}x | cut -d' ' -f1,2"
crash = "kill -9 $$"
`

func TestCommandsReplyWithTheirStatusAndOutput(t *testing.T) {
	subject := parse(t, "constants = [0, 1]\n"+files, driver.Options{})
	first, second := startJob(t, subject, 0), startJob(t, subject, 7)
	for range 2 {
		expect(t, first, `read(b) / 1; write(x, a) / 0; move(a, b) / 0; read(a) / 1; twice(b) / "0 {}\n{}"(x, x); crash / 137`)
	}
	expect(t, second, `read(b) / 1; where / "0 7 {job.dir}"`)
}

func TestAValueStaysTextAnywhereInACommand(t *testing.T) {
	dir := t.TempDir()
	for _, command := range []string{
		`printf '[%s]' {v}`, `printf '[%s]' "{v}"`, `printf '[%s]' '{v}'`, `printf '[%s]' ""{v}''`,
		`printf '[%s]' "$(printf %s {v})"`, `printf '[%s]' "$( (printf %s '{v}') )"`, "printf '[%s]' \"`printf %s {v}`\"",
		`: \' "'" '"' "\""; printf '[%s]' {v}`, "# it's\nprintf '[%s]' {v}", `: a#'#'; printf '[%s]' {v}`, `: $((1 << (2))); printf '[%s]' {v}`,
		"cat <<END\n[{v}]\nEND", "cat <<-'END' > /dev/null\nit's\n\tEND\nprintf '[%s]' {v}", `set -- x; f() { printf '[%s]' {v}; }; f`,
	} {
		s := start(t, fmt.Sprintf("dir = %q\ninputs.say = %q", dir, command), driver.Options{})
		for _, value := range []string{`a  b * 'c' "d" \`, "$(touch x)`touch x`;touch x\n$HOME #"} {
			require.NoError(t, s.Reset(t.Context()))
			output, err := s.Step(t.Context(), ra.Action{Name: "say", Values: []string{value}})
			require.NoError(t, err)
			assert.Equal(t, ra.Action{Name: "0 [{}]", Values: []string{value}}, output, command)
		}
	}
	made, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, made)
}

func TestArithmeticTakesOnlyNumbers(t *testing.T) {
	s := start(t, "inputs.double = 'echo $((2 * {n}))'", driver.Options{})
	expect(t, s, `double(4) / "0 8"`)
	_, err := play(t, s, "double(x)")
	assert.ErrorContains(t, err, "is no number")
}

func TestACommandOrAServerThatFailsGivesAnError(t *testing.T) {
	for want, text := range map[string]string{
		"lacks a command":                                    "inputs.go = 'no-such-program'",
		"did not finish a command in 1s":                     "inputs.go = 'sleep 100'",
		"over 1048576 bytes":                                 "inputs.go = 'yes'",
		"which is no folder":                                 "dir = 'no/such/folder'\ninputs.go = 'true'",
		"(exit status 3)\n  its last words:\n    no licence": "server = 'echo no licence; exit 3'\nready = 'false'\ninputs.go = 'true'",
		"not ready in 1s: `echo soon; false` exits with 1":   "server = 'sleep 100'\nready = 'echo soon; false'\ninputs.go = 'true'",
		"lost its server (exit status 4)\n  sent: ": "dir = '{job.dir}'\nserver = 'until test -f x; do sleep 0.01; done; exit 4'\n" +
			"ready = 'true'\nreset = 'true'\ninputs.go = 'touch x'",
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			assert.ErrorContains(t, failure(t, text, driver.Options{Timeout: time.Second}, "go"), want)
		})
	}
}

func TestWithNoResetTheServerIsStartedAnew(t *testing.T) {
	s := start(t, `dir = "{job.dir}"
server = "sleep 0.05; echo new > state; sleep 100 &"
ready = "test -s state"
inputs.use = "cat state; echo used > state"`, driver.Options{})
	for range 2 {
		expect(t, s, `use / "0 new"; use / "0 used"`)
	}
}

func TestJobsDoNotShareASystem(t *testing.T) {
	subject := parse(t, "reset = 'true'\ninputs.go = 'true'", driver.Options{})
	startJob(t, subject, 0)
	_, err := subject.Start(t.Context(), 1)
	assert.ErrorAs(t, err, new(*nf.OptionError))
	startJob(t, parse(t, "reset = 'true {job}'\ninputs.go = 'true'", driver.Options{}), 1)
}
