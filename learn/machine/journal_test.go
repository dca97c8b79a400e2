package machine

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

func TestFrozenJournalOfTracesOpens(t *testing.T) {
	frozen := string(sample.Must(os.ReadFile("testdata/version2.journal")))
	for _, text := range []string{frozen, "\uFEFF" + strings.ReplaceAll(frozen, "\n", "\r\n\r\n")} {
		path := filepath.Join(t.TempDir(), "journal")
		require.NoError(t, os.WriteFile(path, []byte(text), 0o644))
		v := newVocabulary(sample.Must(Mock(machines.Logins(1))))
		answers := tree.New(0)
		j := sample.Must(openJournal(path, answers, v))
		assert.Empty(t, j.warnings())
		require.NoError(t, j.close())

		traces := strings.Split(frozen, "\ntrace ")[1:]
		require.Len(t, traces, 7)
		for _, trace := range traces {
			r := sample.Must(v.newSpelling(false).readTrace(sample.Must(ra.ParseTrace(trace))))
			answer, known := tree.Query{From: answers.Root, Steps: r.steps}.LookupHidden()
			assert.True(t, known && answer.Agreed, trace)
			assert.EqualValues(t, strings.Count(trace, "/"), answer.End.Depth, trace)
		}
	}
}
