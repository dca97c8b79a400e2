//go:build unix

package driver_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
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
		`printf %s "$(case a in a) printf '[%s]' {v};; esac)"`, `printf %s "$(case a in (b) ;; a) printf '[%s]' '{v}';; esac)"`,
		`: "$(echo case)"; printf '[%s]' '{v}'`, `printf '[%s]' "${none:-{v}}"`, `printf '[%s]' ${none:-{v}}`, `: "${none:-"it's"}"; printf '[%s]' {v}`,
		`x={v.1}; printf '[%s]' "$x${x#{v.1}}"`, "cat <<A > /dev/null; cat <<B\nit's\nA\n[{v}]\nB",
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

func TestACommandIsShownAsItCanBePasted(t *testing.T) {
	var log strings.Builder
	expect(t, start(t, "inputs.say = ': {v}'", driver.Options{Log: &log}), `say(a) / 0; say("$(b)") / 0`)
	assert.Contains(t, log.String(), "0> : a\n")
	assert.Contains(t, log.String(), `0> barsat_1='$(b)'; : "${barsat_1}"`)
}

func TestArithmeticTakesOnlyNumbers(t *testing.T) {
	s := start(t, "inputs.double = 'echo $((2 * {n}))'", driver.Options{})
	expect(t, s, `double(4) / "0 8"`)
	_, err := play(t, s, "double(x)")
	assert.ErrorContains(t, err, "is no number")
}

func TestACommandOrAServerThatFailsGivesAnError(t *testing.T) {
	for want, text := range map[string]string{
		"may not run it":                                     "inputs.go = '/dev/null'",
		"cannot read; mend it":                               "inputs.go = 'eval \"if\"'",
		"reset-command exits with 3":                         "reset-command = 'exit 3'\ninputs.go = 'true'",
		"lacks a command":                                    "inputs.go = 'no-such-program'",
		"did not finish a command in 200ms":                  "inputs.go = 'sleep 100'",
		"over 1048576 bytes":                                 "inputs.go = 'yes'",
		"which is no folder":                                 "dir = 'no/such/folder'\ninputs.go = 'true'",
		"(exit status 3)\n  its last words:\n    no licence": "server = 'echo no licence; exit 3'\nready = 'false'\ninputs.go = 'true'",
		" in 200ms":                                          "server = 'sleep 100'\nready = 'echo soon; false'\ninputs.go = 'true'",
		"lost its server (exit status 4)\n  sent: ": "dir = '{job.dir}'\nserver = 'until test -f x; do sleep 0.01; done; exit 4'\n" +
			"ready = 'true'\nreset = 'true'\ninputs.go = 'touch x'",
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			var o driver.Options
			if strings.Contains(want, " in 200ms") {
				o.Timeout = 200 * time.Millisecond
			}
			assert.ErrorContains(t, failure(t, text, o, "go"), want)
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

func TestAFolderThatAnInputHasLockedIsStillEmptied(t *testing.T) {
	s := start(t, "dir = '{job.dir}'\ninputs.lock = 'mkdir a && touch a/b && chmod 0 a'", driver.Options{})
	for range 2 {
		expect(t, s, "lock / 0")
	}
}

func TestJobsDoNotShareASystem(t *testing.T) {
	subject := parse(t, "reset = 'true'\ninputs.go = 'true'", driver.Options{})
	startJob(t, subject, 0)
	_, err := subject.Start(t.Context(), 1)
	assert.ErrorAs(t, err, new(*nf.OptionError))
	startJob(t, parse(t, "reset = 'true {job}'\ninputs.go = 'true'", driver.Options{}), 1)
}

func TestACommandThatTheShellCannotReadIsRefused(t *testing.T) {
	_, err := parse(t, "[inputs]\nok = 'true'\nhas = 'if true; then echo {file} fi'", driver.Options{}).Start(t.Context(), 0)
	assert.ErrorContains(t, err, "3:7: the shell cannot read the command of has")
	assert.Contains(t, warnings(t, "inputs.go = 'no-such-program | cat'", "go / 0"), "lacks a command")
	assert.Contains(t, warnings(t, "inputs.go = 'no-such-program 2>/dev/null'", "go / 127"), "lacks a command")
}

func TestWhatACommandLeavesRunningIsKilledAtOnce(t *testing.T) {
	s := start(t, "inputs.go = '(sleep 0.9; echo late) & echo early'", driver.Options{})
	expect(t, s, `go / "0 early"`)
}

func TestAResetCommandRunsBeforeEachQuery(t *testing.T) {
	s := start(t, "dir = '{job.dir}'\nreset-command = 'echo new > state'\nstart = 'read state < state; while read x; do echo $state; state=used; done'\ninputs.use = 'use'", driver.Options{})
	for range 2 {
		expect(t, s, "use / new; use / used")
	}
	assert.Contains(t, warnings(t, "reset = 'rm no-such-file'\ninputs.go = 'true'", "go / 0"), "no-such-file")
}

func TestAServerIsAskedToStop(t *testing.T) {
	dir := t.TempDir()
	server := fmt.Sprintf("dir = %q\nserver = \"sh -c 'trap \\\"touch asked; exit\\\" TERM; touch up; sleep 100 & wait'; true\"\nready = 'test -f up'\nreset = 'true'\ninputs.go = 'true'\n", dir)
	assert.Contains(t, warnings(t, server+"stop = 'no-such-program'", "go / 0"), "may not have stopped")
	assert.FileExists(t, filepath.Join(dir, "asked"))
}

func TestIsolatedJobsShareOneServer(t *testing.T) {
	subject := parse(t, fmt.Sprintf("dir = %q\nisolate = true\nserver = 'echo started >> log; sleep 100'\nready = 'test -s log'\nstop = 'rm log'\ninputs.log = 'cat log'", t.TempDir()), driver.Options{})
	first, second := startJob(t, subject, 0), startJob(t, subject, 1)
	expect(t, first, `log / "0 started"`)
	require.NoError(t, first.Close())
	for range 2 {
		expect(t, second, `log / "0 started"`)
	}
}

func TestAJobsPortAndFolderAreRecognisedAndOnlyThey(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.Symlink(t.TempDir(), link))
	t.Setenv("TMPDIR", link)
	s := start(t, `dir = "{job.dir}"
[inputs]
dir = 'pwd -P; echo {job.dir}/a | sed "s,/,%2F,g"; basename {job.dir}'
escaped = '''echo {job.dir} | sed 's,/,%2f,g'; echo {job.dir} | sed 's,/,\\u002F,g' '''
port = "echo 127.0.0.1:{job.port} localhost%3A{job.port} port={job.port}"
id = "echo id:{job.port}7 id:{job.port}"
[sorts.id]
made = '\d{4,}'`, driver.Options{})
	expect(t, s, `dir / "0 {job.dir}\n{job.dir}%2Fa\n{job.dir}"; port / "0 127.0.0.1:{job.port} localhost%3A{job.port} port={job.port}"`)
	expect(t, s, `escaped / "0 {job.dir}\n{job.dir}"`)
	trace, err := play(t, s, "id")
	require.NoError(t, err)
	assert.Equal(t, "0 id:{} id:{}", trace[0].Output.Name)
}

func TestAValueMayHoldAJobsPortOrFolder(t *testing.T) {
	s := start(t, `[inputs]
new = "touch {job.dir}/t-{job.port}.tmp; echo {job.dir}/t-{job.port}.tmp in {job.dir}"
has = "test -f {file}"
[sorts.file]
made = '/\S+\.tmp'`, driver.Options{})
	trace, err := play(t, s, "new")
	require.NoError(t, err)
	assert.Equal(t, "0 {} in {job.dir}", trace[0].Output.Name)
	output, err := s.Step(t.Context(), ra.Action{Name: "has", Values: trace[0].Output.Values})
	require.NoError(t, err)
	assert.Equal(t, "0", output.Name)
}

func TestASecretReachesACommandThroughTheEnvironment(t *testing.T) {
	t.Setenv("PASSWORD", "it's $ecret")
	s := start(t, `inputs.go = '''test {env.PASSWORD} = "$PASSWORD" && echo {env.PASSWORD} && ps -o args= -p $$ | grep -c "it.s [$]e"'''`, driver.Options{})
	expect(t, s, `go / "1 {env.PASSWORD}\n0"`)
}

func TestNoPartOfALongSecretIsShown(t *testing.T) {
	secret := strings.Repeat("sesame", 400) // longer than any excerpt
	t.Setenv("KEY", "open"+secret)
	for _, text := range []string{
		"inputs.go = 'echo {env.KEY} >&2; exit 127'",
		"start = 'read x; printf %.100s {env.KEY}; sleep 100'\ninputs.go = 'go'",
		"server = 'sleep 100'\nready = 'echo {env.KEY}; false'\ninputs.go = 'true'",
	} {
		assert.NotContains(t, failure(t, text, driver.Options{Timeout: 100 * time.Millisecond}, "go").Error(), "sesame")
	}
	t.Setenv("KEY", "a;"+secret)
	_, err := parse(t, "http = 'http://127.0.0.1:{job.port}'\nheaders.Cookie = 'id={env.KEY}'\ninputs.go = 'GET /'", driver.Options{}).Start(t.Context(), 0)
	assert.ErrorContains(t, err, "2:22: KEY holds a character that cannot go there")
}
