//go:build unix

package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
)

// outsidePrograms are those that examples may use, and that a machine may lack.
var outsidePrograms = map[string]*regexp.Regexp{
	"autfilt":        regexp.MustCompile(`\bautfilt\b`),
	"cadical":        regexp.MustCompile(`\bcadical\b`),
	"cryptominisat5": regexp.MustCompile(`\bcryptominisat5\b`),
	"dot":            regexp.MustCompile(`\bdot -T|\bdraw .*\b(svg|png|pdf)\b`),
	"memcached":      regexp.MustCompile(`\bmemcached`),
	"mosquitto":      regexp.MustCompile(`\bmosquitto`),
	"minisat":        regexp.MustCompile(`\bminisat\b`),
	"parallel":       regexp.MustCompile(`\bparallel\b`),
	"python3":        regexp.MustCompile(`\bpython3\b`),
	"pyftpdlib":      regexp.MustCompile(`\bpyftpdlib`),
	"vsftpd":         regexp.MustCompile(`\bvsftpd`),
	"redis-server":   regexp.MustCompile(`\bredis`),
	"sqlite3":        regexp.MustCompile(`\bsqlite`),
}

func pages() []string {
	return append(sample.Must(filepath.Glob(root+"/docs/*/*.md")), root+"/docs/design.md", root+"/README.md")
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

// A session runs the lines of one page in one folder.
type session struct {
	dir    string
	unmade map[string]string // the files that skipped lines would have written, and the program that each lacked
}

func newSession(t *testing.T) *session {
	return &session{dir: scratchCheckout(t), unmade: map[string]string{}}
}

var fileName = regexp.MustCompile(`[\w/-]+\.[a-z]\w*`)

func isInstalled(program string) bool {
	if program == "pyftpdlib" { // Debian has it only as a module
		return exec.Command("/usr/bin/python3", "-c", "import pyftpdlib").Run() == nil
	}
	_, err := exec.LookPath(program)
	return err == nil
}

// lacks returns a program that is not installed and that a line needs, either
// itself or to make a file that it names.
func (s *session) lacks(line string) (program string) {
	for name, use := range outsidePrograms {
		if use.MatchString(line) && !isInstalled(name) {
			program = name
		}
	}
	files := fileName.FindAllString(line, -1)
	for _, file := range files {
		program = cmp.Or(program, s.unmade[file])
	}
	for _, file := range files {
		if _, err := os.Stat(filepath.Join(s.dir, file)); err != nil {
			s.unmade[file] = program
		}
	}
	return program
}

// run returns all that a line prints, and its exit status.
func (s *session) run(t *testing.T, line string) (output string, status int) {
	if program := s.lacks(line); program != "" {
		t.Skipf("%s is not installed", program)
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(line, "go run ./cmd/barsat", "barsat"))
	cmd.Dir = s.dir
	out, err := cmd.CombinedOutput()
	require.NotNil(t, cmd.ProcessState, "%v", err)
	return string(out), cmd.ProcessState.ExitCode()
}

// An example is a command of a page, with what the page says of it.
type example struct {
	line, output, status string
}

// examplesIn reads the console blocks of a page. A line that starts with "$ " is
// a command, and those after it are its output. Its exit status is 0, unless the
// next command is "echo $?".
func examplesIn(page string) (examples []example) {
	for _, block := range regexp.MustCompile("(?ms)^```console\n(.*?)^```").FindAllStringSubmatch(page, -1) {
		for i, step := range strings.Split("\n"+block[1], "\n$ ")[1:] {
			line, output, _ := strings.Cut(strings.ReplaceAll(step, "\\\n", ""), "\n")
			if line == "echo $?" && i > 0 {
				examples[len(examples)-1].status = strings.TrimSpace(output)
			} else {
				examples = append(examples, example{line, output, "0"})
			}
		}
	}
	return examples
}

// shows reports whether an example's output stands for what was printed. There
// "..." is any text within a line or, as a line of its own, any number of lines.
func (e example) shows(printed string) bool {
	var pattern strings.Builder
	for line := range strings.SplitSeq(strings.TrimSpace(e.output), "\n") {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`) + `\n`)
		}
	}
	return regexp.MustCompile(`^` + pattern.String() + `$`).MatchString(strings.TrimSpace(printed) + "\n")
}

// TestDocs runs the examples of the README and the docs.
func TestDocs(t *testing.T) {
	for _, page := range pages() {
		t.Run(filepath.Base(filepath.Dir(page))+"-"+filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			s := newSession(t)
			for i, e := range examplesIn(string(sample.Must(os.ReadFile(page)))) {
				t.Run(strconv.Itoa(i+1), func(t *testing.T) {
					printed, status := s.run(t, e.line)
					if !e.shows(printed) {
						t.Errorf("$ %s\nprints:\n%s\nbut the page has:\n%s", e.line, printed, e.output)
					}
					if strconv.Itoa(status) != e.status {
						t.Errorf("$ %s\nexits with %d, not %s; a page shows that as:\n$ echo $?\n%[2]d", e.line, status, e.status)
					}
				})
			}
		})
	}
}

func TestHowAPageIsRead(t *testing.T) {
	assert.Equal(t, []example{{"a b", "no", "1"}, {"c", "", "0"}}, examplesIn("```console\n$ a \\\nb\nno\n$ echo $?\n1\n$ c\n```"))
	for output, want := range map[string]bool{
		"one\ntwo\nthree": true, "o...\n...o\nthree": true, "one\n...": true, "...\nthree": true, "one\n...\ntwo\nthree": true,
		"one...": false, "o...\nthree": false, "...\ntwo": false, "": false,
	} {
		assert.Equal(t, want, example{output: output}.shows("one\ntwo\nthree\n"), "%q", output)
	}
}

func TestAMissingProgramSkipsOnlyWhatNeedsIt(t *testing.T) {
	s := newSession(t)
	t.Setenv("PATH", t.TempDir())
	assert.Equal(t, "cadical", s.lacks("barsat cnf testdata/paper.bar | cadical > model.txt"))
	assert.Equal(t, "cadical", s.lacks("cat model.txt"))
	assert.Empty(t, s.lacks("barsat solve testdata/paper.bar"))
}

func TestTheDocsLinkToWhatExists(t *testing.T) {
	links := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	for _, page := range pages() {
		for _, link := range links.FindAllStringSubmatch(string(sample.Must(os.ReadFile(page))), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			_, err := os.Stat(target)
			if assert.NoError(t, err, page) && link[2] != "" && !slices.Contains(anchors(target), link[2]) {
				t.Errorf("%s links to %s, which has no heading %s", page, target, link[2])
			}
		}
	}
}

// anchors returns the headings of a page as GitHub spells them in links.
func anchors(page string) (all []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(string(sample.Must(os.ReadFile(page))), -1) {
		all = append(all, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return all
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
			s := newSession(t)
			for line := range strings.Lines(strings.TrimSpace(c.example)) {
				const satisfiable = 10 // a SAT solver's status
				printed, status := s.run(t, line)
				assert.Contains(t, []int{int(exitDone), int(exitNo), satisfiable}, status, "%s\n%s", line, printed)
			}
		})
	}
}
