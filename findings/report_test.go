package findings_test

import (
	"context"
	"fmt"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/text/lex"
)

// lockReport has markup wherever a user's text can go.
func lockReport() findings.Report {
	model := machines.MustParse(strings.ReplaceAll(`# Tested `+markup+`
initial: free
free lock(t) / ok -> X(t)
free unlock(t) / X -> free
X(a) lock(t) / busy -> X(a)
X(a) unlock(a) / ok -> free`, "X", lex.Quote(markup)))
	failure := func(trace string) findings.Finding {
		return findings.Finding{Name: markup, Verdict: findings.Failed, Summary: markup, Trace: sample.Must(ra.ParseTrace(trace)), Notes: []string{markup}}
	}
	return findings.Report{Title: markup, Model: model, Suites: []findings.Suite{{Name: markup, Findings: []findings.Finding{
		{Name: "fine", Verdict: findings.Passed},
		failure("unlock(1)"),
		failure("lock(1) / ok; lock(2) / busy; lock(3) / busy; unlock(2) / " + lex.Quote(markup)),
	}}}}
}

func writePage(t *testing.T, r findings.Report) (page string, warnings int) {
	t.Helper()
	var text strings.Builder
	list, err := r.WriteHTML(t.Context(), &text)
	require.NoError(t, err)
	assert.NotContains(t, text.String(), "<img")
	assert.Equal(t, 1, strings.Count(text.String(), "</script>"))
	return text.String(), len(list)
}

func TestAReportWithNoPictureHasTheRestAndSaysWhy(t *testing.T) {
	tooLarge := lockReport()
	tooLarge.MaxLayout = 1
	page, warnings := writePage(t, tooLarge)
	assert.Contains(t, page, "no picture: its layout needs")
	assert.Equal(t, 1, warnings)

	t.Setenv("PATH", t.TempDir())
	page, warnings = writePage(t, lockReport())
	for _, want := range []string{"install Graphviz", "Tested &lt;/script&gt;", "<td>unlock(a)</td>", "2 failed, 1 passed"} {
		assert.Contains(t, page, want)
	}
	assert.Equal(t, 1, warnings)
}

// tester is a page that works the report in a frame, and writes down what it sees.
const tester = `<!DOCTYPE html><pre id="seen"></pre><iframe src="/report" width="1200" height="900" onload="
const page = this.contentDocument, all = selector => [...page.querySelectorAll(selector)];
const texts = selector => all(selector).map(e => e.textContent).join(' ');
const look = () => seen.append([
  'open ' + all('details').findIndex(e => e.open), 'steps ' + texts('.badge text'), 'arrows ' + all('.edge.marked').length,
  'ends ' + all('.end').map(e => e.id), 'rows ' + texts('#transitions .marked td:first-child'),
].join('|') + '\n');
look();
all('summary')[2].click();
look();
all('summary')[2].click();
look();
all('#location-1')[0].onclick();
look();
const filter = page.getElementById('filter');
filter.value = 'BUSY';
filter.oninput();
seen.append(all('#transitions tbody tr:not([hidden])').length + ' filtered, ' + all('img').length + ' images');
"></iframe>`

func TestChoosingAFindingMarksItsTraceInABrowser(t *testing.T) {
	for _, program := range []string{"chromium", "dot"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(program, "is not installed")
		}
	}
	page, warnings := writePage(t, lockReport())
	require.Zero(t, warnings)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		text, ok := map[string]string{"/": tester, "/report": page, "/favicon.ico": ""}[r.URL.Path]
		assert.True(t, ok, "the page loads %s", r.URL)
		_, _ = io.WriteString(w, text)
	}))
	defer server.Close()

	// A helper of the browser may still write there as it exits, which t.TempDir would call a failure.
	profile := sample.Must(os.MkdirTemp("", "chromium"))
	defer os.RemoveAll(profile)
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + profile, "--dump-dom", server.URL,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // or it does not start
	}
	dom, err := exec.CommandContext(t.Context(), "chromium", args...).Output()
	require.NoError(t, err)
	seen := regexp.MustCompile(`(?s)<pre id="seen">(.*)</pre>`).FindSubmatch(dom)
	require.NotNil(t, seen, "%s", dom)
	assert.Equal(t, `open 1|steps 1|arrows 0|ends |rows 1
open 2|steps 2,3 1|arrows 1|ends location-1|rows 1 2,3
open -1|steps |arrows 0|ends |rows 
open -1|steps |arrows 1|ends |rows  
1 filtered, 0 images`, html.UnescapeString(string(seen[1])))
}

func ExampleReport_WriteHTML() {
	ctx := context.Background()
	model, _ := ra.Parse("initial: p\np quit / bye -> p")
	rules, _ := ra.ParseRules("closed for good: quit; _ / not closed")
	found, _ := model.Search(ctx, rules[0].Pattern, 0)
	suite := findings.Suite{Name: "Rules", Findings: []findings.Finding{findings.OfRule(model, rules[0], found)}}

	var page strings.Builder
	_, err := findings.Report{Title: "Our server", Model: model, Suites: []findings.Suite{suite}}.WriteHTML(ctx, &page)
	fmt.Println(strings.Contains(page.String(), "closed for good"), err)
	// Output: true <nil>
}
