//go:build unix

package driver_test

import (
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/driver"
)

// record plays a trace, and returns its script.
func record(t *testing.T, text, trace string) (*driver.Recording, string) {
	t.Helper()
	recording, err := driver.Play(t.Context(), parse(t, text, driver.Options{}), sample.Must(ra.ParseTrace(trace)))
	require.NoError(t, err)
	script, ok := recording.Script()
	require.True(t, ok)
	return recording, script
}

func runScript(t *testing.T, script string) string {
	t.Helper()
	if _, err := exec.LookPath("curl"); err != nil && strings.Contains(script, "curl") {
		t.Skip("curl is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", script)
	cmd.Dir = t.TempDir()
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s\n%s", out, script)
	return string(out)
}

func TestAScriptReadsFreshValuesAndCleansUp(t *testing.T) {
	service, text := newTracker(t, "isolate = true")
	recording, script := record(t, text+withCleanup, "new(name1) / 201(p); new(name1); add(p) / 201(t); task(t); delete(p); task(t); new(name2)")
	assert.Equal(t, "task(task_1) / missing", recording.Exchanges[5].Step.String())
	assert.Equal(t, "GET /tasks/1", recording.Exchanges[5].Sent)

	service.mu.Lock()
	service.projects[2], service.tasks[1] = "theirs too", 2 // so the ids are others now
	service.mu.Unlock()
	statuses := regexp.MustCompile(`(?m)^\d+`).FindAllString(runScript(t, script), -1)
	assert.Equal(t, []string{"201", "409", "201", "200", "204", "404", "201", "204"}, statuses, script)
	assert.Equal(t, []string{"theirs", "theirs too"}, service.names())
}

func TestAScriptSendsWhatBarsatSent(t *testing.T) {
	const secret = `s3cret "&'$(touch x)`
	t.Setenv("TOKEN", secret)
	var mu sync.Mutex
	var requests []string
	text := serve(t, func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		body, _ := io.ReadAll(r.Body)
		requests = append(requests, fmt.Sprintln(r.Method, r.URL, r.Header["Key"], r.Header["Cookie"], string(body)))
		w.Header().Set("Set-Cookie", "seen=1")
		fmt.Fprint(w, "your ticket is <T/a+b&$c>")
	}) + `reset = "HEAD /"
headers.Key = "{env.TOKEN}"
[inputs]
json = 'PUT /{v}?t={env.TOKEN} {"v": {v}, "t": "{env.TOKEN}"}'
form = "POST /{ticket.1} t={ticket.1}"
xml = "POST / <t>{ticket}</t>"
[sorts.ticket]
made = 'T/[^>]+'`
	_, script := record(t, text, `json("it's $(touch x)", "@a\n\"") / _(t); form(t); xml(t)`)
	assert.NotContains(t, script, "s3cret")
	assert.NotContains(t, script, "=T", "the ticket is read from the reply")
	runScript(t, script)
	require.Len(t, requests, 8)
	assert.Equal(t, requests[:4], requests[4:], script)
}

func TestAScriptRunsCommandsAndTheirServer(t *testing.T) {
	_, script := record(t, `dir = "{job.dir}"
server = "touch up; sleep 100"
ready = "test -f up"
reset-command = "rm -f f*"
[inputs]
new = "mktemp fXXXXXX"
write = "printf '%s' {text} > {file}"
read = "cat {file} # it's all"
[sorts.file]
made = 'f\w{6}'`, `new / _(f); write("$(touch x) 'a'", f); read(f)`)
	assert.Regexp(t, `^0 f\w{6}\n0 \n0 \$\(touch x\) 'a'\n`, runScript(t, script), script)

	recording, err := driver.Play(t.Context(), parse(t, "start = 'cat'\ninputs.say = 'say {word}'", driver.Options{}), sample.Must(ra.ParseTrace("say(a)")))
	require.NoError(t, err)
	assert.Equal(t, []string{"say a", "say a"}, []string{recording.Exchanges[0].Sent, recording.Exchanges[0].Received})
	_, ok := recording.Script()
	assert.False(t, ok)
}
