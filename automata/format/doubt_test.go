package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

func TestDoubtsAreWarnings(t *testing.T) {
	const oneProposition = ` AP: 1 "a" Acceptance: 0 t --BODY-- --END--`
	for _, c := range []struct{ text, warning, automaton string }{
		{"initial: p\nfinal: qq\np a -> q", "misspelt", "word [p] [qq] p-a-q"},
		{"initial: p", "no final: line", "word [p] [] "},
		{"initial: p\nfinal: p\np ǀa -> p", `3:3: "ǀa" is read as it stands, but ǀ (U+01C0) only looks like |`, "word [p] [p] p-ǀa-p"},
		{"initial: ﬁt\nfinal: ﬁt", "only looks like fi", "word [ﬁt] [ﬁt] "},
		{"regex: ɛ", "only looks like ε", "word [q0] [q1] q0-ɛ-q1"},
		{"regex: a\ninput: ǀa", "only looks like |", "word [q0] [q1] q0-a-q1"},

		{`{"initial":["p"],"final":[],"transitions":[[" p","a","p"]]}`, "only in white space", `word [p] [] " p"-a-p`},
		{`{"initial":["p'"],"final":[],"transitions":[["p’","a","p'"]]}`, "look-alikes", `word [p'] [] "p’"-a-p'`},
		{`{"initial":[0],"final":[],"transitions":[[0,"ϵ",0]]}`, "only looks like ε", "word [0] [] 0-ϵ-0"},
		{`{"initial":[0],"final":[],"transitions":[],"by":{"a":[1e3,true]}}`, `"by" is ignored`, "word [0] [] "},
		{`{"initial":[0],"transitions":[]}`, `no field "final"`, "word [0] [] "},

		{startArrow + "}", "nothing is accepted (see the option Final)", "word [p] [] "},
		{finalP + "p -> q; q -> r [label=a] }", "no label, so it is read as an ε-transition", "word [p] [p] p-a-r"},
		{finalP + "u -> q }", "read as start arrows", "word [p q] [p] "},
		{finalP + "p -> q [key=k label=a]; p -> q [key=k label=b] }", "4:25: this edge has the key", "word [p] [p] p-b-q"},
		{finalP + "p ->\u00a0q [label=a] }", "4:5: U+00A0 only looks like a space", "word [p] [p] p-a-q"},
		{finalP + "p→q [label=a] }", "4:2: → (U+2192) only looks like ->", "word [p] [p] "},
		{finalP + "q [shape=“doublecircle”] }", `only looks like "`, "word [p] [p] "},

		{"A title\na,p->q", "on no transition", `lasso ["A title"] ["A title" p q] p-a-q`},
		{"%x\np\na,p->p\n%b,p->p", "4:1: this line is read as a comment", "lasso [p] [p] p-a-p"},
		{"a,p->p\n% note\np", "2:1: a line that starts with %", "lasso [p] [p] p-a-p"},
		{"a,p->p % note\np", "a line of its own", `lasso [p] [p] p-a-"p % note"`},
		{"//a,p->p", "read as a transition", `lasso [p] [p] p-"//a"-p`},
		{"eps,p->p", "read as a letter", "lasso [p] [p] p-eps-p"},
		{"│a,p->p", "only looks like |", `lasso [p] [p] p-"│a"-p`},
		{"a,p->p\u200b", "invisible", `lasso [p] ["p\u200b" p] p-a-"p\u200b"`},

		{"HOA: v1 Acceptance: 0 t --BODY-- --END--", "no Start:", "lasso [start] [] "},
		{"HOA: v1 Start: 0 Clocks: 1" + oneProposition, `"Clocks" is ignored`, "lasso [0] [0] "},
		{"HOA: v1 start: 1 Start: 0" + oneProposition, "start: is ignored", "lasso [0] [0] "},
		{`HOA: v1 Start: 0 ap: 7 acceptance: 3 alphabet: "x" alias: y states: t` + oneProposition, "alphabet: is ignored", "lasso [0] [0] "},
		{`HOA: v1 name: "Start: 0" start: 1` + oneProposition, "start: is read as Start:", "lasso [1] [1] "},
		{always(`"∣a"`, "0"), "only looks like |", `lasso [0] [0] 0-"∣a"-0`},

		{"Ops\nFinal States q\nTransitions\n∣a.c -> q", "only looks like |", `tree [q] [] q-_."∣a.c"-`},
		{"Ops\nFinal States q:1\nTransitions\nc -> q:1\nd -> q:2", "kept apart", `tree ["q:1"] [] "q:1"-_.c- "q:2"-_.d-`},
	} {
		f := parse(t, c.text)
		assert.Contains(t, strings.Join(f.Warnings, "\n"), c.warning, c.text)
		assert.Equal(t, c.automaton, describe(f.Automaton), c.text)
	}
}

func TestLabelsThatMayBeNoLetters(t *testing.T) {
	for doubt, labels := range map[string][]string{
		"cut short":       {"2,4,...", "a, b, …", "a, b, etc.", "a, b (+12 more)"},
		"stack operation": {"open / push(X)", "a, Z → AZ", "a,Z/AZ", "a; pop X", "a, push(X)", "a↓X"},
		"a range":         {"a-z", "0 - 9", "10-20", "'a'-'z'", "0..9", `\\u0000-\\uffff`, "a to z"},
		"a set":           {"[3-5]", "[^a]", "{a, b}", "a b", "a;b", "0+1", "[0,5)"},
		"any other":       {"*", "Σ", `Σ \\ {a}`, "else", "any digit"},
		"a formula":       {"!a", "¬a", "a&b", "a|b", "a ∧ b", "x>0", "x == 1", "a or b", "true"},
		"regular":         {"a*", "(ab)+"},
		"silent":          {"τ"},
		"only looks like": {"∣a", "a，b", "“a”"},
	} {
		for _, label := range labels {
			f := parse(t, finalP+`p -> p [label=ok]; p -> q [label="`+label+`"] }`)
			assert.Contains(t, strings.Join(f.Warnings, "\n"), doubt, label)
		}
	}
}

func TestEpsilonHoweverSpelled(t *testing.T) {
	for _, label := range []string{
		"ε", "ϵ", "ɛ", "𝜀", "λ", "Λ", "eps", "EPSILON", "lambda", `"<eps>"`, "<eps>", "<<i>&epsilon;</i>>", `"&#949;"`, `"&epsi;"`, `"@epsilon"`,
		`"\epsilon"`, `"\\varepsilon"`, `"$\varepsilon$"`, `"\lambda"`, `"$\lambda$"`, `""`, `" "`,
	} {
		f := parse(t, startArrow+"p -> q [label=a]; q -> r [label="+label+"]; r [peripheries=2] }")
		assert.Equal(t, "word [p] [q] p-a-q", describe(f.Automaton), label)
		assert.Contains(t, strings.Join(f.Warnings, "\n"), "ε-transition", label)
	}
}

// An epsilonGraph has edges with the label a, b or ε. State 0 is initial.
type epsilonGraph struct {
	final []bool
	edges []epsilonEdge
}

type epsilonEdge struct {
	from, to int
	label    string
}

// accepts searches the pairs of a state and a position in x, by the definition.
func (g epsilonGraph) accepts(x nf.Input) bool {
	type pair struct {
		state, position int
		hasRead         bool
	}
	reachable := func(start pair) map[pair]bool {
		seen := map[pair]bool{start: true}
		for todo := []pair{start}; len(todo) > 0; todo = todo[1:] {
			for _, e := range g.edges {
				next := todo[0]
				if e.from != next.state || e.label != "ε" && (next.position == x.Len() || x.At(next.position).Name != e.label) {
					continue
				}
				next.state = e.to
				if e.label != "ε" {
					next.position++
					next.hasRead = true
				}
				if x.Kind() == nf.Lasso && next.position == x.Len() {
					next.position = x.Stem()
				}
				if !seen[next] {
					seen[next] = true
					todo = append(todo, next)
				}
			}
		}
		return seen
	}
	for p := range reachable(pair{}) {
		loops := reachable(pair{p.state, p.position, false})[pair{p.state, p.position, true}]
		if g.final[p.state] && (p.position == x.Len() || loops) {
			return true
		}
	}
	return false
}

func TestRemovingEpsilonKeepsTheLanguage(t *testing.T) {
	const states = 4
	for seed := range 300 {
		r := sample.Rand(seed)
		kind := []nf.Kind{nf.Word, nf.Lasso}[seed%2]
		var g epsilonGraph
		text := "digraph { i -> 0;"
		for q := range states {
			g.final = append(g.final, r.IntN(3) == 0)
			text += fmt.Sprintf("%d [peripheries=%d];", q, map[bool]int{false: 1, true: 2}[g.final[q]])
		}
		for range 8 {
			e := epsilonEdge{r.IntN(states), r.IntN(states), []string{"a", "b", "ε", "ε"}[r.IntN(4)]}
			g.edges = append(g.edges, e)
			text += fmt.Sprintf("%d -> %d [label=%s];", e.from, e.to, e.label)
		}
		a := sample.Must(format.Parse([]byte(text+"}"), format.Options{Kind: &kind})).Automaton
		for _, x := range sample.Every(kind, sample.Letters("a b"), 3) {
			require.Equal(t, g.accepts(x), sample.Must(a.Accepts(t.Context(), x)), "%v on %s", x, text)
		}
	}
}
