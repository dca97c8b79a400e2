package format_test

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// run returns what an outside program prints. It must succeed without a warning.
func run(t *testing.T, stdin, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not on PATH")
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(stdin), &stderr
	out, err := cmd.Output()
	require.Empty(t, stderr.String())
	require.NoError(t, err)
	return string(out)
}

func draw(t *testing.T, f format.File, input string, run []int) string {
	t.Helper()
	var x nf.Input
	if run != nil {
		x = sample.Must(nf.Parse(f.Automaton.Kind(), input))
	}
	var text strings.Builder
	require.NoError(t, format.Draw(&text, f.Automaton, x, run))
	return text.String()
}

func TestGraphvizAcceptsAnyNames(t *testing.T) {
	var graphs []string
	for seed := range 60 {
		f := anyFile(sample.Kinds[seed%3]).Example(seed)
		graphs = append(graphs, write(t, f, format.DOT), draw(t, f, "", nil))
	}
	for _, name := range append(awkward, "", strings.Repeat("a", 20_000)) {
		f := parse(t, strings.ReplaceAll("initial: N\nfinal: N\nN N, |N -> N", "N", lex.Quote(name)))
		graphs = append(graphs, draw(t, f, lex.Quote(name), []int{0, 0}))
		if len(name) < 100 { // Graphviz reads it, but cannot lay it out
			graphs = append(graphs, write(t, f, format.DOT))
		}
	}
	assert.Equal(t, len(graphs), strings.Count(run(t, strings.Join(graphs, ""), "dot", "-Tsvg"), "</svg>"))
}

func TestDOTSurvivesGraphviz(t *testing.T) {
	var files []format.File
	var graphs strings.Builder
	for seed := range 60 {
		files = append(files, anyFile(nf.Lasso).Example(seed))
		graphs.WriteString(write(t, files[seed], format.DOT))
	}
	laidOut := strings.SplitAfter(run(t, graphs.String(), "dot"), "\n}\n")
	for i, f := range files {
		assert.Equal(t, describe(f.Automaton), describe(parse(t, laidOut[i]).Automaton), laidOut[i])
	}
}

func TestPicturesShowNamesAsText(t *testing.T) {
	f := parse(t, `initial: "<b>\\N&amp;"`+"\n"+`"<b>\\N&amp;" "]<i>" -> q`)
	var shown []string
	for svg := xml.NewDecoder(strings.NewReader(run(t, draw(t, f, "", nil), "dot", "-Tsvg"))); ; {
		token, err := svg.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		require.NoError(t, err)
		if text, ok := token.(xml.CharData); ok {
			shown = append(shown, string(text))
		}
	}
	assert.Subset(t, shown, []string{`<b>\N&amp;`, `"]<i>"`})
}

func TestSpotAcceptsAnyNames(t *testing.T) {
	var files []format.File
	var stream strings.Builder
	for seed := range 100 {
		files = append(files, anyFile(nf.Lasso).Example(seed))
		stream.WriteString(write(t, files[seed], format.HOA))
	}
	// Spot merges several initial states into one, so only the language stays.
	// It also fails to escape the names of states, so those must go.
	out := regexp.MustCompile(`(?m)^(State: \d+) ".*"`).ReplaceAllString(run(t, stream.String(), "autfilt"), "$1")
	copies := strings.SplitAfter(out, "\n--END--\n")
	for i, f := range files {
		a := f.Automaton
		assert.Equal(t, language(a, a.Alphabet()), language(parse(t, copies[i]).Automaton, a.Alphabet()), copies[i])
	}
}

func TestSpotAgreesOnGeneralisedBuchi(t *testing.T) {
	var stream strings.Builder
	for _, layout := range []string{"-H", "-Hi", "-Hk"} {
		stream.WriteString(run(t, "", "randaut", "-n5", "-Q1..4", "-A", "generalized-Buchi 0..3", "-a0.4", "-D", "--seed=1", layout, "2"))
	}
	stream.WriteString(run(t, "", "randaut", "-n15", "-Q2..4", "-A", "generalized-Buchi 1..3", "-a0.3", "--seed=2", "3"))
	original := filepath.Join(t.TempDir(), "original.hoa")
	automata := strings.SplitAfter(strings.TrimSpace(stream.String()), "--END--\n")
	require.Len(t, automata, 30)
	for _, text := range automata {
		require.NoError(t, os.WriteFile(original, []byte(text), 0o600))
		throughBar := parse(t, write(t, parse(t, text), format.Bar))
		both := write(t, parse(t, text), format.HOA)
		if len(throughBar.Automaton.Alphabet().Letters()) > 4 { // or a proposition may never hold, and be lost
			both += write(t, throughBar, format.HOA)
		}
		assert.Equal(t, strings.Count(both, "--END--"), strings.Count(run(t, both, "autfilt", "--equivalent-to", original), "--END--"), text)
	}
}
