package journal

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

const header = "barsat journal 1"

func word(text string) nf.Input { return sample.Must(nf.Parse(nf.Word, text)) }

// frozen is a journal as the first release wrote it. It must never be edited.
func frozen() string { return string(sample.Must(os.ReadFile("testdata/format1.journal"))) }

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "journal")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func open(t *testing.T, path string, o Options) *Journal {
	j, err := Open(path, o)
	require.NoError(t, err)
	t.Cleanup(func() { j.Close() })
	return j
}

func TestFrozenJournalOpens(t *testing.T) {
	saved := "\uFEFF" + strings.NewReplacer("\n", " \r\n\r\n# note\r\n", "yes ", "\tYES\t", "ö", "o\u0308").Replace(frozen())
	for _, text := range []string{frozen(), saved} {
		j := open(t, fileWith(t, text), Options{Command: "./queue"})
		assert.Equal(t, 7, j.answers.Len())
		for text, want := range map[string]bool{"": true, "put |a put |b get a": true, "put |a put |a get a": false, `"get all" |x`: false, "größe": true} {
			got, ok := j.Lookup(nf.Normal(word(text)))
			assert.True(t, ok, text)
			assert.Equal(t, want, got, text)
		}
		_, ok := j.Lookup(nf.Normal(word("get")))
		assert.False(t, ok)
		require.Len(t, j.Warnings(), 1)
		assert.Contains(t, j.Warnings()[0], `another command, "python3 queue.py --title \"two of them\""`)
	}
}

func TestAnswersComeBack(t *testing.T) {
	letters := nf.NewAlphabet(nf.Letter{Name: "a", Bar: true}, nf.Letter{Name: "a"}, nf.Letter{Name: "# yes\n\"ε\u00a0"}, nf.Letter{Name: "ε"})
	for _, kind := range sample.Kinds {
		path, o := filepath.Join(t.TempDir(), "new"), Options{kind, "two\nlines \xff"}
		j, want := open(t, path, o), map[string]bool{}
		for _, x := range sample.Every(kind, letters, 3) {
			normal := nf.Normal(x)
			want[normal] = len(normal)%2 == 0
			require.NoError(t, j.Record(x, want[normal]))
			require.ErrorContains(t, j.Record(x, !want[normal]), "opposite answer")
		}
		// A killed run does not close its journal.
		j = open(t, fileWith(t, string(sample.Must(os.ReadFile(path)))), o)
		assert.Equal(t, len(want), j.answers.Len())
		for normal, answer := range want {
			got, ok := j.Lookup(normal)
			assert.True(t, ok && got == answer, normal)
		}
		assert.Empty(t, j.Warnings())
	}
}

func TestARepeatedLineConfirms(t *testing.T) {
	path := fileWith(t, "")
	j := open(t, path, Options{})
	for range 2 {
		require.NoError(t, j.Record(word("a"), true))
		require.NoError(t, j.Record(word("|b"), false))
		require.NoError(t, j.Confirm(word("|c"), false))
	}
	require.ErrorIs(t, j.Confirm(word("a"), false), ErrContradiction)
	require.NoError(t, j.Close())
	assert.True(t, strings.HasSuffix(string(sample.Must(os.ReadFile(path))), "\"\nyes a\nno |b\nno |c\n"))
	j = open(t, path, Options{})
	assert.False(t, j.Confirmed(nf.Normal(word("a"))))
	assert.True(t, j.Confirmed(nf.Normal(word("|x"))))
}

func TestJournalMayBeCutAnywhere(t *testing.T) {
	whole := frozen()
	for n := len("barsat journal"); n <= len(whole); n++ {
		kept := whole[:strings.LastIndexByte(whole[:n], '\n')+1]
		answers := strings.Count(kept, "\nyes ") + strings.Count(kept, "\nno ")
		path := fileWith(t, whole[:n])
		j := open(t, path, Options{})
		require.Equal(t, answers, j.answers.Len())
		require.Equal(t, len(kept) < n, strings.Contains(strings.Join(j.Warnings(), ""), "cut short"))
		require.NoError(t, j.Record(word("late"), true))
		require.NoError(t, j.Close())
		require.True(t, bytes.HasPrefix(sample.Must(os.ReadFile(path)), []byte(kept)))
		require.Equal(t, answers+1, open(t, path, Options{}).answers.Len())
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	for text, want := range map[string]string{
		"initial: q\n":                          ":1: this is no journal",
		"notes with no end of line":             ":1: this is no journal",
		"bar":                                   ":1: this is no journal",
		"\n":                                    ":1: this is no journal",
		strings.Repeat("\x00", 10_000):          ":1: this is no journal",
		"barsat journal 2\nyes a":               `:1: the journal has format "2"`,
		header + "\nkind tree\nyes":             `:2:6: the journal's inputs are of kind "tree", and this run reads words`,
		header + "\nmaybe a\nyes a\n":           `:2:1: expected yes, no, kind or command, not "maybe"`,
		header + "\nyes\n":                      ":2:4: expected an input",
		header + "\ncommand ls\n":               ":2:9: expected a command in double quotes",
		header + "\nyes é )\n":                  ":2:7: expected a letter",
		header + "\nyes |a a\n\nno |b b\nyes c": ":4:4: an earlier line has the opposite answer to |b b",
	} {
		path := fileWith(t, text)
		_, err := Open(path, Options{})
		var fault *nf.SyntaxError
		require.ErrorAs(t, err, &fault)
		assert.ErrorContains(t, err, path+want)
		assert.Equal(t, text, string(sample.Must(os.ReadFile(path))))
	}
	_, err := Open(t.TempDir(), Options{})
	assert.ErrorContains(t, err, "not a regular file")
}

func TestSecondRunIsRefused(t *testing.T) {
	path := fileWith(t, frozen())
	first := open(t, path, Options{})
	_, err := Open(path, Options{})
	require.ErrorIs(t, err, ErrLocked)
	require.NoError(t, first.Close())
	assert.Equal(t, 7, open(t, path, Options{}).answers.Len())
}

func FuzzOpen(f *testing.F) {
	f.Add(frozen(), uint8(nf.Word))
	f.Add(header+"\nkind lasso\nyes |a (a |a)^w\nno (b", uint8(nf.Lasso))
	f.Add(header+"\r\n# note\r\nno |a.f(a.c, c)\r\n", uint8(nf.Tree))
	f.Fuzz(func(t *testing.T, text string, k uint8) {
		path := fileWith(t, text)
		j, err := Open(path, Options{Kind: nf.Kind(k % 3)})
		if err == nil {
			require.NoError(t, j.Close())
			return
		}
		var fault *nf.SyntaxError
		require.ErrorAs(t, err, &fault)
		require.Positive(t, fault.Line)
		require.Equal(t, text, string(sample.Must(os.ReadFile(path))))
	})
}
