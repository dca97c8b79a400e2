//go:build unix

package examples_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
)

func learn(t *testing.T, subject machine.Subject, o machine.Options) *ra.Automaton {
	t.Helper()
	o.Jobs = 2
	result, err := machine.Learn(t.Context(), subject, o)
	require.NoError(t, err)
	return result.Machine
}

func assertHas(t *testing.T, model *ra.Automaton, locations int, trace string) {
	t.Helper()
	run, err := model.Run(t.Context(), sample.Must(ra.ParseTrace(trace)), 0)
	require.NoError(t, err)
	assert.Equal(t, ra.Accepted, run.Verdict, "after %d steps, in\n%v", len(run.Lines), model)
	assert.Len(t, model.Definition().Locations, locations)
}

func skipWithout(t *testing.T, programs string) {
	for program := range strings.FieldsSeq(programs) {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
}

// The manual's examples learn the other servers.
func TestRealProgramsAreLearned(t *testing.T) {
	for _, c := range []struct {
		driver, programs string
		options          machine.Options
		locations        int
		trace            string
	}{
		{"redis/redis.toml", "redis-server redis-cli", machine.Options{MaxNames: 4, TestBudget: 500}, 3,
			"set(a, x) / OK; set(a, y) / OK; set(b, x) / OK; get(a) / found(y); del(a) / deleted; get(a) / none; get(b) / found(x)"},
		{"sqlite/savepoints.toml", "sqlite3", machine.Options{MaxNames: 2, TestBudget: 500}, 3,
			"save(a) / ok; save(b) / ok; rollback(a) / ok; release(b) / unknown; save(a) / ok; release(a) / ok; release(a) / ok; rollback(a) / unknown"},
		{"python/lru_cache.toml", "python3", machine.Options{TestBudget: 1000}, 4,
			"call(a) / miss; call(b) / miss; call(c) / miss; call(a) / hit; call(d) / miss; call(a) / hit; call(b) / miss"},
		{"files/files.toml", "mv", machine.Options{MaxNames: 1, TestBudget: 300}, 2, // each step starts a shell
			"create(a) / ok; rename(a, b) / ok; remove(a) / failed; remove(b) / ok; rename(b, a) / failed"},
	} {
		t.Run(filepath.Dir(c.driver), func(t *testing.T) {
			subject, err := driver.ReadFile(c.driver, driver.Options{})
			require.NoError(t, err)
			skipWithout(t, c.programs)
			assertHas(t, learn(t, subject, c.options), c.locations, c.trace)
		})
	}
}

// A slow server would pass for a silent one. So quiet is made long, and the trace has no silence.
func TestAMailIsSent(t *testing.T) {
	text := bytes.Replace(sample.Must(os.ReadFile("smtp/aiosmtpd.toml")), []byte(`"50ms"`), []byte(`"20s"`), 1)
	subject, err := driver.Parse(text, driver.Options{})
	require.NoError(t, err)
	skipWithout(t, "aiosmtpd")
	trace := sample.Must(ra.ParseTrace("mail(a) / 503; ehlo / 250; mail(a) / 250; data / 503; rcpt(b) / 250; data / 354; dot / 250; quit / 221; rset / closed"))
	recording, err := driver.Play(t.Context(), subject, trace)
	require.NoError(t, err)
	assert.Equal(t, trace.String(), recording.Trace().String())
}

func TestTheLoginServiceHasABugUntilItIsFixed(t *testing.T) {
	dir := t.TempDir()
	out, err := exec.CommandContext(t.Context(), "go", "build", "-o", dir, "./login").CombinedOutput()
	require.NoError(t, err, "%s", out)
	text := sample.Must(os.ReadFile("login/login.toml"))
	buggy := sample.Must(driver.Parse(text, driver.Options{}))
	fixed := sample.Must(driver.Parse(bytes.Replace(text, []byte(" -port"), []byte(" -fixed -port"), 1), driver.Options{}))
	t.Chdir(dir)

	model := learn(t, buggy, machine.Options{TestBudget: 2000})
	trace, err := model.Find(t.Context(), sample.Must(ra.ParsePattern("logout(t) / ok; me(t) / ok")), 0)
	require.NoError(t, err)
	require.Len(t, trace, 4)

	report, err := machine.Replay(t.Context(), model, fixed, []ra.Trace{trace})
	require.NoError(t, err)
	require.NotNil(t, report.Failure)
	assert.Equal(t, "denied", report.Failure.Trace[3].Output.Name)
}

func TestAGoTypeIsLearned(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "run", "./cache").Output()
	require.NoError(t, err)
	model, err := ra.Parse(string(out))
	require.NoError(t, err)
	assertHas(t, model, 3, "Add(a, x) / false; Add(b, y) / false; Get(a) / true(x); Add(c, x) / true; Get(b) / false; Get(a) / true(x)")
}
