package journalfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/nf"
)

// traces returns options that collect the answer lines.
func traces(lines *[]string) Options {
	return Options{
		Version: Traces, Kind: "machine", Command: "queue.toml", Keywords: []string{"trace"},
		Read: func(_, rest string) error {
			if at := strings.IndexByte(rest, '?'); at >= 0 {
				return &nf.SyntaxError{Column: at + 1, Cause: "no questions"}
			}
			*lines = append(*lines, rest)
			return nil
		},
	}
}

func TestLinesComeBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal")
	var lines []string
	for _, trace := range []string{"put(1) / ok", "kind / ok"} {
		f, err := Open(path, traces(&lines))
		require.NoError(t, err)
		assert.Empty(t, f.Warnings())
		require.NoError(t, f.Append("trace", trace))
		require.NoError(t, f.Close())
	}
	assert.Equal(t, []string{"put(1) / ok"}, lines)
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "barsat journal 2\nkind machine\ncommand \"queue.toml\"\ntrace put(1) / ok\ntrace kind / ok\n", string(text))
}

func TestFaultsAreLocated(t *testing.T) {
	for text, want := range map[string]string{
		"bar":                              "j:1: this is no journal",
		"barsat journal 1":                 "j:1: this is no journal",
		"barsat journal 1\n":               `j:1: the journal has format "1", for answers of yes and no`,
		"barsat journal 3\n":               "use a later barsat",
		"barsat journal 2\nyes a\n":        `j:2:1: expected trace, kind or command, not "yes"`,
		"barsat journal 2\n\n Trace  a?\n": "j:3:10: no questions",
	} {
		_, err := read(strings.NewReader(text), "j", traces(new([]string)))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("barsat journal")
	f.Add("barsat journal 2\r\n# note\r\nkind machine\ncommand \"a\"\ntrace a / b\ntrace to")
	f.Fuzz(func(t *testing.T, text string) {
		var lines, linesOfCut []string
		c, err := read(strings.NewReader(text), "fuzz", traces(&lines))
		if err != nil {
			var fault *nf.SyntaxError
			require.ErrorAs(t, err, &fault)
			require.Positive(t, fault.Line)
			return
		}
		// Open cuts the file at size, which must lose a torn line and nothing else.
		require.NotContains(t, text[c.size:], "\n")
		require.Equal(t, int(c.size) < len(text), c.torn)
		cut, err := read(strings.NewReader(text[:c.size]), "fuzz", traces(&linesOfCut))
		require.NoError(t, err)
		c.torn = false
		require.Equal(t, c, cut)
		require.Equal(t, lines, linesOfCut)
	})
}
