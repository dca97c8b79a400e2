package encode_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/encode"
	"github.com/barsat/barsat/internal/sat"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func formulaOf(t *testing.T, text string, o encode.Options) *encode.Formula {
	file := sample.Must(format.Parse([]byte(text), format.Options{}))
	return sample.Must(encode.New(file.Automaton).Encode(t.Context(), file.Inputs[0], o))
}

// A collector keeps the clauses that it is given.
type collector struct{ clauses *cnf.Clauses }

func (c collector) Add(clause []encode.Lit) error {
	lits := make([]cnf.Lit, len(clause))
	for i, l := range clause {
		lits[i] = cnf.Lit(l)
	}
	return c.clauses.Add(lits)
}

// Blocking each model's names in turn lists exactly the accepted renamings.
func TestModelsAreTheAcceptedRenamings(t *testing.T) {
	total := 0
	for seed := range 450 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%3]
		h := sample.Automaton(r, kind, sample.Alphabet(r, 3), 3)
		x := sample.Input(r, kind, h.Alphabet(), 5)
		want := map[string]bool{}
		for y := range naive.Renamings(x, h.Alphabet()) {
			// A lasso's run must close after one turn, which literal acceptance does not ask.
			if sample.Must(h.Accepts(t.Context(), y)) {
				want[spelled(y, x.Len())] = true
			}
		}
		f := sample.Must(encode.New(h).Encode(t.Context(), x, encode.Options{NoPruning: seed%2 == 0}))
		var clauses cnf.Clauses
		require.NoError(t, f.Emit(t.Context(), collector{&clauses}))
		variables, count := f.Size()
		_, emitted := clauses.Size()
		require.Equal(t, count, emitted)
		require.LessOrEqual(t, clauses.Variables, variables)
		clauses.Variables = variables

		var text strings.Builder
		require.NoError(t, f.WriteDIMACS(t.Context(), &text))
		names, got := strings.Count(text.String(), " is named "), map[string]bool{}
		for model := sample.Must(sat.Solve(t.Context(), &clauses, sat.Options{})); model != nil; model = sample.Must(sat.Solve(t.Context(), &clauses, sat.Options{})) {
			y, run, err := f.Decode(model)
			require.NoError(t, err)
			require.True(t, h.IsRun(y, run) && want[spelled(y, x.Len())], "seed %d: %v", seed, y)
			got[spelled(y, x.Len())] = true
			var other []cnf.Lit
			for v := 1; v <= names; v++ {
				if model[v] {
					other = append(other, cnf.Lit(-v))
				}
			}
			require.NoError(t, clauses.Add(other))
		}
		if total += len(got); kind != nf.Lasso {
			require.Equal(t, want, got, "seed %d", seed)
		}
	}
	require.Greater(t, total, 200)
}

// spelled returns the first n labels, however a lasso is cut.
func spelled(x nf.Input, n int) string {
	var b strings.Builder
	for p := range n {
		fmt.Fprint(&b, x.At(p), " ")
	}
	return b.String()
}

// allLive returns a file in which k names are live at once, of which the
// hypothesis reads the first usable.
func allLive(k, usable int) string {
	var alphabet, rules, binders, uses strings.Builder
	for i := range k {
		fmt.Fprintf(&alphabet, " |a%d a%[1]d", i)
		fmt.Fprintf(&binders, " |x%d", i)
		if fmt.Fprintf(&uses, " x%d", i); i < usable {
			fmt.Fprintf(&rules, "q |a%d, a%[1]d -> q\n", i)
		}
	}
	return fmt.Sprintf("alphabet:%s\ninitial: q\nfinal: q\n%sinput:%s%s\n", &alphabet, &rules, &binders, &uses)
}

func TestConflictsAreNotCubic(t *testing.T) {
	_, small := formulaOf(t, allLive(70, 70), encode.Options{}).Size()
	_, large := formulaOf(t, allLive(280, 280), encode.Options{}).Size()
	assert.Less(t, large, 20*small)
}

// Among all the renamings that differ by exchanging alike names, some must stay.
func TestBreakingSymmetryKeepsTheAnswer(t *testing.T) {
	satisfiable := func(e *encode.Encoder, x nf.Input, o encode.Options) (bool, int) {
		var clauses cnf.Clauses
		require.NoError(t, sample.Must(e.Encode(t.Context(), x, o)).Emit(t.Context(), collector{&clauses}))
		_, size := clauses.Size()
		return sample.Must(sat.Solve(t.Context(), &clauses, sat.Options{})) != nil, size
	}
	broken := map[bool]int{}
	for seed := range 900 {
		r, kind := sample.Rand(seed), sample.Kinds[seed%3]
		model := sample.Automaton(r, kind, sample.Letters("a |a b |b"), 3)
		// The names c and d get the rules of b.
		table, labels := model.Table(), sample.Labels(kind, sample.Letters("a |a b |b c |c d |d"))
		perName := len(labels) / 4
		table.Rules = slices.Clone(table.Rules)
		for _, rule := range model.Table().Rules {
			for alike := 1; alike <= 2 && rule.Label >= perName; alike++ {
				table.Rules = append(table.Rules, automata.Rule{From: rule.From, Label: rule.Label + alike*perName, To: rule.To})
			}
		}
		e := encode.New(sample.Must(automata.New(table, automata.Names{Labels: labels})))
		x := sample.Input(r, kind, sample.Letters("|a |b |c |d |e a b c"), 12)
		want, size := satisfiable(e, x, encode.Options{NoPruning: seed%2 == 0})
		got, larger := satisfiable(e, x, encode.Options{NoPruning: seed%2 == 0, BreakSymmetry: true})
		require.Equal(t, want, got, "seed %d", seed)
		if larger > size {
			broken[got]++
		}
	}
	assert.Greater(t, min(broken[true], broken[false]), 30)
}

func TestTheMatchingRefutesPigeonholes(t *testing.T) {
	var text strings.Builder
	require.NoError(t, formulaOf(t, allLive(30, 29), encode.Options{}).WriteDIMACS(t.Context(), &text))
	assert.Equal(t, "c unsatisfiable: the names that are live at letter 30 cannot all differ\np cnf 0 1\n0\n", text.String())
	_, clauses := formulaOf(t, allLive(30, 29), encode.Options{NoPruning: true}).Size()
	assert.Greater(t, clauses, 1000)
}

func TestNamesStayInTheirComments(t *testing.T) {
	var text strings.Builder
	f := formulaOf(t, `initial: "p\n1 0"`+"\nfinal: q\n"+`"p\n1 0" |"a\r\np cnf" -> q`+"\ninput: |\"\\n\"", encode.Options{})
	require.NoError(t, f.WriteDIMACS(t.Context(), &text))
	comments, _, _ := strings.Cut(text.String(), "\np cnf 2 ")
	assert.Equal(t, []string{`c 1: |"\n" at letter 1 is named |"a\u000d\np cnf"`, `c 2: state "p\n1 0" reads letter 1`}, strings.Split(comments, "\n"))
}

type failing struct{ calls int }

func (f *failing) Add([]encode.Lit) error {
	f.calls++
	return os.ErrClosed
}

func TestFaults(t *testing.T) {
	f, sink := formulaOf(t, allLive(3, 3), encode.Options{}), &failing{}
	assert.True(t, errors.Is(f.Emit(t.Context(), sink), os.ErrClosed) && sink.calls == 1)
	assert.Error(t, f.Emit(t.Context(), nil))
	assert.Error(t, f.WriteDIMACS(t.Context(), nil))
	_, err := encode.New(nil).Encode(t.Context(), nf.Input{}, encode.Options{})
	assert.EqualError(t, err, "the automaton is nil")
	variables, _ := f.Size()
	for _, size := range []int{0, variables + 1} {
		_, _, err := f.Decode(make([]bool, size))
		assert.Error(t, err)
	}
}
