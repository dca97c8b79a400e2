//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
)

// outsidePrograms are those that examples may use, and that a machine may lack.
var outsidePrograms = regexp.MustCompile(`\b(cadical|parallel|python3|autfilt|dot -T)|draw .*-o`)

func pages() []string {
	return append(sample.Must(filepath.Glob(root+"/docs/*.md")), root+"/README.md")
}

// scratchCheckout returns a folder with what the examples need of a checkout.
func scratchCheckout(t *testing.T) string {
	dir := t.TempDir()
	for _, name := range []string{"testdata", "examples"} {
		require.NoError(t, os.CopyFS(filepath.Join(dir, name), os.DirFS(filepath.Join(root, name))))
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), sample.Must(os.ReadFile(filepath.Join(root, name))), 0o644))
	}
	return dir
}

// shell runs a line of an example, and returns all that it prints.
func shell(t *testing.T, dir, line string) (string, error) {
	for _, use := range outsidePrograms.FindAllStringSubmatch(line, -1) {
		program, _, _ := strings.Cut(use[1], " ")
		if program == "" {
			program = "dot"
		}
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(line, "go run ./cmd/barsat", "barsat"))
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// TestDocs runs the console blocks of the README and the docs. A line that
// starts with "$ " is a command; those after it are its output, where "..." is
// any text.
func TestDocs(t *testing.T) {
	blocks := regexp.MustCompile("(?ms)^```console\n(.*?)^```")
	for _, page := range pages() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir := scratchCheckout(t)
			for _, block := range blocks.FindAllStringSubmatch(string(sample.Must(os.ReadFile(page))), -1) {
				for _, step := range strings.Split("\n"+block[1], "\n$ ")[1:] {
					line, want, _ := strings.Cut(strings.ReplaceAll(step, "\\\n", ""), "\n")
					got, _ := shell(t, dir, line) // an example may well say no
					pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), `\.\.\.`, `.*`)
					if !regexp.MustCompile(`(?s)^` + pattern + `$`).MatchString(strings.TrimSpace(got)) {
						t.Errorf("$ %s\nprints:\n%s\nbut the page has:\n%s", line, got, want)
					}
				}
			}
		})
	}
}

func TestTheDocsLinkToWhatExists(t *testing.T) {
	links := regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`)
	for _, page := range pages() {
		for _, link := range links.FindAllStringSubmatch(string(sample.Must(os.ReadFile(page))), -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(page), link[1]))
			assert.NoError(t, err, page)
		}
	}
}

func TestTheDocsNameTestsThatExist(t *testing.T) {
	var tests strings.Builder
	require.NoError(t, filepath.WalkDir(root, func(path string, _ os.DirEntry, err error) error {
		if strings.HasSuffix(path, "_test.go") {
			tests.Write(sample.Must(os.ReadFile(path)))
		}
		return err
	}))
	for _, page := range pages() {
		for _, name := range regexp.MustCompile("`((?:Test|Example)[A-Z_]\\w*)`").FindAllStringSubmatch(string(sample.Must(os.ReadFile(page))), -1) {
			if !strings.Contains(tests.String(), "func "+name[1]+"(") {
				t.Errorf("%s names %s", page, name[1])
			}
		}
	}
}

func TestTheHelpsExamplesRun(t *testing.T) {
	for _, c := range commands() {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			dir := scratchCheckout(t)
			for line := range strings.Lines(strings.TrimSpace(c.example)) {
				// Yes and no are both fine, and so is a SAT solver's 10.
				out, err := shell(t, dir, "{ "+line+"\n}; case $? in 0|1|10) ;; *) exit 1;; esac")
				assert.NoError(t, err, "%s\n%s", line, out)
			}
		})
	}
}
